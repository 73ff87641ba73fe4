"""From a column of period names to the periods themselves: their order, gaps, lengths and dates."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from srgm_core.arrays import Floats, Ints
from srgm_core.reading import limits
from srgm_core.reading.cells import dates, labels, numbers, vocabulary
from srgm_core.reading.cells.grid import Cell, text
from srgm_core.reading.layouts import spans
from srgm_core.reading.layouts.findings import Findings, counted, some
from srgm_core.reading.layouts.table import Table
from srgm_core.units import CLOCK_SECONDS, MONTHS
from srgm_core.validation import DataError

_YEAR_LENGTHS = {"week": (52, 53), "month": (12,), "quarter": (4,)}
_LONGEST_GAP = 26


@dataclass(frozen=True)
class Timeline:
    slots: Ints
    """The period, counted from 0, to which each row belongs."""
    ends: Floats
    unit: str
    origin: float = 0.0
    start_date: date | None = None
    dates: tuple[date, ...] | None = None


@dataclass(frozen=True)
class _Axis:
    """Each row's place in time, in units: the end of its period."""

    positions: Floats
    unit: str
    step: float | None
    """The length of every period; None where they differ."""
    origin: float = 0.0
    in_calendar: bool = False
    """Positions count days (over 7, for weeks) or months since the year 0."""
    shift: int = 0
    """Days to add, to come from a position to its period's last day."""
    from_dates: bool = False
    """Position 0 is not the start of the test."""


def in_file_order(size: int, unit: str, found: Findings) -> Timeline:
    limits.check_periods(size)
    backwards = found.settle("row_order", "oldest_first") == "newest_first"
    slots = np.arange(size)
    return Timeline(slots[::-1] if backwards else slots, np.arange(1.0, size + 1), unit)


def read(table: Table, column: int, found: Findings, running: bool) -> Timeline:
    """`running` says that the counts are running totals, which span any gap."""
    cells, header = table.cells(column), table.headers[column]
    if "" in cells:
        raise DataError(
            f"{table.place(cells.index(''))} has a count but nothing under {table.names[column]}. "
            "Name its period, or write Total if it is a sum."
        )
    if labels.are_spans(table.sample(column)):
        return _from_spans(table, column, found)
    axis = _axis(table, column, found, running)
    if axis is not None:
        return _laid_out(axis, table, column, found, running)
    found.notes.append(
        f"The names under {table.names[column]} give no order, so the periods were taken as "
        "equally long, with none missing, in the order of the file."
    )
    names = list(dict.fromkeys(cells))
    plain = in_file_order(len(names), vocabulary.unit_in(header) or "period", found)
    slot_of = dict(zip(names, plain.slots, strict=True))
    return replace(plain, slots=np.array([slot_of[cell] for cell in cells]))


def _from_spans(table: Table, column: int, found: Findings) -> Timeline:
    start, ends, unit = spans.read(table, column)
    known = np.unique(ends)
    limits.check_periods(len(known))
    found.detected["row_order"] = "newest_first" if ends[0] > ends[-1] else "oldest_first"
    unit = unit or vocabulary.unit_in(table.headers[column]) or _unit_above(table.preamble)
    return Timeline(np.searchsorted(known, ends), known - start, unit or "time unit", start)


def _axis(table: Table, column: int, found: Findings, running: bool) -> _Axis | None:
    cells, header = table.cells(column), table.headers[column]
    unit = vocabulary.unit_in(header) or _unit_above(table.preamble)
    days = [labels.range_end(cell) for cell in cells]
    serial = vocabulary.DATE.within(header) or unit in ("week", "month")
    ending = any(map(labels.is_range, cells)) or vocabulary.ENDING.within(header)

    def most(passed: list[bool]) -> bool:
        return sum(passed) > len(passed) / 2

    if most([dates.is_date(day, serial) for day in days]):
        parsed, order = dates.parse_column(days, table.place, found.options.date_order, _regular)
        found.settle("date_order", order)
        parsed = dates.unswapped(days, parsed, found.notes)
        late = running or all(day.weekday() in (4, 5, 6) for day in parsed)
        ends = ending or (late and not vocabulary.STARTING.within(header))
        return _dated(parsed, found.settle("dates_mark", "end" if ends else "start"), unit)
    if table.holds_durations(column):
        return _measured(table.complete_amounts(column, found), table.duration_unit(column), header)
    named = [labels.numbered(cell, unit) for cell in cells]
    in_months = len({name.year for name in named if name}) <= 1 + len(cells) // 6
    if all(map(labels.lacks_year, days)) and not (all(named) and in_months):
        return _without_years(days, table, found)
    plain = most([numbers.is_number(cell) for cell in cells])
    if plain and not all(name and name.year for name in named):
        return _measured(table.complete_amounts(column, found), unit, header)
    if not most([name is not None for name in named]):
        return _numbered_names(cells, unit)
    if None in named:
        raise table.error(named.index(None), column, "is not a period like the others. Correct it")
    return _labelled([name for name in named if name], unit)


def _unit_above(preamble: str) -> str | None:
    lines = [line for line in preamble.lower().split("\n") if "unit" in line]
    return vocabulary.unit_in(lines[0]) if lines else None


def _regular(days: list[date]) -> bool:
    steps = np.diff([day.toordinal() for day in dict.fromkeys(days)])
    if not (np.all(steps > 0) or np.all(steps < 0)):
        return False
    sizes = np.abs(steps)
    return bool(np.all(sizes % 7 == 0) or np.all(sizes <= 4) or np.all((sizes > 27) & (sizes < 32)))


def _dated(days: list[date], mark: str, unit: str | None) -> _Axis:
    ordinals = np.array([day.toordinal() for day in days], float)
    steps = np.diff(np.unique(ordinals)).astype(int)
    months = np.array([day.year * 12 + day.month for day in days], float)
    same_day = len({day.day for day in days}) == 1 or all(day.day >= 28 for day in days)
    if same_day and (steps.min() >= 28 if len(steps) else unit == "month"):
        return _Axis(months, "month", _usual_step(months), in_calendar=True, from_dates=True)
    step = _usual_step(ordinals) if len(steps) else 7.0
    if unit == "week" and not np.any(steps % 7):
        step = step or 7.0
    usual = step or float(np.median(steps))
    per_unit = 7 if usual % 7 == 0 or (step is None and usual >= 5) else 1
    if step is None and mark == "start":
        starts = np.unique(ordinals)
        following = np.append(starts[1:], starts[-1] + round(usual))
        ordinals = following[np.searchsorted(starts, ordinals)] - 1
    shift = int(step) - 1 if step and mark == "start" else 0
    name = "week" if per_unit == 7 else "day"
    return _Axis(ordinals / per_unit, name, step and step / per_unit, 0.0, True, shift, True)


def _usual_step(positions: Floats) -> float | None:
    """The shortest step, if all others are multiples of it and it is not a rare one."""
    steps = np.round(np.diff(np.unique(positions)), 9)
    if not len(steps):
        return 1.0
    shortest = float(steps.min())
    if shortest <= 0:
        return None
    whole = np.allclose(steps / shortest, np.round(steps / shortest))
    return shortest if whole and np.mean(steps == shortest) >= 0.3 else None


def _without_years(days: list[Cell], table: Table, found: Findings) -> _Axis:
    """Try leap years and both directions; the reading that spans the least time is the one."""
    readings = []
    for first_year in (2001, 2003, 2004):
        try:
            written = [f"{text(day)} {first_year}" for day in days]
            parsed, _ = dates.parse_column(written, table.place, found.options.date_order, _yearly)
        except DataError as error:
            refusal = error
            continue
        for direction in (1, -1):
            year, rolled = first_year, parsed[:1]
            for before, day in pairwise(parsed):
                year += direction * ((day - before).days * direction < 0)
                rolled.append(date(year, day.month, 1) + timedelta(day.day - 1))
            readings.append(rolled)
    if not readings:
        raise refusal
    best = min(readings, key=lambda days: (not _regular(days), max(days) - min(days)))
    found.notes.append("The dates have no year, so the periods are shown by their numbers.")
    return replace(_dated(best, "end", None), in_calendar=False)


def _yearly(days: list[date]) -> bool:
    return _regular(days[:4]) or _regular(days[-4:])


def _measured(values: Floats, unit: str | None, header: str) -> _Axis:
    """Plain numbers: the periods' own numbers, or the times at which they end."""
    if np.all(values == np.round(values)) and unit in _YEAR_LENGTHS:
        values = _unwrapped(values, unit)
    step = _usual_step(values)
    clock = unit in CLOCK_SECONDS or vocabulary.TIME.within(header)
    clock = clock or vocabulary.EFFORT.within(header)
    if clock and step and len(set(np.round(np.diff(np.unique(values)), 9))) > 1:
        step = None
    if not clock and step is None and np.all(values == np.round(values)) and unit != "day":
        step = 1.0
    if clock and step and values.min() > step and step != 1:
        step = None
    name = unit or ("time unit" if clock and step != 1 else "period")
    return _Axis(values, name, step, max(values.min() - step, -1.0) if step else 0.0)


def _unwrapped(values: Floats, unit: str) -> Floats:
    """Week 52 and then week 1 is a new year, in either direction."""
    lengths = _YEAR_LENGTHS[unit]
    steps = np.diff(values)
    if values.max() > lengths[-1] or not len(steps):
        return values
    forward = np.sum(steps > 0) >= np.sum(steps < 0)
    ordered = values if forward else values[::-1]
    result, offset = [ordered[0]], 0.0
    for before, value in pairwise(ordered):
        if before - value >= 0.75 * lengths[0]:
            offset += max(before, lengths[0])
        result.append(value + offset)
    return np.array(result if forward else result[::-1])


def _labelled(named: list[labels.Numbered], unit: str | None) -> _Axis:
    unit = Counter(name.unit for name in named).most_common(1)[0][0] or unit
    if not all(name.year and name.unit == unit for name in named):
        return _measured(np.array([name.number for name in named], float), unit, "")
    positions = np.array([name.position + 1 for name in named], float)
    return _Axis(positions, unit or "month", 1.0, in_calendar=True)


def _numbered_names(cells: list[Cell], unit: str | None) -> _Axis | None:
    """Names in any language that differ only in their number."""
    split = [labels.stem_and_number(cell) for cell in cells]
    if len({stem for stem, _ in split}) > 1 or any(number is None for _, number in split):
        return None
    return _measured(np.array([number for _, number in split], float), unit, "")


def _laid_out(axis: _Axis, table: Table, column: int, found: Findings, running: bool) -> Timeline:
    known = np.unique(axis.positions)
    gaps = np.round(np.diff(known) / axis.step) - 1 if axis.step else np.zeros(len(known) - 1)
    _check_order(axis, gaps, table, column, found)
    limits.check_periods(len(known))
    if gaps.any() and axis.step:
        filling = found.settle("gaps", "longer_periods" if running else "zero")
        if filling == "zero":
            limits.check_periods(len(known) + int(gaps.sum()))
        _ask_about_gaps(axis, known[:-1][gaps > 0], int(gaps.sum()), table, column, found)
        if filling == "zero":
            known = known[0] + axis.step * np.arange(len(known) + gaps.sum())
    slots = np.searchsorted(known, axis.positions - 1e-9)
    first = axis.step or known[0]
    if not axis.step and axis.from_dates:
        first = float(np.median(np.diff(known)))
    if first <= 0:
        raise table.error(int(np.argmin(axis.positions)), column, "ends no period. Start above 0")
    timeline = Timeline(slots, np.round(known - known[0] + first, 9), axis.unit, axis.origin)
    if not axis.in_calendar:
        return timeline
    edges = [_last_day(axis, position) for position in (known[0] - first, *known)]
    return replace(timeline, start_date=edges[0] + timedelta(1), dates=tuple(edges[1:]))


def _last_day(axis: _Axis, position: float) -> date:
    if axis.unit in MONTHS:
        return dates.month_end(0, round(position) * MONTHS[axis.unit])
    return date.fromordinal(round(position * (7 if axis.unit == "week" else 1)) + axis.shift)


def _check_order(axis: _Axis, gaps: Floats, table: Table, column: int, found: Findings) -> None:
    """A mistyped period shows as a long gap, or as a row out of order that leaves a hole."""
    positions = axis.positions
    known, steps = np.unique(positions), np.diff(positions)
    backwards = np.sum(steps < 0) > np.sum(steps > 0)
    found.detected["row_order"] = "newest_first" if backwards else "oldest_first"
    spans = np.diff(known) / (axis.step or np.median(np.diff(known))) if len(known) > 1 else gaps
    measured = not (axis.step or axis.from_dates)
    longest = _LONGEST_GAP * (7 if axis.unit == "day" and axis.step == 1 else 1)
    if len(spans) and spans.max() > longest and not (found.options.gaps or measured):
        at = int(np.argmax(spans))
        stray = known[0] if at < len(known) / 2 - 1 else known[-1]
        raise table.error(
            int(np.argmax(positions == stray)),
            column,
            f"lies {spans.max():,.0f} periods from the others. Correct it, or if it is right, "
            "set the option gaps to zero or longer_periods",
        )
    against = np.flatnonzero(steps > 0 if backwards else steps < 0)
    if len(against) and len(known) == len(positions):
        if (gaps.any() or not axis.step) and len(against) <= 1:
            raise table.error(int(against[0]) + 1, column, "is out of order. Correct or sort it")
        found.notes.append("The rows were out of order, and were sorted by their period.")
    elif backwards:
        found.notes.append("The newest period came first, so the order was turned round.")


def _ask_about_gaps(
    axis: _Axis, before: Floats, missing: int, table: Table, column: int, found: Findings
) -> None:
    cells = table.texts(column)
    after = [cells[int(np.argmax(axis.positions == position))] for position in before[:4]]
    answers = [("zero", "They had no failures"), ("longer_periods", "The next row covers them")]
    zero = found.detected["gaps"] == "zero"
    found.assume(
        "gaps",
        f"The table skips {counted(missing, axis.unit if axis.step == 1 else 'period')} "
        f"(after {some(after, 3)}), "
        + ("counted as having no failures." if zero else "taken as part of the next row."),
        *(answers if zero else answers[::-1]),
    )

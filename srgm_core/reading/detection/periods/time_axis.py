"""Where in time each row of a count table lies, by its date, label or number."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.units import CLOCK_SECONDS
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words, dates, labels, numbers
from srgm_core.reading.cells.grid import Cell, text
from srgm_core.reading.detection import amounts
from srgm_core.reading.detection.read_only import ReadOnlyArrays
from srgm_core.reading.findings import NOTHING, Findings, noted, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table

_NUMBERED_NAME = re.compile(r"(\D*)(\d{1,6})(\D*)")
_YEAR_LENGTHS = {"week": (52, 53), "month": (12,), "quarter": (4,)}


@dataclass(frozen=True)
class Axis(ReadOnlyArrays):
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
    first_length: float | None = None
    """Where periods differ in length, and the table says when the first one began."""


def read(
    table: Table, column: int, options: ReadOptions, running: bool
) -> tuple[Axis | None, Findings]:
    """None where the periods' names give no order. `running` is as for `timeline.read`."""
    cells, header, unit = table.cells(column), table.headers[column], stated_unit(table, column)
    days = [labels.range_end(cell) for cell in cells]
    serial = count_words.DATE.within(header) or unit in ("week", "month")
    ending = any(map(labels.is_range, cells)) or count_words.ENDING.within(header)
    starting = count_words.STARTING.within(header)

    def most(passed: list[bool]) -> bool:
        return sum(passed) > len(passed) / 2

    if most([dates.is_date(day, serial) for day in days]):
        parsed, order = dates.parse_column(days, table.place, options.date_order, _regular)
        parsed, notes, swapped = dates.unswap(days, parsed, options.dates_swapped)
        late = running or all(day.weekday() in (4, 5, 6) for day in parsed)
        ends = ending or (late and not starting)
        spans = None if options.dates_mark else _between_dates(table, column, parsed, order)
        mark = options.dates_mark or ("end" if ends and not spans else "start")
        found = settled(options, date_order=order, dates_mark=mark, dates_swapped=swapped)
        axis = spans or _dated(parsed, mark, unit)
        if axis.unit == "month" and (options.dates_mark or ending or starting):
            axis = _from_mid_month(axis, min(day.day for day in parsed), mark)
        return axis, found + Findings(notes=notes)
    if table.holds_durations(column):
        values = amounts.complete(table, column, options)
        return _measured(values, table.duration_unit(column), header), NOTHING
    named = [labels.numbered(cell, unit) for cell in cells]
    in_months = len({name.year for name in named if name}) <= 1 + len(cells) // 6
    if all(map(labels.lacks_year, days)) and not (all(named) and in_months):
        said = "The dates have no year, so the periods are shown by their numbers."
        return _without_years(days, table, options.date_order), noted("no_year", said)
    plain = most([numbers.is_number(cell) for cell in cells])
    if plain and not all(name and name.year for name in named):
        bare = _without_remarks(table, column)
        values = amounts.complete(bare, column, options)
        return _measured(values, unit, header), amounts.asked_about(bare, [column], options)
    if not most([name is not None for name in named]):
        return _numbered_names(cells, unit), NOTHING
    if None in named:
        raise table.error(named.index(None), column, "is not a period like the others. Correct it")
    return _labelled([name for name in named if name], unit), NOTHING


def stated_unit(table: Table, column: int) -> str | None:
    return count_words.unit_in(table.headers[column]) or count_words.unit_in(table.unit_line)


def _between_dates(table: Table, column: int, starts: list[date], order: str | None) -> Axis | None:
    """Periods of unequal length, with their last days in a column beside their first."""
    ending = [c for c, header in enumerate(table.headers) if count_words.ENDING.within(header)]
    if not ending or column in ending or len(set(starts)) < 2:
        return None
    if not (ends := dates.parse_or_none(table.cells(ending[0]), order)):
        return None
    first, last = np.array(
        sorted({(a.toordinal(), b.toordinal()) for a, b in zip(starts, ends, strict=True)})
    ).T
    lengths, pauses = last - first, first[1:] - last[:-1]
    months = lengths.min() >= 27 and np.ptp(lengths) <= 3  # From the first day to the last.
    if lengths.min() < 0 or pauses.min() < 0 or months or not np.ptp(lengths):
        return None
    per_unit = 7 if np.median(np.diff(last)) >= 5 else 1
    return Axis(
        np.array([day.toordinal() for day in ends]) / per_unit,
        "week" if per_unit == 7 else "day",
        None,
        in_calendar=True,
        from_dates=True,
        first_length=(lengths[0] + pauses.min()) / per_unit,
    )


def _without_remarks(table: Table, column: int) -> Table:
    """As in "180 (final)"."""
    cells = (
        re.sub(r"(?<=\d) ?\([^()]*\)$", "", cell) if isinstance(cell, str) else cell
        for cell in table.cells(column)
    )
    return replace(table, rows=[[*[""] * column, cell] for cell in cells])


def _regular(days: list[date]) -> bool:
    """Whether they run one way, in steps of weeks, days or months."""
    steps = np.diff([day.toordinal() for day in dict.fromkeys(days)])
    if not (np.all(steps > 0) or np.all(steps < 0)):
        return False
    sizes = np.abs(steps)
    return bool(np.all(sizes % 7 == 0) or np.all(sizes <= 4) or np.all((sizes > 27) & (sizes < 32)))


def _dated(days: list[date], mark: str, unit: str | None) -> Axis:
    ordinals = np.array([day.toordinal() for day in days], float)
    steps = np.diff(np.unique(ordinals)).astype(int)
    months = np.array([day.year * 12 + day.month for day in days], float)
    same_day = len({day.day for day in days}) == 1 or all(day.day >= 28 for day in days)
    if same_day and (steps.min() >= 28 if len(steps) else unit == "month"):
        return Axis(months, "month", _usual_step(months), in_calendar=True, from_dates=True)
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
    positions, step = ordinals / per_unit, step and step / per_unit
    return Axis(positions, name, step, in_calendar=True, shift=shift, from_dates=True)


def _from_mid_month(axis: Axis, day: int, mark: str) -> Axis:
    """Months that start or end on this `day`. A bare date only names its calendar month."""
    if mark == "start":
        return replace(axis, shift=day - 1)
    return replace(axis, positions=axis.positions - 1, shift=day) if day < 28 else axis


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


def _without_years(days: list[Cell], table: Table, order: str | None) -> Axis:
    """Try leap years and both directions; the reading that spans the least time is the one."""
    readings = []
    for first_year in (2001, 2003, 2004):
        try:
            written = [f"{text(day)} {first_year}" for day in days]
            parsed, _ = dates.parse_column(written, table.place, order, _regular_at_one_end)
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
    return replace(_dated(best, "end", None), in_calendar=False)


def _regular_at_one_end(days: list[date]) -> bool:
    """Dates that were all given one year jump back where the new year begins."""
    return _regular(days[:4]) or _regular(days[-4:])


def _measured(values: Floats, unit: str | None, header: str) -> Axis:
    """Plain numbers: the periods' own numbers, or the times at which they end."""
    whole = np.all(values == np.round(values))
    if whole and unit in _YEAR_LENGTHS:
        values = _unwrapped(values, unit)
    step = _usual_step(values)
    timed = count_words.TIME.within(header) or count_words.EFFORT.within(header)
    clock = timed or unit in CLOCK_SECONDS
    if clock and step:
        uneven = len(set(np.round(np.diff(np.unique(values)), 9))) > 1
        step = None if uneven or values.min() > step != 1 else step
    elif not (clock or step) and whole and unit != "day":
        step = 1.0
    name = unit or ("time unit" if clock and step != 1 else "period")
    return Axis(values, name, step, max(values.min() - step, -1.0) if step else 0.0)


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


def _labelled(named: list[labels.Numbered], unit: str | None) -> Axis:
    unit = Counter(name.unit for name in named).most_common(1)[0][0] or unit
    if not all(name.year and name.unit == unit for name in named):
        return _measured(np.array([name.number for name in named], float), unit, "")
    from_first_monday = unit == "week" and any(map(_is_no_iso_week, named))
    places = (
        _week_from_first_monday(name) if from_first_monday else name.position for name in named
    )
    positions = np.array([place + 1 for place in places], float)
    return Axis(positions, unit or "month", 1.0, in_calendar=True)


def _is_no_iso_week(name: labels.Numbered) -> bool:
    return not 1 <= name.number <= date(name.year or 1, 12, 28).isocalendar().week


def _week_from_first_monday(name: labels.Numbered) -> int:
    """As strftime and SQLite count: the days before a year's first Monday are its week 0."""
    return (date(name.year or 1, 1, 1).toordinal() + 5) // 7 + name.number - 1


def _numbered_names(cells: list[Cell], unit: str | None) -> Axis | None:
    """Names in any language that differ only in their number."""
    split = [parts for cell in cells if (parts := _NUMBERED_NAME.fullmatch(text(cell)))]
    if len(split) < len(cells) or len({parts[1] + parts[3] for parts in split}) > 1:
        return None
    return _measured(np.array([int(parts[2]) for parts in split], float), unit, "")

"""From a column of period names to the periods themselves: their order, gaps, lengths and dates."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.units import MONTHS
from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import dates, vocabulary
from srgm_core.reading.layouts import spans, time_axis
from srgm_core.reading.layouts.findings import Findings, counted, some
from srgm_core.reading.layouts.table import Table
from srgm_core.reading.layouts.time_axis import Axis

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
    limits.check_periods(len(set(cells)))
    if spans.fill(table, column):
        return _from_spans(table, column, found)
    axis = time_axis.of(table, column, found, running)
    if axis is not None:
        return _laid_out(axis, table, column, found, running)
    found.notes.append(
        f"The names under {table.names[column]} give no order, so the periods were taken as "
        "equally long, with none missing, in the order of the file."
    )
    if not vocabulary.names_period(header):
        found.assume(
            "row_order",
            f"Each row was read as one period, though {table.names[column]} names none that is "
            "known. Are the rows periods, with the oldest first?",
            ("oldest_first", "Yes, the oldest is first"),
            ("newest_first", "Yes, but the newest is first"),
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
    unit = unit or vocabulary.unit_in(table.headers[column]) or time_axis.unit_above(table.preamble)
    return Timeline(np.searchsorted(known, ends), known - start, unit or "time unit", start)


def _laid_out(axis: Axis, table: Table, column: int, found: Findings, running: bool) -> Timeline:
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


def _last_day(axis: Axis, position: float) -> date:
    if axis.unit in MONTHS:
        return dates.month_end(0, round(position) * MONTHS[axis.unit])
    return date.fromordinal(round(position * (7 if axis.unit == "week" else 1)) + axis.shift)


def _check_order(axis: Axis, gaps: Floats, table: Table, column: int, found: Findings) -> None:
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
    axis: Axis, before: Floats, missing: int, table: Table, column: int, found: Findings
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

"""From a column of period names to the periods themselves: their order, gaps, lengths and dates."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.units import MONTHS
from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import count_words, dates, labels
from srgm_core.reading.detection.periods import time_axis, time_ranges, year_column
from srgm_core.reading.detection.periods.time_axis import Axis
from srgm_core.reading.detection.read_only import ReadOnlyArrays
from srgm_core.reading.findings import Findings, guessed, in_use, noted, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import AmbiguityError, Question
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import counted, some

_LONGEST_GAP = 26
_GAPS = {"longer_periods": "The next row covers them", "zero": "They had no failures"}
_ORDERS = {
    "oldest_first": "Yes, the oldest is first",
    "newest_first": "Yes, but the newest is first",
}


@dataclass(frozen=True)
class Timeline(ReadOnlyArrays):
    slots: Ints
    """The period, counted from 0, to which each row belongs."""
    ends: Floats
    unit: str
    origin: float = 0.0
    start_date: date | None = None
    dates: tuple[date, ...] | None = None
    continuing: frozenset[int] = frozenset()
    """The rows of a week 0, which go on with the last week of the year before."""

    def places(self, rows: Sequence[int] | Ints) -> Ints:
        """Numbers that rise with the periods, and set a week 0 apart from the week it goes on."""
        return 2 * self.slots[rows] + np.isin(rows, list(self.continuing))

    def in_order(self, rows: list[int]) -> list[int]:
        return sorted(rows, key=lambda row: (self.slots[row], row in self.continuing))


def in_file_order(size: int, unit: str, options: ReadOptions) -> tuple[Timeline, Findings]:
    limits.check_periods(size)
    found = settled(options, row_order="oldest_first")
    slots = np.arange(size)[:: -1 if options.row_order == "newest_first" else 1]
    return Timeline(slots, np.arange(1.0, size + 1), unit), found


def read(
    table: Table, column: int, options: ReadOptions, running: bool
) -> tuple[Timeline, Findings]:
    """`running` says that the counts are running totals, which span any gap."""
    cells = table.cells(column)
    if "" in cells:
        raise DataError(
            f"{table.place(cells.index(''))} has a count but nothing under {table.names[column]}. "
            "Name its period, or write Total if it is a sum."
        )
    limits.check_periods(len(set(cells)))
    table = year_column.joined(table, column, time_axis.stated_unit(table, column))
    if time_ranges.holds_ranges(table, column):
        return _from_spans(table, column)
    axis, found = time_axis.read(table, column, options, running)
    if axis is None:
        return _from_names(table, column, options)
    known, laid = _positions(axis, table, column, options, running)
    return _laid_out(axis, known, table, column), found + laid


def _from_names(table: Table, column: int, options: ReadOptions) -> tuple[Timeline, Findings]:
    cells, header = table.cells(column), table.headers[column]
    names = list(dict.fromkeys(cells))
    plain, found = in_file_order(len(names), count_words.unit_in(header) or "period", options)
    found += noted(
        "unordered_names",
        f"The names under {table.names[column]} give no order, so the periods were taken as "
        "equally long, with none missing, in the order of the file.",
    )
    if not count_words.names_period(header):
        text = (
            f"Each row was read as one period, though {table.names[column]} names none that is "
            "known. Are the rows periods, with the oldest first?"
        )
        found += guessed(options, "row_order", text, _ORDERS, "oldest_first")
    slot_of = dict(zip(names, plain.slots, strict=True))
    return replace(plain, slots=np.array([slot_of[cell] for cell in cells])), found


def _from_spans(table: Table, column: int) -> tuple[Timeline, Findings]:
    start, ends, unit = time_ranges.read(table, column)
    known = np.unique(ends)
    unit = unit or time_axis.stated_unit(table, column) or "time unit"
    timeline = Timeline(np.searchsorted(known, ends), known - start, unit, start)
    return timeline, _running_order(ends[0] > ends[-1])


def _running_order(backwards: bool) -> Findings:
    return in_use(row_order="newest_first" if backwards else "oldest_first")


def _positions(
    axis: Axis, table: Table, column: int, options: ReadOptions, running: bool
) -> tuple[Floats, Findings]:
    """Where each period ends, with those that the table skips."""
    known = np.unique(axis.positions)
    gaps = np.round(np.diff(known) / axis.step) - 1 if axis.step else np.zeros(len(known) - 1)
    if not options.gaps:
        _check_strays(axis, table, column)
    found = _checked_order(axis, gaps, table, column)
    if not (gaps.any() and axis.step):
        return known, found
    meaning = options.gaps or ("longer_periods" if running else "zero")
    zero, missing, cells = meaning == "zero", int(gaps.sum()), table.texts(column)
    after = [cells[int(np.argmax(axis.positions == at))] for at in known[:-1][gaps > 0][:4]]
    text = (
        f"The table skips {counted(missing, axis.unit if axis.step == 1 else 'period')} "
        f"(after {some(after, 3)}), "
        + ("counted as having no failures." if zero else "taken as part of the next row.")
    )
    if zero:
        limits.check_periods(len(known) + missing)
        known = known[0] + axis.step * np.arange(len(known) + missing)
    return known, found + guessed(options, "gaps", text, _GAPS, meaning)


def _laid_out(axis: Axis, known: Floats, table: Table, column: int) -> Timeline:
    slots = np.searchsorted(known, axis.positions - 1e-9)
    first = axis.step or known[0]
    if not axis.step and axis.from_dates:
        first = axis.first_length or float(np.median(np.diff(known)))
    if first <= 0:
        raise table.error(int(np.argmin(axis.positions)), column, "ends no period. Start above 0")
    weekly = axis.unit == "week" and not axis.from_dates
    named = (labels.numbered(cell, "week") for cell in table.cells(column) if weekly)
    zeros = frozenset(row for row, name in enumerate(named) if name and name.number == 0)
    ends = np.round(known - known[0] + first, 9)
    timeline = Timeline(slots, ends, axis.unit, axis.origin, continuing=zeros)
    if not axis.in_calendar:
        return timeline
    edges = [_last_day(axis, position) for position in (known[0] - first, *known)]
    return replace(timeline, start_date=edges[0] + timedelta(1), dates=tuple(edges[1:]))


def _last_day(axis: Axis, position: float) -> date:
    if axis.unit in MONTHS:
        return dates.month_end(0, round(position) * MONTHS[axis.unit]) + timedelta(axis.shift)
    return date.fromordinal(round(position * (7 if axis.unit == "week" else 1)) + axis.shift)


def _check_strays(axis: Axis, table: Table, column: int) -> None:
    """A mistyped period shows as a long gap."""
    known = np.unique(axis.positions)
    if len(known) < 2 or not (axis.step or axis.from_dates):
        return
    steps = np.diff(known) / (axis.step or np.median(np.diff(known)))
    if steps.max() > _LONGEST_GAP * (7 if axis.unit == "day" and axis.step == 1 else 1):
        stray = known[0] if np.argmax(steps) < len(known) / 2 - 1 else known[-1]
        far = f"lies {steps.max():,.0f} periods from the others. Correct it, unless it is right"
        error = table.error(int(np.argmax(axis.positions == stray)), column, far)
        text = f"{error} What of the periods between?"
        raise AmbiguityError(Question(text, "gaps", tuple(_GAPS.items())))


def _checked_order(axis: Axis, gaps: Floats, table: Table, column: int) -> Findings:
    """A mistyped period also shows as a row out of order that leaves a hole."""
    steps = np.diff(axis.positions)
    backwards = bool(np.sum(steps < 0) > np.sum(steps > 0))
    found = _running_order(backwards)
    against = np.flatnonzero(steps > 0 if backwards else steps < 0)
    if len(against) and len(np.unique(axis.positions)) == len(axis.positions):
        if (gaps.any() or not axis.step) and len(against) <= 1:
            raise table.error(int(against[0]) + 1, column, "is out of order. Correct or sort it")
        found += noted("sorted", "The rows were out of order, and were sorted by their period.")
    elif backwards:
        said = "The newest period came first, so the order was turned round."
        found += noted("newest_first", said)
    return found

"""A list of failures with their exact times, or the times between them."""

from dataclasses import replace

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.layouts import columns, observation
from srgm_core.reading.layouts.findings import Findings, some
from srgm_core.reading.layouts.table import Table
from srgm_core.reading.result import Reading

LAYOUTS = ("failure_times", "times_between")
_NEIGHBOURS = 5


def _names_gaps(header: str) -> bool:
    return words.BETWEEN.within(header) or words.fold(header) == "if"


def _numbers_the_rows(table: Table, column: int) -> bool:
    values = table.rough(column)
    if len(values) > 3 and not values[-1]:
        values = values[:-1]  # A last row such as "End" has no number.
    return len(values) > 2 and np.array_equal(values, np.arange(1, len(values) + 1))


def _numeric(table: Table) -> list[int]:
    columns = range(len(table.headers))
    return [c for c in columns if table.is_numeric(c) or table.holds_durations(c)]


def time_column(table: Table) -> int | None:
    """The column of times, if the table lists single failures."""
    headers = table.headers
    numeric = [column for column in _numeric(table) if not observation.marks_events(table, column)]
    gaps = [column for column in numeric if _names_gaps(headers[column])]
    exact = [c for c in numeric if words.FAILURE_TIME.within(headers[c]) and c not in gaps]
    numbering = [column for column in numeric if _numbers_the_rows(table, column)]
    counts = [c for c in numeric if c not in gaps + exact and columns.holds_counts(table, c)]
    if any(column not in numbering for column in counts):
        return None
    if exact or gaps:
        return min(exact or gaps, key=lambda column: len(headers[column]))
    clocks = [
        column
        for column in numeric
        if column not in numbering
        and (words.TIME.within(headers[column]) or words.unit_in(headers[column]))
    ]
    labelled = all(
        words.FAILURE.within(headers[column]) or words.FAILURE_NUMBER.within(headers[column])
        for column in numbering
    )
    alone = len(numeric) == 1 and words.unit_in(headers[numeric[0]]) not in ("week", "month")
    others = len(numeric) - len(numbering) - len(clocks)
    if clocks and ((numbering and labelled and (counts or not others)) or alone):
        return max(clocks, key=lambda column: bool(np.all(np.diff(table.rough(column)) >= 0)))
    return None


def read(table: Table, found: Findings) -> Reading:
    column = time_column(table)
    if found.options.time_column:
        column = table.index(found.options.time_column)
    elif column is None:
        numeric = _numeric(table)
        others = [c for c in numeric if not _numbers_the_rows(table, c)] or numeric
        if not others:
            raise DataError("No column holds times. Give one number for each failure.")
        column = others[0]
    header = table.headers[column]
    found.settle("time_column", table.names[column])
    table = _timed_rows(table, column, found)
    limits.check_issues(len(table.rows))
    table, closing = observation.split(table, column, found)
    values = table.complete_amounts(column, found)
    layout = found.settle("layout", _layout(header, values, found))
    if layout == "times_between":
        values = np.cumsum(values)
    elif np.all(np.diff(values) <= 0):
        values = values[::-1]
    elif len(falls := np.flatnonzero(np.diff(values) < 0)):
        row, before = int(falls[0]) + 1, quoted(table.cells(column)[falls[0]])
        if not _nearly_in_order(values):
            remedy = "Correct it, or read the times as between failures"
            raise table.error(row, column, f"is earlier than {before} above it. {remedy}")
        found.leave_out(f"the times were sorted, as {table.place(row).lower()} was out of order")
        values = np.sort(values)
    since_start = closing is not None and closing.in_words and closing.time >= values[-1]
    if closing is not None and layout == "times_between" and not since_start:
        closing = replace(closing, time=values[-1] + closing.time)
    end = observation.end(values, closing, found)
    lines = [line for line in table.preamble.split("\n") if "unit" in line.lower()]
    unit = found.options.unit or words.unit_in(" ".join([header, *lines[:1]])) or "time unit"
    if table.holds_durations(column):
        unit = table.duration_unit(column)
    what = "times between failures" if layout == "times_between" else "failure times"
    return found.reading(
        FailureData.from_times(values, end, unit=unit),
        f"from the {what} under {table.names[column]}",
        columns=table.names,
    )


def _timed_rows(table: Table, column: int, found: Findings) -> Table:
    timed = [row for row, cell in enumerate(table.texts(column)) if cell]
    untimed = sorted(set(range(len(table.rows))) - set(timed))
    for row in untimed:
        found.skip(table.lines[row], table.rows[row], "no time")
    if between := [str(table.lines[row]) for row in untimed if timed and row < timed[-1]]:
        found.warn(f"Failures without a time were left out (row {some(between)}).")
    return table.keep(timed)


def _nearly_in_order(values: Floats) -> bool:
    """Neighbours logged the wrong way round. A mistyped time would move far, or move the end."""
    moves = np.abs(np.argsort(values, kind="stable") - np.arange(len(values)))
    return bool(moves.max() <= _NEIGHBOURS and moves[-1] == 0 and np.mean(moves > 0) <= 0.2)


def _layout(header: str, values: Floats, found: Findings) -> str:
    if _names_gaps(header):
        return "times_between"
    steps = np.diff(values)
    ordered = bool(np.mean(steps < 0) <= 0.1 or np.all(steps <= 0)) if len(steps) else True
    if words.CUMULATIVE.within(header) or (ordered and words.FAILURE_TIME.within(header)):
        return "failure_times"
    answers = [
        ("failure_times", "Times since the start"),
        ("times_between", "Times between failures"),
    ]
    first, second = answers if ordered else answers[::-1]
    found.assume(
        "layout", f"Each row was read as one failure, with {first[1].lower()}.", first, second
    )
    return first[0]

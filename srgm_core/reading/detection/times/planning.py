"""Which column holds the failure times, and whether they are since the start or between."""

from dataclasses import dataclass, replace

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.detection import amounts, count_columns
from srgm_core.reading.detection.read_only import ReadOnlyArrays
from srgm_core.reading.detection.times import observation
from srgm_core.reading.detection.times.observation import LastRow, names_gaps
from srgm_core.reading.findings import NOTHING, Findings, guessed, left_out, settled, warned
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import AmbiguityError, Question
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import some

LAYOUTS = {"failure_times": "Times since the start", "times_between": "Times between failures"}
_NEIGHBOURS = 5


@dataclass(frozen=True)
class TimesPlan(ReadOnlyArrays):
    table: Table
    options: ReadOptions
    found: Findings
    times: Floats
    """Since the start of the test, in order."""
    unit: str
    source: str
    """For the summary: "the failure times under FT"."""
    last_row: LastRow | None = None
    """With its time since the start."""


def time_column(table: Table) -> int | None:
    """The column of times, if the table lists single failures."""
    headers = table.headers
    numeric = [column for column in _numeric(table) if not observation.marks_events(table, column)]
    gaps = [column for column in numeric if names_gaps(headers[column])]
    exact = [c for c in numeric if words.FAILURE_TIME.within(headers[c]) and c not in gaps]
    numbering = [column for column in numeric if _numbers_the_rows(table, column)]
    counts = [c for c in numeric if c not in gaps + exact and count_columns.holds_counts(table, c)]
    if any(column not in numbering for column in counts):
        return None
    if exact or gaps:
        return min(exact or gaps, key=lambda column: len(headers[column]))
    measured = [column for column in numeric if column not in numbering]
    clocks = [c for c in measured if words.TIME.within(headers[c]) or words.unit_in(headers[c])]
    labelled = all(
        words.FAILURE.within(headers[column]) or words.FAILURE_NUMBER.within(headers[column])
        for column in numbering
    )
    alone = len(numeric) == 1 and words.unit_in(headers[numeric[0]]) not in ("week", "month")
    if clocks and ((numbering and labelled and (counts or clocks == measured)) or alone):
        return max(clocks, key=lambda column: bool(np.all(np.diff(table.rough(column)) >= 0)))
    return None


def _numbers_the_rows(table: Table, column: int) -> bool:
    values = table.rough(column)
    if len(values) > 3 and not values[-1]:
        values = values[:-1]  # A last row such as "End" has no number.
    return len(values) > 2 and np.array_equal(values, np.arange(1, len(values) + 1))


def _numeric(table: Table) -> list[int]:
    columns = range(len(table.headers))
    return [c for c in columns if table.is_numeric(c) or table.holds_durations(c)]


def plan(located: Table, options: ReadOptions, earlier: Findings) -> TimesPlan:
    """`earlier` has the rows around the table, of which one may give the end of observation."""
    column = _chosen_column(located, options)
    header, found = located.headers[column], settled(options, time_column=located.names[column])
    table, untimed = _timed_rows(located, column)
    limits.check_issues(len(table.rows))
    table, last, ending = observation.split(table, column, options, (earlier + untimed).skipped)
    values = amounts.complete(table, column, options)
    found += ending + untimed + amounts.asked_about(table, [column], options)
    found += _layout(header, values, options)
    if between := found.used("layout") == "times_between":
        times = np.cumsum(values)
    else:
        times, sorting = _in_order(table, column, values)
        found += sorting
    if last and between and not (last.in_words and last.time >= times[-1]):
        last = replace(last, time=times[-1] + last.time)
    unit = options.unit or words.unit_in(f"{header} {table.unit_line}") or "time unit"
    if table.holds_durations(column):
        unit = table.duration_unit(column)
    what = "times between failures" if between else "failure times"
    source = f"the {what} under {table.names[column]}"
    return TimesPlan(located, options, found, times, unit, source, last)


def _chosen_column(table: Table, options: ReadOptions) -> int:
    column = table.index(options.time_column) if options.time_column else time_column(table)
    if column is not None:
        return column
    numeric = _numeric(table)
    if not numeric:
        raise DataError("No column holds times. Give one number for each failure.")
    return next((c for c in numeric if not _numbers_the_rows(table, c)), numeric[0])


def _timed_rows(table: Table, column: int) -> tuple[Table, Findings]:
    timed = [row for row, cell in enumerate(table.texts(column)) if cell]
    untimed = sorted(set(range(len(table.rows))) - set(timed))
    found = table.skipping(untimed, "no time")
    if between := [str(table.lines[row]) for row in untimed if timed and row < timed[-1]]:
        found += warned("untimed", f"Failures without a time were left out (row {some(between)}).")
    return table.keep(timed), found


def _layout(header: str, values: Floats, options: ReadOptions) -> Findings:
    if names_gaps(header):
        return settled(options, layout="times_between")
    steps = np.diff(values)
    ordered = bool(np.mean(steps < 0) <= 0.1 or np.all(steps <= 0)) if len(steps) else True
    if words.CUMULATIVE.within(header) or (ordered and words.FAILURE_TIME.within(header)):
        return settled(options, layout="failure_times")
    guess = "failure_times" if ordered else "times_between"
    text = f"Each row was read as one failure, with {LAYOUTS[guess].lower()}."
    return guessed(options, "layout", text, LAYOUTS, guess)


def _in_order(table: Table, column: int, values: Floats) -> tuple[Floats, Findings]:
    falls = np.flatnonzero(np.diff(values) < 0)
    if not len(falls) or np.all(np.diff(values) <= 0):
        return np.sort(values), NOTHING
    row, before = int(falls[0]) + 1, quoted(table.cells(column)[falls[0]])
    if not _nearly_in_order(values):
        error = table.error(row, column, f"is earlier than {before} above it. Correct it")
        text = f"{error} Or are these times between failures?"
        raise AmbiguityError(Question(text, "layout", tuple(LAYOUTS.items())[1:]))
    clause = f"the times were sorted, as {table.place(row).lower()} was out of order"
    return np.sort(values), left_out("sorted", clause)


def _nearly_in_order(values: Floats) -> bool:
    """Neighbours logged the wrong way round. A mistyped time would move far, or move the end."""
    moves = np.abs(np.argsort(values, kind="stable") - np.arange(len(values)))
    return bool(moves.max() <= _NEIGHBOURS and moves[-1] == 0 and np.mean(moves > 0) <= 0.2)

"""What a count table's open and closed columns mean: their severities, blanks and totals."""

from dataclasses import replace

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.notes import MORE_BUGS, note
from srgm_core.reading import answers
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.detection import amounts
from srgm_core.reading.detection.counts import running_totals
from srgm_core.reading.detection.counts.backlog_columns import BacklogColumns, level_in, same_level
from srgm_core.reading.detection.counts.plan import Backlog, Part, Series
from srgm_core.reading.findings import NOTHING, Findings, in_use, noted
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table


def plan(
    series: Series, columns: BacklogColumns, groups: dict[str, list[int]], options: ReadOptions
) -> tuple[Backlog, Findings]:
    """`groups` are the rows of each severity, where a period has a row for each."""
    table, failures = series.table, series.failures
    if options.open_columns is None and _splits_the_failures(series, columns, failures):
        said = (
            "Open and closed add up to the failures of each row, so they tell today's state of "
            "those failures and not when they were closed. They were left out."
        )
        unused = in_use(open_columns=(), closed_columns=())
        return Backlog(), noted("states_of_today", said) + unused

    def parts(own: tuple[int, ...]) -> list[Part]:
        values = {column: amounts.read(table, column, options, whole=True) for column in own}
        return [
            Part(_spelling(series, group or level_in(table.headers[c])), c, values[c], tuple(rows))
            for c in own
            for group, rows in groups.items()
        ]

    still_open, found = parts(columns.open), NOTHING
    for part in still_open:
        blank = [row for row in part.rows if np.isnan(part.values[row])]
        name = table.names[part.column]
        if blank and not part.name:
            said = f"{table.place(blank[0])} has nothing under {name}. Enter it, or 0."
            return Backlog(), noted("open_left_out", f"The open bugs were left out. {said}")
        if blank:
            found += noted("blank", f"A blank under {name} was read as no open bugs.")

    def is_running(part: Part) -> bool:
        told = options.closed_layout
        return told == "cumulative" if told else _is_running(series, part, failures)

    closed, reopened = (
        tuple(replace(part, running=is_running(part)) for part in parts(own))
        for own in (columns.closed, columns.reopened if columns.closed else ())
    )
    if closed:
        found += in_use(closed_layout="cumulative" if closed[0].running else "per_period")
    return Backlog(tuple(still_open), closed, reopened), found


def unread_open_bugs(series: Series, to_come: Table, options: ReadOptions) -> Findings:
    """A last row that is half filled in must not pass for fewer open bugs.

    `to_come` has the rows after the last period that was read.
    """
    table, parts, slots = series.table, series.backlog.open, series.periods.slots
    # A pivot table has a blank for every zero, and so also between its figures.
    blank_is_none = any(np.any(np.diff(np.flatnonzero(part.in_order >= 0)) > 1) for part in parts)
    said = []
    for part in parts:
        name, figures = table.names[part.column], part.values[part.written_rows]
        if np.isnan(part.in_order[-1]) and figures[-1:].any() and not blank_is_none:
            said.append(f"{table.place(part.rows[-1])} has nothing under {name}.")
        last = table.rough(part.column)[slots == slots.max()].max()
        if len(higher := np.flatnonzero(to_come.rough(part.column) > last)):
            said.append(f"{to_come.place(higher[0])} was left out, but shows a rise in {name}.")
    sign = note(MORE_BUGS, " ".join(dict.fromkeys(said)), place="the last row")
    return answers.incomplete((sign,) if said else (), options)


def _spelling(series: Series, level: str) -> str:
    names = [part.name for part in series.counts] if series.by_severity else []
    return next((name for name in names if same_level(name, level)), level)


def _splits_the_failures(series: Series, columns: BacklogColumns, failures: Floats) -> bool:
    if len(columns.open) != 1 or len(columns.closed) != 1 or len(failures) < 3:
        return False
    still, closed = (
        np.bincount(series.periods.slots, series.table.rough(column), len(failures))
        for column in (*columns.open, *columns.closed)
    )
    backlog = np.array_equal(still, np.cumsum(failures - closed))
    return np.array_equal(still + closed, failures) and not backlog


def _is_running(series: Series, part: Part, failures: Floats) -> bool:
    header, values = series.table.headers[part.column], part.values[part.written_rows]
    if words.CUMULATIVE.within(header):
        return True
    if len(values) < 2 or np.any(np.diff(values) < 0):
        return False
    says_total = words.TOTAL.within(header) and values[-1] > values[0]
    return bool(
        series.counts[0].running
        or (says_total and values.sum() > failures.sum())
        or running_totals.long_and_never_falling(values)
    )

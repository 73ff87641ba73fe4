"""Recognise a tracker's export."""

import re

import numpy as np

from srgm_core.reading import limits
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells import dates, tracker_words
from srgm_core.reading.cells.grid import HEADER_ROWS, WIDEST, Grid, Row, filled
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.detection import count_columns, identifiers
from srgm_core.reading.detection.exports.columns.fields import date_columns, names_tracked_day
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table

_SAMPLE = 2_000
_FIELDS = tracker_words.KEY, tracker_words.TITLE, tracker_words.LABELS, *tracker_words.DESCRIBING


def find(grid: Grid, options: ReadOptions) -> Table | None:
    """The list of issues in a grid, if it holds one. A header that was named comes first in it."""
    head = grid.rows[:HEADER_ROWS]
    dated = [i for i, row in enumerate(head) if any(map(dates.is_date, row[:WIDEST]))]
    scores = {
        i: (_header_score(row), len(filled(row)), i)
        for i, row in enumerate(head[: dated[-1] if dated else None])
        if i not in dated and filled(row)
    }
    top = max(scores, key=scores.__getitem__, default=-1)
    if top >= 0 and scores[top][0] < 2:
        top = max((i for i in scores if dated and i < dated[len(dated) // 2]), default=-1)
    if options.header_row and head:
        top = 0
    if top < 0 and not dated:
        return None
    if not (options.layout == "issues" or _lists_issues(Table.below(grid, top, _SAMPLE))):
        return None
    table = Table.below(grid, top)
    limits.check_issues(len(table.rows))
    return table


def _header_score(row: Row) -> int:
    names = filled(row)[:WIDEST]
    fields = sum(any(map(field.equal, names)) for field in _FIELDS)
    return fields + any(map(names_tracked_day, names))


def _lists_issues(table: Table) -> bool:
    headers, dated = table.headers, date_columns(table)
    others = [column for column in range(len(headers)) if column not in dated]
    names = [headers[column] for column in others]
    identified = any(identifiers.names_key(n) or tracker_words.TITLE.equal(n) for n in names)
    tracked = any(names_tracked_day(headers[column]) for column in dated)
    if _reports_periods(table, dated, others):
        return False
    if identified and tracked:
        return True
    if dated and _has_a_row_for_each_issue(table, dated, others, tracked):
        return True
    if not dated and _lists_undated_issues(table):
        return True
    numeric = [c for c in others if table.is_numeric(c) and not _identifies(table, c)]
    if any(count_columns.holds_counts(table, column) for column in numeric):
        return False
    if _header_score(headers) > 1 + (not dated):
        return True
    if not others and all(
        words.ENDING.within(headers[c]) or words.unit_in(headers[c]) in ("week", "month")
        for c in dated
    ):
        return False
    across = len(dated) > max(3, len(table.rows))
    return bool(dated) and not numeric and not across and not _expects_counts(table, others)


def _reports_periods(table: Table, dated: list[int], others: list[int]) -> bool:
    """Numbered status reports have a key and a date too, but evenly spaced, and count failures."""
    counting = any(
        words.FAILURE.within(table.headers[column])
        and not identifiers.names_key(table.headers[column])
        and count_columns.holds_counts(table, column)
        and len(set(np.diff(table.rough(column)))) > 1
        for column in others
    )
    return counting and len(table.rows) > 3 and any(_evenly_spaced(table, c) for c in dated)


def _evenly_spaced(table: Table, column: int) -> bool:
    days = dates.parse_or_none([cell for cell in table.cells(column) if cell != ""]) or ()
    steps = np.abs(np.diff([day.toordinal() for day in days]))
    return len(steps) > 2 and steps.min() > 0 and bool(np.mean(steps == np.median(steps)) > 0.7)


def _has_a_row_for_each_issue(
    table: Table, dated: list[int], others: list[int], tracked: bool
) -> bool:
    """Times of day, or days that repeat, beside an id that does not. Periods have neither."""
    stamps = [re.split(r"(?<=\d)[ T](?=\d\d?:)", cell) for cell in table.texts(dated[0])]
    timed = len({stamp[1] for stamp in stamps if len(stamp) > 1}) > len(stamps) / 2
    repeated = len({stamp[0] for stamp in stamps}) < len(stamps)
    counting = any(count_columns.holds_counts(table, column) for column in others)

    def numbers_rows(column: int) -> bool:
        header = table.headers[column]
        named = {"id", "key", "no", "nr", "number"} & set(fold(header).split())
        distinct = len(set(table.texts(column))) == len(table.rows) > 4
        if not header:
            return distinct and timed and not table.is_numeric(column)
        return distinct and bool(named) and not words.names_period(header)

    of_issues = (timed or repeated) if tracked else (timed and not counting)
    return of_issues and any(map(numbers_rows, others))


def _lists_undated_issues(table: Table) -> bool:
    """A key beside a title or a state, and no period. It is refused for what it lacks."""
    keys = table.headed(tracker_words.KEY)
    if not (keys and table.headed(tracker_words.TITLE) + table.headed(tracker_words.STATUS)):
        return False
    return not any(
        words.names_period(header)
        or words.BETWEEN.within(header)
        or count_columns.holds_counts(table, column)
        for column, header in enumerate(table.headers)
        if column not in keys and table.is_numeric(column)
    )


def _expects_counts(table: Table, others: list[int]) -> bool:
    """A column such as "Failures" that is empty or mistyped is still no list of issues."""
    if len(others) != 1 or _identifies(table, others[0]):
        return False
    header = table.headers[others[0]]
    return words.names_count(header) and not tracker_words.TITLE.within(header)


def _identifies(table: Table, column: int) -> bool:
    """Whether the column numbers the rows, as "Failure no." does."""
    header, values = table.headers[column], table.rough(column)
    if count_columns.heads_levels(header):
        return True
    distinct = len(set(values)) == len(values)
    in_sequence = len(values) > 4 and distinct and max(values) - min(values) == len(values) - 1
    named = tracker_words.KEY.equal(header) or "id" in fold(header).split()
    numbering = in_sequence and words.FAILURE_NUMBER.within(header)
    return (named and distinct) or numbering or identifiers.identifies(table, column)

"""Recognise a tracker's export, and find the columns that the analysis uses."""

from dataclasses import dataclass

from srgm_core.reading import limits
from srgm_core.reading.cells import dates, tracker_words
from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.cells.grid import Grid, Row, filled, text
from srgm_core.reading.cells.word_lists import Words
from srgm_core.reading.layouts import columns
from srgm_core.reading.layouts.findings import Findings, some
from srgm_core.reading.layouts.table import Table
from srgm_core.validation import DataError

_HEAD_ROWS = 30
_FIELDS = (
    tracker_words.KEY,
    tracker_words.TITLE,
    tracker_words.TYPE,
    tracker_words.STATUS,
    tracker_words.RESOLUTION,
    tracker_words.SEVERITY,
    tracker_words.PRIORITY,
    tracker_words.LABELS,
)


@dataclass(frozen=True)
class Fields:
    """A field may fill several columns: Jira repeats a header for each of its values."""

    created: int
    changed: list[int]
    key: list[int]
    types: list[int]
    labels: list[int]
    resolutions: list[int]
    severities: list[int]
    components: list[int]
    versions: list[int]


def find(grid: Grid, forced: bool = False) -> Table | None:
    """The list of issues in a grid, if it holds one."""
    head = grid.rows[:_HEAD_ROWS]
    dated = [i for i, row in enumerate(head) if any(map(dates.is_date, row[:300]))]
    scores = {
        i: (_header_score(row), len(filled(row)), i)
        for i, row in enumerate(head[: dated[-1] if dated else None])
        if i not in dated and filled(row)
    }
    top = max(scores, key=scores.__getitem__, default=-1)
    if top >= 0 and scores[top][0] < 2:
        top = max((i for i in scores if dated and i < dated[len(dated) // 2]), default=-1)
    if top < 0 and not dated:
        return None
    header = [" ".join(text(cell).split()) for cell in head[top]] if top >= 0 else []
    preview = _table(grid, header, top, 2000)
    if not (forced or _lists_issues(preview)):
        return None
    table = _table(grid, header, top, len(grid.rows))
    limits.check_issues(len(table.rows))
    return table


def _header_score(row: Row) -> int:
    names = filled(row)[:300]
    return sum(any(map(field.equal, names)) for field in _FIELDS) + any(
        tracker_words.CREATED.within(name) or tracker_words.CHANGED.within(name) for name in names
    )


def _table(grid: Grid, header: list[str], top: int, most: int) -> Table:
    numbered = [
        (number, row)
        for number, row in enumerate(grid.rows[top + 1 : top + 1 + most], top + 2)
        if any(row) and (top < 0 or row != grid.rows[top])
    ]
    width = max((len(row) for _, row in numbered), default=0)
    return Table(
        tuple(header + [""] * (width - len(header))),
        [row for _, row in numbered],
        [number for number, _ in numbered],
        separator=grid.separator,
    )


def _date_columns(table: Table) -> list[int]:
    def holds_dates(column: int) -> bool:
        header, cells = table.headers[column], table.sample(column, 20)
        serial = any(
            w.within(header) for w in (tracker_words.CREATED, tracker_words.CHANGED, words.DATE)
        )
        return sum(dates.is_date(cell, serial) for cell in cells) > len(cells) / 2

    return list(filter(holds_dates, range(len(table.headers))))


def _lists_issues(table: Table) -> bool:
    headers, dated = table.headers, _date_columns(table)
    others = [column for column in range(len(headers)) if column not in dated]
    identified = [
        c
        for c in others
        if tracker_words.KEY.equal(headers[c]) or tracker_words.TITLE.equal(headers[c])
    ]
    tracked = any(
        tracker_words.CREATED.within(headers[c]) or tracker_words.CHANGED.within(headers[c])
        for c in dated
    )
    if identified and tracked:
        return True
    numeric = [c for c in others if table.is_numeric(c) and not _identifies(table, c)]
    if any(columns.holds_counts(table, column) for column in numeric):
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


def _expects_counts(table: Table, others: list[int]) -> bool:
    """A column such as "Failures" that is empty or mistyped is still no list of issues."""
    return (
        len(others) == 1
        and not _identifies(table, others[0])
        and (
            words.names_count(table.headers[others[0]])
            and not tracker_words.TITLE.within(table.headers[others[0]])
        )
    )


def _identifies(table: Table, column: int) -> bool:
    """Whether the column numbers the rows, as "Failure no." does."""
    header, values = table.headers[column], table.rough(column)
    if tracker_words.SEVERITY.equal(header) or tracker_words.PRIORITY.equal(header):
        return True
    distinct = len(set(values)) == len(values)
    in_sequence = len(values) > 4 and distinct and max(values) - min(values) == len(values) - 1
    named = tracker_words.KEY.equal(header) or "id" in words.fold(header).split()
    return (named and distinct) or (in_sequence and words.FAILURE_NUMBER.within(header))


def fields(table: Table, found: Findings) -> Fields:
    headers, dated = table.headers, _date_columns(table)

    def named(*kinds: Words) -> list[int]:
        """The columns of the first kind that has any values."""
        for kind in kinds:
            matching = [c for c, header in enumerate(headers) if kind.equal(header)]
            if any(any(table.texts(column)) for column in matching):
                return matching
        return []

    types = named(tracker_words.TYPE)
    # GitLab calls nearly everything an Issue, and says in a label that it is a bug.
    typed = any(
        tracker_words.BUG.within(name) for column in types for name in set(table.texts(column))
    )
    keys = named(tracker_words.KEY)
    return Fields(
        _created(table, dated, found),
        [column for column in dated if tracker_words.CHANGED.within(headers[column])][:1],
        keys[:1],
        types,
        [] if typed else named(tracker_words.LABELS),
        named(tracker_words.RESOLUTION) + named(tracker_words.STATUS),
        named(tracker_words.SEVERITY, tracker_words.PRIORITY)[:1],
        named(tracker_words.COMPONENT),
        named(tracker_words.AFFECTED_VERSION, tracker_words.VERSION, tracker_words.PLANNED_VERSION),
    )


def _created(table: Table, dated: list[int], found: Findings) -> int:
    if found.options.time_column:
        return table.index(found.settle("time_column", None))
    if not table.rows:
        raise DataError("There are no issues below the header. Check the export's filter.")
    headers = table.headers
    own = [
        column
        for column in dated
        if not (
            tracker_words.CHANGED.within(headers[column])
            or tracker_words.OTHER_DATE.within(headers[column])
        )
    ]
    named = [column for column in own if tracker_words.CREATED.within(headers[column])]
    mistyped = [c for c, header in enumerate(headers) if tracker_words.CREATED.equal(header)]
    choices = sorted(named, key=lambda column: len(headers[column])) or mistyped
    if not choices:
        choices = [c for c in own if not words.STARTING.within(headers[c])]
        if not choices:
            only = f", only {some([table.names[column] for column in dated])}" if dated else ""
            raise DataError(
                f"The export has no creation date{only}. A later date says nothing about when a "
                "failure was found. Export again with the column Created (in Bugzilla: Opened)."
            )
        found.assume(
            "time_column",
            f"Each row was read as one failure, found on the date under {table.names[choices[0]]}.",
            *((table.names[column], table.names[column]) for column in choices[:6]),
        )
    found.settle("time_column", table.names[choices[0]])
    return choices[0]

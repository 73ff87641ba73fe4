"""Tables with a row for each period and series, such as New and Pending, as charts export them."""

from dataclasses import replace

from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells import tracker_words
from srgm_core.reading.cells.grid import Cell
from srgm_core.reading.detection.periods import period_column
from srgm_core.reading.findings import NOTHING, Findings, asked, given_roles, noted, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Question
from srgm_core.reading.tables.row_kinds import is_value
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import some

CATEGORIES = (
    tracker_words.SEVERITY,
    tracker_words.PRIORITY,
    tracker_words.TYPE,
    tracker_words.COMPONENT,
)
_MEASURES = words.NOT_FOUND, words.CUMULATIVE, words.TOTAL, words.EFFORT
_MOST_SERIES = 12


def version_column(table: Table, options: ReadOptions) -> int | None:
    if options.version_columns is not None:
        return next(iter(table.indices(options.version_columns)), None)
    return next((c for c in table.headed(tracker_words.VERSION) if table.sample(c, 1)), None)


def series_column(
    table: Table, period: int | None, free: list[int], version: int | None, options: ReadOptions
) -> int | None:
    """The column of a few names that tells apart the rows of one period."""
    if options.series_column is not None:
        return table.index(options.series_column) if options.series_column else None
    if period is None:
        return None
    keys = list(zip(*(table.texts(c) for c in (period, version) if c is not None), strict=True))
    if len(set(keys)) > 0.75 * len(keys):
        return None
    for column in free:
        names = table.texts(column)
        few = len(set(names)) <= _MOST_SERIES and all(names) and not any(map(is_value, set(names)))
        if few and len(set(zip(keys, names, strict=True))) == len(keys):
            return column
    return None


def widened(table: Table, options: ReadOptions) -> tuple[Table, Findings]:
    """With a column for each series, unless they are the severities or components of one count.

    The findings give the roles of the long table's columns.
    """
    used = table.filled_columns()
    if len(used) < 3 or options.series_column == "":
        return table, NOTHING
    version = version_column(table, options)
    free = [column for column in used if column != version]
    named = options.time_column
    period = table.index(named) if named else period_column.likeliest(table, free)
    free = [column for column in free if column != period]
    series = series_column(table, period, free, version, options)
    numeric = [column for column in free if column != series and table.is_numeric(column)]
    if period is None or series is None or not numeric:
        return table, NOTHING
    names = tuple(dict.fromkeys(table.texts(series)))
    found = settled(options, series_column=table.names[series])
    if not any(kind.within(name) for name in names for kind in _MEASURES):
        if any(kind.equal(table.headers[series]) for kind in CATEGORIES):
            return table, NOTHING
        if len(numeric) > 1:
            return table, noted("series_added", f"The rows of {some(names)} were added up.")
        text = f"{some(names)} were added up. Do they all count new failures?"
        answers = (names, "All of them"), *(((name,), f"Only {name}") for name in names[:5])
        found += settled(options, count_columns=names)
        found += asked(options, Question(text, "count_columns", answers))
    value = next((c for c in numeric if words.names_count(table.headers[c])), numeric[0])
    keys = [column for column in (version, period) if column is not None]
    rows: dict[tuple[Cell, ...], list[Cell]] = {}
    lines: dict[tuple[Cell, ...], int] = {}
    cells = zip(*map(table.cells, keys), strict=True), table.texts(series), table.cells(value)
    for line, key, name, number in zip(table.lines, *cells, strict=True):
        rows.setdefault(key, [*key, *[""] * len(names)])[len(key) + names.index(name)] = number
        lines.setdefault(key, line)
    headers = (*(table.headers[column] for column in keys), *names)
    wide = replace(table, headers=headers, rows=list(rows.values()), lines=list(lines.values()))
    roles = dict.fromkeys(keys, "Release") | {period: "Period", series: "Series", value: "Numbers"}
    return wide, found + given_roles(roles)

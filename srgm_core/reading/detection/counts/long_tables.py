"""Tables with a row for each period and series, such as New and Pending, as charts export them."""

from dataclasses import replace

from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.cells.grid import Cell
from srgm_core.reading.detection.periods import column as period_column
from srgm_core.reading.findings import NOTHING, Findings, given_roles, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.rows import is_value
from srgm_core.reading.tables.table import Table

_MOST_SERIES = 12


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
    """With a column for each series, if they are different measures and must not be added up.

    The findings give the roles of the long table's columns.
    """
    used = table.filled_columns()
    if len(used) < 3 or options.series_column == "":
        return table, NOTHING
    named = options.time_column
    period = table.index(named) if named else period_column.likeliest(table, used)
    free = [column for column in used if column != period]
    series = series_column(table, period, free, None, options)
    numeric = [column for column in free if column != series and table.is_numeric(column)]
    if period is None or series is None or len(numeric) != 1:
        return table, NOTHING
    names = list(dict.fromkeys(table.texts(series)))
    measures = (words.NOT_FOUND, words.CUMULATIVE, words.TOTAL, words.EFFORT)
    if not any(kind.within(name) for name in names for kind in measures):
        return table, NOTHING
    rows: dict[Cell, list[Cell]] = {}
    lines: dict[Cell, int] = {}
    cells = table.cells(period), table.texts(series), table.cells(numeric[0])
    for line, when, name, value in zip(table.lines, *cells, strict=True):
        rows.setdefault(when, [when, *[""] * len(names)])[1 + names.index(name)] = value
        lines.setdefault(when, line)
    headers = table.headers[period], *names
    wide = replace(table, headers=headers, rows=list(rows.values()), lines=list(lines.values()))
    roles = given_roles({period: "Period", series: "Series", numeric[0]: "Numbers"})
    return wide, roles + settled(options, series_column=table.names[series])

"""The few rows and columns that show how a table was read."""

from collections.abc import Mapping

from srgm_core.reading.cells.grid import Row, text
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Preview, PreviewRow
from srgm_core.reading.tables.table import Table

DAY_FOUND = "Day found"
_FIRST_ROWS, _ROWS_LEFT_OUT, _COLUMNS, _LONGEST_CELL = 8, 50, 30, 60
_TIME_ROLES = {"failure_times": "Failure times", "times_between": "Times between failures"}


def of(
    table: Table,
    used: ReadOptions,
    roles: Mapping[int, str],
    skipped: Mapping[int, tuple[Row, str]],
) -> Preview:
    names = table.names
    roles = {**_named_roles(names, used), **roles}
    shown = sorted(
        range(len(names)), key=lambda column: (column not in roles, roles.get(column) != DAY_FOUND)
    )[:_COLUMNS]
    first = zip(table.lines[:_FIRST_ROWS], table.rows, strict=False)
    rows = {line: (cells, "") for line, cells in first}
    rows |= {line: skipped[line] for line in sorted(skipped)[:_ROWS_LEFT_OUT]}

    def cut(cells: Row) -> tuple[str, ...]:
        texts = (text(cells[column]) if column < len(cells) else "" for column in shown)
        return tuple(each[:_LONGEST_CELL] + "…" * (len(each) > _LONGEST_CELL) for each in texts)

    return Preview(
        tuple(names[column] for column in shown),
        tuple(roles.get(column, "") for column in shown),
        tuple(PreviewRow(line, cut(rows[line][0]), rows[line][1]) for line in sorted(rows)),
        len({*table.lines, *skipped}),
        len(skipped),
        table.line_noun,
    )


def _named_roles(names: tuple[str, ...], used: ReadOptions) -> dict[int, str]:
    if used.layout == "issues":
        return {}
    options = {
        "time_column": _TIME_ROLES.get(used.layout or "", "Period"),
        "count_columns": "Failures so far" if used.layout == "cumulative" else "Failures",
        "effort_column": "Effort",
        "coverage_column": "Coverage",
        "closed_columns": "Closed",
        "open_columns": "Open",
        "covariate_columns": "Test activity",
    }
    roles: dict[str, str] = {}
    for option, role in options.items():
        named = getattr(used, option) or ()
        for name in [named] if isinstance(named, str) else named:
            roles.setdefault(name.casefold(), role)
    return {c: roles[name.casefold()] for c, name in enumerate(names) if name.casefold() in roles}

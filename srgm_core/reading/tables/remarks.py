"""A column of comments, whose text must not pass for a total, a footnote or a period."""

from dataclasses import replace

from srgm_core.reading.cells import count_words, numbers
from srgm_core.reading.cells.grid import HEADER_ROWS, WIDEST, Grid, Row, text
from srgm_core.reading.tables.row_kinds import is_comment, is_prose, is_value

_STAND_IN = "(a remark)"


def made_harmless(grid: Grid) -> Grid:
    """Only in rows that have both a period and a count, and so are data whatever else they say."""
    for top, row in enumerate(grid.rows[:HEADER_ROWS]):
        names = [text(cell) for cell in row[:WIDEST]]
        remarks = [column for column, name in enumerate(names) if count_words.REMARK.equal(name)]
        periods = [column for column, name in enumerate(names) if _names_calendar(name)]
        counts = [column for column, name in enumerate(names) if count_words.names_count(name)]
        if remarks and periods and counts:
            below = (_plain(own, remarks, periods[0], counts[-1]) for own in grid.rows[top + 1 :])
            return replace(grid, rows=[*grid.rows[: top + 1], *below])
    return grid


def _names_calendar(name: str) -> bool:
    dated = count_words.PERIOD.within(name) or count_words.DATE.within(name)
    return dated or count_words.unit_in(name) in ("day", "week", "sprint", "month")


def _plain(row: Row, remarks: list[int], period: int, count: int) -> Row:
    if len(row) <= max(period, count) or not (
        is_value(row[period]) and numbers.is_number(row[count])
    ):
        return row
    return [
        _STAND_IN if c in remarks and _misleads(text(cell)) else cell for c, cell in enumerate(row)
    ]


def _misleads(cell: str) -> bool:
    if count_words.names_sum(cell) or is_value(cell) or numbers.is_error(cell):
        return True
    return bool(cell) and (is_comment([cell]) or is_prose([cell]))

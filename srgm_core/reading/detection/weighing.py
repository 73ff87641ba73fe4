"""How much a sheet or a block looks like failure data, so that the likeliest is read."""

import math
from collections.abc import Mapping
from typing import TypeVar

from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words, dates, tracker_words
from srgm_core.reading.cells.grid import WIDEST, Grid, filled
from srgm_core.reading.detection import executions, exports
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables import blocks, locating
from srgm_core.reading.tables import headers as header_words
from srgm_core.reading.tables.row_kinds import is_value
from srgm_core.reading.tables.table import NoTableError, Table

Key = TypeVar("Key")
NO_TABLE = -100.0
_ANY_TABLE, _NEARLY_CLEAR, _CLEAR = 1.0, 3.99, 4.0
_CLOSE = 1.0
_WEIGHED_ROWS = 400


def weigh_sheet(grid: Grid) -> float:
    return max(map(weigh, blocks.split(grid)))


def weigh(grid: Grid) -> float:
    """Headers count most. Length settles only what they leave open."""
    top = next((index for index, row in enumerate(grid.rows) if any(row)), 0)
    head = Grid(grid.rows[top : top + _WEIGHED_ROWS], grid.name, grid.separator)
    if executions.are_listed(head):
        return _ANY_TABLE
    try:
        issues = exports.find(head, ReadOptions())
        table = issues or locating.locate(head, ReadOptions())[0]
    except DataError as error:
        return NO_TABLE if isinstance(error, NoTableError) else _ANY_TABLE
    weight = _of_issues(table) if issues else _CLEAR * _speaks_of_failures(table)
    title = " ".join(filled(head.rows[0])[:1])
    weight = min(
        max(weight, _ANY_TABLE) + count_words.FAILURE.within(f"{grid.name} {title}"), _CLEAR
    )
    named_otherwise = map(count_words.HISTORY.within, (grid.name, title))
    weight -= 2 * (any(named_otherwise) or count_words.ANNEX.equal(grid.name))
    if weight < _CLEAR:
        weight -= any(map(count_words.HISTORY.within, table.headers))
    weighed = weight - (len(table.rows) < 3) + 0.3 * math.log10(1 + len(table.rows))
    # Comments and work logs have a key and a date too, but neither state nor severity.
    return min(weighed, _NEARLY_CLEAR) if issues and not describes_bugs(table) else weighed


def describes_bugs(table: Table) -> bool:
    return any(map(table.headed, tracker_words.DESCRIBING))


def _speaks_of_failures(table: Table) -> bool:
    """Whether a table is a series of failures, rather than a cover sheet or a summary."""
    named = any(map(header_words.names_a_measure, table.headers))
    return named and sum(is_value(filled(row)[0]) for row in table.rows[:9]) > 1


def _of_issues(table: Table) -> float:
    headers = table.headers
    if not any(
        dates.is_date(cell, serial=True) for row in table.rows[:20] for cell in row[:WIDEST]
    ):
        return _ANY_TABLE
    fields = sum(
        bool(table.headed(kind)) for kind in (tracker_words.KEY, *tracker_words.DESCRIBING)
    )
    failures = any(map(count_words.FAILURE.within, headers))
    return _ANY_TABLE + min(fields, 2) + failures + any(map(tracker_words.CREATED.within, headers))


def ranked(weights: Mapping[Key, float]) -> list[Key]:
    """The likeliest, then its close rivals. Of clear cases the first in the file leads."""
    tables = {key: weight for key, weight in weights.items() if weight > NO_TABLE}
    best = max(tables.values(), default=0.0)
    if best >= _CLEAR:
        clear = [key for key, weight in tables.items() if weight >= _NEARLY_CLEAR]
        return sorted(clear, key=lambda key: tables[key] < _CLEAR)
    close = [key for key, weight in tables.items() if weight > best - _CLOSE]
    return sorted(close, key=lambda key: -round(tables[key], 1))

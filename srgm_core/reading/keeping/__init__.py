"""What is saved of a file: the cells that a reading can use."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from srgm_core.data import FailureData
from srgm_core.data.validation import DataError
from srgm_core.reading.cells.grid import Grid, filled
from srgm_core.reading.choosing import blocks
from srgm_core.reading.choosing.blocks import Sheet
from srgm_core.reading.containers import kept_cells
from srgm_core.reading.containers.delimited.dialect import Dialect
from srgm_core.reading.containers.opening import Opened
from srgm_core.reading.detection.exports import ExportPlan
from srgm_core.reading.detection.layout import TablePlan
from srgm_core.reading.keeping import export
from srgm_core.reading.keeping.masking import masked
from srgm_core.reading.result import Reading


def essentials(content: bytes, opened: Opened, sheets: list[Sheet], today: date) -> bytes:
    """A plain CSV where that says it all; else the cells, on which no separator has a bearing."""
    book, chosen = opened.book, sheets[0]
    options, grid = chosen.reading.options, chosen.grid
    needs_cells = grid.missing or grid.is_whole or options.separator or options.quoting
    if isinstance(chosen.plan, ExportPlan) and len(book.names) < 2 and not needs_cells:
        return export.essentials(chosen.plan)
    kept = {sheet.grid.name: _usable_cells(sheet, today) for sheet in sheets}
    if opened.is_plain and kept[""] is book.grids[""]:
        return content
    return kept_cells.dump(replace(book, grids={n: kept[n] for n in book.grids if n in kept}))


def _usable_cells(sheet: Sheet, today: date) -> Grid:
    """The sheet's own grid, if it has no others."""
    if isinstance(sheet.plan, ExportPlan):
        rows = Dialect(",").rows(export.essentials(sheet.plan).decode("utf-8-sig"))
        return replace(sheet.grid, rows=rows, separator=",")
    plans = (sheet.plan, *sheet.other_plans)
    whole = masked(sheet.grid, [plan for plan in plans if not isinstance(plan, ExportPlan)])
    if list(map(filled, whole.rows)) == list(map(filled, sheet.grid.rows)):
        return sheet.grid
    reduced = _reductions(whole, sheet.block, sheet.plan)
    return next((grid for grid in reduced if _reads_alike(grid, sheet.reading, today)), sheet.block)


def _reductions(whole: Grid, block: Grid, plan: TablePlan) -> Iterator[Grid]:
    """Masking what lies around a table can change how it is found. It then goes alone."""
    yield whole
    yield masked(block, [plan])
    yield masked(replace(block, rows=[plan.table.headers, *plan.table.rows]), [plan])


def _reads_alike(grid: Grid, reading: Reading, today: date) -> bool:
    try:
        again = blocks.read(grid, reading.options, today).reading
    except DataError:
        return False
    return _same(again.data, reading.data) and _same(again.previous, reading.previous)


def _same(one: FailureData | None, other: FailureData | None) -> bool:
    return (one and one.with_notes(())) == (other and other.with_notes(()))

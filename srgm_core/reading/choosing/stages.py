"""One table through the stages: detection, then issues, counts or times, then keeping."""

from dataclasses import dataclass, replace
from datetime import date

from srgm_core.reading import assembly, issues, times
from srgm_core.reading.cells.grid import Grid
from srgm_core.reading.counts import series
from srgm_core.reading.detection import exports, layout
from srgm_core.reading.detection.counts.plan import CountsPlan
from srgm_core.reading.detection.exports import shifted_rows
from srgm_core.reading.detection.layout import TablePlan
from srgm_core.reading.keeping import export
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.reading.tables import hints
from srgm_core.reading.tables.table import Table


@dataclass(frozen=True)
class ReadExport:
    reading: Reading
    table: Table
    essentials: bytes


@dataclass(frozen=True)
class ReadTable:
    reading: Reading
    plan: TablePlan


def read(grid: Grid, options: ReadOptions, today: date) -> ReadExport | ReadTable:
    grid, found = hints.without_hints(grid)
    if table := layout.issue_list(grid, options):
        # A file that proves its own size is not cut short by a usual cap.
        listed = exports.plan(
            table, replace(options, complete="yes") if grid.is_whole else options, today
        )
        reading = replace(issues.read(listed), options=options)
        reading = assembly.preceded(reading, found + shifted_rows.remark(table))
        return ReadExport(reading, table, export.essentials(listed))
    plan = layout.plan(grid, options, today, found)
    return ReadTable(series.read(plan) if isinstance(plan, CountsPlan) else times.read(plan), plan)

"""One table through the stages: detection, then issues, counts or times, then keeping."""

from dataclasses import dataclass, replace
from datetime import date

from srgm_core.reading import assembly, issues, times
from srgm_core.reading.cells.grid import Grid, filled
from srgm_core.reading.counts import series
from srgm_core.reading.detection import exports, layout
from srgm_core.reading.detection.counts.plan import CountsPlan
from srgm_core.reading.detection.exports import shifted_rows
from srgm_core.reading.detection.layout import TablePlan
from srgm_core.reading.findings import NOTHING, settled
from srgm_core.reading.keeping import export
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.reading.tables import hints, named_rows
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
    guessing = options.skip_rows is None
    grid, found = hints.without_hints(grid, options.header_row) if guessing else (grid, NOTHING)
    if table := layout.issue_list(grid, options):
        if options.header_row or options.skip_rows:
            lines = [line for line in enumerate(grid.rows, 1) if filled(line[1])]
            found += named_rows.apply(lines, options, "row")[1]
        found += settled(options, header_row=table.header_line)
        # A file that proves its own size is not cut short by a usual cap.
        listed = exports.plan(
            table, replace(options, complete="yes") if grid.is_whole else options, today
        )
        reading = replace(issues.read(listed), options=options)
        reading = assembly.preceded(reading, found + shifted_rows.remark(table))
        return ReadExport(reading, table, export.essentials(listed))
    plan = layout.plan(grid, options, today, found)
    return ReadTable(series.read(plan) if isinstance(plan, CountsPlan) else times.read(plan), plan)

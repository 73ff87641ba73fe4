"""Recognise a tracker's export, and plan its reading."""

from dataclasses import dataclass
from datetime import date

from srgm_core.reading.cells.grid import Grid
from srgm_core.reading.layouts import exports, issues
from srgm_core.reading.layouts.findings import Findings
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.reading.tables.table import Table


@dataclass(frozen=True)
class ExportPlan:
    reading: Reading


def find(grid: Grid, options: ReadOptions) -> Table | None:
    return exports.find(grid, options.layout == "issues")


def plan(table: Table, options: ReadOptions, today: date) -> ExportPlan:
    return ExportPlan(issues.read(table, Findings(options)))

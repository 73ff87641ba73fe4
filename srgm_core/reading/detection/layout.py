"""What kind of table a grid holds, and the plan for reading it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from srgm_core.data.validation import DataError
from srgm_core.reading.cells import dates, tracker_words
from srgm_core.reading.cells.grid import WIDEST, Grid, Row, filled
from srgm_core.reading.detection import executions, exports, other_tools
from srgm_core.reading.detection.counts import planning as counts
from srgm_core.reading.detection.counts.plan import CountsPlan
from srgm_core.reading.detection.times import planning as times
from srgm_core.reading.detection.times.planning import LAYOUTS, TimesPlan
from srgm_core.reading.findings import Findings
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables import locating, sunken_header
from srgm_core.reading.tables.table import HOLDS_TESTS, HoldsTestsError, Table

TablePlan = CountsPlan | TimesPlan


def issue_list(grid: Grid, options: ReadOptions) -> Table | None:
    """It may start far down, below blank rows or comments, and may have bugs above its header."""
    if options.layout not in (None, "issues") or (options.count_columns and not options.layout):
        return None
    top = next((i for i, row in enumerate(grid.rows) if any(row) and not _is_remark(row)), 0)
    if options.header_row:
        places: Sequence[int] = range(options.header_row - 1, len(grid.rows))
    else:
        places = sunken_header.order(grid.rows) or range(top, len(grid.rows))
    if unwanted := set(map(int, options.skip_rows or ())):
        places = [index for index in places if index + 1 not in unwanted]
    moved = places != range(len(grid.rows))
    rest = replace(grid, rows=[grid.rows[index] for index in places]) if moved else grid
    if not options.layout and executions.are_listed(rest):
        raise HoldsTestsError(
            f"{HOLDS_TESTS} If each row is a bug after all, set the option layout to issues."
        )
    table = exports.find(rest, options)
    if table is None and options.layout:
        raise DataError("No column holds dates. Export the issues with their creation date.")
    if table and options.header_row and any(map(dates.is_date, table.headers)):
        raise DataError(
            f"Row {options.header_row} has a date, as a bug has. Choose another header."
        )
    if table and not options.layout and executions.are_cases(table):
        raise DataError(
            "The file is TestRail's list of test cases, not of bugs. Export the bugs from your "
            "tracker. If each row is a bug after all, set the option layout to issues."
        )
    if table and moved:
        header = table.header_line and places[table.header_line - 1] + 1
        lines = [places[line - 1] + 1 for line in table.lines]
        return replace(table, lines=lines, header_line=header)
    return table


def plan(grid: Grid, options: ReadOptions, today: date, earlier: Findings) -> TablePlan:
    """For a grid that is no list of issues."""
    table, found = locating.locate(grid, options)
    told = options.layout or options.count_columns
    own: TablePlan | None = (
        None if told or options.time_column else other_tools.plan(table, options)
    )
    if own is None and (
        options.layout in LAYOUTS or (not told and times.time_column(table) is not None)
    ):
        own = times.plan(table, options, found)
    own = own or counts.plan(table, options, today)
    return replace(own, found=earlier + found + own.found)


def _is_remark(row: Row) -> bool:
    """A header may start with #, as Redmine's does, but then names the key or other fields."""
    cells = filled(row[:WIDEST])
    fields = tracker_words.KEY, tracker_words.CREATED
    heads = len(cells) > 1 and any(
        field.equal(name) for name in (*cells, cells[0].lstrip("# ")) for field in fields
    )
    return bool(cells) and cells[0].partition(" ")[0] in ("#", "//") and not heads

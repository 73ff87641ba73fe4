"""Read one sheet: choose among its tables, and read the chosen one by its layout."""

from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, replace
from datetime import date

from srgm_core.data import FailureData
from srgm_core.data.validation import DataError
from srgm_core.reading import issues
from srgm_core.reading.cells import tracker_words
from srgm_core.reading.cells.grid import Grid, Row, filled
from srgm_core.reading.containers import delimited
from srgm_core.reading.detection import exports
from srgm_core.reading.keeping import export
from srgm_core.reading.layouts import (
    blocks,
    counts,
    essentials,
    failure_times,
    hints,
    locating,
    other_tools,
    weighing,
)
from srgm_core.reading.layouts.findings import Findings, some
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.reading.tables.table import Table

_REMARK_CELLS = 300
LARGEST_RIVALS = 300_000
"""The cells of other tables that are read too, to learn whether they tell another story."""


@dataclass(frozen=True)
class Sheet:
    reading: Reading
    grid: Grid
    block: Grid
    """The part of the grid that was read."""
    tables: tuple[Findings, ...]
    """What was found in that part, and in the other tables of counts."""

    def kept(self) -> Grid:
        """The cells that a reading can use: the grid itself, if that is all of them."""
        if self.reading.essentials:
            text = self.reading.essentials.decode("utf-8-sig")
            return replace(delimited.split(text), name=self.grid.name)
        whole = essentials.masked(self.grid, self.tables)
        if essentials.is_bare(whole, self.grid):
            return self.grid
        return next(filter(self._reads_alike, self._reductions(whole)), self.block)

    def _reductions(self, whole: Grid) -> Iterator[Grid]:
        """Masking what lies around a table can change how it is found. It then goes alone."""
        yield whole
        yield essentials.masked(self.block, self.tables[:1])
        if table := self.tables[0].table:
            alone = replace(self.block, rows=[table.headers, *table.rows])
            yield essentials.masked(alone, self.tables[:1])

    def _reads_alike(self, grid: Grid) -> bool:
        try:
            again = read(grid, Findings(self.reading.options)).reading
        except DataError:
            return False
        return same(again.data, self.reading.data) and same(again.previous, self.reading.previous)


def same(one: FailureData | None, other: FailureData | None) -> bool:
    return (one and replace(one, notes=())) == (other and replace(other, notes=()))


def differs(rival: Reading, chosen: Reading) -> bool:
    return rival.data.period_counts.tolist() != chosen.data.period_counts.tolist()


def weigh(grid: Grid) -> float:
    return max(map(weighing.weigh, blocks.split(grid)))


def read(grid: Grid, found: Findings) -> Sheet:
    parts = dict(enumerate(blocks.split(grid), 1))
    if len(parts) == 1:
        return Sheet(_by_layout(grid, found), grid, grid, (found,))
    likely = weighing.ranked({number: weighing.weigh(part) for number, part in parts.items()})
    asked = found.settle("block", str(likely[0] if likely else 1))
    if asked not in map(str, parts):
        raise DataError(f"There is no table {asked[:9]} on the sheet. Choose 1 to {len(parts)}.")
    number, others = int(asked), _others(parts, int(asked))
    found.notes.append(f"Of {len(parts)} tables, {_described(parts[number])} was read.")
    untouched = deepcopy(found)
    reading = _by_layout(parts[number], found)
    rivals = [n for n in likely if n in others and differs(others[n][0], reading)]
    if rivals and found.options.block is None:
        found = untouched
        found.assume(
            "block",
            "Several tables could hold the failures. Was the right one read?",
            *((str(n), "T" + _described(parts[n])[1:]) for n in (number, *rivals[:5])),
        )
        reading = _by_layout(parts[number], found)
    of_counts = (own for rival, own in others.values() if not rival.essentials)
    return Sheet(reading, grid, parts[number], (found, *of_counts))


def _others(parts: dict[int, Grid], chosen: int) -> dict[int, tuple[Reading, Findings]]:
    others, budget = {}, LARGEST_RIVALS
    for number, part in parts.items():
        if number != chosen and part.size <= budget:
            budget -= part.size
            with suppress(DataError):
                found = Findings(ReadOptions())
                others[number] = _by_layout(part, found), found
    return others


def _described(block: Grid) -> str:
    rows = enumerate(map(filled, block.rows), 1)
    line, header = next((line, cells) for line, cells in rows if len(cells) > 1)
    return f"the one in row {line} with {some([name[:30] for name in header], 3)}"


def _by_layout(grid: Grid, found: Findings) -> Reading:
    options, grid = found.options, hints.without_hints(grid, found)
    may_list_issues = options.layout in (None, "issues") and not options.count_columns
    if may_list_issues and (table := _issue_list(grid, options)):
        return _export(table, found)
    if options.layout == "issues":
        raise DataError("No column holds dates. Export the issues with their creation date.")
    table = found.table = locating.locate(grid, found)
    corrected = options.layout or options.count_columns or options.time_column
    if not corrected and (reading := other_tools.read(table, found)):
        return reading
    if options.layout in failure_times.LAYOUTS or (
        not (options.layout or options.count_columns)
        and failure_times.time_column(table) is not None
    ):
        return failure_times.read(table, found)
    return counts.read(table, found)


def _export(table: Table, found: Findings) -> Reading:
    plan = exports.plan(table, found.options, date.today())
    reading = issues.read(plan)
    return replace(
        reading,
        data=reading.data.with_notes(
            [*found.notes, *(reading.data.coded_notes or reading.data.notes)]
        ),
        questions=(*found.questions, *reading.questions),
        warnings=(*found.warnings, *reading.warnings),
        used=replace(reading.used, **found.detected),
        essentials=export.essentials(plan),
    )


def _issue_list(grid: Grid, options: ReadOptions) -> Table | None:
    """It may start far down, below blank rows or comments, or in a later block."""
    top = next((i for i, row in enumerate(grid.rows) if any(row) and not _is_remark(row)), 0)
    table = exports.find(replace(grid, rows=grid.rows[top:]) if top else grid, options)
    return table and replace(table, lines=[line + top for line in table.lines])


def _is_remark(row: Row) -> bool:
    """A header may start with #, as Redmine's does, but then names the key or other fields."""
    cells = filled(row[:_REMARK_CELLS])
    fields = tracker_words.KEY, tracker_words.CREATED
    heads = len(cells) > 1 and any(
        field.equal(name) for name in (*cells, cells[0].lstrip("# ")) for field in fields
    )
    return bool(cells) and cells[0].partition(" ")[0] in ("#", "//") and not heads

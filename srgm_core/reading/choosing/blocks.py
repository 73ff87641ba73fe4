"""Read one sheet: choose among its tables, and take that one through the stages."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar

from srgm_core.data.validation import DataError
from srgm_core.reading import assembly, issues, times
from srgm_core.reading.cells.grid import Grid, filled
from srgm_core.reading.counts import series
from srgm_core.reading.detection import exports, layout, weighing
from srgm_core.reading.detection.counts.plan import CountsPlan
from srgm_core.reading.detection.exports import ExportPlan, shifted_rows
from srgm_core.reading.findings import asked, noted, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Question, Reading
from srgm_core.reading.tables import blocks, hints, named_rows
from srgm_core.reading.tables.table import Table

Key = TypeVar("Key")
_LARGEST_RIVALS = 300_000
"""The cells of other tables that are read too, to learn whether they tell another story."""


@dataclass(frozen=True)
class Sheet:
    """A grid, and how one `block` of it was read."""

    grid: Grid
    block: Grid
    table: Table
    plan: ExportPlan | layout.TablePlan
    reading: Reading
    other_blocks: tuple[Grid, ...] = ()
    other_plans: tuple[ExportPlan | layout.TablePlan, ...] = ()
    """Of the other blocks, those that can be read."""

    @property
    def is_export(self) -> bool:
        return isinstance(self.plan, ExportPlan)

    def differs_from(self, other: "Sheet") -> bool:
        return self.reading.data.period_counts.tolist() != other.reading.data.period_counts.tolist()


def read(grid: Grid, options: ReadOptions, today: date) -> Sheet:
    parts = dict(enumerate(blocks.split(grid), 1))
    if len(parts) == 1:
        return _read_block(grid, options, today)
    likely = weighing.ranked({number: weighing.weigh(part) for number, part in parts.items()})
    if top := options.header_row:
        likely.sort(key=lambda number: not any(map(any, parts[number].rows[top - 1 : top])))
    found = settled(options, block=str(likely[0] if likely else 1))
    if (wanted := found.used("block")) not in map(str, parts):
        raise DataError(f"There is no table {wanted[:9]} on the sheet. Choose 1 to {len(parts)}.")
    block = parts.pop(int(wanted))
    chosen, others = _read_block(block, options, today), read_rivals(parts, _read_block, today)
    found += noted(
        "block", f"Of {len(parts) + 1} tables, the one {blocks.described(block)} was read."
    )
    if rivals := [n for n in likely if n in others and others[n].differs_from(chosen)]:
        offered = {wanted: block} | {str(number): parts[number] for number in rivals[:5]}
        answers = tuple(
            (number, f"The one {blocks.described(part)}") for number, part in offered.items()
        )
        text = "Several tables could hold the failures. Was the right one read?"
        found += asked(options, Question(text, "block", answers))
    return replace(
        chosen,
        grid=grid,
        reading=assembly.preceded(chosen.reading, found),
        other_blocks=tuple(parts.values()),
        other_plans=tuple(other.plan for other in others.values()),
    )


def read_rivals(
    grids: Mapping[Key, Grid], reader: Callable[[Grid, ReadOptions, date], Sheet], today: date
) -> dict[Key, Sheet]:
    """Those that could be chosen instead, as far as they are small and can be read."""
    rivals, budget = {}, _LARGEST_RIVALS
    for key, grid in grids.items():
        if grid.size <= budget:
            budget -= grid.size
            with suppress(DataError):
                rivals[key] = reader(grid, ReadOptions(), today)
    return rivals


def _read_block(block: Grid, options: ReadOptions, today: date) -> Sheet:
    grid, found = hints.without_hints(block, options)
    table = layout.issue_list(grid, options)
    if table is None:
        plan = layout.plan(grid, options, today, found)
        reading = series.read(plan) if isinstance(plan, CountsPlan) else times.read(plan)
        return Sheet(block, block, plan.table, plan, reading)
    if options.header_row or options.skip_rows:
        lines = [line for line in enumerate(grid.rows, 1) if filled(line[1])]
        found += named_rows.apply(lines, options, "row")[1]
    found += settled(options, header_row=table.header_line) + shifted_rows.remark(table)
    # A file that proves its own size is not cut short by a usual cap.
    proven = replace(options, complete="yes") if grid.is_whole else options
    export = exports.plan(table, proven, today)
    reading = replace(issues.read(export), options=options)
    return Sheet(block, block, table, export, assembly.preceded(reading, found))

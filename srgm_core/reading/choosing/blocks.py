"""Read one sheet: choose among its tables, and say what to keep of it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar

from srgm_core.data import FailureData
from srgm_core.data.validation import DataError
from srgm_core.reading import assembly
from srgm_core.reading.cells.grid import Grid
from srgm_core.reading.choosing import stages
from srgm_core.reading.choosing.stages import ReadExport, ReadTable
from srgm_core.reading.containers.delimited.dialect import Dialect
from srgm_core.reading.detection import weighing
from srgm_core.reading.detection.layout import TablePlan
from srgm_core.reading.findings import asked, noted, settled
from srgm_core.reading.keeping import masking
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Question, Reading
from srgm_core.reading.tables import blocks

Key = TypeVar("Key")
Read = TypeVar("Read")
_LARGEST_RIVALS = 300_000
"""The cells of other tables that are read too, to learn whether they tell another story."""


@dataclass(frozen=True)
class Sheet:
    reading: Reading
    grid: Grid
    block: Grid
    """The part of the grid that was read."""
    chosen: ReadExport | ReadTable
    others: tuple[Grid, ...] = ()
    other_plans: tuple[TablePlan, ...] = ()
    """Of the other blocks, those that can be read as counts or times."""


def read(grid: Grid, options: ReadOptions, today: date) -> Sheet:
    parts = dict(enumerate(blocks.split(grid), 1))
    if len(parts) == 1:
        only = stages.read(grid, options, today)
        return Sheet(only.reading, grid, grid, only)
    likely = weighing.ranked({number: weighing.weigh(part) for number, part in parts.items()})
    if top := options.header_row:
        likely.sort(key=lambda number: not any(map(any, parts[number].rows[top - 1 : top])))
    found = settled(options, block=str(likely[0] if likely else 1))
    if (wanted := found.used("block")) not in map(str, parts):
        raise DataError(f"There is no table {wanted[:9]} on the sheet. Choose 1 to {len(parts)}.")
    block = parts.pop(int(wanted))
    chosen, others = stages.read(block, options, today), read_rivals(parts, stages.read, today)
    found += noted(
        "block", f"Of {len(parts) + 1} tables, the one {blocks.described(block)} was read."
    )
    if rivals := [n for n in likely if n in others and differs(others[n].reading, chosen.reading)]:
        offered = {wanted: block} | {str(number): parts[number] for number in rivals[:5]}
        answers = tuple(
            (number, f"The one {blocks.described(part)}") for number, part in offered.items()
        )
        text = "Several tables could hold the failures. Was the right one read?"
        found += asked(options, Question(text, "block", answers))
    plans = tuple(own.plan for own in others.values() if isinstance(own, ReadTable))
    reading = assembly.preceded(chosen.reading, found)
    return Sheet(reading, grid, block, chosen, tuple(parts.values()), plans)


def read_rivals(
    grids: Mapping[Key, Grid], reader: Callable[[Grid, ReadOptions, date], Read], today: date
) -> dict[Key, Read]:
    """Those that could be chosen instead, as far as they are small and can be read."""
    rivals, budget = {}, _LARGEST_RIVALS
    for key, grid in grids.items():
        if grid.size <= budget:
            budget -= grid.size
            with suppress(DataError):
                rivals[key] = reader(grid, ReadOptions(), today)
    return rivals


def differs(rival: Reading, chosen: Reading) -> bool:
    return rival.data.period_counts.tolist() != chosen.data.period_counts.tolist()


def kept(sheet: Sheet, today: date) -> Grid:
    """The cells that a reading can use: the grid itself, if that is all of them."""
    if isinstance(sheet.chosen, ReadExport):
        rows = Dialect(",").rows(sheet.chosen.essentials.decode("utf-8-sig"))
        return replace(sheet.grid, rows=rows, separator=",")
    whole = masking.masked(sheet.grid, (sheet.chosen.plan, *sheet.other_plans))
    if masking.is_bare(whole, sheet.grid):
        return sheet.grid
    reduced = _reductions(whole, sheet.block, sheet.chosen.plan)
    return next((grid for grid in reduced if _reads_alike(grid, sheet.reading, today)), sheet.block)


def _reductions(whole: Grid, block: Grid, plan: TablePlan) -> Iterator[Grid]:
    """Masking what lies around a table can change how it is found. It then goes alone."""
    yield whole
    yield masking.masked(block, [plan])
    yield masking.masked(replace(block, rows=[plan.table.headers, *plan.table.rows]), [plan])


def _reads_alike(grid: Grid, reading: Reading, today: date) -> bool:
    try:
        again = read(grid, reading.options, today).reading
    except DataError:
        return False
    return _same(again.data, reading.data) and _same(again.previous, reading.previous)


def _same(one: FailureData | None, other: FailureData | None) -> bool:
    return (one and one.with_notes(())) == (other and other.with_notes(()))

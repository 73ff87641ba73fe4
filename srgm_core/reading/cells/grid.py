"""A sheet of cells, whatever file it came from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self, TypeVar

from srgm_core.data.notes import Note

Cell = str | float
"""A workbook's numbers stay numbers, so that no decimal mark has to be guessed for them."""
Row = Sequence[Cell]
Written = TypeVar("Written", bound=Cell)
HEADER_ROWS, WIDEST = 30, 300
"""How far down and across a header is looked for, so that a huge sheet is judged quickly."""
_LONGEST_QUOTE = 60


@dataclass(frozen=True)
class Grid:
    rows: Sequence[Row]
    """Blank rows included, so that errors name the row that the user sees."""
    name: str = ""
    separator: str = ""
    missing: tuple[Note, ...] = ()
    """Signs that the file has, or should have, more records than these rows."""
    is_whole: bool = False
    """Whether the file states a total, and the rows come up to it."""

    @cached_property
    def size(self) -> int:
        """The number of cells that are not empty."""
        return sum(len(row) - row.count("") for row in self.rows)


@dataclass(frozen=True)
class Book:
    """A workbook's visible sheets, or a dump's lists. Any other file is one grid, with no name."""

    names: tuple[str, ...]
    grids: Mapping[str, Grid]
    refusals: Mapping[str, str] = field(default_factory=dict)
    """Why a sheet has no grid."""
    weights: Mapping[str, float] = field(default_factory=dict)
    """How much each sheet looked like failure data, before its text was left out."""

    @classmethod
    def of(cls, grid: Grid) -> Self:
        return cls((), {"": grid})


def text(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else f"{cell:.15g}"


def filled(row: Row) -> list[str]:
    return [value for cell in row if cell != "" and (value := text(cell))]


def quoted(cell: Cell) -> str:
    value = " ".join(text(cell).split())
    return f'"{value[:_LONGEST_QUOTE]}{"…" if len(value) > _LONGEST_QUOTE else ""}"'


def filled_down(column: Iterable[Written]) -> list[Written]:
    """With each blank taking the cell above it, as a merged cell means."""
    cells = list(column)
    for row in range(1, len(cells)):
        cells[row] = cells[row] or cells[row - 1]
    return cells

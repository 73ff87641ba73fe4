"""Named columns, whose cells know their place in the user's file."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from operator import itemgetter
from typing import Self

import numpy as np

from srgm_core.data.arrays import Floats, frozen
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words, numbers
from srgm_core.reading.cells.grid import Cell, Grid, Row, quoted, text
from srgm_core.reading.cells.word_lists import Words
from srgm_core.reading.findings import Findings, skipped
from srgm_core.reading.wording import some

HOLDS_TESTS = (
    "The file holds the results of tests, not bugs. Give it as the test results (--tests) beside "
    "a file of bugs or failure counts."
)


class HoldsTestsError(DataError):
    """A file of test results, given where failures were expected."""


class NoTableError(DataError):
    """A sheet with nothing in it that looks like failure data."""


@dataclass(frozen=True)
class Table:
    headers: tuple[str, ...]
    """As written; "" where a column has none."""
    rows: Sequence[Row]
    lines: Sequence[int]
    """Each row's number in the file."""
    line_noun: str = "Row"
    preamble: str = ""
    """The text above the table."""
    separator: str = ""
    header_line: int | None = None
    _rough: dict[int, Floats] = field(default_factory=dict, init=False, repr=False, compare=False)

    @classmethod
    def below(cls, grid: Grid, top: int, most: int | None = None) -> Self:
        """The rows under the header in row `top` (-1 for none), without its repeats and blanks."""
        header = grid.rows[top] if top >= 0 else ()
        body = grid.rows[top + 1 :][:most]
        kept = [index for index, row in enumerate(body) if any(row) and row != header]
        rows = [body[index] for index in kept]
        names = [" ".join(text(cell).split()) for cell in header]
        names += [""] * (max(map(len, rows), default=0) - len(names))
        lines, line = [at + top + 2 for at in kept], top + 1 or None
        return cls(tuple(names), rows, lines, separator=grid.separator, header_line=line)

    @property
    def column_noun(self) -> str:
        return "column" if self.line_noun == "Row" else "row"

    @property
    def unit_line(self) -> str:
        """A line above the table such as "Unit: hours"."""
        return next((line for line in self.preamble.lower().split("\n") if "unit" in line), "")

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The headers, made unique."""
        seen: Counter[str] = Counter()
        names = []
        for position, header in enumerate(self.headers, 1):
            seen[header] += 1
            repeat = f" ({seen[header]})" if seen[header] > 1 else ""
            names.append(header + repeat if header else f"Column {position}")
        return tuple(names)

    def index(self, name: str) -> int:
        """The column that the user named, in any letter case."""
        folded = [own.casefold() for own in self.names]
        if name.strip().casefold() not in folded:
            raise DataError(
                f"There is no column {quoted(name)}. Choose one of: {some(list(self.names), 12)}."
            )
        return folded.index(name.strip().casefold())

    def indices(self, names: Iterable[str]) -> tuple[int, ...]:
        return tuple(self.index(name) for name in names if name)

    def names_of(self, columns: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.names[column] for column in columns)

    def headed(self, kind: Words) -> list[int]:
        """The columns whose whole header is one of these words."""
        return [column for column, header in enumerate(self.headers) if kind.equal(header)]

    def filled_columns(self) -> list[int]:
        return [column for column in range(len(self.headers)) if self.sample(column, 1)]

    def cells(self, column: int) -> list[Cell]:
        cells = (row[column] if column < len(row) else "" for row in self.rows)
        return [cell.strip() if isinstance(cell, str) else cell for cell in cells]

    def texts(self, column: int) -> list[str]:
        try:
            return list(map(str.strip, map(itemgetter(column), self.rows)))
        except (IndexError, TypeError):  # A short row, or a workbook's number.
            return [text(cell) for cell in self.cells(column)]

    def sample(self, column: int, size: int = 50) -> list[Cell]:
        """The first cells of a column that are not blank."""
        cells = (row[column] for row in self.rows[: 40 * size] if column < len(row))
        stripped = (cell.strip() if isinstance(cell, str) else cell for cell in cells)
        return list(islice((cell for cell in stripped if cell != ""), size))

    def is_numeric(self, column: int) -> bool:
        cells = [cell for cell in self.sample(column) if cell not in numbers.DASHES]
        return bool(cells) and sum(map(numbers.is_number, cells)) >= len(cells) / 2

    def holds_durations(self, column: int) -> bool:
        """Whether the column is written as h:mm, at least in part."""
        cells = [cell for cell in self.sample(column) if cell not in numbers.DASHES]
        clocks = sum(numbers.duration(cell) is not None for cell in cells)
        return clocks > 0 and clocks + sum(map(numbers.is_number, cells)) >= len(cells) / 2

    def duration_unit(self, column: int) -> str:
        """Under a header that says minutes, 7:30 is seven and a half of those."""
        in_two = all(text(cell).count(":") < 2 for cell in self.sample(column))
        header = self.headers[column]
        minutes = count_words.unit_in(header) == "minute" or "mm:ss" in header.lower()
        return "minute" if in_two and minutes else "hour"

    def place(self, row: int) -> str:
        return f"{self.line_noun} {self.lines[row]}"

    def keep(self, rows: Iterable[int]) -> Self:
        kept = list(rows)
        return replace(self, rows=[self.rows[i] for i in kept], lines=[self.lines[i] for i in kept])

    def skipping(self, rows: Iterable[int], why: str) -> Findings:
        """Mark rows in the preview."""
        return skipped((self.lines[row], self.rows[row], why) for row in rows)

    def rough(self, column: int) -> Floats:
        """A column's numbers for comparing columns; anything else is zero."""
        if column not in self._rough:
            cells = self.cells(column)
            mark = numbers.proven_mark(cells) or ("comma" if self.separator == ";" else "point")
            values = [numbers.parse(cell, mark) or numbers.duration(cell) or 0.0 for cell in cells]
            self._rough[column] = frozen(np.array(values))
        return self._rough[column]

    def error(self, row: int, column: int, complaint: str) -> DataError:
        value = quoted(self.cells(column)[row])
        return DataError(f"{self.place(row)}: {value} under {self.names[column]} {complaint}.")

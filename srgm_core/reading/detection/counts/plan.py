"""All that has been decided about a table of counts. Reading it then takes no guess."""

from dataclasses import dataclass

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.detection.periods.timeline import Timeline
from srgm_core.reading.detection.read_only import ReadOnlyArrays
from srgm_core.reading.findings import Findings
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table


@dataclass(frozen=True)
class Part(ReadOnlyArrays):
    """Some rows of one column, which give a number for each period."""

    name: str
    column: int
    values: Floats
    """One for each row of the table; nan for a blank."""
    rows: tuple[int, ...]
    running: bool = False

    @property
    def in_order(self) -> Floats:
        """The values of its own rows, oldest first."""
        return self.values[list(self.rows)]

    @property
    def written_rows(self) -> list[int]:
        return [row for row in self.rows if self.values[row] >= 0]

    @property
    def added(self) -> Floats:
        """What each of the `written_rows` adds."""
        written = self.values[self.written_rows]
        return np.diff(written, prepend=0.0) if self.running else written

    def check_total(self, table: Table) -> None:
        if len(falls := np.flatnonzero(self.added < 0)):
            before, row = self.written_rows[falls[0] - 1 : falls[0] + 1]
            cells = table.cells(self.column)
            raise DataError(
                f"{table.place(row)}: the running total under {table.names[self.column]} falls "
                f"from {quoted(cells[before])} to {quoted(cells[row])}. Correct one of the two, "
                "or read the column as values per period."
            )


@dataclass(frozen=True)
class Backlog:
    """Each part is named by its severity; "" stands for all."""

    open: tuple[Part, ...] = ()
    closed: tuple[Part, ...] = ()
    reopened: tuple[Part, ...] = ()


@dataclass(frozen=True)
class Series:
    """One release."""

    table: Table
    periods: Timeline
    unit: str
    counts: tuple[Part, ...]
    by_severity: bool = False
    """Whether the parts of `counts` are severities."""
    effort: Part | None = None
    effort_unit: str = "effort"
    coverage: Part | None = None
    """As shares."""
    activities: tuple[Part, ...] = ()
    backlog: Backlog = Backlog()
    tests: tuple[Part, ...] = ()
    """Named planned, run, passed, failed and blocked."""

    def amounts(self, part: Part) -> Floats:
        """What each period added."""
        slots = self.periods.slots[part.written_rows]
        return np.bincount(slots, part.added, len(self.periods.ends)).astype(float)

    def levels(self, part: Part) -> Floats:
        """The state at each period's end. One without a row keeps the number before it."""
        slots, size = self.periods.slots[list(part.rows)], len(self.periods.ends)
        latest = np.searchsorted(slots, np.arange(size), "right")
        return np.append(0.0, np.nan_to_num(part.in_order))[latest]

    @property
    def failures(self) -> Floats:
        total: Floats = np.sum([self.amounts(part) for part in self.counts], axis=0)
        return total


@dataclass(frozen=True)
class CountsPlan:
    table: Table
    options: ReadOptions
    found: Findings
    series: Series
    source: str
    """For the summary: "the column Fehler"."""
    previous: Series | None = None
    versions: tuple[str, ...] = ()

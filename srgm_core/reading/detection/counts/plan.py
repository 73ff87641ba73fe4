"""All that has been decided about a table of counts. Reading it then takes no guess."""

from dataclasses import dataclass

from srgm_core.data.arrays import Floats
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
    required: bool = True
    """Whether a fault in it refuses the file, or only leaves this part out."""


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

"""All that has been decided about a list of failure times."""

from dataclasses import dataclass

from srgm_core.data.arrays import Floats
from srgm_core.reading.detection.read_only import ReadOnlyArrays
from srgm_core.reading.findings import Findings
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table

LAYOUTS = {"failure_times": "Times since the start", "times_between": "Times between failures"}


@dataclass(frozen=True)
class LastRow:
    """A row that gives the end of observation, and is no failure."""

    time: float
    place: str
    in_words: bool = False


@dataclass(frozen=True)
class TimesPlan(ReadOnlyArrays):
    table: Table
    options: ReadOptions
    found: Findings
    times: Floats
    """Since the start of the test, in order."""
    unit: str
    source: str
    """For the summary: "the failure times under FT"."""
    last_row: LastRow | None = None
    """With its time since the start."""

"""How far the test plan has come: tests planned, run and passed, each time they were counted."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from numbers import Integral

from srgm_core.data.validation import MAX_COUNT, DataError

_COUNTS = ("planned", "run", "passed", "failed", "blocked", "unknown")


@dataclass(frozen=True)
class TestReading:
    """Running totals at one moment. Each test counts once, with its latest result.

    A figure that the source does not give is None. With neither a time nor a day, the reading
    speaks of the end of the failure data.
    """

    __test__ = False

    planned: int | None
    run: int
    passed: int | None = None
    failed: int | None = None
    blocked: int = 0
    """These have not run."""
    unknown: int = 0
    """Tests whose status is not understood. They are neither among those run nor passed."""
    time: float | None = None
    """On the user's own axis: 12 is the end of week 12, wherever the analysis starts."""
    day: date | None = None
    """It goes before `time` where the failure data has dates."""

    def __post_init__(self) -> None:
        for name in _COUNTS:
            count = getattr(self, name)
            if count is None and name in ("planned", "passed", "failed"):
                continue
            whole = isinstance(count, Integral) or (isinstance(count, float) and count.is_integer())
            if not (whole and 0 <= count <= MAX_COUNT):
                raise DataError(f"The tests {name} are {count}. Give a whole number, zero or more.")
            object.__setattr__(self, name, int(count))
        passed, failed = self.passed or 0, self.failed or 0
        if passed > self.run:
            raise DataError(f"More tests passed ({passed}) than were run ({self.run}).")
        if passed + failed > self.run:
            raise DataError(
                f"More tests passed or failed ({passed + failed}) than were run ({self.run})."
            )
        if self.planned is not None and self.run > self.planned:
            raise DataError(f"More tests were run ({self.run}) than are planned ({self.planned}).")

    @property
    def to_run(self) -> int | None:
        return None if self.planned is None else self.planned - self.run

    @property
    def share_run(self) -> float | None:
        """From 0 to 1; None without a plan."""
        return self.run / self.planned if self.planned else None

    @property
    def share_passed(self) -> float | None:
        """Of the tests run, from 0 to 1. An unknown status counts as a failure."""
        tried = self.run + self.unknown
        return self.passed / tried if tried and self.passed is not None else None


@dataclass(frozen=True)
class TestProgress:
    """The readings of one test plan, oldest first. Totals may fall, as when tests are reset."""

    __test__ = False

    readings: tuple[TestReading, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "readings", tuple(self.readings))
        if not self.readings:
            raise DataError("There are no test figures. Give at least one reading.")
        for axis in ("time", "day"):
            moments = [at for each in self.readings if (at := getattr(each, axis)) is not None]
            if moments != sorted(moments):
                raise DataError("The test figures are out of order. Give the oldest first.")

    @property
    def latest(self) -> TestReading:
        return self.readings[-1]

    def updated(self, newer: Iterable[TestReading]) -> TestProgress:
        """With more readings. Each replaces one of the same day or time."""
        readings = list(self.readings)
        for new in newer:
            orders = [_order(each, new) for each in readings]
            later = next((at for at, order in enumerate(orders) if order > 0), len(readings))
            before = [each for at, each in enumerate(readings[:later]) if orders[at]]
            readings = [*before, new, *readings[later:]]
        return TestProgress(tuple(readings))


def _order(old: TestReading, new: TestReading) -> float:
    """Under 0 if `old` is the earlier. Where the two cannot be compared, it is taken to be."""
    if old.day is not None and new.day is not None:
        return (old.day - new.day).days
    if old.time is not None and new.time is not None:
        return old.time - new.time
    return 0 if (old.day, old.time) == (new.day, new.time) else -1

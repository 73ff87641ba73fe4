"""Two releases share a curve in the time since each one's test began."""

from dataclasses import dataclass

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.units import time_ratio
from srgm_core.fitting.curve import Clock


@dataclass(frozen=True)
class LateClock:
    """A clock that had already run for a while at the data's time 0."""

    clock: Clock
    lead: float

    def __call__(self, time: Floats) -> Floats:
        return self.clock(time) + self.lead


def started_before(clock: Clock, data: FailureData, time: float) -> Clock:
    """Effort before the data begins is not known, so it is taken at the data's mean pace."""
    if time <= 0:
        return clock
    return LateClock(clock, float(clock(np.array([data.end]))[0]) * time / data.end)


def late_starts(data: FailureData, previous: FailureData) -> tuple[float, float]:
    """How long each test had run at its data's time 0, going by the origins.

    Ranges that begin together need no lining up. Nor do those that share no time: their periods
    are numbered on from release to release, or by the calendar.
    """
    ratio = time_ratio(previous.unit, data.unit)
    shift = max(data.origin, 0) - max(previous.origin, 0) * ratio
    if shift == 0 or not -data.end < shift < previous.end * ratio:
        return 0.0, 0.0
    return data.origin, previous.origin

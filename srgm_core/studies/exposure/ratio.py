"""How readily testing exposes each remaining fault, interval by interval."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.data import FailureData, checks
from srgm_core.data.arrays import Floats, Ints, frozen
from srgm_core.data.dispersion import Dispersion, around_smooth_trend
from srgm_core.data.validation import DataError
from srgm_core.studies.planning import growth
from srgm_core.studies.planning.growth import USUALLY_LEFT, Logarithmic

Shape = Literal["steady", "falling", "rising", "dips", "peaks"]

LEFT_RANGE = (0.001, 0.95)
OTHER_SHARES_LEFT = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9)
FAILURES_PER_GROUP = 15
USUAL_GROUPS = (3, 7)
SHAPE_LEVEL = 0.9


@dataclass(frozen=True)
class Program:
    """What turns a rate per fault into an absolute K."""

    instructions: float
    """Object instructions."""
    speed: float
    """Object instructions run per CPU second."""
    cpu_seconds: float = 1.0
    """The CPU seconds of testing in one unit of the data's time."""

    @property
    def linear_time(self) -> float:
        """T_L in the data's own unit, so that K = T_L x the rate per fault."""
        seconds = growth.linear_time(self.instructions, self.speed)
        return seconds / checks.positive(self.cpu_seconds, "The CPU time")


@dataclass(frozen=True, eq=False)
class Exposure:
    """Groups of periods, each with at least one failure. K is `rates` times T_L."""

    edges: Floats
    counts: Ints
    left: float
    """The share of all faults that is assumed to remain at the end."""
    dispersion: Dispersion

    @cached_property
    def remaining(self) -> Floats:
        """The faults left at each of `edges`."""
        return frozen(self.counts.sum() / (1 - self.left) - np.append(0, np.cumsum(self.counts)))

    @cached_property
    def rates(self) -> Floats:
        """The rate at which each remaining fault is exposed: eq. 25, with its sign corrected."""
        return frozen(-np.diff(np.log(self.remaining)) / np.diff(self.edges))

    @property
    def midpoints(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def mean_remaining(self) -> Floats:
        return (self.remaining[:-1] + self.remaining[1:]) / 2

    @property
    def lowest(self) -> int:
        """The index of the group with the smallest K."""
        return int(np.argmin(self.rates))

    def bounds(self, level: float) -> tuple[Floats, Floats]:
        """Each rate's range from the scatter of its count alone, `left` taken as known."""
        counts, tail = self.counts / self.dispersion.factor, (1 - level) / 2
        low, high = special.gammaincinv(counts, tail), special.gammaincinv(counts + 1, 1 - tail)
        return self.rates * low / counts, self.rates * high / counts

    @cached_property
    def shape(self) -> Shape:
        """Only a difference between two groups that exceeds their noise is a rise or a fall."""
        earlier, later = np.triu_indices(len(self.counts), 1)
        if not len(earlier):
            return "steady"
        change = np.log(self.rates[later] / self.rates[earlier])
        error = np.sqrt(1 / self.counts[later] + 1 / self.counts[earlier])
        clear = np.abs(change) > error * self.dispersion.critical(SHAPE_LEVEL ** (1 / len(error)))
        rises, falls = clear & (change > 0), clear & (change < 0)
        if rises.any() and falls.any():
            order = later * len(self.counts) + earlier
            return "dips" if order[rises].max() > order[falls].max() else "peaks"
        return "rising" if rises.any() else "falling" if falls.any() else "steady"

    def other_reading(self) -> Exposure | None:
        """The same data at the nearest share left that changes the shape, a larger one first."""
        larger = [share for share in OTHER_SHARES_LEFT if share > self.left]
        smaller = [share for share in reversed(OTHER_SHARES_LEFT) if share < self.left]
        others = (replace(self, left=share) for share in larger + smaller)
        return next((other for other in others if other.shape != self.shape), None)


def per_interval(
    data: FailureData,
    groups: int | None = None,
    left: float = USUALLY_LEFT,
    overdispersion: bool = True,
) -> Exposure:
    """Join the periods into at most `groups` intervals."""
    checks.within(left, "The share of faults left", *LEFT_RANGE)
    if data.total == 0:
        raise DataError("No failure has been seen, so there is no exposure to measure yet.")
    if groups is None:
        groups = int(np.clip(data.total // FAILURES_PER_GROUP, *USUAL_GROUPS))
    closing = _closing_periods(data, checks.whole(checks.positive(groups, "Groups"), "Groups"))
    return Exposure(
        edges=frozen(np.append(0.0, data.ends[closing])),
        counts=frozen(np.diff(data.cumulative[closing], prepend=0)),
        left=left,
        dispersion=around_smooth_trend(data) if overdispersion else Dispersion(),
    )


def _closing_periods(data: FailureData, groups: int) -> Ints:
    """Equal steps of time would starve the last groups, and equal counts would blur the end."""
    if groups >= data.periods:
        closing = np.arange(data.periods)
    else:
        progress = (data.ends / data.end + data.cumulative / data.total) / 2
        steps = np.arange(1, groups + 1) / groups
        closing = np.unique(np.abs(progress[:, None] - steps).argmin(axis=0))
    closing = closing[np.diff(data.cumulative[closing], prepend=0) > 0]
    closing[-1] = data.periods - 1
    return closing


def logarithmic_rates(curve: Logarithmic, times: ArrayLike) -> tuple[Floats, Floats]:
    """The faults left and the rate per fault that a logarithmic curve implies (eqs. 29 to 33).

    Both are NaN once the curve has found all its faults.
    """
    remaining = curve.defects - curve.mean(times)
    remaining = np.where(remaining > 0, remaining, math.nan)
    return remaining, curve.intensity(times) / remaining

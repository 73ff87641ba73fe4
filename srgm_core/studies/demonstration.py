"""Musa's reliability demonstration chart, which is Wald's sequential test for a constant rate."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.data import FailureData, checks
from srgm_core.data.arrays import Floats
from srgm_core.data.dispersion import SIGNIFICANCE, around_smooth_trend, pearson
from srgm_core.trend import SHORTEST_STRETCH, laplace
from srgm_core.working_calendar import Calendar

Verdict = Literal["accept", "continue", "reject"]

RISK_RANGE = (0.0001, 0.49)
RATIO_RANGE = (1.01, 100.0)
PERIODS_FOR_SCATTER = 12
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Risks:
    alpha: float = 0.1
    """The risk of rejecting a build that meets the target."""
    beta: float = 0.1
    """The risk of accepting a build that fails `gamma` times as often as the target allows."""
    gamma: float = 2.0

    def __post_init__(self) -> None:
        checks.within(self.alpha, "The risk of rejecting a good build", *RISK_RANGE)
        checks.within(self.beta, "The risk of accepting a bad build", *RISK_RANGE)
        checks.within(self.gamma, "The discrimination ratio", *RATIO_RANGE)

    def accept_at(self, failures: ArrayLike, scatter: float = 1.0) -> Floats:
        """Test time x target rate from which `failures` are accepted."""
        return self._line(failures, scatter * math.log(self.beta / (1 - self.alpha)))

    def reject_at(self, failures: ArrayLike) -> Floats:
        """Test time x target rate up to which `failures` are rejected."""
        return self._line(failures, math.log((1 - self.beta) / self.alpha))

    def sides(self, failures: ArrayLike, tau: ArrayLike) -> Floats:
        """1 to accept, -1 to reject and 0 to continue."""
        accepted = np.asarray(tau) >= self.accept_at(failures) * (1 - _ROUNDING)
        return accepted.astype(float) - (np.asarray(tau) <= self.reject_at(failures))

    def _line(self, failures: ArrayLike, bound: float) -> Floats:
        return (np.asarray(failures, float) * math.log(self.gamma) - bound) / (self.gamma - 1)


@dataclass(frozen=True)
class Demonstration:
    """Periods `first` to `last` of `data`, held against a `target` rate per unit of its time.

    The properties after `more_testing` are reasons to doubt the verdict.
    """

    data: FailureData
    first: int
    last: int
    target: float
    risks: Risks = Risks()
    calendar: Calendar | None = None
    """For the doubts alone: the verdict counts all of the stretch's time."""

    def __post_init__(self) -> None:
        checks.positive(self.target, "The target rate")

    @cached_property
    def stretch(self) -> FailureData:
        return self.data.between(self.first, self.last)

    @property
    def observed_rate(self) -> float:
        return self.stretch.total / self.stretch.end

    @property
    def verdict(self) -> Verdict:
        """The test stops at the first line that its path reaches, but a later rejection counts."""
        sides = self._sides
        return "reject" if sides.min() < 0 else "accept" if sides.max() > 0 else "continue"

    @property
    def decided_at(self) -> float | None:
        """The time into the stretch at which the path reached the line of its verdict."""
        side = {"accept": 1, "reject": -1}.get(self.verdict)
        return float(self.path[0][np.argmax(self._sides == side)]) if side else None

    @property
    def standing(self) -> Verdict:
        """The zone in which the path ends."""
        side = self._sides[-1]
        return "accept" if side > 0 else "reject" if side < 0 else "continue"

    @cached_property
    def path(self) -> tuple[Floats, Floats]:
        """Time and failures so far, wherever both are known."""
        stretch = self.stretch
        if stretch.times is None:
            return stretch.edges, np.append(0.0, stretch.cumulative)
        times = np.concatenate(([0.0], np.repeat(stretch.times, 2), [stretch.end]))
        return times, np.repeat(np.arange(stretch.total + 1.0), 2)

    @property
    def best_target(self) -> float:
        """The target from which the path ends in the accept zone, and is nowhere rejected."""
        times, failures = (each[self.path[0] > 0] for each in self.path)
        rejected = (self.risks.reject_at(failures) / times).max()
        return float(max(self.risks.accept_at(failures[-1]) / times[-1], rejected))

    def more_testing(self, scatter: float = 1.0) -> float:
        """The further time without a failure that acceptance needs."""
        needed = float(self.risks.accept_at(self.stretch.total, scatter)) / self.target
        return needed - self.stretch.end if needed * (1 - _ROUNDING) > self.stretch.end else 0.0

    @property
    def left_out(self) -> Demonstration | None:
        """The periods after the stretch."""
        if self.last == self.data.periods:
            return None
        return replace(self, first=self.last + 1, last=self.data.periods)

    @property
    def earlier_start(self) -> Demonstration | None:
        """The nearest earlier start that is not accepted, within the stretch's own length."""
        reach = max(self.last - self.first + 1, SHORTEST_STRETCH)
        starts = np.arange(self.first - 1, max(self.first - reach, 1) - 1, -1)
        refused = starts[self._sides_from(starts) < 1]
        return replace(self, first=int(refused[0])) if len(refused) else None

    @property
    def rejected_end(self) -> Demonstration | None:
        """The shortest final part of the stretch that would be rejected by itself."""
        starts = np.arange(self.last, self.first, -1)
        rejected = starts[self._sides_from(starts) < 0]
        return replace(self, first=int(rejected[0])) if len(rejected) else None

    @cached_property
    def rising_since(self) -> int | None:
        """The period of `data` from which failures rise, within the stretch or leading into it."""
        if since := laplace(self.stretch, False, self.calendar).rising_since:
            return self.first + since - 1
        return laplace(self.data.up_to(self.last), calendar=self.calendar).rising_since

    @property
    def falling(self) -> bool:
        return laplace(self.stretch, calendar=self.calendar).direction == "growth"

    @property
    def uneven(self) -> bool:
        """Whether the stretch's periods differ by more than chance allows at a constant rate."""
        stretch = self.stretch
        expected = self.observed_rate * stretch.lengths
        # `pearson` pools periods until one failure is expected, which leaves no more cells.
        freedom = min(stretch.periods, stretch.total) - 1
        factor = pearson(stretch.period_counts, expected, 1).factor
        return freedom >= 1 and bool(special.chdtrc(freedom, factor * freedom) < SIGNIFICANCE)

    @property
    def lull(self) -> float:
        """The time within the stretch in which, by the calendar, nobody tested."""
        stretch = self.stretch
        return float(stretch.lengths @ (1 - (self.calendar or Calendar()).shares(stretch)))

    @property
    def accepted_without_lull(self) -> bool:
        stretch, (times, failures) = self.stretch, self.path
        worked = np.cumsum(stretch.lengths * (self.calendar or Calendar()).shares(stretch))
        tau = np.interp(times, stretch.edges, np.append(0, worked)) * self.target
        return bool(self.risks.sides(failures, tau).max() == 1)

    @property
    def shown_rate(self) -> float:
        """The rate that the stretch alone shows the build to be under, at the risk `beta`."""
        stretch = self.stretch
        return float(special.gammaincinv(stretch.total + 1, 1 - self.risks.beta)) / stretch.end

    @cached_property
    def scatter(self) -> float:
        """Variance over mean. A short stretch borrows the periods before it to measure this."""
        first = max(min(self.first, self.last - PERIODS_FOR_SCATTER + 1), 1)
        return around_smooth_trend(self.data.between(first, self.last)).factor

    @cached_property
    def _sides(self) -> Floats:
        times, failures = self.path
        return self.risks.sides(failures, times * self.target)

    def _sides_from(self, starts: np.ndarray) -> Floats:
        found, edges = np.append(0, self.data.cumulative), self.data.edges
        tau = (edges[self.last] - edges[starts - 1]) * self.target
        return self.risks.sides(found[self.last] - found[starts - 1], tau)


def latest_stretch(data: FailureData) -> tuple[int, int]:
    """The last quarter of the periods. The rule ignores the counts, so that it cannot flatter."""
    length = max(data.periods // 4, SHORTEST_STRETCH)
    return max(data.periods - length + 1, 1), data.periods

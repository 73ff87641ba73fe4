"""Xie's method takes the previous release's curve. Which curve, and does the data agree?"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from srgm_core.comparison.ranking import CLOSE, Ranking, compare, rank
from srgm_core.comparison.remaining import found_after
from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.dispersion import SIGNIFICANCE, Dispersion
from srgm_core.fitting import estimate
from srgm_core.fitting.objectives import Method, Objective, finely_grouped, of_data
from srgm_core.fitting.optimizer import minimise
from srgm_core.fitting.result import Fit
from srgm_core.intervals import Spread, quantities

LEVELLED_SHARE = 0.125
"""The last quarter may bring this share of the failures: half of what a steady rate would."""
MOST_LEFT = 0.5
"""With more faults left than this share of those found, a total is only the model's guess."""
MOST_CHECKS = 6


def levelled_off(data: FailureData) -> bool:
    return data.total > 0 and found_after(data, 0.75) <= LEVELLED_SHARE * data.total


def lends_total(previous: Fit) -> bool:
    """Whether the previous release was followed far enough to show where this curve ends."""
    data = previous.data
    return levelled_off(data) and previous.remaining_faults <= MOST_LEFT * data.total


def best_carried(previous: Ranking, carry: Callable[[Fit], Fit]) -> Fit | None:
    """Of the curves that fit the previous release about equally well, the best for both.

    Those that lend a total come first. One that fits the previous release badly is never taken
    for the sake of its total. `carry` fits a curve's size to this release.
    """
    rows = [(row, carry(row.fit)) for row in previous.distinct]
    usable = [(row, carried) for row, carried in rows if math.isfinite(carried.log_likelihood)]
    if not usable:
        return rows[0][1] if rows else None
    tied = [pair for pair in usable if pair[0].difference <= usable[0][0].difference + CLOSE]
    tied = [pair for pair in tied if lends_total(pair[0].fit)] or tied
    scatter = min(carried.dispersion.factor for _, carried in tied)
    return min(tied, key=lambda pair: pair[0].difference - 2 * pair[1].log_likelihood / scatter)[1]


@dataclass(frozen=True)
class Hindsight:
    """What the method would have said, at the end of `period`, of the time from then until now."""

    period: int
    expected: float
    low: float
    high: float
    came: int

    @property
    def held(self) -> bool:
        return self.low <= self.came <= self.high


def hindsight(
    data: FailureData, method: Callable[[FailureData], Fit], spread: Callable[[Fit], Spread]
) -> list[Hindsight]:
    """Run `method` on the data as it stood at a few earlier periods."""
    checks = []
    for period in _earlier_periods(data):
        then = method(data.up_to(period))
        coming = quantities.expected(then.data.end, data.end)
        if then.curve and math.isfinite(expected := float(coming.estimate(then))):
            low, high = map(float, spread(then).counts(coming))
            checks.append(Hindsight(period, expected, low, high, data.total - then.data.total))
    return checks


def _earlier_periods(data: FailureData) -> Sequence[int]:
    evenly = np.linspace(0, data.periods, MOST_CHECKS + 2)[1:-1].round().astype(int)
    return [period for period in np.unique(evenly).tolist() if 0 < period < data.periods]


@dataclass(frozen=True)
class CarryOverTest:
    p_value: float
    slower: bool
    """Failures come later than the previous shape expects, so its estimates are too hopeful."""

    @property
    def contradicted(self) -> bool:
        return self.p_value < SIGNIFICANCE


def carry_over_test(carried: Fit, own: Fit, overdispersion: bool = True) -> CarryOverTest | None:
    """A likelihood-ratio test of one shape for both releases against one for each.

    `carried` has the previous release's shape and `own` does not. None while it is too early.
    """
    previous, model = carried.prior, carried.model
    if not (previous and previous.searched and carried.searched and own.curve):
        return None
    now, before = (
        replace(of_data(finely_grouped(data), curve.clock, "mle"), spans=np.array([curve.span]))
        for data, curve in ((carried.data, carried.searched), (previous.data, previous.searched))
    )

    def least_loss(*releases: Objective) -> float:
        def loss(position: Floats, rows: Ints) -> Floats:
            return np.sum([each.loss(model, position, rows) for each in releases], axis=0)

        return float(minimise(loss, model.axes, 1, model.starts).loss[0])

    gain = least_loss(now, before) - least_loss(now) - least_loss(before)
    scatter = own.dispersion.pooled_with(previous.dispersion) if overdispersion else Dispersion()
    p_value = scatter.p_value(max(2 * gain, 0.0), len(model.axes))
    data = carried.data
    lag = carried.mean(data.ends) / carried.mean(data.end) - data.cumulative / data.total
    return CarryOverTest(p_value, bool(lag @ data.lengths > 0)) if p_value >= 0 else None


@dataclass(frozen=True, eq=False)
class PriorRelease:
    """A release, fitted with the shape of the one before it."""

    data: FailureData
    shapes: Ranking
    """The previous release's fits, among which the shape is chosen."""
    size_ratio: float = 1.0
    effort_curve: str = "observed"
    start: float | None = None
    """How long the test had run when `data` begins; by default the origins tell."""

    @cached_property
    def fit(self) -> Fit:
        return self.refit(self.data)

    @cached_property
    def alone(self) -> Fit:
        """The same model without the previous release."""
        fit = self.fit
        return estimate.fit(self.data, fit.model, fit.method, effort_curve=self.effort_curve)

    @property
    def shape(self) -> Fit:
        """The previous release's own fit."""
        fits = [*(row.fit for row in self.shapes.ranked), *self.shapes.failed]
        return next(each for each in fits if each.model is self.fit.model)

    @property
    def has_total(self) -> bool:
        """If not, the previous release does not show where the curve ends: quote no total."""
        return lends_total(self.shape) and math.isfinite(self.fit.total_faults)

    @cached_property
    def test(self) -> CarryOverTest | None:
        return carry_over_test(self.fit, self.alone, self.shapes.overdispersion)

    def refit(self, data: FailureData) -> Fit:
        """The whole method again, with its choice of shape, on other data."""
        carry = partial(self.with_shape, data)
        return best_carried(self.shapes, carry) or carry(self.shapes.failed[0])

    def with_shape(self, data: FailureData, shape: Fit) -> Fit:
        return estimate.carry_over(
            data, shape, self.size_ratio, effort_curve=self.effort_curve, start=self.start
        )


def prior_release(
    data: FailureData,
    previous: FailureData,
    model: str | None = None,
    method: Method = "mle",
    *,
    size_ratio: float = 1.0,
) -> PriorRelease:
    """Without a `model`, the one that suits both releases. `size_ratio` is new code over old."""
    shapes = rank([estimate.fit(previous, model, method)]) if model else compare(previous, method)
    return PriorRelease(data, shapes, size_ratio)

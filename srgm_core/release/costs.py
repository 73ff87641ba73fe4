"""Wait or ship: the cost of each release date (Okumoto and Goel, 1980), from the forecast."""

import math
from dataclasses import dataclass

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.forecasting import Forecast

MOST_DATES = 105
WILDEST = 0.99
"""Futures beyond this quantile are scaled down to it, or a few of them would decide the mean."""


@dataclass(frozen=True)
class Prices:
    testing: float
    """One more period of it."""
    fix_now: float
    failure_later: float
    life: float = 52
    """Periods from now in which a failure still costs."""

    def __post_init__(self) -> None:
        for name, price in (
            ("a period of testing", self.testing),
            ("a fix now", self.fix_now),
            ("a failure after release", self.failure_later),
        ):
            if not (math.isfinite(price) and price >= 0):
                raise DataError(f"The cost of {name} is {price:g}. Give zero or more.")
        if not (math.isfinite(self.life) and self.life >= 1):
            raise DataError(f"Failures count for {self.life:g} periods. Give one or more.")


@dataclass(frozen=True, eq=False)
class CostCurve:
    """The cost from now on, of a release `ahead` periods from now."""

    ahead: Floats
    expected: Floats
    low: Floats
    high: Floats
    """With `low`, the 90% range."""
    earliest: float
    latest: float
    """With `earliest`, the 90% range of the date that turns out cheapest."""

    @property
    def cheapest(self) -> float:
        return float(self.ahead[self.expected.argmin()])

    @property
    def saving(self) -> float:
        """Expected, over a release today."""
        return float(self.expected[0] - self.expected.min())

    def saved_by(self, share: float) -> float:
        """The first date that brings this share of the `saving`."""
        return float(self.ahead[np.argmax(self.expected[0] - self.expected >= share * self.saving)])


def by_release_date(forecast: Forecast, prices: Prices) -> CostCurve:
    """After each date come the bugs of `Forecast.after_release`, for the rest of the life.

    Given no release day and no shipped release, those are what the test would have found.
    """
    # Dates lie closer together at the start, where the decision is.
    spaced = prices.life * np.linspace(0, 1, MOST_DATES) ** 2
    ahead, data = np.union1d(np.floor(spaced), [prices.life]), forecast.data
    if forecast.ships_at is None and not forecast.after_release_basis.releases:
        return cost_curve(ahead, np.array([forecast.totals(at) for at in ahead.tolist()]), prices)
    found, later = np.zeros((2, len(ahead), len(forecast.totals(0))))
    for row, at in enumerate(ahead.tolist()):
        shipping = forecast.shipping_at(data.origin + data.end + at * data.period_length)
        found[row] = shipping.totals(at)
        later[row] = shipping.totals_after_release(prices.life - at)
    return cost_curve(ahead, found, prices, later)


def cost_curve(
    ahead: Floats, found: Floats, prices: Prices, later: Floats | None = None
) -> CostCurve:
    """`found` holds the failures by each of `ahead`, with a column for each future.

    `later` holds those after a release at that time; by default, the rest of `found`.
    """
    later = found[-1] - found if later is None else later
    most = np.quantile(found[-1], WILDEST)
    tamed = np.minimum(1, max(most, 1) / np.maximum(found[-1], 1))
    costs = prices.testing * ahead[:, None] + tamed * (
        prices.fix_now * found + prices.failure_later * later
    )
    low, high = np.quantile(costs, (0.05, 0.95), axis=1)
    best = np.quantile(ahead[costs.argmin(axis=0)], (0.05, 0.95), method="inverted_cdf")
    return CostCurve(ahead, costs.mean(axis=1), low, high, *best.tolist())

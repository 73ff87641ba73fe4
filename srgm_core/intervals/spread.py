"""What every interval method offers, whichever way it finds its bounds."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal

import numpy as np
import scipy  # loads scipy.stats, which is slow to import, only on first use
from numpy.typing import ArrayLike

from srgm_core.data.arrays import Floats
from srgm_core.data.dispersion import Dispersion
from srgm_core.fitting.fitted import Fitted
from srgm_core.intervals.quantities import INTENSITY, REMAINING, Quantity, hazard

IntervalMethod = Literal["profile", "wald", "bootstrap"]


@dataclass(frozen=True, eq=False)
class Spread(ABC):
    method: ClassVar[IntervalMethod]
    fit: Fitted
    level: float
    dispersion: Dispersion
    prior_uncertainty: bool

    @abstractmethod
    def bounds(self, quantity: Quantity) -> tuple[Floats, Floats]: ...

    def band(self, quantity: Quantity) -> tuple[Floats, Floats]:
        """Bounds that hold the estimate. They are open if no period is left to measure scatter."""
        estimate = quantity.estimate(self.fit)
        if self.dispersion.freedom < 1:
            return np.full(estimate.shape, quantity.least), np.full(estimate.shape, quantity.most)
        with np.errstate(all="ignore"):
            low, high = self.bounds(quantity)
        low, high = np.maximum(low, quantity.least), np.minimum(high, quantity.most)
        return np.fmin(low, estimate), np.fmax(high, estimate)

    def interval(self, quantity: Quantity) -> tuple[float, float]:
        low, high = self.band(quantity)
        return float(low), float(high)

    @cached_property
    def remaining(self) -> tuple[float, float]:
        """The range of the faults left. Both ends are infinite for a model without a total."""
        if not self.fit.model.bounded:
            return np.inf, np.inf
        low, high = self.counts(REMAINING)
        return float(low), float(high)

    @cached_property
    def intensity(self) -> tuple[float, float]:
        """The range of the failure rate now."""
        return self.interval(INTENSITY)

    def reliability(self, mission: float) -> tuple[float, float]:
        low, high = self.interval(hazard(mission))
        return float(np.exp(-high)), float(np.exp(-low))

    def counts(self, quantity: Quantity) -> tuple[Floats, Floats]:
        """Bound the count that will really be seen, of which `quantity` is the expected value.

        The curve's error and the count's own scatter are independent, so on each side their
        margins add as squares (Zou and Donner's recovery of variance estimates).
        """
        mean = np.maximum(quantity.estimate(self.fit), 0)
        low, high = self.band(quantity)
        if self.dispersion.freedom < 1:
            return low, high
        if quantity is REMAINING and self.fit.model.clock == "failures":
            # Here the total is the number of faults itself, and not the mean of a random number.
            return np.floor(low), np.ceil(high)
        known = np.isfinite(mean)
        centre = np.where(known, mean, low)
        tail = (1 - self.level) / 2
        with np.errstate(invalid="ignore"):
            down = np.hypot(centre - low, centre - self._quantile(tail, centre))
            up = np.hypot(high - centre, self._quantile(1 - tail, centre) - centre)
            # Around a mean near zero the scatter that matters is that at the mean's upper end.
            sparse = np.where(centre < 1, self._quantile(1 - 4 * tail, high), 0)
            least = np.where(np.isfinite(centre), np.maximum(np.round(centre - down), 0), np.inf)
            return least, np.where(known, np.fmax(np.round(centre + up), sparse), np.inf)

    def _quantile(self, share: float, mean: ArrayLike) -> Floats:
        factor = max(self.dispersion.effective(self.level), 1 + 1e-6)
        size = np.clip(np.nan_to_num(mean), 1e-9, 1e12) / (factor - 1)
        return scipy.stats.nbinom.ppf(share, size, 1 / factor)

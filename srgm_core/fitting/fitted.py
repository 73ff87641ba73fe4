"""What a fit found. Intervals are worked out from this, and `Fit` adds them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.data import FailureData
from srgm_core.dispersion import Dispersion, pearson
from srgm_core.fitting.curve import Curve
from srgm_core.fitting.objectives import Method, log_likelihood
from srgm_core.models.declaration import Model

Status = Literal["converged", "boundary", "failed"]


@dataclass(frozen=True, eq=False)
class Fitted:
    """A `failed` fit has no curve, and its numbers are NaN.

    A `boundary` fit has no finite optimum: `curve` is the limiting curve, and a parameter holds
    its limit (such as 0 or infinity), or NaN where it has none. `message` explains either.
    """

    data: FailureData = field(repr=False)
    model: Model = field(repr=False)
    method: Method
    status: Status
    params: Mapping[str, float]
    message: str = ""
    curve: Curve | None = field(default=None, repr=False)
    searched: Curve | None = field(default=None, repr=False)
    """Where the search stopped, in the model's own terms. Intervals start here; never show it."""
    prior: Self | None = field(default=None, repr=False)
    """The previous release's fit, if the shape was taken from it."""

    @property
    def parameter_count(self) -> int:
        """The parameters estimated from this data."""
        return 1 if self.prior else self.model.parameter_count

    @cached_property
    def log_likelihood(self) -> float:
        return log_likelihood(self.curve, self.data) if self.curve else math.nan

    @property
    def aic(self) -> float:
        return 2 * self.parameter_count - 2 * self.log_likelihood

    @cached_property
    def residuals(self) -> Floats:
        """Observed less fitted cumulative failures, at each period's end or each failure."""
        if self.data.times is None:
            return self.data.cumulative - self.mean(self.data.ends)
        return np.arange(1, self.data.total + 1) - self.mean(self.data.times)

    @property
    def mse(self) -> float:
        return float(np.mean(self.residuals**2)) if self.curve else math.nan

    @cached_property
    def expected_counts(self) -> Floats:
        return self.between(self.data.edges[:-1], self.data.ends)

    @cached_property
    def dispersion(self) -> Dispersion:
        """With a previous release, its scatter counts too: one week has none of its own."""
        if not self.curve:
            return Dispersion()
        own = pearson(self.data.period_counts, self.expected_counts, self.parameter_count)
        return own.pooled_with(self.prior.dispersion) if self.prior else own

    @property
    def total_faults(self) -> float:
        return float(self.curve.total) if self.curve else math.nan

    @property
    def remaining_faults(self) -> float:
        return float(self.curve.remaining()) if self.curve else math.nan

    def between(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        """The failures expected from `start` to `stop`."""
        return self.curve.between(start, stop) if self.curve else np.add(start, stop) * np.nan

    def mean(self, t: ArrayLike) -> Floats:
        return self.between(0.0, t)

    def intensity(self, t: ArrayLike) -> Floats:
        return self.curve.intensity(t) if self.curve else np.multiply(t, np.nan)

    def reliability(self, mission: float, t: float | None = None) -> float:
        """The chance of no failure for `mission` units of time from `t` (by default, now)."""
        start = self.data.end if t is None else t
        return float(np.exp(-self.between(start, start + mission)))

    def time_to_intensity(self, target: float) -> float:
        """The time from which the intensity stays at or under `target`; infinite if never."""
        return float(self.curve.time_to(target)) if self.curve else math.nan

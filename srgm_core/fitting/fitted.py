"""What a fit found. Intervals are worked out from this, and `Fit` adds them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.dispersion import Dispersion, pearson
from srgm_core.fitting import obstacles
from srgm_core.fitting.curve import Curve
from srgm_core.fitting.objectives import Method
from srgm_core.models.declaration import Model
from srgm_core.models.unbounded import DUANE

Status = Literal["converged", "boundary", "failed"]


@dataclass(frozen=True)
class NextGap:
    """The time from the end of observation to the next failure, which may never come."""

    curve: Curve | None

    def at(self, wait: ArrayLike) -> tuple[Floats, Floats]:
        """The cumulative hazard over `wait`, and the log of the failure rate at its end."""
        unknown = np.multiply(wait, np.nan)
        return self.curve.next_gap(wait) if self.curve else (unknown, unknown)

    def cumulative_hazard(self, wait: ArrayLike) -> Floats:
        return self.at(wait)[0]

    def cdf(self, wait: ArrayLike) -> Floats:
        return -np.expm1(-self.cumulative_hazard(wait))

    def log_density(self, wait: ArrayLike) -> Floats:
        hazard, log_rate = self.at(wait)
        return log_rate - hazard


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
    effort_curve: str = field(default="observed", repr=False)
    """How the effort was described, for a model that runs on effort."""

    @property
    def parameter_count(self) -> int:
        """The parameters estimated from this data."""
        return 1 if self.prior else self.model.parameter_count

    @cached_property
    def log_likelihood(self) -> float:
        """Poisson, of the counts with ln(n!) included, or of the exact times up to the end.

        Minus infinity where exact times leave it meaningless, so that the fit ranks last.
        """
        if not self.curve:
            return math.nan
        if not obstacles.has_likelihood(self.data, self.model, self.curve.clock):
            return -math.inf
        with np.errstate(all="ignore"):
            value = float(self.curve.log_likelihood(self.data))
        return value if math.isfinite(value) else -math.inf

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

    @property
    def next_gap(self) -> NextGap:
        return NextGap(self.curve)

    @property
    def unbiased(self) -> dict[str, float]:
        """Crow's unbiased b, and the a that goes with it, for Duane's model on exact times."""
        data = self.data
        if data.times is None or self.prior or not math.isfinite(self.params.get("b", math.nan)):
            return {}
        free = data.total - 1 - (data.times[-1] == data.end)
        if self.model is not DUANE or self.method != "mle" or free < 1:
            return {}
        b = float(self.params["b"] * free / data.total)
        return {"a": data.total * math.exp(-b * math.log(data.end)), "b": b}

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
        if start == self.data.end:
            return float(np.exp(-self.next_gap.cumulative_hazard(mission)))
        return float(np.exp(-self.between(start, start + mission)))

    def time_to_intensity(self, target: float) -> float:
        """The time from which the intensity stays at or under `target`; infinite if never."""
        return float(self.curve.time_to(target)) if self.curve else math.nan

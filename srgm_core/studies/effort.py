"""What test effort has bought, and what more would buy (Kuo, Huang and Lyu)."""

import math
from dataclasses import dataclass
from functools import cache, partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from srgm_core import models
from srgm_core.comparison.ranking import rank
from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.dispersion import SIGNIFICANCE, Dispersion
from srgm_core.data.validation import DataError
from srgm_core.fitting import estimate
from srgm_core.fitting.clocks import fit_effort
from srgm_core.fitting.curve import NO_BOUND, Curve, instants
from srgm_core.fitting.objectives import Method
from srgm_core.fitting.result import Fit
from srgm_core.intervals import Quantity
from srgm_core.intervals.quantities import found_with as found_with
from srgm_core.intervals.quantities import on_effort

MODELS = tuple(model.id for model in models.MODELS.values() if model.clock == "effort")
_FOREVER = 1e9


def interval_rates(data: FailureData) -> Floats:
    """Eq. 14: the constant r that explains each period's count, from the second period on.

    NaN where there is no positive root, as when a period yields more per effort than those before.
    """
    spent, found = fit_effort(data, "observed")(data.ends), data.cumulative
    with np.errstate(all="ignore"):
        share, before = found[:-1] / found[1:], spent[:-1] / spent[1:]
        low, high = np.full(len(share), -30.0), np.full(len(share), 30.0)
        for _ in range(60):
            middle = (low + high) / 2
            over = np.expm1(-np.exp(middle) * before) / np.expm1(-np.exp(middle)) > share
            low, high = np.where(over, low, middle), np.where(over, middle, high)
        solvable = (before > 0) & (share > before + 1e-12) & (share < 1)
        return np.where(solvable, np.exp(low) / spent[1:], np.nan)


def detection_rates(fit: Fit, times: ArrayLike) -> tuple[Floats, Floats]:
    """Eq. 15: the share of the remaining faults found per unit of effort, r, and of time, d."""
    assert fit.curve is not None
    curve, times = fit.curve, np.asarray(times, float)
    start, stop = instants(times, curve.end)
    left = curve.remaining() + curve.between(times, curve.end)
    with np.errstate(all="ignore"):
        per_effort = on_effort(curve).intensity(curve.clock(times)) / left
    per_effort = np.where(np.isfinite(left) & (left > 0), per_effort, np.nan)
    return per_effort, per_effort * (curve.clock(stop) - curve.clock(start)) / (stop - start)


@dataclass(frozen=True)
class DetectionTrend:
    direction: Literal["rising", "falling"]
    p_value: float
    """Of a constant rate against this trend."""

    @property
    def clear(self) -> bool:
        return self.p_value < SIGNIFICANCE


def detection_trend(
    changing: Fit, constant: Fit, overdispersion: bool = True
) -> DetectionTrend | None:
    """A likelihood-ratio test of groups B and C against A. None while no total is in sight."""
    first, last = changing.params["r0"], changing.params["rf"]
    freedom = changing.dispersion.freedom
    if not (
        math.isfinite(changing.total_faults + first + last) and constant.curve and freedom >= 1
    ):
        return None
    ratio = max(2 * (changing.log_likelihood - constant.log_likelihood), 0.0)
    scatter = changing.dispersion if overdispersion else Dispersion()
    return DetectionTrend("rising" if last > first else "falling", scatter.p_value(ratio, 1))


@dataclass(frozen=True, eq=False)
class EffortStudy:
    fit: Fit
    """The best of the models that run on effort, or the one that was asked for."""
    constant: Fit
    """With a constant detection rate, by maximum likelihood."""
    trend: DetectionTrend | None

    def found_with(self, effort: float) -> float:
        """The further faults that this much more effort finds, if the model is right."""
        return float(found_with(effort).estimate(self.fit)) if self.fit.curve else math.nan


def effort_study(
    data: FailureData,
    model: str | None = None,
    method: Method = "mle",
    *,
    effort_curve: str = "observed",
    overdispersion: bool = True,
) -> EffortStudy:
    """Faults against test effort, and whether the testing gets more or less effective."""
    if model not in (None, *MODELS):
        raise ValueError(f"There is no effort model {model!r}. Choose from: {', '.join(MODELS)}.")
    if lack := models.lacking(models.lookup(MODELS[0]), data):
        raise DataError(lack)
    fit_by = cache(partial(estimate.fit, data, effort_curve=effort_curve))
    fits = [fit_by(each, method) for each in ([model] if model else MODELS)]
    changing, constant = fit_by("effort_linear_rate", "mle"), fit_by("effort_constant_rate", "mle")
    trend = detection_trend(changing, constant, overdispersion)
    return EffortStudy(rank(fits, overdispersion).best or fits[0], constant, trend)


def effort_to(rate: float, pace: float) -> Quantity:
    """The further effort after which, at `pace` effort per unit of time, `rate` is kept."""

    def of(curve: Curve) -> Floats:
        own = on_effort(curve)
        return np.maximum(own.time_to(rate / pace) - own.end, 0)

    return Quantity(of, logarithmic=False)


def effort_left(fit: Fit) -> float:
    """What the fit's effort curve has still to spend; infinite unless it levels off."""
    assert fit.curve is not None
    end = fit.data.end
    now, ever = fit.curve.clock(np.array([end, _FOREVER * end]))
    return float(ever - now) if ever < NO_BOUND * now else math.inf

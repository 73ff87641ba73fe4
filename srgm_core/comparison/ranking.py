"""Fits to the same data, in order of the support that the data gives them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from srgm_core import forecasting, intervals, models
from srgm_core.comparison.remaining import remaining_range
from srgm_core.data import FailureData
from srgm_core.fitting.estimate import fit
from srgm_core.fitting.objectives import Method
from srgm_core.fitting.result import Fit

CLOSE = 4.0
"""Within this much AIC of the best, the data does not rule a model out (odds of 7 to 1)."""


@dataclass(frozen=True)
class Ranked:
    fit: Fit
    difference: float
    """From the best model, in AIC with the log-likelihood divided by the dispersion."""
    weight: float
    textbook_weight: float
    """Akaike's weight under plain Poisson scatter."""


@dataclass(frozen=True)
class Ranking:
    ranked: tuple[Ranked, ...]
    """The best first."""
    failed: tuple[Fit, ...]
    dispersion: float
    overdispersion: bool = True

    @property
    def best(self) -> Fit | None:
        return self.ranked[0].fit if self.ranked else None

    @property
    def distinct(self) -> list[Ranked]:
        """Without the models that reduce to a curve which is listed above them."""
        curves = [row.fit.curve.model for row in self.ranked if row.fit.curve]
        return [row for i, row in enumerate(self.ranked) if curves[i] not in curves[:i]]

    @property
    def plausible(self) -> list[Fit]:
        """The best, and the different curves that the data cannot tell from it."""
        return [row.fit for row in self.distinct if row.difference <= CLOSE]

    def place(self, of: Fit) -> int:
        """Counted from 1, without gaps. Models that come to the same curve share a place."""
        assert of.curve is not None
        curves = [row.fit.curve.model for row in self.distinct if row.fit.curve]
        return curves.index(of.curve.model) + 1

    def support(self, of: Fit) -> float:
        """The weight of its curve, where each different curve counts once."""
        weights = [row.weight for row in self.distinct]
        return weights[self.place(of) - 1] / sum(weights)

    def alike(self, to: Fit) -> int:
        """How many of the other models come to the same curve."""
        curves = [row.fit.curve.model for row in self.ranked if row.fit.curve]
        return curves.count(to.curve.model) - 1 if to.curve else 0

    def remaining(
        self,
        level: float = 0.95,
        *,
        forecast: forecasting.Forecast | None = None,
        spread: Callable[[Fit], intervals.Spread] | None = None,
    ) -> tuple[float, float]:
        """The range of the faults that remain, allowing for the choice of model.

        The upper end is infinite where the data sets none, which is usual until a test has run
        its course. A caller who already has the data's `forecast`, or each fit's `spread` at this
        level, may pass them in.
        """
        if not 0 < level < 1:
            raise ValueError(f"The level must lie between 0 and 1, not {level}.")
        if self.best is None:
            return 0.0, math.inf
        profile = partial(intervals.uncertainty, level=level, overdispersion=self.overdispersion)
        forecast = forecast or forecasting.forecast(self.best.data)
        return remaining_range(self.plausible, spread or profile, forecast, level)


def compare(data: FailureData, method: Method = "mle", *, overdispersion: bool = True) -> Ranking:
    """Fit every quick model that suits the data, and rank the fits."""
    return rank([fit(data, model, method) for model in models.applicable(data)], overdispersion)


def rank(fits: Sequence[Fit], overdispersion: bool = True) -> Ranking:
    if len({fit.data for fit in fits}) > 1:
        raise ValueError("Only fits to the same data can be ranked.")
    usable = [fit for fit in fits if fit.curve]
    failed = tuple(fit for fit in fits if not fit.curve)
    if not usable:
        return Ranking((), failed, 1.0, overdispersion)
    # One dispersion for all: a model's own would reward it for fitting badly.
    testable = [fit for fit in usable if fit.dispersion.freedom >= 1] or usable
    factor = min(testable, key=lambda fit: fit.aic).dispersion.factor if overdispersion else 1.0
    widened, textbook = _differences(usable, factor), _differences(usable, 1.0)
    rows = zip(
        usable, widened, special.softmax(-widened / 2), special.softmax(-textbook / 2), strict=True
    )
    ranked = [Ranked(fit, *map(float, numbers)) for fit, *numbers in rows]
    ranked.sort(key=lambda row: (round(row.difference, 3), row.fit.status != "converged"))
    return Ranking(tuple(ranked), failed, factor, overdispersion)


def _differences(fits: Sequence[Fit], dispersion: float) -> np.ndarray:
    scores = np.array([2 * f.parameter_count - 2 * f.log_likelihood / dispersion for f in fits])
    return scores - scores.min() if math.isfinite(scores.min()) else np.zeros(len(fits))

"""Results shared by pages, reports and users. All are immutable, and every cache is bounded."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

import srgm_core as srgm
from srgm_core import FailureData, Fit, Forecast, covariates, intervals, models
from srgm_core.comparison import criteria, prediction, prequential
from srgm_core.comparison.prediction import RelativeErrors
from srgm_core.comparison.ranking import Ranking, rank
from srgm_core.fitting.objectives import Method
from srgm_core.intervals import IntervalMethod, Quantity, Spread
from srgm_core.studies import settling
from srgm_core.studies.settling import Settling
from srgm_core.trend import Trend
from srgm_dashboard.release.value import Release, Settings

FALLBACK_MODEL = "goel_okumoto"
SLOW_CHECKPOINTS = 6


def fit(data: FailureData, model: str, settings: Settings) -> Fit:
    return _fit(data, model, settings.method, effort_curve(model, settings))


def effort_curve(model: str, settings: Settings) -> str:
    return settings.effort_curve if models.MODELS[model].clock == "effort" else "observed"


def ranking(data: FailureData, settings: Settings, slow: bool = False) -> Ranking:
    fits = [fit(data, model.id, settings) for model in models.applicable(data, slow)]
    return rank(fits, settings.overdispersion)


def chosen(release: Release) -> Fit:
    """The user's model, or else the best ranked."""
    data, settings = release.data, release.settings
    if settings.model:
        return fit(data, settings.model, settings)
    return ranking(data, settings).best or fit(data, FALLBACK_MODEL, settings)


def spread(
    of: Fit, settings: Settings, method: IntervalMethod = "profile", with_prior: bool = False
) -> Spread:
    return _spread(of, settings.level, method, settings.overdispersion, with_prior)


def remaining(data: FailureData, settings: Settings, forecast: Forecast) -> tuple[float, float]:
    """The range that allows for the choice of model, so the user's choice plays no part."""
    return _remaining(data, replace(settings, model=None), forecast)


def relative_errors(of: Fit, settings: Settings) -> RelativeErrors:
    return _relative_errors(of, effort_curve(of.model.id, settings))


def held_back_error(of: Fit, settings: Settings) -> float:
    return _held_back_error(of, effort_curve(of.model.id, settings))


def checkpoints(of: Fit) -> list[int]:
    """The periods at which a fit is made again, the last among them."""
    return of.data.checkpoints(SLOW_CHECKPOINTS if of.model.slow else settling.MOST_CHECKPOINTS)


@lru_cache(maxsize=64)
def history(of: Fit, settings: Settings, method: IntervalMethod = "profile") -> Settling:
    """The fit's total, or its stand-in, as it stood at earlier periods."""
    data, periods = of.data, checkpoints(of)
    curve = effort_curve(of.model.id, settings)
    earlier = prediction.earlier_fits(data, of.model, of.method, periods[:-1], curve)
    followed = follow([*earlier, of], settling.followed_quantity(of), settings, method)
    return replace(followed, periods=np.array(periods))


def follow(
    fits: list[Fit],
    quantity: Quantity,
    settings: Settings,
    method: IntervalMethod = "profile",
    with_prior: bool = False,
) -> Settling:
    def spread_of(each: Fit) -> Spread:
        return intervals.uncertainty(
            each, settings.level, method, settings.overdispersion, with_prior
        )

    return settling.follow(fits, quantity, spread_of)


@lru_cache(maxsize=128)
def trend(data: FailureData, overdispersion: bool = True) -> Trend:
    return srgm.laplace(data, overdispersion)


@lru_cache(maxsize=1024)
def _fit(data: FailureData, model: str, method: Method, curve: str) -> Fit:
    return srgm.fit(data, model, method, effort_curve=curve)


# Few, because each key keeps a forecast alive.
@lru_cache(maxsize=16)
def _remaining(data: FailureData, settings: Settings, forecast: Forecast) -> tuple[float, float]:
    return ranking(data, settings).remaining(
        settings.level, forecast=forecast, spread=partial(spread, settings=settings)
    )


@lru_cache(maxsize=256)
def _relative_errors(of: Fit, curve: str) -> RelativeErrors:
    return prediction.relative_errors(of.data, of.model, of.method, effort_curve=curve)


@lru_cache(maxsize=512)
def _held_back_error(of: Fit, curve: str) -> float:
    return prediction.held_back_error(of.data, of.model, of.method, effort_curve=curve)


_spread = lru_cache(maxsize=64)(intervals.uncertainty)
activities = lru_cache(maxsize=16)(covariates.select)
foretold = lru_cache(maxsize=64)(prequential.prequential)
ks_p_value = lru_cache(maxsize=512)(criteria.ks_p_value)

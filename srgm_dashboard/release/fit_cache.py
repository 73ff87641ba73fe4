"""Results shared by pages, reports and users. All are immutable, and every cache is bounded."""

from dataclasses import replace
from functools import lru_cache, partial

import srgm_core as srgm
from srgm_core import FailureData, Fit, Forecast, covariates, intervals, models, studies
from srgm_core.comparison import criteria, prediction, prequential
from srgm_core.comparison.prediction import RelativeErrors
from srgm_core.comparison.ranking import Ranking, rank
from srgm_core.fitting.objectives import Method
from srgm_core.intervals import IntervalMethod, Spread
from srgm_core.studies import effort, settling
from srgm_core.studies.effort import EffortStudy
from srgm_core.studies.fault_types.split import Split
from srgm_core.studies.settling import Settling
from srgm_dashboard.release.value import Release, Settings

FALLBACK_MODEL = "goel_okumoto"


def fit(data: FailureData, model: str, settings: Settings) -> Fit:
    on_effort = models.MODELS[model].clock == "effort"
    return _fit(data, model, settings.method, settings.effort_curve if on_effort else "observed")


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
    """A method that does not hold for the fit gives the profile, and shares its work."""
    found = _spread(of, settings.level, method, settings.overdispersion, with_prior)
    return found if found.method == method else spread(of, settings, found.method, with_prior)


def remaining(data: FailureData, settings: Settings, forecast: Forecast) -> tuple[float, float]:
    """The range that allows for the choice of model, so the user's choice plays no part."""
    return _remaining(data, replace(settings, model=None), forecast)


@lru_cache(maxsize=256)
def relative_errors(of: Fit) -> RelativeErrors:
    return prediction.relative_errors(of.data, of.model, of.method, effort_curve=of.effort_curve)


@lru_cache(maxsize=512)
def held_back_error(of: Fit) -> float:
    return prediction.held_back_error(of.data, of.model, of.method, effort_curve=of.effort_curve)


def settled_since(of: Fit) -> int | None:
    """For a fit whose total has an upper end today. Far quicker than its `history`."""
    return settling.settled_since(_refits(of))


@lru_cache(maxsize=64)
def history(of: Fit, settings: Settings, method: IntervalMethod = "profile") -> Settling:
    """The faults in all, or their stand-in, as the model saw them at earlier periods."""
    spread_of = partial(
        intervals.uncertainty,
        level=settings.level,
        method=method,
        overdispersion=settings.overdispersion,
    )
    return settling.follow_found_and_left(_refits(of), spread_of)


@lru_cache(maxsize=32)
def effort_study(data: FailureData, settings: Settings) -> EffortStudy:
    """With the user's model if it runs on effort."""
    return studies.effort_study(
        data,
        settings.model if settings.model in effort.MODELS else None,
        settings.method,
        effort_curve=settings.effort_curve,
        overdispersion=settings.overdispersion,
    )


@lru_cache(maxsize=32)
def split(
    data: FailureData, model: str, method: Method, types: tuple[tuple[str, str], ...]
) -> Split:
    """`types` pairs each severity with its type; with none, the split is taken from the total."""
    return studies.split_by_type(data, model, method, dict(types))


@lru_cache(maxsize=1024)
def _fit(data: FailureData, model: str, method: Method, curve: str) -> Fit:
    return srgm.fit(data, model, method, effort_curve=curve)


# Few, because each key keeps a forecast alive.
@lru_cache(maxsize=16)
def _remaining(data: FailureData, settings: Settings, forecast: Forecast) -> tuple[float, float]:
    return ranking(data, settings).remaining(
        settings.level, forecast=forecast, spread=partial(spread, settings=settings)
    )


_refits = lru_cache(maxsize=32)(settling.refits)
_spread = lru_cache(maxsize=64)(intervals.uncertainty)
activity_selection = lru_cache(maxsize=16)(covariates.select)
next_failure_predictions = lru_cache(maxsize=64)(prequential.prequential)
ks_p_value = lru_cache(maxsize=512)(criteria.ks_p_value)

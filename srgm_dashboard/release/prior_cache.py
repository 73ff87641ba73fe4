"""A release fitted with the previous release's curve, and the checks of that. All are cached."""

from dataclasses import replace
from functools import lru_cache, partial

from srgm_core import FailureData, intervals
from srgm_core.comparison.ranking import rank
from srgm_core.studies import prior, settling
from srgm_core.studies.prior import Hindsight, PriorRelease
from srgm_core.studies.settling import Settling
from srgm_dashboard.release import fit_cache
from srgm_dashboard.release.value import Release, Settings

WITH, ALONE = "With the previous release", "This release alone"


def study(release: Release) -> PriorRelease:
    previous, known = release.previous, release.prior
    assert previous is not None
    assert known is not None
    start = release.data.origin - release.full.origin
    return _study(release.data, known, release.settings, previous.size_ratio, start)


def alone(release: Release) -> Release:
    """As it would be if no earlier release were known."""
    return replace(release, previous=None, predecessors=())


@lru_cache(maxsize=32)
def _study(
    data: FailureData, previous: FailureData, settings: Settings, size_ratio: float, start: float
) -> PriorRelease:
    if settings.model:
        shapes = rank([fit_cache.fit(previous, settings.model, settings)], settings.overdispersion)
    else:
        shapes = fit_cache.ranking(previous, settings)
    return PriorRelease(data, shapes, size_ratio, settings.effort_curve, start)


@lru_cache(maxsize=32)
def histories(of: PriorRelease, settings: Settings, with_prior: bool) -> dict[str, Settling]:
    fits = {
        period: of.with_shape(of.data.up_to(period), of.shape)
        for period in settling.checkpoints(of.fit)
    }
    spread = partial(
        intervals.uncertainty,
        level=settings.level,
        overdispersion=settings.overdispersion,
        prior_uncertainty=with_prior,
    )
    return {
        WITH: settling.follow_found_and_left(fits, spread),
        ALONE: fit_cache.history(of.alone, settings),
    }


@lru_cache(maxsize=32)
def hindsight(of: PriorRelease, settings: Settings, with_prior: bool) -> list[Hindsight]:
    spread = partial(fit_cache.spread, settings=settings, with_prior=with_prior)
    return prior.hindsight(of.data, of.refit, spread)

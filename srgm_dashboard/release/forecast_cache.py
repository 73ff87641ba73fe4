"""The forecast and the verdict of a release. Every cache is bounded and shared by all users."""

from functools import lru_cache

import srgm_core as srgm
from srgm_core import FailureData, Forecast
from srgm_core import release as decision
from srgm_core.release import Assessment, Change, Target, TrackRecord
from srgm_dashboard.release import fit_cache
from srgm_dashboard.release.value import Release


def forecast(release: Release, future_effort: float | None = None) -> Forecast:
    return _forecast(release.data, release.prior, future_effort)


def assessment(release: Release) -> Assessment:
    return _assessment(release.data, release.prior, release.target, release.settings.overdispersion)


def change(release: Release) -> Change | None:
    """What the latest period changed; None while there is only one."""
    data = release.data
    if data.periods < 2:
        return None
    before = _assessment(
        data.up_to(data.periods - 1), release.prior, release.target, release.settings.overdispersion
    )
    return decision.change_between(before, assessment(release))


def track_record(release: Release) -> TrackRecord:
    """About twenty times the work of a forecast, so ask for it last."""
    return _track_record(release.data, release.prior)


# A forecast takes about 1.5 MB, and an assessment keeps its forecast alive.
@lru_cache(maxsize=32)
def _forecast(data: FailureData, prior: FailureData | None, effort: float | None) -> Forecast:
    return srgm.forecast(data, prior, future_effort=effort)


@lru_cache(maxsize=32)
def _assessment(
    data: FailureData, prior: FailureData | None, target: Target, overdispersion: bool
) -> Assessment:
    return decision.assess(
        _forecast(data, prior, None), target, fit_cache.trend(data, overdispersion)
    )


_track_record = lru_cache(maxsize=128)(decision.track_record)

"""The forecast and the verdict of a release. Every cache is bounded and shared by all users."""

from functools import lru_cache

import srgm_core as srgm
from srgm_core import FailureData, Forecast
from srgm_core import release as decision
from srgm_core.data.units import time_ratio
from srgm_core.release import Assessment, Change, Target, TrackRecord
from srgm_core.release.record import on_the_same_day
from srgm_core.trend import Trend
from srgm_core.working_calendar import Calendar
from srgm_dashboard.release import effort_plan
from srgm_dashboard.release.value import Release

Effort = float | tuple[float | None, ...] | None


def forecast(release: Release, future_effort: float | None = None) -> Forecast:
    """With the release's own effort plan, unless `future_effort` asks about another pace."""
    data = release.data
    effort = _plan(release, data) if future_effort is None else future_effort
    return _forecast(data, priors(release), effort, release.calendar)


def trend(release: Release) -> Trend:
    return _trend(release.data, release.settings.overdispersion, release.calendar)


def assessment(release: Release) -> Assessment:
    return _assessed(release, release.data, release.target)


def change(release: Release) -> Change | None:
    """What the latest period changed; None while there is only one."""
    data = release.data
    if data.periods < 2:
        return None
    past = data.up_to(data.periods - 1)
    before = _assessed(release, past, on_the_same_day(release.target, data, past))
    return decision.change_between(before, assessment(release))


def track_record(release: Release) -> TrackRecord:
    """About twenty times the work of a forecast, so ask for it last."""
    return _track_record(release.data, priors(release), release.calendar)


def priors(release: Release) -> tuple[FailureData, ...]:
    """The earlier releases, but for those that ended before a late start."""
    return tuple(each for each in release.priors if not ends_too_soon(each, release))


def ends_too_soon(prior: FailureData, release: Release) -> bool:
    skipped = release.data.origin - release.full.origin
    return skipped >= prior.end * time_ratio(prior.unit, release.full.unit)


def _plan(release: Release, data: FailureData) -> Effort:
    return effort_plan.ahead_of(data, release.effort_plan) or None


def _assessed(release: Release, data: FailureData, target: Target) -> Assessment:
    return _assessment(
        _forecast(data, priors(release), _plan(release, data), release.calendar),
        target,
        _trend(data, release.settings.overdispersion, release.calendar),
    )


# A forecast takes about 1.5 MB, and an assessment keeps its forecast alive.
@lru_cache(maxsize=32)
def _forecast(
    data: FailureData, prior: tuple[FailureData, ...], effort: Effort, calendar: Calendar
) -> Forecast:
    return srgm.forecast(data, prior, future_effort=effort, calendar=calendar)


_assessment = lru_cache(maxsize=32)(decision.assess)
_trend = lru_cache(maxsize=128)(srgm.laplace)
_track_record = lru_cache(maxsize=128)(decision.track_record)

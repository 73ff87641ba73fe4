"""The slower answers about a release's open bugs. Every cache is bounded and shared."""

from functools import lru_cache

from srgm_core.data import ALL_SEVERITIES
from srgm_core.release import Remedies, TrackRecord, open_track_records, what_would_it_take
from srgm_dashboard.release import forecast_cache
from srgm_dashboard.release.value import Release


def remedies(release: Release) -> Remedies | None:
    return _remedies(forecast_cache.assessment(release))


def track_record(release: Release, name: str = ALL_SEVERITIES) -> TrackRecord | None:
    """Of a severity, a group or all. About twenty times the work of a forecast, so ask last."""
    priors = forecast_cache.priors(release)
    return _records(release.data, priors, release.calendar, (name,)).get(name)


_remedies = lru_cache(maxsize=8)(what_would_it_take)
_records = lru_cache(maxsize=64)(open_track_records)

"""Replaced by `Assessment.doubts`."""

from srgm_core.release.assessment import Doubt
from srgm_dashboard.release import forecast_cache
from srgm_dashboard.release.value import Release


def decisive(release: Release) -> tuple[Doubt, ...]:
    return forecast_cache.assessment(release).doubts

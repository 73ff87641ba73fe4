"""A release as one immutable value, the edits to it, and its cached results."""

from srgm_dashboard.release.value import (
    METHODS,
    Previous,
    Release,
    Settings,
    Source,
    TrackerQuery,
    Waiver,
)

__all__ = ["METHODS", "Previous", "Release", "Settings", "Source", "TrackerQuery", "Waiver"]

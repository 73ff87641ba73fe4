"""A release as one immutable value, the edits to it, and its cached results."""

from srgm_dashboard.release.value import (
    METHODS,
    NO_DATA,
    Predecessor,
    Previous,
    Release,
    Settings,
    Source,
    TrackerQuery,
    Waiver,
)

__all__ = [
    "METHODS",
    "NO_DATA",
    "Predecessor",
    "Previous",
    "Release",
    "Settings",
    "Source",
    "TrackerQuery",
    "Waiver",
]

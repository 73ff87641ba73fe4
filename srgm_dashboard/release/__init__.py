"""A release as one immutable value, the edits to it, and its cached results.

value.py   `Release` itself: start here. `shipped`, `effort_plan` and `inputs` are parts of it,
           and `rebasing` keeps its dates and rates true when its data is replaced.
edits/     The changes that a user makes to it.
*_cache    Its forecast, verdict and fits. `what_if` tries changes out without making them.
decision   What a meeting saw and decided.
samples    The releases that ship with the dashboard.
"""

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

"""Read a release's issues from a tracker: all of them, or an error that says what to do."""

from srgm_dashboard.trackers.connection import Connection
from srgm_dashboard.trackers.errors import SignInError, TrackerError
from srgm_dashboard.trackers.fetching import TRACKERS, Fetched, Progress, fetch, tracker_of

__all__ = [
    "TRACKERS",
    "Connection",
    "Fetched",
    "Progress",
    "SignInError",
    "TrackerError",
    "fetch",
    "tracker_of",
]

"""Read a release's issues from a tracker: all of them, or an error that says what to do."""

from srgm_dashboard.trackers.connection import Connection
from srgm_dashboard.trackers.errors import SignInError, TrackerError
from srgm_dashboard.trackers.fetching import TRACKERS, Fetched, fetch, tracker_of
from srgm_dashboard.trackers.progress import Progress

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

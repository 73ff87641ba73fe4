"""What each tracker's module declares."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from srgm_dashboard.trackers.client import Client, Service
from srgm_dashboard.trackers.rows import Page


@dataclass(frozen=True, kw_only=True)
class Tracker(Service):
    read: Callable[[Client, str, bool], Iterator[Page]]
    """Checks the query, then the sign-in, then yields every page; with titles, if asked."""
    example_query: str
    query_help: str
    hides_issues: bool = True
    """Whether a caller without a token may get a part of the issues, and no error."""

"""A whole read of a query, as a table with one row for each issue."""

import math
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta

import pandas as pd

from srgm_dashboard.trackers import azure, github, gitlab, jira, paging, redmine
from srgm_dashboard.trackers.client import Client, Tracker
from srgm_dashboard.trackers.connection import Connection
from srgm_dashboard.trackers.errors import IncompleteError, TrackerError
from srgm_dashboard.trackers.rows import Issue, Page

TRACKERS = {
    "jira": jira.TRACKER,
    "github": github.TRACKER,
    "gitlab": gitlab.TRACKER,
    "azure": azure.TRACKER,
    "redmine": redmine.TRACKER,
}
FETCHED = "Fetched at"
"""The column that the reader takes as the end of observation."""
MOST_PAGES = 5_000
_TIMES = ("Created", "Resolved", "Closed")
_SHORTEST_TOKEN = 12
_CLOCKS_APART = timedelta(days=1)


@dataclass(frozen=True)
class Progress:
    """How far a fetch has come."""

    read: int = 0
    total: int | None = None
    """None where the tracker does not say."""
    waiting: float = 0.0
    """Seconds until the next request."""

    @property
    def share(self) -> float:
        return min(1.0, self.read / self.total) if self.total else 0.0

    def __str__(self) -> str:
        of = f" of {self.total:,}" if self.total else ""
        done = f"Issues read: {self.read:,}{of}" if self.read else "Asking the tracker"
        return f"{done}. It is busy; waiting {math.ceil(self.waiting)} s" if self.waiting else done


@dataclass(frozen=True)
class Fetched:
    table: pd.DataFrame = field(repr=False)
    at: datetime
    """In the time zone in which the tracker writes its dates, so that their days agree."""

    def __str__(self) -> str:
        size = len(self.table)
        return f"{size:,} issue{'' if size == 1 else 's'}, as of {self.at:%d %b %Y, %H:%M %Z}"


def tracker_of(kind: str) -> Tracker:
    if kind not in TRACKERS:
        raise TrackerError(f'There is no tracker "{kind}". Use one of: {", ".join(TRACKERS)}.')
    return TRACKERS[kind]


def fetch(
    connection: Connection,
    query: str,
    report: Callable[[Progress], None] = lambda _: None,
    titles: bool = False,
) -> Fetched:
    tracker, latest = tracker_of(connection.kind), Progress()
    secret = connection.token.rpartition(":")[2]
    if len(secret) >= _SHORTEST_TOKEN and secret in connection.url + query:
        raise TrackerError("The token is in the address or the query, which are saved. Remove it.")

    def advance(progress: Progress) -> None:
        nonlocal latest
        report(latest := progress)

    client = Client(connection, tracker, lambda left: report(replace(latest, waiting=left)))
    with closing(client):
        report(latest)
        try:
            try:
                issues = _whole(tracker.read(client, query.strip(), titles), advance)
            except IncompleteError:
                issues = _whole(tracker.read(client, query.strip(), titles), advance)
            return _dated(issues, titles)
        except (AttributeError, LookupError, TypeError, ValueError):
            raise TrackerError(
                f"{connection.url} did not answer as {tracker.title} does. Check the kind of "
                f"tracker, and that the address looks like {tracker.example_url}."
            ) from None


def _whole(pages: Iterable[Page], report: Callable[[Progress], None]) -> list[Issue]:
    issues: dict[str, Issue] = {}
    total = None
    for number, page in enumerate(pages, 1):
        if page.total is not None:
            # An issue that leaves the list moves a later one onto a page that was already read.
            if page.total < (total or 0):
                raise IncompleteError(f"its list shrank from {total:,} to {page.total:,} issues")
            total = page.total
        issues.update((issue["Key"], issue) for issue in page.issues)
        paging.check_size(max(len(issues), total or 0))
        if number > MOST_PAGES:
            raise TrackerError(f"The answer has over {MOST_PAGES:,} pages. Narrow the query.")
        report(Progress(len(issues), total))
    if len(issues) < (total or 0):
        raise IncompleteError(f"it announced {total:,} issues and gave {len(issues):,}")
    if "" in issues:
        raise ValueError("an issue without a key")
    if not issues:
        raise TrackerError(
            "The query finds no issues. Check it, and that the token's account may see them."
        )
    return list(issues.values())


def _dated(issues: list[Issue], titles: bool) -> Fetched:
    newest = max(_time(issue["Created"]) for issue in issues)
    # The tracker's clock may be a little ahead of ours. A date far ahead is the reader's to judge.
    now = datetime.now(newest.tzinfo)
    at = (newest if now < newest < now + _CLOCKS_APART else now).replace(microsecond=0)
    table = pd.DataFrame(issues, dtype=object)
    table = table if titles else table.drop(columns=["Title", "Assignee"])
    for header in table.columns.intersection(_TIMES):
        table[header] = [cell and _time(cell).isoformat("T", "seconds") for cell in table[header]]
    table[FETCHED] = at.isoformat()
    return Fetched(table, at)


def _time(text: str) -> datetime:
    time = datetime.fromisoformat(text)
    return time.replace(tzinfo=time.tzinfo or UTC)

"""What the trackers share of paging."""

from collections.abc import Callable, Iterator
from typing import Any

from srgm_core.reading.limits import MAX_ISSUES
from srgm_dashboard.trackers.client import Answer, Client
from srgm_dashboard.trackers.errors import IncompleteError, TrackerError
from srgm_dashboard.trackers.rows import Page

LOST_LINK = "it has a next page but no Link header, which a proxy may have dropped"


def by_link(client: Client, first: Answer) -> Iterator[Answer]:
    answer, followed = first, set()
    yield answer
    while link := answer.next_link:
        if link in followed:
            raise IncompleteError("it leads back to an earlier page")
        followed.add(link)
        answer = client.follow(link)
        yield answer


def by_offset(page_at: Callable[[int], Page]) -> Iterator[Page]:
    """It advances by the rows received, since servers cut the page size without a word."""
    offset = 0
    while True:
        page = page_at(offset)
        yield page
        offset += len(page.issues)
        if not page.issues or offset >= (page.total or 0):
            return


def listed(items: Any) -> list[dict[str, Any]]:
    """An object or null in place of the list must not pass for an empty page."""
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise TypeError("not a list of objects")
    return items


def check_size(issues: int) -> None:
    if issues > MAX_ISSUES:
        raise TrackerError(
            f"The query finds over {MAX_ISSUES:,} issues. Narrow it to one release, or to bugs."
        )

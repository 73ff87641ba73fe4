"""GitLab.com and self-managed GitLab."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote, unquote

from srgm_dashboard.trackers import paging, queries
from srgm_dashboard.trackers.client import Client, Tracker
from srgm_dashboard.trackers.errors import IncompleteError, TrackerError
from srgm_dashboard.trackers.rows import Issue, Page, text

MOVED = "Moved to another project"
_API = "/api/v4"
_FILTERS = ("labels", "not[labels]", "milestone", "issue_type", "created_after")
_EVERY_ISSUE = {
    "state": "all",
    "scope": "all",
    "order_by": "created_at",
    "sort": "asc",
    "per_page": 100,
}


def _read(client: Client, query: str, _titles: bool) -> Iterator[Page]:
    path, _, rest = query.partition("?")
    path = unquote(path).strip("/")
    if not re.fullmatch(r"\w[\w.+-]*(/\.?\w[\w.+-]*)*", path, re.ASCII):
        raise TrackerError("Give the query as the project's path, such as acme/shop?labels=bug.")
    parameters = queries.filters(rest, _FILTERS) | _EVERY_ISSUE
    api = "" if client.connection.url.endswith(_API) else _API
    if client.connection.token:
        client.get(f"{api}/user")
    first = client.get(f"{api}/projects/{quote(path, safe='')}/issues", parameters)
    for answer in paging.by_link(client, first):
        if answer.headers.get("x-next-page") and not answer.next_link:
            raise IncompleteError(paging.LOST_LINK)
        total = answer.headers.get("x-total")
        items = paging.listed(answer.body)
        yield Page([_issue(item) for item in items], int(total) if total else None)


def _issue(item: dict[str, Any]) -> Issue:
    duplicate = text(item, "_links", "closed_as_duplicate_of") and item["state"] == "closed"
    # Moving closes the original. Only an administrator can look up its copy, which may be open.
    moved = item.get("moved_to_id") and item["state"] == "closed"
    return {
        "Key": text(item, "iid"),
        "Type": text(item, "issue_type"),
        "Labels": text(item, "labels"),
        "Status": MOVED if moved else text(item, "state"),
        "Reason": "Duplicate" if duplicate else "",
        "Milestone": text(item, "milestone", "title"),
        "Created": text(item, "created_at"),
        "Closed": text(item, "closed_at"),
        "URL": text(item, "web_url"),
        "Title": text(item, "title"),
        "Assignee": text(item, "assignees", "name"),
    }


TRACKER = Tracker(
    "GitLab",
    lambda token: {"PRIVATE-TOKEN": token} if token else {},
    read=_read,
    example_url="https://gitlab.com",
    example_query="acme/shop?labels=bug",
    query_help="The project's path; after a ?, filters such as labels and milestone.",
    token_help="an access token with the scope read_api",
)

"""GitHub and GitHub Enterprise Server."""

import re
from collections.abc import Iterator
from typing import Any

from srgm_dashboard.trackers import paging, queries
from srgm_dashboard.trackers.client import Client, Tracker
from srgm_dashboard.trackers.errors import IncompleteError, TrackerError
from srgm_dashboard.trackers.rows import Issue, Page, text

_FILTERS = ("labels", "milestone", "type")
_EVERY_ISSUE = {"state": "all", "sort": "created", "direction": "asc", "per_page": 100}


def _headers(token: str) -> dict[str, str]:
    signed = {"Authorization": f"Bearer {token}"} if token else {}
    return {"Accept": "application/vnd.github+json", **signed}


def _read(client: Client, query: str, _titles: bool) -> Iterator[Page]:
    repository, _, rest = query.partition("?")
    if not re.fullmatch(r"[\w-]+/(?!\.\.?$)[\w.-]+", repository, re.ASCII):
        raise TrackerError("Give the query as owner/repo, such as acme/shop?labels=bug.")
    filters = queries.filters(rest, _FILTERS)
    if client.connection.token:
        _check_sign_in(client)
    path, parameters = f"/repos/{repository}/issues", filters | _EVERY_ISSUE
    first = client.get(path, parameters)
    # There is no total by which to tell a last page that is full from one that lost its link.
    is_full = len(first.body) == parameters["per_page"]
    if is_full and not first.next_link and client.get(path, parameters | {"page": 2}).body:
        raise IncompleteError(paging.LOST_LINK)
    for answer in paging.by_link(client, first):
        items = paging.listed(answer.body)
        yield Page([_issue(item) for item in items if item.get("pull_request") is None])


def _check_sign_in(client: Client) -> None:
    try:
        client.get("/user")
    except TrackerError as error:
        # The token of an app or a workflow is good, but has no user. A bad one gives 401.
        if error.status not in (403, 404):
            raise


def _issue(item: dict[str, Any]) -> Issue:
    return {
        "Key": text(item, "number"),
        "Type": text(item, "type", "name"),
        "Labels": text(item, "labels", "name"),
        "Status": text(item, "state"),
        "Reason": text(item, "state_reason").replace("_", " "),
        "Milestone": text(item, "milestone", "title"),
        "Created": text(item, "created_at"),
        "Closed": text(item, "closed_at"),
        "URL": text(item, "html_url"),
        "Title": text(item, "title"),
        "Assignee": text(item, "assignees", "login"),
    }


TRACKER = Tracker(
    "GitHub",
    _headers,
    read=_read,
    example_url="https://api.github.com",
    example_query="acme/shop?labels=bug",
    query_help="The repository as owner/repo; after a ?, any of labels, type and milestone.",
    token_help="a token that may read the repository's issues",
    hides_issues=False,
)

"""Redmine."""

import re
from collections.abc import Iterator
from typing import Any

from srgm_dashboard.trackers import paging, queries
from srgm_dashboard.trackers.client import Client, Tracker
from srgm_dashboard.trackers.errors import TrackerError
from srgm_dashboard.trackers.rows import Issue, Page, text

_BY_NUMBER = ("tracker_id", "fixed_version_id", "category_id", "priority_id", "subproject_id")
_FILTERS = ("project_id", *_BY_NUMBER, "created_on", "cf_N", "query_id")
_EVERY_ISSUE = {"status_id": "*", "sort": "id", "limit": 100}


def _read(client: Client, query: str, _titles: bool) -> Iterator[Page]:
    parameters = _filters(query) | _EVERY_ISSUE
    if client.connection.token:
        _check_sign_in(client)

    def page_at(offset: int) -> Page:
        body = client.get("/issues.json", parameters | {"offset": offset}).body
        issues = [_issue(item, client.connection.url) for item in paging.listed(body["issues"])]
        return Page(issues, int(body["total_count"]))

    yield from paging.by_offset(page_at)


def _filters(query: str) -> dict[str, str]:
    if named := re.fullmatch(r"([\w-]+)(?:\?(.*))?", query):
        query = f"project_id={named[1]}&{named[2] or ''}"
    filters = queries.filters(query.removeprefix("?"), _FILTERS)
    if not {"project_id", "query_id"} & set(filters):
        raise TrackerError("Name the project in the query, as in shop?tracker_id=1.")
    if "query_id" in filters and set(filters) - {"project_id", "query_id"}:
        raise TrackerError("Redmine ignores filters beside query_id. Put them in the saved query.")
    for name in _BY_NUMBER:
        if not re.fullmatch(r"!?(\*|\d+(\|\d+)*)", filters.get(name, "*")):
            raise TrackerError(f"Give {name} as a number, or as several: {name}=1|2.")
    return filters


def _check_sign_in(client: Client) -> None:
    """With a wrong key, or with the API off, the list of issues is that of a stranger."""
    try:
        client.get("/users/current.json")
    except TrackerError as error:
        if error.status != 403:
            raise
        raise TrackerError(
            "Redmine refused access (403), as it does when its API is off. Have an administrator "
            "turn on Enable REST web service, under Administration, Settings, API."
        ) from None


def _issue(item: dict[str, Any], site: str) -> Issue:
    custom = {text(field, "name").lower(): field for field in item.get("custom_fields", [])}
    # Before 5.0, Redmine does not say which of its states are closed.
    category = {True: "Done", False: "To Do"}.get(item["status"].get("is_closed"), "")
    return {
        "Key": text(item, "id"),
        "Type": text(item, "tracker", "name"),
        "Status": text(item, "status", "name"),
        "Status category": category,
        "Severity": text(custom, "severity", "value"),
        "Priority": text(item, "priority", "name"),
        "Components": text(item, "category", "name"),
        "Target version": text(item, "fixed_version", "name"),
        "Created": text(item, "created_on"),
        "Closed": text(item, "closed_on"),
        "URL": f"{site}/issues/{int(item['id'])}",
        "Title": text(item, "subject"),
        "Assignee": text(item, "assigned_to", "name"),
    }


TRACKER = Tracker(
    "Redmine",
    lambda token: {"X-Redmine-API-Key": token} if token else {},
    read=_read,
    example_url="https://redmine.example.com",
    example_query="shop?tracker_id=1",
    query_help="The project's identifier; after a ?, filters such as tracker_id or query_id.",
    token_help="the API access key from My account",
)

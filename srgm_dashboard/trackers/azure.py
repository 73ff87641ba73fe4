"""Azure DevOps Services and Server. A query gives ids, and their fields come in batches."""

import re
from collections.abc import Iterator
from functools import cache, partial
from typing import Any
from urllib.parse import quote, unquote

from srgm_dashboard.trackers import paging, queries
from srgm_dashboard.trackers.client import Client, Tracker, basic_auth
from srgm_dashboard.trackers.errors import IncompleteError, TrackerError
from srgm_dashboard.trackers.rows import Issue, Page, text

_COLUMNS = {
    "Type": "System.WorkItemType",
    "Labels": "System.Tags",
    "Status": "System.State",
    "Reason": "System.Reason",
    "Resolved reason": "Microsoft.VSTS.Common.ResolvedReason",
    "Severity": "Microsoft.VSTS.Common.Severity",
    "Priority": "Microsoft.VSTS.Common.Priority",
    "Components": "System.AreaPath",
    "Found in": "Microsoft.VSTS.Build.FoundIn",
    "Created": "System.CreatedDate",
    "Resolved": "Microsoft.VSTS.Common.ResolvedDate",
    "Closed": "Microsoft.VSTS.Common.ClosedDate",
}
_PRIVATE = {"Title": "System.Title", "Assignee": "System.AssignedTo"}
_PROJECT = "System.TeamProject"
_OWN_PROJECT = f"[{_PROJECT}] = @project"
_CATEGORIES = {
    "Proposed": "To Do",
    "InProgress": "In Progress",
    "Resolved": "Resolved",
    "Completed": "Done",
    "Removed": "Removed",
}
_VERSION, _OLD_VERSION = {"api-version": "7.1"}, {"api-version": "5.0"}
# A query of over 20,000 items is refused.
IDS_AT_ONCE, _BATCH = 10_000, 200
# A backslash is no escape here: it parts the steps of an area path.
_STRINGS = r"'[^']*'|\"[^\"]*\""
_QUOTED = rf"{_STRINGS}|\[[^]]*\]"


def _headers(token: str) -> dict[str, str]:
    signed = {"Authorization": basic_auth(f":{token}")} if token else {}
    return {"X-TFS-FedAuthRedirect": "Suppress", **signed}


def _read(client: Client, query: str, titles: bool) -> Iterator[Page]:
    condition = _condition(query)
    version, fields = _sign_in(client)
    fields += _PRIVATE.values() if titles else []
    ids, categories = _ids(client, version, condition), cache(partial(_categories, client, version))
    # Another project's process may give the same state another meaning.
    others_too = not condition.endswith(_OWN_PROJECT)
    fields += [_PROJECT] if others_too else []
    own = unquote(client.connection.url.rpartition("/")[2]).casefold()

    def row(item: dict[str, Any]) -> Issue:
        issue = _issue(item, client.connection.url)
        is_own = not others_too or text(item, "fields", _PROJECT).casefold() == own
        by_state = categories(issue["Type"]) if is_own else {}
        return {**issue, "Status category": by_state.get(issue["Status"].casefold(), "")}

    for start in range(0, len(ids), _BATCH):
        wanted = {"ids": ids[start : start + _BATCH], "fields": fields}
        body = client.search("/_apis/wit/workitemsbatch", version, wanted).body
        yield Page([row(item) for item in paging.listed(body["value"])], len(ids))


def _condition(query: str) -> str:
    """The condition, whether it stands in a whole WIQL query or alone."""
    if queries.split_at(query, "asof|workitemlinks", _QUOTED)[1] is not None:
        raise TrackerError("Give a flat list of today's work items: no links, and no ASOF.")
    condition = queries.split_at(query, r"order\s+by", _QUOTED)[0]
    if re.match(r"(select|where)\b", condition, re.IGNORECASE):
        condition = queries.split_at(condition, "where", _QUOTED)[1] or ""
    elif not re.search(r"[=<>\[]|\s(in|under|contains)\b", condition, re.IGNORECASE):
        raise TrackerError(f"Give the query in WIQL, such as {TRACKER.example_query}.")
    parts = [f"({condition})"] if condition else []
    # The project in the address does not limit a query, which runs over the whole organisation.
    if queries.split_at(condition, r"team\s?project", _STRINGS)[1] is None:
        parts.append(_OWN_PROJECT)
    return " AND ".join(parts)


def _sign_in(client: Client) -> tuple[dict[str, str], list[str]]:
    """The version that the server speaks, and those of the fields that its process has."""
    version, wanted = _VERSION, list(_COLUMNS.values())
    try:
        body = client.get("/_apis/wit/fields", version).body
    except TrackerError as error:
        if error.status == 404:
            return version, wanted  # The query's own error then says what is missing.
        if error.status != 400:
            raise
        version = _OLD_VERSION
        body = client.get("/_apis/wit/fields", version).body
    known = {field["referenceName"] for field in paging.listed(body["value"])}
    return version, [name for name in wanted if name in known or name.startswith("System.")]


def _ids(client: Client, version: dict[str, str], condition: str) -> list[int]:
    ids: list[int] = []
    while True:
        last = ids[-1] if ids else 0
        wiql = (
            f"SELECT [System.Id] FROM WorkItems WHERE {condition} AND [System.Id] > {last} "
            "ORDER BY [System.Id] ASC"
        )
        answer = client.search("/_apis/wit/wiql", version | {"$top": IDS_AT_ONCE}, {"query": wiql})
        given = {int(item["id"]) for item in paging.listed(answer.body["workItems"])}
        later = sorted(number for number in given if number > last)
        if not later:
            if len(given) >= IDS_AT_ONCE:
                raise IncompleteError("it repeats its first work items")
            return ids
        ids += later
        paging.check_size(len(ids))


def _categories(client: Client, version: dict[str, str], kind: str) -> dict[str, str]:
    """The category of each state of a type of work item, which says whether work is done."""
    path = f"/_apis/wit/workitemtypes/{quote(kind, safe='')}/states"
    try:
        body = client.get(path, version).body
    except TrackerError as error:
        if error.status != 400:
            raise
        body = client.get(path, {"api-version": f"{version['api-version']}-preview.1"}).body
    states = paging.listed(body["value"])
    return {text(s, "name").casefold(): _CATEGORIES.get(text(s, "category"), "") for s in states}


def _issue(item: dict[str, Any], project: str) -> Issue:
    fields = item["fields"]
    return {
        "Key": text(item, "id"),
        **{head: text(fields, name) for head, name in _COLUMNS.items()},
        "URL": f"{project}/_workitems/edit/{int(item['id'])}",
        "Title": text(fields, _PRIVATE["Title"]),
        "Assignee": text(fields, _PRIVATE["Assignee"], "displayName"),
    }


TRACKER = Tracker(
    "Azure DevOps",
    _headers,
    read=_read,
    example_url="https://dev.azure.com/acme/Shop",
    example_query="[System.WorkItemType] = 'Bug'",
    query_help="A WIQL query, or only what follows its WHERE. Include the closed bugs.",
    token_help="a personal access token with the scope Work Items (Read)",
)

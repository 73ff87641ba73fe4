"""Jira Cloud and Jira Data Center, which share their fields but not their search."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from srgm_dashboard.trackers import paging, queries
from srgm_dashboard.trackers.client import Client, Tracker, basic_auth
from srgm_dashboard.trackers.errors import IncompleteError, TrackerError
from srgm_dashboard.trackers.rows import Issue, Page, text

_COLUMNS = {
    "Type": ("issuetype", "name"),
    "Labels": ("labels",),
    "Status": ("status", "name"),
    "Resolution": ("resolution", "name"),
    "Priority": ("priority", "name"),
    "Components": ("components", "name"),
    "Affects versions": ("versions", "name"),
    "Fix versions": ("fixVersions", "name"),
    "Created": ("created",),
    "Resolved": ("resolutiondate",),
}
_PRIVATE = {"Title": ("summary",), "Assignee": ("assignee", "displayName")}
# By their keys, since the names are in the account's language.
_CATEGORIES = {"new": "To Do", "indeterminate": "In Progress", "done": "Done"}
# Pages of 1,000 can outlast a proxy's patience.
_PAGE = 100


def _headers(token: str) -> dict[str, str]:
    if not token:
        return {}
    return {"Authorization": basic_auth(token) if ":" in token else f"Bearer {token}"}


def _read(client: Client, query: str, titles: bool) -> Iterator[Page]:
    condition, _ = queries.split_at(query, r"order\s+by")
    if not condition:
        raise TrackerError("Give the query in JQL, such as project = SHOP AND type = Bug.")
    is_cloud = "accountId" in _myself(client) if client.connection.token else False
    severity, site = _severity_fields(client), _site(client)
    columns = _COLUMNS | _PRIVATE if titles else _COLUMNS
    parameters = {
        # New issues then join at the end, and move no others to another page.
        "jql": f"{condition} ORDER BY created ASC, key ASC",
        "fields": ",".join([*(path[0] for path in columns.values()), *severity]),
        "maxResults": _PAGE,
    }

    def page_at(offset: int) -> Page:
        body = _get(client, "/rest/api/2/search", parameters | {"startAt": offset})
        return Page(_issues(body, severity, site), int(body["total"]))

    if not is_cloud:
        try:
            yield from paging.by_offset(page_at)
            return
        except TrackerError as error:
            # Cloud has removed this search, which is how it is known without a sign-in.
            if error.status != 410:
                raise
    _validate(client, condition)
    for body in _cloud_pages(client, parameters):
        yield Page(_issues(body, severity, site))


def _validate(client: Client, condition: str) -> None:
    """Cloud answers a clause with an unknown value with fewer issues or none, and no error."""
    answer = client.search(
        "/rest/api/3/jql/parse", {"validation": "strict"}, {"queries": [condition]}
    )
    (parsed,) = paging.listed(answer.body["queries"])
    if said := client.quote(text(parsed, "errors")).rstrip("."):
        raise TrackerError(f"Jira refused the query ({said}). Correct or narrow it.")


def _site(client: Client) -> str:
    """Where people open an issue. A token with scopes is used at another address."""
    if "/ex/jira/" in client.connection.url:
        return text(_get(client, "/rest/api/3/serverInfo"), "baseUrl").rstrip("/")
    return client.connection.url


def _cloud_pages(client: Client, parameters: dict[str, Any]) -> Iterator[dict[str, Any]]:
    used: set[str] = set()
    while True:
        body = _get(client, "/rest/api/3/search/jql", parameters)
        yield body
        token = body.get("nextPageToken")
        if body.get("isLast", not token):
            return
        if not token or token in used:
            raise IncompleteError("it has more pages, but no way to the next")
        used.add(token)
        parameters = parameters | {"nextPageToken": token}


def _myself(client: Client) -> Any:
    """A search with an expired token gives 200, and only what strangers may see."""
    try:
        return _get(client, "/rest/api/2/myself")
    except TrackerError as error:
        if error.status not in (404, 410):
            raise
    return _get(client, "/rest/api/3/myself")


def _severity_fields(client: Client) -> list[str]:
    """Jira has no such field of its own, and each project may have added one."""
    try:
        fields = paging.listed(_get(client, "/rest/api/2/field"))
    except TrackerError as error:
        if error.status != 404:
            raise
        return []
    names = ("name", "untranslatedName")
    return sorted(f["id"] for f in fields if any(text(f, n).lower() == "severity" for n in names))


def _get(client: Client, path: str, parameters: dict[str, Any] | None = None) -> Any:
    answer = client.get(path, parameters)
    reason = answer.headers.get("x-seraph-loginreason", "")
    anonymous = answer.headers.get("x-ausername") == "anonymous"
    if client.connection.token and (anonymous or "FAILED" in reason or "DENIED" in reason):
        raise client.refused_sign_in()
    return answer.body


def _issues(body: dict[str, Any], severity: list[str], site: str) -> list[Issue]:
    return [
        _issue(item["key"], item["fields"], severity, site)
        for item in paging.listed(body["issues"])
    ]


def _issue(key: str, fields: dict[str, Any], severity: list[str], site: str) -> Issue:
    levels = (text(fields, name, "value") for name in severity)
    return {
        "Key": text(key),
        **{header: text(fields, *path) for header, path in (_COLUMNS | _PRIVATE).items()},
        "Status category": _CATEGORIES.get(text(fields, "status", "statusCategory", "key"), ""),
        "Severity": next(filter(None, levels), ""),
        "URL": f"{site}/browse/{quote(text(key), safe='')}",
    }


TRACKER = Tracker(
    "Jira",
    _headers,
    read=_read,
    example_url="https://acme.atlassian.net",
    example_query="project = SHOP AND type = Bug AND affectedVersion = 4.2",
    query_help="In JQL, as in Jira's own search. Include the closed bugs.",
    token_help="email:API-token for Jira Cloud, or a personal access token for Data Center",
)

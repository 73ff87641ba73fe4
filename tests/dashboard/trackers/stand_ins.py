"""Trackers on loopback that keep their vendors' documented paging, defaults and failures."""

import base64
import json
import random
import re
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, timezone
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

from srgm_dashboard.trackers import Connection

TOKEN = "token-for-this-test-only"
PRIVATE = {"title": "A private title", "person": "someone@example.com"}
SIGN_IN_PAGE = b"<html><body>Sign in</body></html>"
BROKEN_OFF = object()


@dataclass(frozen=True)
class Item:
    number: int
    created: datetime
    closed: datetime | None = None
    severity: str = "Major"
    is_bug: bool = True
    duplicate: bool = False

    @property
    def counts(self):
        return self.is_bug and not self.duplicate


def simulated(size=230):
    """Twelve weeks of issues that fall off, and then three weeks with none."""
    draw = random.Random(1)
    start = datetime.now(UTC).replace(hour=12, minute=0, second=0, microsecond=0) - timedelta(105)
    days = sorted(int(84 * draw.random() ** 1.6) for _ in range(size))
    return [
        Item(
            number,
            start + timedelta(day, minutes=7 * number % 180),
            start + timedelta(day + draw.randrange(15)) if number % 4 else None,
            draw.choice(["Critical", "Major", "Minor"]),
            is_bug=number % 10 != 3,
            duplicate=number % 20 == 7,
        )
        for number, day in enumerate(days, 1)
    ]


class Request(NamedTuple):
    method: str
    target: str
    path: str
    query: dict
    headers: dict
    body: dict | None


class Reply(NamedTuple):
    body: object
    status: int = 200
    headers: dict = {}  # noqa: RUF012 - never changed


@dataclass
class StandIn:
    """`interfere` may give a reply in the place of the tracker's own."""

    items: list = field(default_factory=simulated)
    requests: list = field(default_factory=list)
    interfere: object = None
    origin: str = ""
    kind, root, query, token = "", "", "", TOKEN

    @property
    def url(self):
        return self.origin + self.root

    @property
    def connection(self):
        return Connection(self.kind, self.url, self.token)

    def reply(self, request):
        self.requests.append(request)
        return (self.interfere and self.interfere(request)) or self.answer(request)

    def answer(self, request):
        return Reply({"message": "Not Found"}, 404)

    def at(self, number, *replies):
        """Give these replies in turn, from the request with this number on."""
        waiting = list(replies)
        self.interfere = lambda _: len(self.requests) >= number and waiting and waiting.pop(0)


def _basic(credentials):
    return f"Basic {base64.b64encode(credentials.encode()).decode()}"


def _utc(time, fraction=""):
    return time and f"{time:%Y-%m-%dT%H:%M:%S}{fraction}Z"


class JiraDataCenter(StandIn):
    kind, root, query = "jira", "/jira", "project = SHOP ORDER BY updated DESC"
    zone, page = timezone(timedelta(hours=8)), 70
    authorization, myself = f"Bearer {TOKEN}", (("name", PRIVATE["person"]),)

    def answer(self, request):
        given, path = request.headers.get("authorization"), request.path.removeprefix(self.root)
        known = given == self.authorization
        failed = {"X-Seraph-LoginReason": "AUTHENTICATED_FAILED"} if given and not known else {}
        if path == "/rest/api/2/myself":
            return Reply(dict(self.myself)) if known else Reply(b"Unauthorized", 401, failed)
        if path == "/rest/api/2/field":
            return Reply(
                [{"id": "summary", "name": "Summary"}, {"id": "customfield_7", "name": "Severity"}]
            )
        if "SHOP" not in request.query.get("jql", "SHOP"):
            return Reply({"errorMessages": ["The value does not exist for 'project'."]}, 400)
        return self.search(path, request.query, self.items if known else self.items[:5])._replace(
            headers=failed
        )

    def search(self, path, query, items):
        if path != "/rest/api/2/search":
            return Reply(SIGN_IN_PAGE, 404)
        start = int(query.get("startAt", 0))
        rows = [self.issue(item, query) for item in items[start : start + self.page]]
        return Reply({"startAt": start, "total": len(items), "issues": rows})

    def issue(self, item, query):
        def time(value):
            return value and f"{value.astimezone(self.zone):%Y-%m-%dT%H:%M:%S.000%z}"

        # The state's name and its category's are in the account's language.
        state = ("Abgenommen", "done") if item.closed else ("Beim Kunden", "indeterminate")
        fields = {
            "summary": PRIVATE["title"],
            "assignee": {"displayName": PRIVATE["person"]},
            "issuetype": {"name": "Bug" if item.is_bug else "Story"},
            "labels": [],
            "status": {"name": state[0], "statusCategory": {"key": state[1], "name": "?"}},
            "resolution": item.closed and {"name": "Duplicate" if item.duplicate else "Fixed"},
            "priority": {"name": "Medium"},
            "customfield_7": {"value": item.severity, "id": "1"},
            "components": [{"name": "Cart"}, {"name": "Tills"}][: item.number % 3],
            "versions": [{"name": "4.2"}],
            "fixVersions": [],
            "created": time(item.created),
            "resolutiondate": time(item.closed),
        }
        asked = query.get("fields", "").split(",")
        chosen = {name: value for name, value in fields.items() if name in asked}
        return {"id": str(item.number), "key": f"SHOP-{item.number}", "fields": chosen}


class JiraCloud(JiraDataCenter):
    root, token = "", f"tester@example.com:{TOKEN}"
    authorization, myself = _basic(token), (("accountId", "5b10"),)

    def answer(self, request):
        if request.path != "/rest/api/3/jql/parse":
            return super().answer(request)
        (query,) = request.body["queries"]
        wrong = "SHOP" not in query or "Stoppper" in query
        strict = request.query.get("validation") == "strict"
        errors = {"errors": ["The value does not exist for 'project'."]} if wrong and strict else {}
        return Reply({"queries": [{"query": query, **errors}]})

    def search(self, path, query, items):
        if path != "/rest/api/3/search/jql":
            return Reply({"errorMessages": ["The requested API has been removed."]}, 410)
        start = int(query.get("nextPageToken", "at0")[2:])
        end = start + self.page
        more = {"nextPageToken": f"at{end}"} if end < len(items) else {}
        rows = [self.issue(item, query) for item in items[start:end]]
        return Reply({"issues": rows, "isLast": not more, **more})


def _labels(item):
    return ["bug" if item.is_bug else "enhancement", f"severity: {item.severity}"]


class GitHub(StandIn):
    kind, root, query = "github", "/api/v3", "acme/shop"

    def answer(self, request):
        path, query = request.path.removeprefix(self.root), request.query
        if request.headers.get("authorization") not in (None, f"Bearer {TOKEN}"):
            return Reply({"message": "Bad credentials"}, 401)
        if path == "/user":
            return Reply({"login": PRIVATE["person"]})
        if path == "/repos/acme/old-name/issues":
            moved = f"{self.url}/repositories/9/issues?{urlencode(query)}"
            return Reply({"message": "Moved Permanently"}, 301, {"Location": moved})
        if path not in ("/repos/acme/shop/issues", "/repositories/9/issues"):
            return super().answer(request)
        page = int(query.get("page", 1))
        if page > 2:
            return Reply({"message": "Pagination with the page parameter is not supported"}, 422)
        rows = [row for item in self.items for row in self.rows(item)]
        rows = [row for row in rows if query.get("state", "open") in ("all", row["state"])]
        start = int(query.get("after", 100 * (page - 1)))
        end = start + min(100, int(query.get("per_page", 30)))
        link = f'<{self.url}/repositories/9/issues?{urlencode(query | {"after": end})}>; rel="next"'
        return Reply(rows[start:end], 200, {"Link": link} if end < len(rows) else {})

    def rows(self, item):
        issue = {
            "number": item.number,
            "title": PRIVATE["title"],
            "assignees": [{"login": PRIVATE["person"]}],
            "html_url": f"{self.origin}/acme/shop/issues/{item.number}",
            "labels": [{"name": name} for name in _labels(item)],
            "type": None,
            "state": "closed" if item.closed else "open",
            "state_reason": item.closed and ("duplicate" if item.duplicate else "completed"),
            "milestone": {"title": "4.2", "creator": {"login": PRIVATE["person"]}},
            "created_at": _utc(item.created),
            "closed_at": _utc(item.closed),
        }
        fix = issue | {"number": 100_000 + item.number, "pull_request": {"url": "..."}}
        return [issue, fix] if item.number % 5 == 0 else [issue]


class GitLab(StandIn):
    kind, query, says_total = "gitlab", "acme/web/shop", True
    moved = ()

    def answer(self, request):
        token, query = request.headers.get("private-token"), request.query
        if token != TOKEN and (token or request.path == "/api/v4/user"):
            return Reply({"message": "401 Unauthorized"}, 401)
        if request.path == "/api/v4/user":
            return Reply({"username": PRIVATE["person"]})
        if request.path != "/api/v4/projects/acme%2Fweb%2Fshop/issues" or not token:
            return Reply({"message": "404 Project Not Found"}, 404)
        page, size = int(query.get("page", 1)), min(100, int(query.get("per_page", 20)))
        headers = {"X-Total": len(self.items)} if self.says_total else {}
        if page * size < len(self.items):
            following = f"{self.url}{request.path}?{urlencode(query | {'page': page + 1})}"
            headers |= {"Link": f'<{following}>; rel="next"', "X-Next-Page": page + 1}
        items = self.items[(page - 1) * size : page * size]
        return Reply([self.issue(item) for item in items], 200, headers)

    def issue(self, item):
        return {
            "id": 5000 + item.number,
            "iid": item.number,
            "title": PRIVATE["title"],
            "assignees": [{"name": PRIVATE["person"]}],
            "web_url": f"{self.origin}/acme/web/shop/-/issues/{item.number}",
            "issue_type": "issue",
            "severity": "UNKNOWN",
            "labels": _labels(item),
            "state": "closed" if item.closed else "opened",
            "milestone": None,
            "moved_to_id": 9000 if item.number in self.moved else None,
            "created_at": _utc(item.created, ".081"),
            "closed_at": _utc(item.closed, ".081"),
            "_links": {"closed_as_duplicate_of": "..." if item.duplicate else None},
        }


class Azure(StandIn):
    """Its process has no day resolved. A second project shares its organisation."""

    kind, root, query = "azure", "/acme/My%20Shop", "[System.AreaPath] UNDER 'My Shop'"
    newest_version, most_ids, strangers = 7.1, 20_000, (900_001, 900_002)
    states = ("Active", "Closed")

    def answer(self, request):
        path = request.path.removeprefix(f"{self.root}/_apis/wit/")
        if request.headers.get("authorization") != _basic(f":{TOKEN}"):
            return Reply(SIGN_IN_PAGE, 203)
        version, _, preview = request.query["api-version"].partition("-")
        if path.endswith("/states") and self.newest_version < 7 and not preview:
            return Reply({"typeKey": "VssInvalidPreviewVersionException"}, 400)
        if float(version) > self.newest_version:
            return Reply({"typeKey": "VssVersionOutOfRangeException", "message": "Too new"}, 400)
        known = self.fields(self.items[0])
        if path == "fields":
            return Reply({"value": [{"referenceName": name} for name in known]})
        if path in ("workitemtypes/Bug/states", "workitemtypes/Task/states"):
            states = zip(self.states, ("InProgress", "Completed"), strict=True)
            return Reply({"value": [{"name": name, "category": kind} for name, kind in states]})
        if (request.method, path) == ("POST", "wiql"):
            return self.ids(request.body["query"], int(request.query.get("$top", 10**9)))
        if (request.method, path) != ("POST", "workitemsbatch"):
            return super().answer(request)
        ids, asked = set(request.body["ids"]), request.body["fields"]
        if len(ids) > 200 or set(asked) - set(known):
            return Reply({"message": "VS403474 or TF51535"}, 400)
        rows = [
            {
                "id": i.number,
                "fields": {k: v for k, v in self.fields(i).items() if v and k in asked},
            }
            for i in self.items
            if i.number in ids
        ]
        return Reply({"count": len(rows), "value": rows})

    def ids(self, wiql, top):
        after = re.search(r"\[System.Id] > (\d+)", wiql)
        ids = [item.number for item in self.items]
        ids += [] if "TeamProject" in wiql else self.strangers
        ids = [number for number in ids if number > (int(after[1]) if after else 0)][:top]
        if len(ids) > self.most_ids:
            return Reply({"message": "VS402337: The number of work items exceeds the limit"}, 400)
        return Reply({"queryType": "flat", "workItems": [{"id": number} for number in ids]})

    def fields(self, item):
        return {
            "System.Title": PRIVATE["title"],
            "System.AssignedTo": {"displayName": PRIVATE["person"]},
            "System.TeamProject": "My Shop" if item.number % 2 else "Other",
            "System.WorkItemType": "Bug" if item.is_bug else "Task",
            "System.Tags": None,
            "System.State": self.states[bool(item.closed)],
            "System.Reason": "Verified" if item.closed else "Approved",
            "System.AreaPath": "My Shop\\Cart",
            "System.CreatedDate": _utc(item.created, ".5"),
            "Microsoft.VSTS.Common.ResolvedReason": "Duplicate" if item.duplicate else None,
            "Microsoft.VSTS.Common.Severity": item.severity,
            "Microsoft.VSTS.Common.Priority": 2,
            "Microsoft.VSTS.Common.ClosedDate": _utc(item.closed, ".1234567"),
        }


EVERY = (JiraCloud, JiraDataCenter, GitHub, GitLab, Azure)


@contextmanager
def serving(stand_in, tls=None):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            sent, parts = self.rfile.read(int(self.headers["content-length"] or 0)), self.path
            url, headers = urlsplit(parts), {k.lower(): v for k, v in self.headers.items()}
            query, body = dict(parse_qsl(url.query)), json.loads(sent) if sent else None
            reply = stand_in.reply(Request(self.command, parts, url.path, query, headers, body))
            cut = reply.body is BROKEN_OFF
            content = b"[" if cut else reply.body
            content = content if isinstance(content, bytes) else json.dumps(content).encode()
            self.send_response_only(reply.status)
            for name, value in {"Content-Length": len(content) + cut, **reply.headers}.items():
                self.send_header(name, str(value))
            with suppress(ConnectionError):
                self.end_headers()
                self.wfile.write(content)

        do_POST = do_CONNECT = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        stand_in.origin = f"http{'s' if tls else ''}://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.005], daemon=True).start()
        try:
            yield stand_in
        finally:
            server.shutdown()

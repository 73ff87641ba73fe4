"""Each tracker's paging, fields and traps."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone

import pytest

import srgm_core as srgm
from srgm_core.data.bugs import STILL_OPEN
from srgm_core.reading import interpret
from srgm_dashboard.present import spreadsheet
from srgm_dashboard.trackers import Connection, SignInError, TrackerError, azure, fetch, paging
from tests.dashboard.trackers import stand_ins
from tests.dashboard.trackers.stand_ins import PRIVATE, Item, Reply


def fetched(tracker, query=None, **changes):
    return fetch(replace(tracker.connection, **changes), query or tracker.query)


def test_every_issue_is_read_and_counted_up_to_the_day_of_the_fetch(tracker):
    result = fetched(tracker)
    content = spreadsheet.csv_bytes(result.table)
    reading = interpret(content, "")
    data, bugs = reading.data, [item for item in tracker.items if item.counts]
    assert len(result.table) == len(tracker.items)
    weeks = Counter((bug.created.date() - data.start_date).days // 7 for bug in bugs)
    assert data.counts.tolist() == [weeks[week] for week in range(data.periods)]
    assert data.counts[-3:].tolist() == [0, 0, 0]
    assert data.dates[-1] == result.at.date()
    assert abs(datetime.now(UTC) - result.at) < timedelta(hours=1)
    assert {name: own.sum() for name, own in data.severities.items()} == Counter(
        bug.severity for bug in bugs
    )
    closings = [day for day in data.bugs.closed.tolist() if day <= result.at.toordinal()]
    assert sorted(closings) == sorted(bug.closed.toordinal() for bug in bugs if bug.closed)
    assert not reading.questions
    assert not reading.warnings
    assert not [word for word in (*PRIVATE.values(), stand_ins.TOKEN) if word.encode() in content]


def test_each_issue_has_its_link_and_only_on_request_its_title_and_owner(tracker):
    table = fetch(tracker.connection, tracker.query, titles=True).table
    assert (set(table["Title"]), set(table["Assignee"])) == (
        {PRIVATE["title"]},
        {PRIVATE["person"]},
    )
    for key, link in zip(table["Key"], table["URL"], strict=True):
        assert link.startswith(f"{tracker.origin}/")
        assert link.endswith(f"/{key}")


def test_jira_cloud_checks_a_query_that_would_only_find_less(serve):
    jira = serve(stand_ins.JiraCloud)
    with pytest.raises(TrackerError, match=r"refused the query .*does not exist"):
        fetched(jira, "project = SHOP AND priority in (Minor, Stoppper)")
    assert not [request for request in jira.requests if "search" in request.path]


def test_azure_goes_by_a_states_category_and_only_in_its_own_project(serve):
    server = serve(stand_ins.Azure)
    server.states = ("Done", "Im Feld")
    bugs = interpret(spreadsheet.csv_bytes(fetched(server).table), "").data.bugs
    still_open = {key for key, day in zip(bugs.keys, bugs.closed, strict=True) if day == STILL_OPEN}
    assert still_open == {str(bug.number) for bug in server.items if bug.counts and not bug.closed}
    table = fetched(server, "[System.TeamProject] IN ('My Shop', 'Other')").table
    assert [bool(each) for each in table["Status category"]] == [True, False] * 115


def test_a_moved_gitlab_issue_is_not_taken_for_closed(serve):
    gitlab = serve(stand_ins.GitLab)
    gitlab.items = [replace(item, severity="Minor") for item in gitlab.items]
    gitlab.items[0] = replace(gitlab.items[0], severity="Critical")

    def judged():
        data = interpret(spreadsheet.csv_bytes(fetched(gitlab).table), "").data
        return srgm.assess(srgm.forecast(data), srgm.Target(max_open={"Critical": 0}))

    assert judged().outcome == "met"
    gitlab.moved = (1,)
    assert (judged().outcome, [bug.key for bug in judged().blocking]) == ("confirm_first", ["1"])


def test_the_token_is_in_no_address_and_no_log(tracker, caplog):
    caplog.set_level("DEBUG")
    fetched(tracker)
    assert "HTTP Request" in caplog.text
    targets = [request.target for request in tracker.requests]
    assert stand_ins.TOKEN not in caplog.text + str(targets) + repr(tracker.connection)


def test_a_bad_token_is_found_before_any_issue_is_asked_for(tracker):
    with pytest.raises(SignInError, match=r"did not accept the token.* Give "):
        fetched(tracker, token=tracker.token + "-expired")
    assert len(tracker.requests) == 1


def test_a_failure_on_the_last_page_gives_nothing(tracker):
    fetched(tracker)
    last = len(tracker.requests)
    for reply in (
        Reply({"message": "Gone"}, 404),
        Reply(stand_ins.SIGN_IN_PAGE),
        Reply({"unexpected": True}),
        Reply({"issues": None, "value": None, "total": 230}),
        Reply(b"", 204),
    ):
        tracker.requests.clear()
        tracker.at(last, reply)
        with pytest.raises(TrackerError):
            fetched(tracker)


def test_progress_rises_to_the_number_of_issues(tracker):
    seen = []
    fetch(tracker.connection, tracker.query, seen.append)
    counts = [progress.read for progress in seen]
    assert counts == sorted(set(counts))
    assert (counts[0], counts[-1]) == (0, 230)
    assert len(counts) > 2


def test_a_query_that_finds_nothing_or_too_much_is_an_error(github, monkeypatch):
    monkeypatch.setattr(paging, "MAX_ISSUES", 100)
    with pytest.raises(TrackerError, match="over 100 issues"):
        fetched(github)
    github.items = []
    with pytest.raises(TrackerError, match="finds no issues"):
        fetched(github)


@pytest.mark.parametrize("kind", [stand_ins.JiraDataCenter, stand_ins.GitLab])
def test_an_issue_that_leaves_the_list_meanwhile_hides_no_other(serve, kind):
    tracker = serve(kind)

    def delete_the_first(request):
        later = request.query.get("startAt", "0") != "0" or "page" in request.query
        if later and len(tracker.items) == 230:
            del tracker.items[0]

    tracker.interfere = delete_the_first
    keys = [int(key.removeprefix("SHOP-")) for key in fetched(tracker).table["Key"]]
    assert keys == list(range(2, 231))


def test_fewer_issues_than_announced_is_an_error(serve):
    jira = serve(stand_ins.JiraDataCenter)
    empty = Reply({"total": 230, "issues": []})
    jira.interfere = lambda request: request.query.get("startAt") == "140" and empty
    with pytest.raises(TrackerError, match="announced 230 issues and gave 140"):
        fetched(jira)


def test_jira_token_that_expires_between_pages(serve):
    jira = serve(stand_ins.JiraCloud)
    failed = {"X-Seraph-LoginReason": "AUTHENTICATED_FAILED"}
    jira.at(5, Reply({"issues": [], "isLast": True}, 200, failed))
    with pytest.raises(SignInError):
        fetched(jira)


@pytest.mark.parametrize("more", [{"nextPageToken": "at70"}, {"isLast": False}])
def test_jira_cloud_without_a_way_to_its_next_page(serve, more):
    jira = serve(stand_ins.JiraCloud)
    jira.interfere = lambda r: "nextPageToken" in r.query and Reply({"issues": [], **more})
    with pytest.raises(TrackerError, match="incomplete"):
        fetched(jira)


@pytest.mark.parametrize("kind", [stand_ins.JiraCloud, stand_ins.JiraDataCenter])
def test_jira_is_asked_for_the_fields_in_use_in_a_stable_order(serve, kind):
    jira = serve(kind)
    assert (
        len(fetched(jira, 'project = SHOP AND text ~ "order by" order by rank', token="").table)
        == 5
    )
    asked = jira.requests[-1].query
    assert asked["jql"] == 'project = SHOP AND text ~ "order by" ORDER BY created ASC, key ASC'
    assert not {"summary", "description", "reporter", "assignee"} & set(asked["fields"].split(","))
    with pytest.raises(TrackerError, match="does not exist for 'project'"):
        fetched(jira, "project = SHIP")


@pytest.mark.parametrize("hours", [-12, 14])
def test_days_are_those_of_the_trackers_time_zone(serve, hours):
    jira = serve(stand_ins.JiraDataCenter)
    jira.zone = timezone(timedelta(hours=hours))
    ahead = datetime.now(UTC) + timedelta(hours=1)
    jira.items.append(Item(231, ahead))
    data = interpret(spreadsheet.csv_bytes(fetched(jira).table), "").data
    assert data.dates[-1] == ahead.astimezone(jira.zone).date()
    assert data.counts[-1] == 1


def test_github_follows_a_renamed_repository_with_a_workflows_token(github):
    github.at(1, Reply({"message": "Resource not accessible by integration"}, 403))
    assert len(fetched(github, "acme/old-name?labels=bug,needs triage").table) == 230
    assert github.requests[-1].query["labels"] == "bug,needs triage"


def test_github_with_a_full_page_and_no_link(github):
    github.interfere = lambda request: github.answer(request)._replace(headers={})
    with pytest.raises(TrackerError, match="Link header"):
        fetched(github)
    github.items = [item for item in github.items if item.number % 5][:100]
    assert len(fetched(github).table) == 100


def test_gitlab_without_a_total_and_without_its_links(serve):
    gitlab = serve(stand_ins.GitLab)
    gitlab.says_total = False
    assert len(fetched(gitlab, url=f"{gitlab.url}/api/v4").table) == 230
    gitlab.interfere = lambda r: r.query and gitlab.answer(r)._replace(headers={"X-Next-Page": 2})
    with pytest.raises(TrackerError, match="Link header"):
        fetched(gitlab)


def test_azure_reads_past_its_limit_on_an_older_server(serve, monkeypatch):
    server = serve(stand_ins.Azure)
    server.most_ids, server.newest_version = 100, 6.0
    monkeypatch.setattr(azure, "IDS_AT_ONCE", 100)
    assert len(fetched(server).table) == 230


@pytest.mark.parametrize(
    ("query", "condition"),
    [
        ("[A] = 1 OR [B] = 2", "([A] = 1 OR [B] = 2) AND [System.TeamProject] = @project"),
        ("SELECT [System.Id] FROM WorkItems", "[System.TeamProject] = @project"),
        (
            "select [Where] from workitems\nwhere [System.TeamProject] = 'Order by\\' order by [A]",
            "([System.TeamProject] = 'Order by\\')",
        ),
        ("[A] = 'team project'", "([A] = 'team project') AND [System.TeamProject] = @project"),
    ],
)
def test_azure_keeps_the_users_condition_within_the_project(serve, query, condition):
    server = serve(stand_ins.Azure)
    fetched(server, query)
    assert f" WHERE {condition} AND [System.Id] > 0 ORDER" in server.requests[1].body["query"]


@pytest.mark.parametrize(
    ("kind", "query", "words"),
    [
        ("github", "shop", "owner/repo"),
        ("github", "acme/..", "owner/repo"),
        ("github", "acme/shop/../../user", "owner/repo"),
        ("github", "acme/shop?state=open", "Open and closed"),
        ("github", "acme/shop?label=bug", "filter label is not known"),
        ("github", "acme/shop?labels=a&labels=b", "once"),
        ("gitlab", "acme/../user", "project's path"),
        ("gitlab", "acme/shop?private_token=other-secret", "private_token is not known"),
        ("jira", " ORDER BY created", "in JQL"),
        ("jira", f"text ~ {stand_ins.TOKEN}", "token is in the address or the query"),
        ("azure", "Shop", "in WIQL"),
        ("azure", "SELECT [A] FROM WorkItems WHERE [A] = 1 ASOF '2020-01-01'", "no ASOF"),
        ("redmine", "tracker_id=1", "Name the project"),
        ("redmine", "shop?tracker_id=Bug", "as a number"),
        ("redmine", "shop?status_id=open", "Open and closed"),
        ("redmine", "shop?query_id=3&tracker_id=1", "ignores filters beside query_id"),
        ("bugzilla", "shop", "There is no tracker"),
    ],
)
def test_a_bad_query_is_refused_before_any_request(serve, kind, query, words):
    server = serve(stand_ins.StandIn)
    with pytest.raises(TrackerError, match=words) as caught:
        fetch(Connection(kind, server.url, stand_ins.TOKEN), query)
    assert not server.requests
    assert "secret" not in str(caught.value)
    assert stand_ins.TOKEN not in str(caught.value)

"""Tying a release to a query and refreshing it, on one's own computer and on a team server."""

from dataclasses import replace
from datetime import UTC, datetime

import pytest

from srgm_core.reading import ReadOptions, interpret
from srgm_dashboard.release import Release, TrackerQuery
from srgm_dashboard.report import as_json
from srgm_dashboard.report.contents import Report
from srgm_dashboard.server import hosts, settings
from srgm_dashboard.store import Store, transfer
from srgm_dashboard.trackers import handover, tokens
from srgm_dashboard.web import sign_in
from tests.dashboard.trackers import stand_ins
from tests.dashboard.trackers.stand_ins import TOKEN, Item, Reply

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def own_computer(monkeypatch):
    monkeypatch.setattr(hosts, "is_team_server", lambda: False)
    monkeypatch.setattr(settings, "trackers", dict)


@pytest.fixture
def team_server(own_computer, github, monkeypatch):
    entry = {"kind": "github", "url": github.url, "token": TOKEN}
    monkeypatch.setattr(hosts, "is_team_server", lambda: True)
    monkeypatch.setattr(settings, "trackers", lambda: {"Ours": entry})


def tie(tracker):
    return TrackerQuery(tracker.kind, tracker.url, tracker.query)


def bugs(tracker):
    return sum(item.counts for item in tracker.items)


def uploaded(tracker, tied=True, **options):
    """A release from an older export of the same issues, with headers of its own."""
    rows = [
        f"{i.number};{i.created:%d.%m.%Y};{i.severity}" for i in tracker.items[:150] if i.counts
    ]
    content = "\n".join(["ID;Opened;Severity", *rows]).encode()
    release = Release.of(interpret(content, "Shop 4.2.csv", ReadOptions(**options)))
    return replace(release, tracker=tie(tracker) if tied else None)


def fill(page, tracker, title="GitHub", token=TOKEN):
    page.enter("selectbox", "Tracker", title)
    for label, value in (("Address", tracker.url), ("Query", tracker.query), ("Token", token)):
        page.widget("text_input", label).set_value(value)
    return page


def test_a_new_release_from_a_tracker_and_a_refresh(dashboard, github, system_keyring):
    page = fill(dashboard("data"), github)
    assert not github.requests
    page.click("Fetch the issues")
    assert (page.release.name, page.release.tracker) == ("shop", tie(github))
    assert page.release.full.total == bugs(github)
    assert list(system_keyring.kept.values()) == [TOKEN]

    github.items.append(Item(231, datetime.now(UTC)))
    github.requests.clear()
    assert page.go("meeting").text
    assert not github.requests
    page.click("Refresh from GitHub")
    assert page.release.full.total == bugs(github)

    store = Store()
    (entry,) = store.entries()
    assert store.load(entry.id).release.tracker == tie(github)
    written = [path.read_bytes() for path in store.path.parent.iterdir() if path.is_file()]
    written += [transfer.exported(store, [entry.id]).content, as_json.write(Report(page.release))]
    assert not any(TOKEN.encode() in content for content in written)


def test_a_failed_or_shorter_read_changes_nothing(dashboard, github):
    page = fill(dashboard("data"), github).click("Fetch the issues").go("meeting")
    before = page.release.full.counts.tolist()
    github.requests.clear()
    github.at(3, Reply({"message": "Bad <b>credentials</b>"}, 401))
    assert "Bad <b>credentials</b>" in page.click("Refresh from GitHub").text
    assert "Your data is as it was" in page.text
    del github.items[20:30]
    assert "did not accept" not in page.click("Refresh from GitHub").text
    assert page.release.full.counts.tolist() == before
    assert page.click("Use this").release.full.total == bugs(github)


def test_an_uploaded_release_keeps_its_filters_when_it_is_tied(dashboard, serve):
    jira = serve(stand_ins.JiraCloud)
    options = {"time_column": "Opened", "date_order": "day_first", "severities": ("Major",)}
    page = fill(dashboard("data", uploaded(jira, False, **options)), jira, "Jira")
    page.widget("text_input", "Email").set_value("tester@example.com")
    page.click("Fetch for this release")
    if page.release.tracker is None:
        page.click("Use this")
    assert (page.release.name, page.release.tracker) == ("Shop 4.2", tie(jira))
    assert page.release.full.total == sum(i.counts and i.severity == "Major" for i in jira.items)
    assert page.click("Untie").release.tracker is None
    page.widget("text_input", "Address").set_value(jira.url)
    page.click("Forget the token")
    assert tokens.recall("jira", jira.url) is None


def test_a_refused_token_is_not_kept(dashboard, github, system_keyring):
    page = fill(dashboard("data"), github, token="mistyped").click("Fetch the issues")
    assert "did not accept the token" in page.text
    assert not system_keyring.kept


def test_an_imported_address_is_not_called_until_the_user_gives_it(dashboard, github, serve):
    tokens.remember(github.connection)
    other = serve(stand_ins.GitHub)
    page = dashboard("meeting", uploaded(other)).click("Refresh from GitHub")
    assert f"No token is kept here for {other.url}" in page.text
    page.click("Tracker settings").go("data")
    assert page.widget("text_input", "Address").value == other.url
    page.click("Fetch for this release")
    assert not other.requests
    page.widget("checkbox", "It is public").check()
    page.click("Fetch for this release")
    assert other.requests
    assert TOKEN not in str(other.requests)


def test_a_team_server_calls_only_its_own_connections(
    dashboard, github, serve, team_server, system_keyring
):
    other = serve(stand_ins.GitHub)
    tokens.remember(other.connection)
    page = dashboard("meeting", uploaded(other)).click("Refresh from GitHub")
    assert "This server has no connection" in page.text
    page.go("data")
    assert page.widget("selectbox", "Tracker").options == [f"Ours ({github.url})"]
    assert not {"Address", "Token"} & {field.label for field in page.app.text_input}
    page.click("Fetch as a new release")
    assert (page.release.tracker, page.release.full.total) == (tie(github), bugs(github))
    assert not other.requests
    assert len(system_keyring.kept) == 1


def test_a_viewer_does_not_refresh(dashboard, github, team_server, monkeypatch):
    page = dashboard("meeting", uploaded(github))
    monkeypatch.setattr(sign_in, "may_edit", lambda: False)
    page.click("Refresh from GitHub")
    assert not any("Refresh" in button.label for button in page.app.button)
    assert "A viewer cannot fetch" in page.go("data").text
    assert not github.requests


@pytest.mark.parametrize(
    "broken", [TrackerQuery("trac", "x y", "[a](b)"), TrackerQuery("github", "http://[", "")]
)
def test_a_damaged_tie_is_an_error_in_words(dashboard, github, broken):
    page = dashboard("meeting", replace(uploaded(github), tracker=broken)).click("Refresh from")
    assert "Your data is as it was" in page.text
    assert page.go("data").click("Untie").release.tracker is None


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("acme/shop.js?labels=bug", "shop.js"),
        ('type = Bug AND project = "Web Shop"', "Web Shop"),
        ("project_id=shop&tracker_id=1", "shop"),
        ("[System.WorkItemType] = 'Bug'", "My Shop"),
    ],
)
def test_a_new_release_is_named_after_its_project(query, name):
    tied = TrackerQuery("", "https://tracker.test/acme/My%20Shop", query)
    assert handover.file_name(tied) == f"{name}.csv"


def test_a_refresh_with_nothing_new_leaves_the_undo(dashboard, github):
    page = fill(dashboard("data"), github).click("Fetch the issues")
    before = page.release.full.total
    github.items.append(Item(231, datetime.now(UTC)))
    page.click("Refresh from GitHub").click("Refresh from GitHub")
    assert "Nothing is new." in [toast.value for toast in page.app.toast]
    assert page.click("Undo").release.full.total == before


def test_a_refresh_keeps_the_end_of_testing(dashboard, github):
    page = fill(dashboard("data"), github).click("Fetch the issues")
    end = page.release.full.dates[-3]
    page.enter("date_input", "Tested until", end).click("Refresh from GitHub")
    assert (page.release.source.options.tested_until, page.release.full.dates[-1]) == (end, end)
    assert "Use this file" not in [button.label for button in page.app.button]


def test_a_waiting_fetch_outlasts_a_filter_and_takes_it_on(dashboard, serve):
    jira = serve(stand_ins.JiraCloud)
    page = fill(dashboard("data"), jira, "Jira")
    page.widget("text_input", "Email").set_value("tester@example.com")
    page.click("Fetch the issues")
    del jira.items[20:40]
    page.click("Refresh from Jira").view("Scope").enter("multiselect", "Severities", ["Major"])
    majors = sum(item.counts and item.severity == "Major" for item in jira.items)
    assert page.release.full.total > majors
    assert page.click("Use this file").release.full.total == majors

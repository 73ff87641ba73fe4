"""Against a real Redmine: Debian's package, with a database of its own."""

import json
import os
import re
import shutil
import subprocess
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import httpx
import pytest

import srgm_core as srgm
from srgm_core.data.bugs import STILL_OPEN
from srgm_dashboard.present import spreadsheet
from srgm_dashboard.trackers import Connection, SignInError, TrackerError, fetch
from tests.dashboard.trackers.stand_ins import PRIVATE, simulated

pytestmark = pytest.mark.slow

HOME = Path("/usr/share/redmine")
ITEMS = simulated()
REOPENED, RESOLVED = 1, 4
"""One keeps its closing date. The other is in a state that Redmine counts as open."""


@dataclass
class Redmine:
    process: subprocess.Popen
    connection: Connection
    saved_query: int

    def fetch(self, query="shop", **changes):
        return fetch(replace(self.connection, **changes), query)

    def turn_api(self, on):
        print(int(on), file=self.process.stdin, flush=True)
        assert self.process.stdout.readline() == "done\n"


def state(item):
    usual = "Rejected" if item.duplicate else "Closed" if item.closed else "New"
    return {REOPENED: "Feedback", RESOLVED: "Resolved"}.get(item.number, usual)


def prepare(folder):
    for name in ("config", "log", "tmp", "files", "public"):
        (folder / name).mkdir()
    database = {"adapter": "sqlite3", "database": str(folder / "redmine.sqlite")}
    (folder / "config/database.yml").write_text(json.dumps({"production": database}))
    (folder / "config/secret_key.txt").write_text("for this test alone " * 3)
    rows = [
        {
            "id": item.number,
            "title": PRIVATE["title"],
            "private": item.number % 2 == 0,
            "type": "Bug" if item.is_bug else "Feature",
            "state": state(item),
            "severity": item.severity,
            "created": item.created,
            "closed": item.closed,
        }
        for item in ITEMS
    ]
    (folder / "items.json").write_text(json.dumps(rows, default=str))


@pytest.fixture(scope="module")
def redmine(tmp_path_factory):
    # Its Gemfile learns from this file that SQLite is in use.
    if not (shutil.which("ruby") and os.access(HOME / "config/database.yml", os.R_OK)):
        why = "Debian's redmine and redmine-sqlite are absent, or /etc/redmine is not readable"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(why)
    folder = tmp_path_factory.mktemp("redmine")
    prepare(folder)
    # Debian keeps all that an instance writes in instances/NAME.
    instance = "../" * 8 + str(folder).lstrip("/")
    with subprocess.Popen(
        ["ruby", Path(__file__).with_name("redmine.rb")],
        cwd=HOME,
        env={**os.environ, "RAILS_ENV": "production", "REDMINE_INSTANCE": instance, "TZ": "UTC"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            started = next((line for line in process.stdout if line.startswith("{")), None)
            assert started, "Redmine did not start"
            port, key, query = json.loads(started).values()
            yield Redmine(process, Connection("redmine", f"http://127.0.0.1:{port}", key), query)
        finally:
            process.kill()


def own_export(redmine):
    """As a user gets it: signed in, from the list of issues, with all columns."""
    with httpx.Client(base_url=redmine.connection.url, timeout=120) as browser:
        form = re.search(r'name="csrf-token" content="([^"]+)"', browser.get("/login").text)
        sign_in = {"username": "admin", "password": "admin", "authenticity_token": form[1]}
        assert browser.post("/login", data=sign_in).is_redirect
        choices = {"set_filter": 1, "status_id": "*", "c[]": "all_inline", "encoding": "UTF-8"}
        return browser.get("/projects/shop/issues.csv", params=choices).raise_for_status().content


def listed(data):
    bugs = data.bugs
    columns = bugs.keys, bugs.found, bugs.closed, bugs.severities, bugs.components
    return sorted(zip(*columns, strict=True))


def open_keys(data):
    return {key for key, _, closed, *_ in listed(data) if closed == STILL_OPEN}


def test_every_page_is_read_and_agrees_with_redmines_own_export(redmine):
    fetched = redmine.fetch()
    content = spreadsheet.csv_bytes(fetched.table)
    assert fetched.table["Key"].tolist() == [str(item.number) for item in ITEMS]
    assert PRIVATE["title"].encode() not in content
    assert b"Admin" not in content
    data, bugs = srgm.read(content), [item for item in ITEMS if item.counts]
    assert {name: own.sum() for name, own in data.severities.items()} == Counter(
        bug.severity for bug in bugs
    )
    still_open = {str(bug.number) for bug in bugs if not bug.closed}
    assert open_keys(data) == still_open | {str(REOPENED)}

    export = own_export(redmine)
    exported = srgm.read(export, tested_until=fetched.at.date())
    assert (exported.dates, exported.counts.tolist()) == (data.dates, data.counts.tolist())
    # The export does not say which states are closed, so their names decide.
    assert open_keys(data) - open_keys(exported) == {str(RESOLVED)}
    exported = srgm.read(export, tested_until=fetched.at.date(), closed_states=["Closed"])
    assert listed(exported) == listed(data)


def test_filters_and_saved_queries(redmine):
    features = [str(item.number) for item in ITEMS if not item.is_bug]
    for query in ("shop?tracker_id=2", f"project_id=shop&query_id={redmine.saved_query}"):
        assert redmine.fetch(query).table["Key"].tolist() == features
    assert set(redmine.fetch("shop?tracker_id=2&cf_1=Minor").table["Severity"]) == {"Minor"}
    with pytest.raises(TrackerError, match="found nothing there"):
        redmine.fetch("ship")
    with pytest.raises(TrackerError, match="Created is invalid"):
        redmine.fetch("shop?created_on=>=spring")


def test_a_wrong_key_would_get_the_public_issues_alone(redmine):
    wrong = {"X-Redmine-API-Key": "0" * 40}
    answer = httpx.get(
        f"{redmine.connection.url}/issues.json?status_id=*", headers=wrong, timeout=120
    )
    assert answer.json()["total_count"] == len(ITEMS) / 2
    with pytest.raises(SignInError, match="API access key"):
        redmine.fetch(token="0" * 40)


def test_the_api_is_off(redmine):
    redmine.turn_api(False)
    try:
        with pytest.raises(TrackerError, match="Enable REST web service"):
            redmine.fetch()
    finally:
        redmine.turn_api(True)

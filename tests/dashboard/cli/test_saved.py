import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date, timedelta

import pytest
from pptx import Presentation

from srgm_core import FailureData, Target
from srgm_core.reading import ReadOptions, interpret
from srgm_dashboard.present import spreadsheet
from srgm_dashboard.present.history import screen
from srgm_dashboard.present.meeting import verdict
from srgm_dashboard.release import Release, TrackerQuery
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.release.edits import waiving
from srgm_dashboard.store import Store
from srgm_dashboard.trackers import fetch
from tests.dashboard.cli.conftest import WEEKLY
from tests.dashboard.trackers import stand_ins

WAIVED, ODD = ("KET-900", "Open", "Blocker", "Known"), ("KET-901", "Open", "Highest", "Odd")
GATE = ("report", "--saved", "Billing 4.2", "--require-met", "--format", "text")
AS_JSON = ("--format", "json")


@pytest.fixture
def saved(export):
    """Met only by its waiver and its answer, with data that ends a week ago."""
    content = export(WAIVED, ODD, days_ago=7).read_bytes()
    reading = interpret(content, "bugs.csv", ReadOptions(severity_as=["Highest=Minor"]))
    release = replace(
        Release.of(reading), name="4.2", product="Billing", target=Target(max_open={"Blocker": 0})
    )
    return Store().create(waiving.waived(release, "KET-900", "Agreed"))


def total(stored):
    return Store().load(stored.id).release.full.total


def test_it_is_judged_as_the_meeting_judges_it(srgm, saved):
    Store().add_record(
        saved.id, Decision.document("wait", "One more week", screen.of(saved.release))
    )
    status, out, _ = srgm(*GATE, *AS_JSON)
    found = json.loads(out)
    assert (status, found["reason"]) == (0, verdict.of(saved.release).sentence)
    assert [each["note"] for each in found["decisions"]] == ["One more week"]
    assert srgm(*GATE, "--max-age", 2)[0] == 1


def test_newer_data_is_judged_with_the_saved_answers_and_kept_on_request(srgm, saved, export):
    newer, before = export(WAIVED, ODD), total(saved)
    assert (srgm(*GATE, newer, "--max-age", 2)[0], total(saved)) == (0, before)
    assert (srgm(*GATE, newer, "--save", "--link", "https://a.example/{key}")[0], total(saved)) == (
        0,
        before + 2,
    )
    assert Store().load(saved.id).release.link_pattern == ""
    assert "Nothing is new" in srgm(*GATE, newer, "--save")[2]
    assert len(Store().versions(saved.id)) == 2


def test_a_change_that_the_dashboard_would_ask_about_is_judged_but_not_saved(srgm, saved, export):
    changed, before = export(WAIVED, ODD, weeks=(*WEEKLY[:5], 4, *WEEKLY[6:])), total(saved)
    status, out, errors = srgm(*GATE, changed, "--save", *AS_JSON)
    assert (status, json.loads(out)["outcome"], total(saved)) == (2, "met", before)
    assert "was not saved" in errors
    for flags, status, failures in ((["--save"], 2, 1), ([], 0, 0)):
        found, out, _ = srgm(*GATE, changed, *flags, "--format", "junit")
        assert (found, out.count("<failure ")) == (status, failures)


def test_what_is_left_of_a_damaged_release_is_not_passed_as_green(srgm, saved, export):
    with_blocker = export(WAIVED, ODD, ("KET-902", "Open", "Blocker", "New")).read_bytes()
    reading = interpret(with_blocker, "bugs.csv", saved.release.source.options)
    Store().save(saved, saved.release.read_again(reading))
    with closing(sqlite3.connect(Store().path)) as db, db:
        db.execute("UPDATE versions SET data = '' WHERE number = 2")
    status, out, _ = srgm(*GATE, *AS_JSON)
    assert (status, json.loads(out)["objections"][0][:20]) == (1, "Version 2 is damaged")
    assert "Confirm first. What is left" in srgm(*GATE)[2]
    assert "Cannot be read. Version 2 is damaged" in srgm("status")[1]


def test_a_blocker_that_has_vanished_fails_the_gate(srgm, saved, export):
    status, _, errors = srgm(*GATE, export(ODD))
    assert (status, "missing from the newer: KET-900" in errors) == (1, True)
    left_out = ("KET-900", "Duplicate", "Blocker", "Known")
    assert "missing from the" not in srgm(*GATE, export(left_out, ODD))[2]


@pytest.mark.parametrize(
    "flags",
    [["--max-open", "9"], ["--waive", "A=b"], ["--save"], ["--complete"], ["x", "--refresh"]],
)
def test_flags_that_would_drift_from_the_meeting_are_refused(srgm, saved, flags):
    with pytest.raises(SystemExit, match="2"):
        srgm(*GATE, *flags)


def test_a_smoke_run_does_not_take_the_place_of_the_saved_plan(srgm, saved, tmp_path):
    def results(size):
        cases = "".join(f'<testcase classname="a" name="t{n}"/>' for n in range(size))
        (file := tmp_path / "results.xml").write_text(f"<testsuite>{cases}</testsuite>")
        return "--tests", file, "--save"

    assert srgm(*GATE, *results(400))[0] == 0
    status, _, errors = srgm(*GATE, *results(20))
    assert (status, Store().load(saved.id).release.tests.latest.run) == (2, 400)
    assert "--complete yes" in errors
    assert srgm(*GATE, *results(20), "--complete")[0] == 0


def test_an_unknown_name_lists_the_saved_ones(srgm, saved):
    status, _, errors = srgm("report", "--saved", "4.3")
    assert (status, "Billing 4.2" in errors) == (2, True)
    assert "tied to no tracker" in srgm(*GATE, "--refresh")[2]


def test_a_refresh_calls_the_tracker_and_with_a_settings_file_only_its_own(
    srgm, tmp_path, monkeypatch
):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("SRGM_TRACKER_TOKEN", stand_ins.TOKEN)
    with stand_ins.serving(stand_ins.GitHub()) as github:
        content = spreadsheet.csv_bytes(fetch(github.connection, github.query).table)
        tie = TrackerQuery("github", github.url, github.query)
        stored = Store().create(replace(Release.of(interpret(content, "shop.csv")), tracker=tie))
        before = total(stored)
        github.items.append(stand_ins.Item(999, github.items[0].created + timedelta(105, -43200)))
        refresh = ("report", "--saved", "shop", "--refresh", "--save", "--format", "text")
        status, _, errors = srgm(*refresh)
        assert (status, total(stored)) == (0, before + 1), errors
        github.requests.clear()
        (settings := tmp_path / "settings.toml").write_text("[trackers]")
        monkeypatch.setenv("SRGM_SIGN_IN", str(settings))
        assert ("has no connection" in srgm(*refresh)[2], github.requests) == (True, [])


def test_stale_counts_without_dates_are_called_old(srgm):
    Store().create(Release("Typed", FailureData.from_counts(WEEKLY)))
    later = date.today() + timedelta(21)
    assert (
        "The data is 3 weeks old"
        in srgm("report", "--saved", "Typed", "--today", later, "--format", "text")[1]
    )


def test_status_gives_the_meetings_figures_in_every_form(srgm, saved, tmp_path):
    failing = replace(saved.release, name="4.3 | <b>\x1b", waivers=())
    Store().create(failing)
    releases = json.loads(srgm("status", "--format", "json")[1])["releases"]
    assert [(each["outcome"], each["blocking"]) for each in releases] == [
        ("not_met", 1),
        ("met", 0),
    ]
    assert releases[0]["reason"] == verdict.of(failing).sentence
    assert "- 4.3 | <b>: Not met." in srgm("status")[1]
    assert "| Billing | 4.3 \\| \\<b\\> | Not met |" in srgm("status", "--format", "markdown")[1]
    srgm("status", "-o", "all.html")
    assert "4.3 | &lt;b&gt;</td>" in (tmp_path / "all.html").read_text()
    srgm("status", "--format", "pptx")
    assert len(Presentation(tmp_path / "all-releases.pptx").slides) == 1
    assert srgm("status", "--product", "Other")[0] == 2


def test_status_with_nothing_saved(srgm):
    assert srgm("status")[:2] == (0, "No release is saved.\n")
    assert not Store().path.exists()

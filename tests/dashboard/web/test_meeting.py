"""The meeting page's own routine: criteria, one step in, records, costs and the overview."""

import json
from dataclasses import replace

import pytest

from srgm_core import FailureData, Target
from srgm_dashboard.present.meeting import overview
from srgm_dashboard.release import Release, samples
from srgm_dashboard.store import Store, transfer

pytestmark = pytest.mark.slow

TELECOM = replace(samples.load(samples.DEFAULT), sample=None)
JUDGED = replace(TELECOM, target=Target(1, planned_time=36))
BUGS = samples.load(samples.WITH_BUGS)


def labels(app, kind):
    return [item.label for item in getattr(app.app.main, kind)]


def record(app, choice, note=""):
    app.widget("radio", "decided").set_value(choice)
    app.widget("text_area", "Note").set_value(note)
    return app.click("Record")


def test_the_inputs_fold_away_once_the_criteria_are_set(dashboard):
    app = dashboard("meeting", TELECOM).enter("number_input", "Target", 1.0)
    app.enter("number_input", "Planned", 36.0)
    assert labels(app, "number_input") == ["Failures in week 29"]
    app.click("Edit criteria").enter("number_input", "Planned", 40.0)
    assert "by week 40" in app.text
    assert labels(app.click("Done"), "number_input") == ["Failures in week 29"]


def test_open_bugs_show_without_a_limit_and_the_usual_ones_take_one_click(dashboard):
    app = dashboard("meeting", replace(BUGS, target=Target(8)))
    assert "21 Major" in app.text
    assert "Not met" in app.click("Use the usual limits").text
    app.click("Edit criteria").enter("number_input", "Open Majors", 30)
    assert app.release.target.open_limits == {"Critical and worse": 0, "Major": 30}
    assert "Target met" in app.enter("number_input", "Open Critical and worse", 9).text
    assert "Major" not in app.enter("number_input", "Open Majors", None).release.target.open_limits


def test_a_surprising_count_is_used_and_queried_until_confirmed(dashboard):
    app = dashboard("meeting", JUDGED)
    app.widget("number_input", "week 29").set_value(20)
    assert "Is 20 right for week 29?" in app.click("Add").text
    assert app.release.full.total == 254
    assert "Is 20 right" not in app.click("It is right").text


def test_a_record_keeps_the_screen_whatever_changes_later(dashboard, tmp_path):
    app = record(dashboard("meeting", JUDGED), "wait", "=One more week")
    (entry,) = Store().entries()
    (kept,) = Store().records(entry.id)
    shown = kept.document["screen"]["chance_shown"]
    assert f"{shown} chance of reaching" in app.text
    app.click("Edit criteria").enter("number_input", "Target", 2.0)
    assert f"went from {shown} to" in app.text
    assert f"Wait At risk {shown} week 28 (version 1) =One more week" in app.view("Decisions").text

    elsewhere = Store(tmp_path / "other.sqlite")
    transfer.import_file(elsewhere, transfer.export(Store(), [entry.id]))
    assert [each.document for each in elsewhere.records(entry.id)] == [kept.document]


def test_nothing_is_recorded_without_a_decision(dashboard):
    dashboard("meeting", JUDGED).click("Record")
    assert Store().records(Store().entries()[0].id) == []


def test_costs_give_the_cheapest_date_and_are_saved(dashboard):
    app = dashboard("meeting", replace(JUDGED, last=20)).view("Waiting or shipping")
    assert "Give the three costs" in app.text
    for label, price in (("of testing", 10.0), ("fix now", 1.0), ("after release", 5.0)):
        app.enter("number_input", label, price)
    assert "The cheapest release is week" in app.text
    assert "Releasing now is cheapest" in app.enter("number_input", "of testing", 900.0).text
    assert json.loads(dict(app.release.inputs)["cost_testing"]) == 900


def test_the_overview_puts_those_at_risk_first_and_works_each_out_once(dashboard, monkeypatch):
    rising = FailureData.from_counts([1, 2, 4, 5, 8, 12, 15, 22])
    for release in (
        replace(JUDGED, name="Doubtful"),
        Release("Worsening", rising, target=Target(1)),
        replace(TELECOM, name="Unjudged"),
        replace(TELECOM, name="Done", target=Target(9)),
    ):
        Store().create(release)
    app = dashboard("meeting")
    assert labels(app, "button")[1:] == ["Worsening", "Doubtful", "Done", "Unjudged"]
    assert "week 36" in app.text
    monkeypatch.delattr(overview.verdict, "of")
    assert dashboard("meeting").text == app.text

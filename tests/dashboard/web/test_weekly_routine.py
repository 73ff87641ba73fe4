"""Getting data in, week after week, and finding it again."""

import json
from dataclasses import replace
from datetime import date

import pytest

from srgm_core import DataError, FailureData
from srgm_core.reading import interpret
from srgm_dashboard.release import forecast_cache
from srgm_dashboard.release.edits import typed_data
from srgm_dashboard.store import Store, transfer
from srgm_dashboard.web import welcome
from srgm_dashboard.web.data import entry

WEEKS = "Week,Found,Reopened\n1,9,1\n2,14,0\n3,5,2\n"


@pytest.fixture
def app(dashboard):
    return dashboard("data").upload("4.2.csv", WEEKS)


def saved():
    (entry,) = Store().entries()
    return Store().load(entry.id)


def add(app, count):
    app.widget("number_input", "Failures in week").set_value(count)
    return app.click("Add")


def test_a_typed_week_is_saved_and_the_link_reopens_it(app, dashboard):
    add(app, 0)
    again = dashboard("trend", address=saved().id)
    assert (again.release.name, again.release.full.counts.tolist()) == ("4.2", [9, 14, 5, 0])
    assert dashboard("meeting").click("4").release == again.release


def test_a_newer_file_is_read_with_last_times_choices(app):
    app.view("Check").enter("multiselect", "Columns of failures", ["Found", "Reopened"])
    app.view("Add").upload("later.csv", WEEKS + "4,3,1\n")
    assert saved().release.full.counts.tolist() == [10, 14, 7, 4]


def test_changed_weeks_are_shown_first_and_can_be_restored(app):
    app.upload("later.csv", WEEKS.replace("14", "11") + "4,3,1\n")
    assert "Week 2 14 11" in app.text
    assert saved().release.full.total == 28
    assert app.click("Use this file").release.full.counts.tolist() == [9, 11, 5, 3]
    app.view("Manage").click("Restore")
    assert saved().release.full.counts.tolist() == [9, 14, 5]
    assert len(Store().versions(saved().id)) == 3


def test_a_refused_file_leaves_the_data(app):
    assert 'Row 3: "many"' in app.upload("bad.csv", WEEKS.replace("14", "many")).text
    assert app.release.full.total == 28


def test_an_ambiguous_file_is_asked_about(dashboard):
    app = dashboard("meeting").upload("x.csv", "Key,Created\nA-1,03/04/2026\nA-2,04/05/2026")
    assert "Is the release ready?" in app.text
    next(button for button in app.app.button if "sample" not in button.label).click().run()
    assert app.release.full.start_date == date(2026, 3, 30)


def test_an_assumed_reading_is_flagged_in_the_meeting_until_confirmed(dashboard):
    app = dashboard("meeting").upload("x.csv", "Week,Failures\n1,9\n2,23\n3,28\n4,30")
    assert "Are they running totals?" in app.text
    assert app.go("data").click("Running totals").release.full.total == 30
    assert "Confirm" not in app.go("meeting").text


def test_a_range_holds_until_new_data_ends_the_look_back(app):
    app.view("Scope").enter("select_slider", "Analyse", (2, 2))
    assert app.release.data.counts.tolist() == [14]
    assert (saved().release.first, saved().release.last) == (2, None)
    assert add(app.view("Add"), 1).release.data.counts.tolist() == [14, 5, 1]


def test_a_planned_date_is_saved(dashboard):
    app = dashboard("meeting").upload("x.csv", entry.TEMPLATE).enter("number_input", "Target", 1.0)
    app.enter("date_input", "Planned", date(2026, 3, 4))
    assert saved().release.target.planned_time == pytest.approx(8 + 5 / 7)
    again = dashboard("meeting", address=saved().id).click("Edit criteria")
    assert again.app.date_input[0].value == date(2026, 3, 4)


def test_pasted_numbers_and_the_template(dashboard):
    app = dashboard("data")
    app.app.text_area[0].set_value("9 14 5")
    assert app.click("Read this").release.full.counts.tolist() == [9, 14, 5]
    template = interpret(entry.TEMPLATE.encode(), "template.csv").data
    assert (template.counts.tolist(), template.effort.tolist()) == ([12, 9, 0], [35, 40, 38])


def test_another_release_starts_afresh(app):
    app.go("meeting").enter("number_input", "Target", 2.0)
    app.go("data").upload("5.0.csv", "Week,Found\n1,1\n2,7").click("Open it as a new release")
    assert (app.release.name, app.release.target.rate) == ("5.0", None)
    assert len(Store().entries()) == 2


def test_a_saved_release_can_be_the_previous_one(app, dashboard):
    earlier = saved()
    later = dashboard("data").upload("5.0.csv", "Week,Found\n1,4\n2,7").go("prior")
    assert (
        later.enter("selectbox", "A saved release", earlier.id).release.prior
        == earlier.release.full
    )


def test_a_products_releases_are_overlaid(app, dashboard):
    app.view("Manage")
    Store().save(saved(), replace(app.release, product="Billing"))
    later = dashboard("data").upload("5.0.csv", "Week,Found\n1,4\n2,7").view("Manage")
    chart = later.enter("selectbox", "Product", "Billing").app.get("plotly_chart")[-1]
    assert [trace["name"] for trace in json.loads(chart.proto.spec)["data"]] == ["5.0", "4.2"]


def test_rename_export_delete_and_import(app, dashboard):
    app.view("Manage").enter("text_input", "Name of the release", "Spring")
    before, file = saved(), transfer.exported(Store(), [saved().id]).content
    app.click("Yes, delete it")
    assert "names no saved release" in dashboard("meeting", address=before.id).text
    dashboard("meeting").upload("releases.json", file.decode())
    assert saved().release == before.release
    assert before.release.name == "Spring"


def test_a_sample_is_listed_only_once_its_data_changes(dashboard):
    app = dashboard("meeting").click("Weekly counts")
    assert Store().entries() == []
    add(app.go("data"), 2)
    assert (saved().release.full.total, saved().release.target.rate) == (236, 1.0)


def test_two_tabs_keep_both_changes_or_ask(app, dashboard):
    other, third = (dashboard(page, address=saved().id) for page in ("meeting", "data"))
    add(app, 4)
    other.enter("number_input", "Target", 2.0)
    assert (saved().release.full.total, saved().release.target.rate) == (32, 2.0)
    assert "the data changed in another tab too" in add(third, 7).text
    assert saved().release.full.total == 32
    third.click("Keep mine")
    assert (saved().release.full.total, saved().release.target.rate) == (35, 2.0)


def test_without_a_usable_folder_it_works_and_says_so(dashboard, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("SRGM_DATA_DIR", str(tmp_path / "file" / "below"))
    text = dashboard("meeting").upload("4.2.csv", WEEKS).text
    assert "Nothing is saved" in text
    assert "Found so far 28" in text


def test_the_grid_keeps_the_calendar_and_names_a_hole():
    data = interpret(b"Month,Failures\n2026-01,5\n2026-02,3", "x").data
    rows = typed_data.rows_of(data)
    edits = {"edited_rows": {0: {"Failures": 6}}, "added_rows": [{"Failures": 1}, {}]}
    edited = typed_data.from_rows(typed_data.with_edits(rows, edits), data)
    assert (edited.counts.tolist(), edited.dates[-1]) == ([6, 3, 1], date(2026, 3, 31))
    with pytest.raises(DataError, match="Period 1"):
        typed_data.from_rows(
            typed_data.with_edits(rows, {"edited_rows": {0: {"Failures": None}}}), data
        )


def test_a_typed_count_completes_an_unfinished_week():
    export = b"Key,Priority,Created\nA-1,Low,2026-03-02\nA-2,High,2026-03-10"
    data = typed_data.with_period(interpret(export, "x").data, 4)
    assert (data.counts.tolist(), data.end, data.dates[-1]) == ([1, 4], 2, date(2026, 3, 15))


def test_exact_times_can_be_added_to():
    data = typed_data.with_failures(FailureData.from_times([3, 9], 10), "15, 12.5", 20)
    assert (data.times.tolist(), data.end) == ([3, 9, 12.5, 15], 20)
    with pytest.raises(DataError, match="later times"):
        typed_data.with_failures(data, "4", None)


def test_a_fraction_is_refused_and_not_rounded(app):
    assert "2.6 is not a whole number" in add(app, 2.6).text
    assert app.release.full.periods == 3


@pytest.mark.parametrize("text", ["4, 3", "4,3", "4 3", "4; 3;"])
def test_two_pasted_numbers_are_two_periods(dashboard, text):
    app = dashboard("meeting")
    app.app.text_area[0].set_value(text)
    assert app.click("Read this").release.full.counts.tolist() == [4, 3]


def test_the_same_file_again_gets_an_answer_and_leaves_the_undo(app):
    app.upload("later.csv", WEEKS + "4,3,1\n").upload("later.csv", WEEKS + "4,3,1\n")
    assert "holds nothing new" in app.app.toast[0].value
    assert app.click("Undo").release.full.periods == 3


def test_a_question_about_an_uploaded_previous_release_is_answered(app):
    app.view("Scope").upload("4.1.csv", "Week,Failures\n1,9\n2,23\n3,28\n4,30")
    assert "Are they running totals?" in app.text
    assert app.click("Running totals").release.previous.data.total == 30
    assert "running totals?" not in app.text
    assert app.enter("number_input", "It shipped after week", 3).release.prior.shipped_at == 3


@pytest.mark.parametrize("label", welcome.SAMPLES.values())
def test_each_sample_of_the_welcome_page_opens_on_a_verdict(dashboard, label):
    release = dashboard("meeting").click(label).release
    assert forecast_cache.assessment(release).outcome in ("met", "on_track", "at_risk", "not_met")

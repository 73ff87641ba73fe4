"""Undo, restore, pages' inputs, a product's next release, viewers and damage, on the pages."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date

import pytest

from srgm_core import FailureData
from srgm_core.reading import ReadOptions, interpret
from srgm_core.release import Target
from srgm_dashboard.release import NO_DATA, Release, samples
from srgm_dashboard.store import Store, transfer
from srgm_dashboard.web import saved_grid, sign_in

pytestmark = pytest.mark.slow
DATED = "Week ending,Found,Reopened\n2026-03-08,9,1\n2026-03-15,14,0\n2026-03-22,5,2\n"
NEXT = "Week ending,Found,Reopened\n2026-09-06,1,3\n2026-09-13,7,1\n"
TARGET = Target(2.0, planned_time=8.0, confidence=0.8)


@pytest.fixture
def stored():
    options = ReadOptions(count_columns=("Found", "Reopened"), tested_from=date(2026, 3, 2))
    release = Release.of(interpret(DATED.encode(), "4.2.csv", options))
    return Store().create(replace(release, target=TARGET, product="Billing"))


def saved(stored):
    return Store().load(stored.id).release


def test_a_replacement_names_what_it_clears_and_both_ways_bring_that_back(dashboard):
    stored = Store().create(Release("4.2", interpret(DATED.encode(), "").data, target=TARGET))
    app, undated = dashboard("data", address=stored.id), "Day,Failures\n1,30\n2,2\n3,1\n4,8\n"
    text = app.upload("x.csv", undated).text
    assert "x.csv looks like another release than 4.2" in text
    assert "clears the target rate, the planned date and the dates of the periods" in text
    assert app.app.main.button[0].label == "Open it as a new release"
    app.click("Use this file")
    assert saved(stored).target.rate is None
    app.click("Undo")
    assert saved(stored) == stored.release
    app.upload("x.csv", undated).click("Use this file")
    app = dashboard("data", address=stored.id).view("Manage")
    assert "brings back the target rate and the planned date" in app.text
    app.click("Restore")
    assert saved(stored) == stored.release


def test_the_next_release_takes_over_criteria_and_answers(stored, dashboard):
    opened = dashboard("data", address=stored.id).upload("5.0.csv", NEXT).click("as a new release")
    named = dashboard("data").upload("5.0.csv", NEXT).view("Manage")
    assert named.release.full.counts.tolist() == [1, 7]
    for app in (opened, named.enter("selectbox", "Product", "Billing")):
        assert app.release.full.counts.tolist() == [4, 8]
        assert (app.release.product, app.release.target) == ("Billing", Target(2.0, confidence=0.8))
    assert saved(stored) == stored.release


def test_inputs_are_saved_with_their_release_and_views_are_not(stored, dashboard):
    app = dashboard("before_testing", address=stored.id).view("Defects by phase")
    app.enter("number_input", "Thousands of source", 55.0).enter("selectbox", "skill", "low")
    assert len(saved(stored).inputs) == 2
    again = dashboard("before_testing", address=stored.id).view("Defects by phase")
    assert again.text == app.text != dashboard("before_testing").view("Defects by phase").text


def test_inputs_typed_before_there_is_data_go_to_the_new_release(dashboard):
    app = dashboard("before_testing").enter("number_input", "Thousands of source", 55.0)
    app.go("data").upload("4.2.csv", DATED).go("before_testing")
    assert app.widget("number_input", "Thousands of source").value == 55
    assert Store().load(Store().entries()[0].id).release.inputs


@pytest.mark.parametrize("value", ['"gone"', "-5.0", "{"])
def test_a_saved_input_that_no_longer_fits_takes_no_page_down(dashboard, value):
    names = ["fit_line", "mission_1.0", "rate_1.0", "plan_goal", "plan_Past projects"]
    names += ["plan_The team's skill", "plan_Thousands of source lines"]
    release = replace(samples.load(samples.DEFAULT), inputs=tuple((n, value) for n in names))
    app = dashboard("before_testing", release)
    assert "Before testing" in app.text
    assert all("Model fit" in text for text in app.go("fit").every_view())


def test_a_tables_edits_are_applied_as_streamlit_counts_them():
    edits = {"edited_rows": {2: {"b": 9}}, "deleted_rows": [0], "added_rows": [{"a": "w"}]}
    rows = saved_grid.with_edits([["x", 1], ["y", 2], ["z", 3]], ["a", "b"], edits)
    assert rows == [["y", 2], ["z", 9], ["w", None]]


def all_rows():
    """But for the overview's cache, which follows from the rest and which anyone may fill."""
    with closing(sqlite3.connect(Store().path)) as db:
        return [line for line in db.iterdump() if not line.startswith('INSERT INTO "summaries"')]


def test_a_viewer_explores_and_changes_nothing(stored, dashboard, monkeypatch):
    file = transfer.exported(Store(), [stored.id]).content.decode().replace(stored.id, "0" * 16)
    before = all_rows()
    monkeypatch.setattr(sign_in, "may_edit", lambda: False)
    app = dashboard("data", address=stored.id).upload("x.csv", DATED + "2026-03-29,3,0\n")
    assert "Added week 4: 3 failures. Not saved" in app.text
    assert "Nothing was imported. You are signed in as a viewer" in app.upload("x.json", file).text
    assert dashboard("data").upload("5.0.csv", NEXT).release.name == "5.0"
    assert all_rows() == before


def test_a_damaged_release_says_what_is_missing_and_can_go_on_or_go(stored, dashboard):
    def spoil(which):
        with closing(sqlite3.connect(Store().path)) as db, db:
            db.execute(f"UPDATE versions SET data = '' WHERE {which}")

    Store().save(stored, stored.release.edited(FailureData.from_counts([1])))
    spoil("number = 2")
    app = dashboard("data", address=stored.id)
    assert "Version 2 is damaged" in app.text
    assert "damaged" not in app.click("Go on with this").text
    assert "Version 2 is damaged" in app.view("Manage").text
    spoil("true")
    dashboard("data", address=stored.id).click("Delete the damaged release")
    assert Store().entries() == []


def test_a_release_with_no_failures_yet_is_saved_and_takes_its_first_file(dashboard):
    stored = Store().create(Release("5.0", NO_DATA, product="Billing", inputs=(("a", "1"),)))
    assert "Not started" in dashboard("meeting").text
    dashboard("data", address=stored.id).upload("export.csv", DATED)
    now = saved(stored)
    assert (now.name, now.product, now.inputs) == ("5.0", "Billing", (("a", "1"),))
    assert (now.full.counts.tolist(), len(Store().entries())) == ([9, 14, 5], 1)


def test_a_release_deleted_in_another_tab_is_restored_whole(stored, dashboard):
    Store().add_record(stored.id, {"note": "kept"})
    app = dashboard("data", address=stored.id)
    dashboard("data", address=stored.id).view("Manage").click("Yes, delete it")
    assert "deleted in another tab" in app.go("data").text
    assert "deleted" not in app.click("Restore it").text
    assert (saved(stored), len(Store().records(stored.id))) == (stored.release, 1)

    Store().delete(stored.id)
    dashboard("meeting").click("Yes, delete it for good")
    assert "earlier versions and recorded decisions are gone" in app.go("data").text


def test_a_version_is_listed_with_its_file(stored, dashboard):
    app = dashboard("data", address=stored.id).upload("newer.csv", DATED + "2026-03-29,3,0\n")
    (listed,) = app.view("Manage").widget("selectbox", "Earlier version").options
    assert listed.startswith("1: 4.2.csv; ")


def test_an_upload_after_a_dead_link_gets_its_answer(dashboard):
    app = dashboard("meeting", address="0" * 16).upload("bad.csv", "Week,Found\n1,9\n2,many\n3,5")
    assert 'bad.csv was not read. Row 3: "many"' in app.text


def test_a_mistyped_link_stays_with_its_release(dashboard):
    app = dashboard("open_bugs", samples.load(samples.WITH_BUGS))
    assert "not a pattern" in app.enter("text_input", "Address", "ftp://x.example/{key}").text
    app.go("data").click(samples.SAMPLES[samples.WITH_CHECKLIST].title).go("open_bugs")
    assert "not a pattern" not in app.text


def test_history_says_that_a_decision_cannot_be_read(dashboard):
    stored = Store().create(Release("4.2", FailureData.from_counts([9, 7, 4])))
    Store().add_record(stored.id, {"screen": "damaged"})
    text = dashboard("meeting", address=stored.id).view("History").text
    assert "1 recorded decision cannot be read" in text
    assert "No decision is recorded" not in text


def test_what_is_left_of_a_damaged_release_is_green_only_once_the_user_goes_on(dashboard):
    falling = [22, 25, 19, 21, 16, 14, 11, 9, 6, 4, 2, 1, 1, 0]
    stored = Store().create(Release("4.2", FailureData.from_counts(falling), target=Target(5.0)))
    Store().save(stored, stored.release.edited(FailureData.from_counts([*falling, 30])))
    with closing(sqlite3.connect(Store().path)) as db, db:
        db.execute("UPDATE versions SET data = '' WHERE number = 2")
    app = dashboard("meeting", address=stored.id)
    assert "Confirm first" in app.text
    assert "Target met" not in app.text
    assert "Target met" in app.click("Go on with this").text

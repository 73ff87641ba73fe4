"""Recording, shipping, the product's History and the choices that hold for a product."""

from dataclasses import replace

import pytest

from srgm_core import FailureData
from srgm_core.release import Target
from srgm_dashboard.release import Release
from srgm_dashboard.store import Store, opening

pytestmark = pytest.mark.slow
COUNTS = [22, 25, 19, 21, 16, 14, 15, 11, 9, 10, 7, 6, 6, 3, 2, 1]
HEADER = "Issue key,Summary,Issue Type,Priority,Status,Created,Resolved\n"
EXPORT = (
    HEADER + "A-1,Secret crash,Bug,Blocker,Open,2026-03-02,\nA-2,Slow,Bug,Major,Open,2026-03-17,\n"
)


@pytest.fixture
def stored():
    data, target = FailureData.from_counts(COUNTS), Target(4, planned_time=29)
    return Store().create(Release("4.2", data, target=target, product="Billing"))


def record(app, choice):
    app.widget("radio", "The meeting decided").set_value(choice)
    return app.click("Record")


def test_a_go_leads_to_shipping_which_is_checked_and_can_be_undone(stored, dashboard):
    app = dashboard("meeting", address=stored.id)
    assert "shipped" not in app.text
    assert "We expect about" in record(app, "go").click("Shipped after week 16").text
    now = Store().load(stored.id)
    Store().save(now, now.release.edited(FailureData.from_counts([*COUNTS, 90])))
    text = app.view("History").enter("radio", "Part of the history", "Shipped releases").text
    assert "90 bugs have come in the week since, above our range" in text
    assert "has held for 0 of 1 release" in text
    assert "67% (187 of 277)" in text
    app.click("Undo shipping")
    assert Store().load(stored.id).release.shipped is None


def test_nothing_is_recorded_over_another_tabs_change_and_the_note_is_kept(stored, dashboard):
    app = dashboard("meeting", address=stored.id)
    app.widget("text_area", "Note").set_value("Ship it")
    Store().save(stored, replace(stored.release, target=Target(0.1, planned_time=17)))
    record(app, "go")
    assert Store().records(stored.id) == []
    app.click("Record")
    (kept,) = opening.recorded(Store(), stored.id)
    assert (kept.choice, kept.note, kept.screen.label) == ("go", "Ship it", "At risk")


def test_a_look_back_is_not_saved_and_its_decision_is_marked(stored, dashboard):
    app = dashboard("meeting", address=stored.id).view("History")
    app.enter("radio", "Part of the history", "Look back").enter("select_slider", "Replay", 10)
    text = record(app, "wait").enter("radio", "Part of the history", "Decisions").text
    assert "Wait (in a look back)" in text
    assert (app.release.last, Store().load(stored.id)) == (10, stored)
    assert app.click("Back to today").release.last is None


def test_the_link_and_the_titles_hold_for_the_product_and_its_next_release(stored, dashboard):
    pattern = "https://bugs.example.com/{key}"
    app = dashboard("data").upload("5.0.csv", EXPORT)
    own = Store().load(next(each.id for each in Store().entries() if each.name == "5.0"))
    limited = replace(own.release, product="Billing", target=Target(max_open={"Blocker": 0}))
    Store().save(own, limited)
    app.go("meeting").view("Blocking bugs").enter("text_input", "Address of a bug", pattern)
    assert "Secret crash" in app.enter("checkbox", "itles", True).text
    assert Store().load(stored.id).release.link_pattern == pattern

    later = (
        HEADER
        + "B-1,Secret hang,Bug,Blocker,Open,2026-09-07,\nB-2,Slow,Bug,Major,Open,2026-09-22,\n"
    )
    following = dashboard("data", address=own.id).upload("5.1.csv", later).click("as a new release")
    bug = following.release.data.bugs.bug(0)
    assert (bug.title, bug.link) == ("Secret hang", "https://bugs.example.com/B-1")

    app.enter("checkbox", "itles", False)
    saved = [Store().load(each.id).release for each in Store().entries()]
    assert not any(
        each.keeps_titles or (each.full.bugs and each.full.bugs.titles) for each in saved
    )

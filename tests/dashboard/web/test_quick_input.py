"""Input that comes before the page is drawn again. Here both changes arrive in one run."""

from dataclasses import replace

import pytest

from srgm_core import FailureData, Target
from srgm_core.reading import interpret
from srgm_dashboard.release import Release, samples
from srgm_dashboard.store import Store
from srgm_dashboard.store.draft import Draft

pytestmark = pytest.mark.slow
AMBIGUOUS = "Key,Created\nA-1,03/04/2026\nA-2,04/05/2026"
EXPORT = b"""Key,Priority,Component,Created
A-1,Major,Web,2026-03-16
A-2,Major,App,2026-03-17
A-3,Minor,Web,2026-03-18
A-4,Minor,App,2026-03-19
"""


def test_two_filters_both_count(dashboard):
    page = dashboard("data", Release.of(interpret(EXPORT, "export.csv"))).view("Scope")
    page.widget("multiselect", "Severities").set_value(["Major"])
    assert page.enter("multiselect", "Components", ["Web"]).release.full.total == 1


def test_two_changes_to_a_sketch_both_count(dashboard):
    target = Target(max_open={"Major": 12}, planned_time=26)
    page = dashboard("meeting", replace(samples.load(samples.WITH_BUGS), target=target))
    page.view("What if").widget("selectbox", "Release on").set_value("6 Sep")
    page.enter("selectbox", "Pace of fixing", "50% faster")
    assert "Only a sketch: wait until 6 Sep and fix 50% faster" in page.text


def test_two_clicks_on_a_question_open_one_release(dashboard):
    page = dashboard("data").upload("x.csv", AMBIGUOUS)
    for button in page.app.button:
        if (button.key or "").startswith("answer_"):
            button.click()
    page.app.run()
    assert len(Store().entries()) == 1


def test_a_typed_week_does_not_bring_back_one_that_was_just_undone(dashboard):
    page = dashboard("data", Release("4.2", FailureData.from_counts([9, 7, 4])))
    page.widget("number_input", "week 4").set_value(3)
    page.click("Add").widget("button", "Undo").click()
    page.widget("number_input", "week 5").set_value(2)
    assert "what you typed was not used" in page.click("Add").text
    assert page.release.full.counts.tolist() == [9, 7, 4]


def test_a_button_of_the_last_release_does_not_change_the_next(dashboard):
    page = dashboard("meeting", replace(samples.load(samples.WITH_BUGS), target=Target()))
    page.widget("button", "Use the usual limits").click()
    page.app.session_state["tab"].switch_to(Draft(samples.load(samples.WITH_CHECKLIST)))
    page.app.run()
    assert page.release.target == samples.load(samples.WITH_CHECKLIST).target


def test_a_clash_is_told_even_if_the_release_was_closed_at_once(dashboard):
    stored = Store().create(Release("4.2", FailureData.from_counts([9, 7, 4])))
    page = dashboard("data", address=stored.id)
    Store().save(stored, replace(stored.release, full=FailureData.from_counts([9, 7, 4, 8])))
    page.widget("number_input", "week 4").set_value(3)
    page.widget("button", "Add").click()
    page.widget("button", "All releases").click()
    page.app.run()
    assert "A change of yours to 4.2 was not saved: the data changed in another tab" in page.text

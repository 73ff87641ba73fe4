"""What the user chose one week does not hide what the next week's export brings."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from srgm_core.release import Target
from srgm_dashboard.release import Waiver, forecast_cache

pytestmark = pytest.mark.slow
MONDAY, WEEKS = date(2026, 3, 2), 10


def export(*more, types=("Bug",)):
    """Ten weeks of closed bugs, and the open ones in `more`: key, type, severity and week."""
    rows = ["Key,Type,Priority,Component,Status,Created,Resolved"]
    for number in range(6 * WEEKS):
        day = MONDAY + timedelta(weeks=number // 6, days=6 * (number % 2))
        kind, level = types[number // 3 % len(types)], ("Critical", "Major", "Minor")[number % 3]
        rows.append(f"A-{number},{kind},{level},{('Web', 'App')[number % 2]},Closed,{day},{day}")
    for key, kind, level, week in more:
        rows.append(f"{key},{kind},{level},Web,Open,{MONDAY + timedelta(weeks=week, days=-1)},")
    return "\n".join(rows)


def blockers(kind="Bug"):
    return [(f"B-{number}", kind, "Blocker", WEEKS + 1) for number in range(3)]


def opened(dashboard, text, limits=None, **changes):
    page = dashboard("data").upload("week10.csv", text)
    return change(page, target=Target(max_open=limits or {"Blocker": 0}), **changes)


def change(page, **changes):
    page.app.session_state["tab"].draft.edit(lambda release: replace(release, **changes))
    page.app.run()
    return page


def next_week(page, text):
    page.view("Add").upload("week11.csv", text)
    assert page.release.source.name == "week11.csv"
    return forecast_cache.assessment(page.release)


def outcome(page):
    return forecast_cache.assessment(page.release).outcome


@pytest.mark.parametrize("chosen", [["Critical", "Major"], ["Critical", "Major", "Minor"]])
def test_a_severity_filter_counts_a_worse_severity_that_comes_later(dashboard, chosen):
    page = opened(dashboard, export()).view("Scope").enter("multiselect", "Severities", chosen)
    assert outcome(page) == "met"
    assessment = next_week(page, export(*blockers()))
    assert assessment.outcome == "not_met"
    assert sorted(bug.key for bug in assessment.blocking) == ["B-0", "B-1", "B-2"]


def test_a_type_that_comes_after_the_answer_is_asked_about(dashboard):
    types = ("Bug", "Incident")
    page = opened(dashboard, export(types=types))
    page.widget("pills", "Bugs").set_value(["Bug"])
    assert outcome(page.click("These are bugs")) == "met"
    assert next_week(page, export(*blockers("Flaw"), types=types)).outcome == "confirm_first"
    assert "3 unsure" in page.text
    assert outcome(page.view("Check").click("A bug")) == "not_met"
    answers = page.widget("multiselect", "Your answers")
    answers.unselect("Type Flaw counts").run()
    assert outcome(page) == "confirm_first"


def test_blockers_filed_as_defects_are_not_dropped(dashboard):
    types = ("Bug", "Incident")
    page = opened(dashboard, export(types=types)).click("These are bugs")
    assessment = next_week(page, export(*blockers("Defect"), types=types))
    assert assessment.outcome in ("confirm_first", "not_met")
    assert len(assessment.blocking) == 3


def test_a_waiver_ends_when_its_bug_is_raised(dashboard):
    limits, waivers = {"Major and worse": 0}, (Waiver("W-1", "Cosmetic", "Major"),)
    page = opened(dashboard, export(("W-1", "Bug", "Major", 9)), limits, waivers=waivers)
    assert outcome(page) == "met"
    later = export(("W-1", "Bug", "Blocker", 9), ("M-1", "Bug", "Minor", 11))
    assert next_week(page, later).outcome == "not_met"


@pytest.mark.parametrize(("label", "chosen"), [("Severities", "Major"), ("Components", "Web")])
def test_a_typed_total_is_not_passed_off_as_filtered(dashboard, label, chosen):
    page = opened(dashboard, export())
    page.widget("number_input", "Failures in week 11").set_value(9)
    page.click("Add").view("Scope").enter("multiselect", label, [chosen])
    assert "do not say which of them this filter keeps" in page.text
    assert page.release.full.counts.tolist() == [6] * WEEKS + [9]
    page.click("Go on without what I typed")
    assert page.release.full.counts.tolist() == [2 if chosen == "Major" else 3] * WEEKS


def test_the_previous_release_is_filtered_as_this_one_is(dashboard):
    text = (
        export()
        .replace(",App,", ',"App, Web",')
        .replace("A-0,Bug,Critical,Web", "A-0,Bug,Critical,App")
    )
    page = opened(dashboard, text).view("Scope").upload("before.csv", text)
    release = page.enter("multiselect", "Components", ["Web"]).release
    assert release.prior.total == release.full.total == 6 * WEEKS - 1


def test_the_piles_add_up_and_open_to_their_rows(dashboard):
    text = export(("S-1", "Story", "Minor", 9), ("O-1", "Bug", "Minor", 9))
    page = opened(dashboard, text).view("Check")
    assert "62 rows: 60 closed, 1 open, 1 not counted." in page.text
    [(line, key, why)] = page.app.dataframe[0].value.to_numpy().tolist()
    assert (line, key, "Story" in why) == (62, "S-1", True)
    assert page.enter("pills", "Rows", "open").app.dataframe[0].value["Key"].tolist() == ["O-1"]

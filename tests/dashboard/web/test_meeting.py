"""The meeting page's own routine: criteria, one step in, records, costs and the overview."""

import json
from dataclasses import replace
from datetime import date, timedelta

import pytest

from srgm_core import Target
from srgm_core.reading import ReadOptions, interpret
from srgm_dashboard.release import Release, samples

pytestmark = pytest.mark.slow

TELECOM = replace(samples.load(samples.DEFAULT), sample=None)
JUDGED = replace(TELECOM, target=Target(1, planned_time=36))
BUGS = samples.load(samples.WITH_BUGS)


def export(*more, **target):
    """Ten weeks of closed bugs, and `more` rows."""
    days = [date(2026, 2, 2) + timedelta(days=2 * each) for each in range(35)]
    rows = [f"A-{n},{('Major', 'Minor')[n % 2]},Closed,{d},{d},,Web" for n, d in enumerate(days)]
    head = "Issue key,Priority,Status,Created,Resolved,Summary,Component"
    reading = interpret("\n".join([head, *rows, *more]).encode(), "a.csv", ReadOptions(titles=True))
    return replace(Release.of(reading), target=Target(**target))


def labels(app, kind):
    return [item.label for item in getattr(app.app.main, kind)]


def in_dialog(app):
    return " ".join(each.proto.body for each in app.app.get("dialog")[0].get("html"))


def views(app):
    return app.app.main.segmented_control[0].options


def test_a_target_and_a_date_give_a_verdict_with_no_dialog(dashboard):
    app = dashboard("meeting", TELECOM)
    assert "No target set The rate is at most" in " ".join(app.text.split())
    assert views(app) == ["Forecast", "What changed", "History"]
    assert "Target met" in app.enter("number_input", "Target", 5.0).text
    assert "At risk" in app.enter("number_input", "Target", 0.5).text
    app.enter("number_input", "Planned", 36.0)
    assert labels(app, "number_input") == ["Failures in week 29"]
    assert views(app) == ["Forecast", "What changed", "What if", "History"]


def test_the_dialog_stays_open_until_done(dashboard):
    app = dashboard("meeting", TELECOM).click("Edit criteria")
    app.enter("number_input", "Target", 1.0).enter("number_input", "Planned", 40.0)
    assert "by week 40" in app.text
    menu = app.widget("selectbox", "Add a criterion")
    assert menu.options == ["A ceiling on the next failures", "Tests or sign-offs"]
    app.enter("selectbox", "Add a criterion", menu.options[0]).enter("number_input", "Ceiling", 9)
    assert app.release.target == Target(1, ceiling=9, planned_time=40)
    assert len(app.click("Done").app.number_input) == 1


@pytest.mark.parametrize("week", [-3.0, 20270131.0])
def test_an_impossible_planned_week_is_refused(dashboard, week):
    app = dashboard("meeting", JUDGED).click("Edit criteria").enter("number_input", "Planned", week)
    assert "Nothing was changed" in in_dialog(app)
    assert app.release.target == JUDGED.target
    assert "Nothing was changed" not in in_dialog(app.enter("number_input", "Planned", 37.0))


def test_open_bugs_show_without_a_limit_and_the_usual_ones_take_one_click(dashboard):
    app = dashboard("meeting", replace(BUGS, target=Target(8)))
    assert "21 Major" in app.text
    assert "Not met" in app.click("Use the usual limits").text
    assert len(views(app)) == 5
    app.click("Edit criteria").enter("number_input", "Open Majors", 30)
    assert app.release.target.open_limits == {"Critical and worse": 0, "Major": 30}
    assert "Target met" in app.enter("number_input", "Open Critical and worse", 9).text
    assert "Major" not in app.enter("number_input", "Open Majors", None).release.target.open_limits


def test_a_sign_off_needs_a_name_and_then_frees_the_verdict(dashboard):
    app = dashboard("meeting", replace(TELECOM, target=Target(9))).click("Edit criteria")
    app.enter("selectbox", "Add a criterion", "Tests or sign-offs")
    app.enter("multiselect", "Sign-offs", ["Security review"]).click("Done")
    assert "Not signed off yet: Security review." in app.text
    assert "Give the name" in in_dialog(app.click("Sign-offs").click("Sign off"))
    app.widget("text_input", "Name").set_value(" Release  owner ")
    app.widget("text_input", "Note").set_value("No findings")
    assert "Target met" in app.click("Sign off").text
    (tick,) = app.release.sign_offs
    assert (tick.item, tick.by, tick.note) == ("Security review", "Release owner", "No findings")
    assert "Not met" in app.click("Take back").text


@pytest.mark.parametrize(("answer", "label"), [("Open", "Not met"), ("Closed", "Target met")])
def test_one_click_settles_an_unsure_bug(dashboard, answer, label):
    release = export("B-1,Blocker,Rework,2026-04-08,2026-04-09,,Web", max_open={"Blocker": 0})
    app = dashboard("meeting", release)
    assert all(part in app.text for part in ("Confirm first", "B-1", "“Rework” open or closed"))
    assert label in app.click(answer).text
    assert "Rework" not in app.text


def test_the_meeting_asks_whether_testing_went_on(dashboard):
    app = dashboard("meeting", export("B-1,Major,Closed,2026-04-08,2026-05-20,,Web", rate=20))
    assert "Did testing go on until 20 May 2026?" in app.text
    assert "Did testing go on" not in app.click("Testing went on").text
    assert app.release.full.dates[-1] == date(2026, 5, 20)


def test_users_text_stays_text_in_the_banner_and_the_list(dashboard):
    row = "<i>B</i>,Blocker,Open,2026-04-08,,<i>title</i>,<i>part</i>"
    app = dashboard("meeting", export(row, max_open={"Blocker": 0}, sign_offs=("<i>x</i>",)))
    markup = [each.proto.body for each in app.app.get("html")]
    app.view("Blocking bugs").enter("selectbox", "Group by", "component")
    markup += [each.proto.body for each in app.app.get("html")]
    for word in ("B", "title", "part", "x"):
        assert f"&lt;i&gt;{word}" in "".join(markup)
        assert f"<i>{word}" not in "".join(markup)


def test_every_other_chart_shows(dashboard):
    app = dashboard("meeting", replace(BUGS, last=8))
    names = app.widget("selectbox", "Show").options
    assert names[:3] == ["Open Blockers", "Open Majors", "New failures"]
    texts = {name: app.enter("selectbox", "Show", name).text for name in names}
    assert "Open Majors: expect about" in texts["Open Majors"]
    assert "use is like testing" in texts["After release"]
    assert "assumes that testing goes on" in texts["Method"]


def test_a_surprising_count_is_used_and_queried_until_confirmed(dashboard):
    app = dashboard("meeting", JUDGED)
    app.widget("number_input", "week 29").set_value(20)
    assert "Is 20 right for week 29?" in app.click("Add").text
    assert app.release.full.total == 254
    assert "Is 20 right" not in app.click("It is right").text


def test_costs_give_the_cheapest_date_and_are_saved(dashboard):
    app = dashboard("meeting", replace(JUDGED, last=20))
    app.enter("selectbox", "Show", "Waiting or shipping")
    assert "Give the three costs" in app.text
    for label, price in (("of testing", 10.0), ("fix now", 1.0), ("after release", 5.0)):
        app.enter("number_input", label, price)
    assert "The cheapest release is week" in app.text
    assert "Releasing now is cheapest" in app.enter("number_input", "of testing", 900.0).text
    assert json.loads(dict(app.release.inputs)["cost_testing"]) == 900

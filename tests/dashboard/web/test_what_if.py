from dataclasses import replace
from datetime import date, timedelta

import pytest

from srgm_core import FailureData, Target
from srgm_core.reading import interpret
from srgm_core.release import Sketch
from srgm_dashboard.present.what_if import words
from srgm_dashboard.release import Release, forecast_cache, samples, what_if
from srgm_dashboard.release.edits import waiving
from tests.core.release.test_thresholds import FALLING, with_tests


@pytest.fixture(scope="module")
def export():
    target = Target(max_open={"Blocker": 1, "Major": 12}, planned_time=26)
    return replace(samples.load(samples.WITH_BUGS), target=target)


def test_a_sketch_saves_nothing_until_it_is_applied(dashboard, export):
    app = dashboard("meeting", export).view("What if").click("Defer")
    app.enter("selectbox", "Release on", "6 Sep")
    assert "Only a sketch: wait until 6 Sep and defer" in app.text
    assert app.release == export
    assert "Give a reason" in app.click("Apply to the release").text
    app.widget("text_input", "Reason for the waivers").set_value("Cosmetic")
    applied = app.click("Apply to the release").release
    assert applied.target.planned_time == 27
    assert {waiver[1:] for waiver in applied.waivers} == {("Cosmetic", "Major")}
    assert forecast_cache.assessment(applied).is_green
    assert "Only a sketch" not in app.text


def test_one_column_of_counts_gets_the_date_alone(dashboard):
    target = Target(rate=2, planned_time=17)
    app = dashboard("meeting", Release("Counts", FailureData.from_counts(FALLING), target=target))
    app.view("What if").click("Wait until week")
    assert [box.label for box in app.app.main.selectbox] == ["Release on"]
    assert not app.app.main.multiselect
    assert "What if: chance" in app.text


def test_the_banner_says_which_bugs_to_close(export):
    line = words.enough_line(export)
    assert line.startswith("To be 90% sure, close ")
    assert " more Majors a week" in line
    assert words.enough_line(replace(export, target=Target(max_open=500))) is None


def test_a_decision_records_keys_and_the_chance(export):
    assessment = forecast_cache.assessment(export)
    first, second = (bug.key for bug in assessment.blocking[:2])
    *asked, result = words.recorded(assessment, Sketch([first], [second], fixing=1.5))
    assert asked == [f"Fix {first}.", f"Defer {second}.", "Fix 50% faster."]
    assert result.startswith("That gives")
    assert words.recorded(assessment, Sketch()) == []


def test_a_sketch_drops_what_the_release_has_overtaken(export):
    first, second = (bug.key for bug in forecast_cache.assessment(export).blocking[:2])
    later = forecast_cache.assessment(waiving.waived(export, first, "Known"))
    sketch = Sketch(promised=(first, second), left_out=("Gone",), planned_time=3)
    assert what_if.still_possible(sketch, later) == Sketch(promised=(second,))


def test_criteria_for_tests_have_their_rows_and_their_pace():
    target = Target(min_run=90, min_passed=80, planned_time=21, sign_offs=["QA"])
    assessment = forecast_cache.assessment(Release("Plan", with_tests(700, 650), target=target))
    titles = [row[0] for row in words.table(assessment, Sketch(testing=2, fixing=2)).rows]
    assert titles == ["Tests run (at least 90%)", "Tests passed (at least 80%)", "All together"]
    assert words.ways_table(assessment).rows[0][0].startswith("Test ")


def to_a_tuesday(planned):
    days = [date(2026, 2, 3) + timedelta(days=7 * (at // 3)) for at in range(30)]
    text = "\n".join(["Issue key,Created", *(f"A-{at},{day}" for at, day in enumerate(days))])
    release = Release.of(interpret(text.encode(), "bugs.csv"))
    return replace(release, target=Target(1, planned_time=release.full.time_at(planned)))


@pytest.mark.parametrize("part", [{"last": 7}, {"first": 6}, {"first": 2, "last": 9}])
def test_a_look_back_or_a_late_start_moves_no_day(part):
    release = replace(to_a_tuesday(date(2026, 5, 6)), **part)
    assessment, data = forecast_cache.assessment(release), release.data
    assert data.date_at(assessment.planned) == date(2026, 5, 6)
    assert assessment.forecast is forecast_cache.forecast(release)
    sketch = Sketch(planned_time=data.origin + data.time_at(date(2026, 5, 13)))
    applied = what_if.applied(release, sketch, "")
    assert release.full.date_at(applied.target.planned_time) == date(2026, 5, 13)


def test_the_days_on_offer_keep_the_planned_weekday_in_an_unfinished_week():
    release = to_a_tuesday(planned := date(2026, 5, 6))
    data = release.data
    offered = [data.date_at(time) for time in what_if.days(forecast_cache.assessment(release))]
    assert offered[1:] == [planned + timedelta(weeks=weeks) for weeks in range(-4, 27)]

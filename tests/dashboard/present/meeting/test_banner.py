"""Each outcome in words, and no figure beside it that argues with it."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from srgm_core import FailureData, Target
from srgm_core.data import TestProgress, TestReading
from srgm_core.reading import interpret
from srgm_core.release import Sketch
from srgm_dashboard.present.charts.progress import s_curve
from srgm_dashboard.present.meeting import (
    after_release,
    cautions,
    figures,
    lead_chart,
    progress,
    sentences,
    verdict,
)
from srgm_dashboard.present.open_bugs import blocking
from srgm_dashboard.present.what_if import words as what_if
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.edits import waiving

TODAY = date(2026, 6, 1)
FALLING = [22, 25, 19, 21, 16, 14, 11, 9, 6, 4, 2, 1, 1, 0]
RUN = [50, 100, 150, 200, 250, 290, 330, 360, 385, 400, 410, 415, 418, 420]
RISING = FailureData.from_counts([1, 2, 4, 5, 8, 12, 15, 22])


def export(*open_bugs, target=None):
    """Thirty closed bugs, and then B-0, B-1 and so on, each given as "severity,state"."""
    days = [date(2026, 2, 2) + timedelta(days=3 * each) for each in range(30)]
    rows = [
        f"A-{at},{('Major', 'Minor')[at % 2]},Closed,{day},{day}" for at, day in enumerate(days)
    ]
    rows += [f"B-{at},{bug},{days[-1] - timedelta(days=at)}," for at, bug in enumerate(open_bugs)]
    content = "\n".join(["Issue key,Priority,Status,Created,Resolved", *rows]).encode()
    release = Release.of(interpret(content, "bugs.csv", today=TODAY))
    return replace(release, target=target or Target(max_open={"Blocker": 0}))


def with_tests(target):
    readings = [TestReading(1000, run, run * 3 // 5, time=at) for at, run in enumerate(RUN, 1)]
    data = FailureData.from_counts(FALLING, tests=TestProgress(readings))
    return Release("Stalled", data, target=target)


@pytest.mark.parametrize(
    ("count", "named"),
    [
        (2, "They are B-1 and B-0."),
        (5, "They are B-4, B-3, B-2, B-1 and B-0."),
        (6, "They are B-5, B-4, B-3, B-2, B-1 and 1 more."),
    ],
)
def test_not_met_names_up_to_five_bugs_oldest_first(count, named):
    release = export(*["Blocker,Open"] * count, "Major,Open")
    assert verdict.of(release).sentence == f"Open Blockers: {count}, against a limit of 0. {named}"
    assert len(blocking.table(forecast_cache.assessment(release)).rows) == count


def test_confirm_first_names_the_unsure_bug_and_asks_about_it():
    release = export("Major,Open", ",Open")
    headline, assessment = verdict.of(release), forecast_cache.assessment(release)
    assert (headline.label, headline.sentence[-10:]) == ("Confirm first", "It is B-1.")
    assert figures.criteria(release).rows == [
        ["Open Blockers", "0", "1 (1 unsure)", "confirm first"]
    ]
    assert "no severity" in cautions.all_of(release, TODAY)[0]
    assert "could be 1 over" in blocking.sentence(assessment)
    note = blocking.table(assessment, {"B-1"}).rows[0][-1]
    assert note == "Unsure: it has no severity; new since the last meeting"


def test_a_waiver_that_lapsed_is_warned_of():
    waivers = waiving.waived(export("Major,Open"), "B-0", "Cosmetic").waivers
    raised = replace(export("Blocker,Open"), waivers=waivers)
    assert verdict.of(raised).label == "Not met"
    assert cautions.of_the_data(raised)[0].startswith("B-0 counts again")


def test_a_rise_leads_only_where_no_criterion_fails():
    easy = Release("Rising", RISING, target=Target(500))
    assert verdict.of(easy).label == "At risk"
    assert "rising" in verdict.of(easy).sentence
    assert "%" not in verdict.of(easy).sentence
    assert (verdict.advice(easy), figures.criteria(easy).rows[0][-1]) == (
        None,
        "failures are rising",
    )
    hard = replace(easy, target=Target(1))
    assert "chance of having reached 1 failure a week" in verdict.of(hard).sentence
    assert "rising" in verdict.advice(hard)


def test_a_met_rate_says_that_much_of_the_plan_has_not_run():
    release = with_tests(Target(50))
    assert "58% of the planned tests have not run" in cautions.all_of(release, TODAY)[0]
    assert progress.lines(release)[1].startswith("The 580 tests still to run should find about")
    assert "growing" not in sentences.trend_line(release)


def test_tests_and_sign_offs_are_rows_of_the_one_table():
    release = with_tests(Target(min_run=100, min_passed=60, sign_offs=("Security",)))
    assert verdict.of(release).sentence == (
        "Tests run: 42%, and you asked for 100%. Not signed off yet: Security."
    )
    assert figures.criteria(release).rows == [
        ["Tests run", "100%", "42%", "No"],
        ["Tests passed", "60%", "60%", "Yes"],
        ["Sign-offs", "1", "0; Security is missing", "No"],
    ]
    assert lead_chart.of(release).layout.yaxis.title.text == "Tests"


def test_what_if_does_not_round_a_share_below_the_limit_that_it_meets():
    data = FailureData.from_counts(FALLING, tests=TestProgress([TestReading(1000, 976, time=14)]))
    release = Release("Nearly done", data, target=Target(min_run=97.5))
    assert figures.criteria(release).rows == [["Tests run", "97.5%", "97.5%", "Yes"]]
    assert what_if.table(forecast_cache.assessment(release), Sketch()).rows == [
        ["Tests run (at least 97.5%)", "97.5%", "Met"]
    ]


def test_the_s_curve_goes_on_from_todays_figures():
    chart = s_curve(forecast_cache.assessment(with_tests(Target(min_run=100, planned_time=20))))
    past, future = (trace for trace in chart.data if trace.name == "Tests run")
    assert list(past.y) == RUN
    assert (future.x[0], future.y[0]) == (14, 420)
    assert [shape.label.text for shape in chart.layout.shapes] == ["Planned"]


def test_one_column_of_counts_gets_no_table_and_no_further_sentence():
    release = Release("Counts", FailureData.from_counts(FALLING), target=Target(2, planned_time=20))
    assert not figures.has_table(release)
    assert sentences.ahead_lines(release) == progress.lines(release) == []


def test_bugs_after_release_come_with_a_slip_and_their_basis():
    release = Release(
        "Counts", FailureData.from_counts(FALLING[:9]), target=Target(planned_time=11)
    )
    expected = forecast_cache.forecast(release).after_release(12, [0.05, 0.5, 0.95])
    sentence, slip, basis = after_release.lines(release)
    about = "about {1:.0f} bugs in the next 12 weeks ({0:.0f} to {2:.0f})".format(*expected)
    assert sentence == f"If we ship in week 11, expect {about}."
    assert slip.startswith("Shipping 4 weeks later")
    assert basis == "This assumes that use is like testing."
    assert after_release.lines(replace(release, last=3)) == []


def test_the_shipping_day_takes_the_planned_days_place_on_the_chart():
    data = FailureData.from_counts(FALLING).shipped(12)
    chart = lead_chart.of(Release("Shipped", data, first=3, target=Target(2, planned_time=20)))
    assert [(shape.label.text, shape.x0) for shape in chart.layout.shapes] == [("Shipped", 12)]


def test_a_change_within_an_unfinished_week_names_the_day_that_it_counts_from():
    release = export("Blocker,Open", "Blocker,Open")
    assert release.data.dates[-1] == date(2026, 4, 30)
    assert figures.criteria(release).rows[0][2] == "2: B-1 and B-0 (+2 since 26 Apr)"


def test_the_chance_counts_only_the_criteria_that_have_one():
    target = Target(min_run=40, min_passed=95, planned_time=18, sign_offs=("Security",))
    sentence = verdict.of(with_tests(target)).sentence
    assert sentence.startswith("The pass rate holds it back.")
    assert "meeting both forecast criteria on week 18" in sentence


def test_what_would_meet_the_limits_does_not_forget_a_sign_off():
    release = export("Major,Open", target=Target(max_open={"Major": 0}, sign_offs=("Security",)))
    assert verdict.advice(release).endswith("The sign-offs are needed too.")


def test_a_finished_test_plan_keeps_its_chance_while_failures_rise():
    readings = [TestReading(80, 10 * week, 10 * week, time=week) for week in range(1, 9)]
    data = replace(RISING, tests=TestProgress(readings))
    release = Release("Rising", data, target=Target(500, planned_time=10, min_run=100))
    rate, run = figures.criteria(release).rows
    assert (verdict.of(release).label, rate[-1]) == ("At risk", "failures are rising")
    assert run == ["Tests run", "100%", "100%", "100%", "over 99%"]


def test_a_waived_bug_does_not_read_as_this_weeks_news():
    release = waiving.waived(export("Blocker,Open"), "B-0", "Cosmetic")
    assert figures.criteria(release).rows[0][2] == "0 (not counting 1 waived)"

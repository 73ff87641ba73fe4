"""What the meeting says, without a page."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from srgm_core import FailureData, Target
from srgm_core.reading import interpret
from srgm_dashboard.present.charts import forecast as charts
from srgm_dashboard.present.meeting import (
    against_previous,
    cautions,
    figures,
    lead_chart,
    verdict,
)
from srgm_dashboard.release import Previous, Release, forecast_cache, samples
from srgm_dashboard.release.edits import typed_data

TELECOM = replace(samples.load(samples.DEFAULT), sample=None, target=Target(1, planned_time=36))
BUGS = samples.load(samples.WITH_BUGS)
YOUNG = b"""Issue key,Issue Type,Priority,Created,Resolved
A-1,Bug,Blocker,2026-03-02,
A-2,Bug,Major,2026-03-04,2026-03-05
"""


def counted(counts, **fields):
    return Release("Counted", FailureData.from_counts(counts), **fields)


def with_week(release, count):
    return release.edited(typed_data.with_period(release.full, count))


def test_an_open_blocker_is_not_met_however_little_data_there_is():
    release = replace(Release.of(interpret(YOUNG, "a.csv")), target=Target(max_open={"Blocker": 0}))
    headline = verdict.of(release)
    assert (forecast_cache.assessment(release).verdict, headline.label, headline.tone) == (
        "at_risk",
        "Not met",
        "error",
    )
    assert headline.sentence == "Open Blockers: 1, against a limit of 0. It is A-1."
    assert figures.criteria(release).rows == [["Open Blockers", "0", "1: A-1, 3 days old", "No"]]


def test_the_chart_is_that_of_the_criterion_that_holds_the_release_back():
    assert verdict.of(BUGS).sentence.startswith("Open Majors hold it back. A ")
    assert verdict.advice(BUGS).startswith("To be 90% sure, close ")
    assert lead_chart.of(BUGS).layout.yaxis.title.text == "Open Majors"


def test_an_open_question_that_could_change_the_verdict_keeps_it_from_green(shared):
    content = (shared / "inputs/field/github_labels_dry_up.json").read_bytes()
    release = replace(Release.of(interpret(content, "issues.json")), target=Target(3))
    assert forecast_cache.assessment(release).at_best == "met"
    for each in (release, with_week(release, 0)):
        assert (forecast_cache.assessment(each).verdict, verdict.of(each).label) == (
            "too_early",
            "Confirm first",
        )


def test_what_can_be_claimed_instead_would_hold_as_a_target():
    claimed = float(verdict.advice(TELECOM).split("at most ")[1].split()[0])
    assert verdict.of(replace(TELECOM, target=Target(claimed, planned_time=36))).tone == "good"


def test_a_likely_target_that_is_at_risk_is_not_called_reached():
    release = replace(TELECOM, target=Target(2))
    assert (verdict.of(release).label, figures.shown(release)[3][1]) == ("At risk", "not yet sure")


@pytest.mark.parametrize(("periods", "rate"), [(16, 3), (20, 2), (28, 1)])
def test_the_line_meets_the_target_where_the_headline_says(periods, rate):
    assessment = forecast_cache.assessment(replace(TELECOM, last=periods, target=Target(rate)))
    line = next(t for t in charts.per_period(assessment).data if t.name == "Forecast rate")
    assert line.x[np.argmax(line.y <= rate)] == assessment.arrival.likely
    assert (line.y > 0).all()


def test_a_late_start_does_not_lower_what_was_found():
    late = replace(TELECOM, first=10)
    assert figures.found(late) == figures.found(TELECOM)
    chart = charts.cumulative(forecast_cache.assessment(late), earlier=late.found_before_start)
    assert chart.data[0].y[-1] == 234


def test_an_unfinished_week_leaves_the_bars_wide_and_is_not_scaled_up():
    rows = [f"A-{day},2026-03-{day:02}" for day in (2, 3, 10, 11, 17, 18, 23)]
    release = Release.of(interpret("\n".join(["Key,Created", *rows]).encode(), "a.csv"))
    whole, unfinished = lead_chart.of(release).data[:2]
    assert min(*whole.width, *unfinished.width) > 5 * 86_400_000
    assert (unfinished.name, list(unfinished.y)) == ("Week so far", [1])


@pytest.mark.parametrize(("count", "queried"), [(20, True), (2, False), (5, False), (0, False)])
def test_a_count_far_outside_the_forecast_is_queried(count, queried):
    assert bool(cautions.surprise(with_week(TELECOM, count))) == queried


def test_a_far_too_low_count_is_queried_too():
    assert "Is 2 right for week 13?" in cautions.surprise(counted([200] * 12 + [2]))


def test_data_is_old_only_after_a_period():
    dated = replace(BUGS, sample=None)
    last = dated.full.dates[-1].toordinal()
    said = [cautions.staleness(dated, date.fromordinal(last + days)) for days in (7, 8, 22)]
    assert said == [None, "The data is 8 days old.", "The data is 3 weeks old."]
    assert cautions.staleness(TELECOM, date(2026, 7, 20), date(2026, 7, 1)).endswith("2 weeks old.")
    assert cautions.staleness(TELECOM, date(2026, 7, 20)) is None


@pytest.mark.parametrize(
    ("previous", "standing"),
    [([30] * 12, "ahead of"), ([2] * 12, "behind"), ([11] * 12, "about level with")],
)
def test_a_release_is_set_against_the_last_at_the_same_week(previous, standing):
    release = counted(
        [10] * 8, first=5, previous=Previous("1.0", FailureData.from_counts(previous))
    )
    assert against_previous.sentence(release) == (
        f"At week 8, this release is {standing} 1.0: 40 failures in the last 4 weeks against "
        f"{4 * previous[0]}, and 80 in all against {8 * previous[0]}."
    )

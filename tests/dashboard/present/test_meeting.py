"""What the meeting says, without a page."""

import json
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path

import numpy as np
import pytest

from srgm_core import FailureData, Target
from srgm_core.reading import interpret
from srgm_dashboard.present.charts import forecast as charts
from srgm_dashboard.present.meeting import (
    against_previous,
    cautions,
    decisions,
    figures,
    lead_chart,
    verdict,
)
from srgm_dashboard.release import Previous, Release, editing, forecast_cache, samples
from srgm_dashboard.release.decision import Decision

TELECOM = replace(samples.load(samples.DEFAULT), sample=None, target=Target(1, planned_time=36))
BUGS = samples.load(samples.WITH_BUGS)
YOUNG = b"""Issue key,Issue Type,Priority,Created,Resolved
A-1,Bug,Blocker,2026-03-02,
A-2,Bug,Major,2026-03-04,2026-03-05
"""


def counted(counts, **fields):
    return Release("Counted", FailureData.from_counts(counts), **fields)


def with_week(release, count):
    return release.edited(editing.with_period(release.full, count))


def recorded(release):
    return Decision(
        "wait", "", decisions.screen_of(release), datetime(2026, 7, 1, 12, tzinfo=UTC), 1
    )


def test_an_open_blocker_is_not_met_however_little_data_there_is():
    release = replace(Release.of(interpret(YOUNG, "a.csv")), target=Target(max_open={"Blocker": 0}))
    headline = verdict.of(release)
    assert (headline.verdict, headline.label, headline.tone) == ("at_risk", "Not met", "error")
    assert "Open Blockers: 1, against a limit of 0." in headline.sentence
    assert figures.criteria(release).rows == [["Open Blockers", "0", "1", "No"]]


def test_the_chart_is_that_of_the_criterion_that_holds_the_release_back():
    assert verdict.advice(BUGS).startswith("Open Majors hold it back. To be 90% sure, it takes")
    assert lead_chart.of(BUGS).layout.yaxis.title.text == "Open Majors"


def test_an_open_question_that_could_change_the_verdict_keeps_it_from_green(shared):
    content = (shared / "inputs/field/github_labels_dry_up.json").read_bytes()
    release = replace(Release.of(interpret(content, "issues.json")), target=Target(3))
    assert forecast_cache.assessment(release).verdict == "met"
    for each in (release, with_week(release, 0)):
        assert (verdict.of(each).verdict, verdict.of(each).label) == ("too_early", "Confirm first")


def test_what_can_be_claimed_instead_would_hold_as_a_target():
    claimed = float(verdict.advice(TELECOM).split("at most ")[1].split()[0])
    assert figures.shown(TELECOM)[3][2] == f"90% sure: at most {claimed:g} a week"
    assert verdict.of(replace(TELECOM, target=Target(claimed, planned_time=36))).tone == "good"


def test_a_likely_target_that_is_at_risk_explains_itself():
    release = replace(TELECOM, target=Target(2))
    assert (verdict.of(release).label, figures.shown(release)[3][1]) == ("At risk", "probably now")
    assert "probably reached, but that is not sure enough" in verdict.advice(release)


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


def test_what_changed_starts_from_what_the_last_meeting_saw():
    last, later = recorded(TELECOM), with_week(TELECOM, 0)
    then, now = last.screen.chance_shown, decisions.screen_of(later).chance_shown
    assert then != now
    assert decisions.news(TELECOM, last).endswith("(wait), nothing has changed.")
    assert decisions.news(later, last).endswith(f"from {then} to {now}, with new data.")

    eased = Target(1.5, planned_time=40)
    cause = "a change of criteria and planned date."
    assert decisions.news(replace(TELECOM, target=eased), last).endswith(f"with {cause}")
    both = replace(later, target=eased)
    assert decisions.news(both, last).endswith(
        f"with new data and {cause} New data alone would have made it {now}."
    )
    assert ["Planned date", "week 36", "week 40"] in decisions.comparison(both, last).rows


def test_a_filter_is_not_taken_for_new_data():
    source, options = BUGS.source, replace(BUGS.source.options, severities=("Blocker", "Major"))
    filtered = BUGS.read_again(interpret(source.content, source.name, options))
    assert decisions.news(filtered, recorded(BUGS)).endswith("with a change of filter.")
    assert f"{filtered.full.total} of {BUGS.full.total} bugs" in cautions.scope(filtered)


@pytest.mark.parametrize(
    "damage", [{"screen": {}}, {"choice": "maybe"}, {"note": 5}, {"screen": None}]
)
def test_a_record_that_is_not_ours_is_passed_over(damage):
    last = recorded(TELECOM)
    document = Decision.document(last.choice, last.note, last.screen)
    assert Decision.of(document, last.at, 1) == last
    assert Decision.of(document | damage, last.at, 1) is None


def test_a_record_of_version_0_2_still_opens_and_compares():
    file = Path(__file__).with_name("fixtures") / "decision-0.2.0.json"
    last = Decision.of(json.loads(file.read_text("utf-8")), datetime(2026, 8, 3, tzinfo=UTC), 1)
    assert (last.choice, last.screen.label, last.screen.period) == ("wait", "At risk", "week 22")
    assert ["Open Majors", *["21 (limit 18)"] * 2] in decisions.comparison(BUGS, last).rows
    assert "new data" not in decisions.news(BUGS, last)

from dataclasses import replace
from datetime import date, timedelta

import pytest

import srgm_core as srgm
from srgm_core.reading import ReadOptions, interpret
from srgm_core.working_calendar import Calendar, Lull
from srgm_dashboard.present import calendar_words
from srgm_dashboard.release import Previous, Release, forecast_cache, samples
from srgm_dashboard.store import earlier

counts = srgm.FailureData.from_counts
TELECOM, BEFORE = (samples.load(name).full for name in (samples.DEFAULT, samples.PREVIOUS))
MONDAY = date(2026, 3, 2)


def exported(weeks, start=MONDAY, **options):
    """Each week brings one Blocker and two Minors in the UI, and one Minor in the API."""
    kinds = [("Blocker", "UI"), ("Minor", "UI"), ("Minor", "UI"), ("Minor", "API")]
    rows = [
        f"B-{week * 4 + number},Bug,{severity},{component},{start + timedelta(7 * week + 4)},"
        for week in range(weeks)
        for number, (severity, component) in enumerate(kinds)
    ]
    rows[0] += str(start + timedelta(5))
    text = "\n".join(["Issue key,Issue Type,Priority,Component/s,Created,Resolved", *rows])
    return Release.of(interpret(text.encode(), "bugs.csv", ReadOptions(**options)))


def dated(series, start=MONDAY, days=7, unit="week", effort=None):
    ends = [start + timedelta(days * (period + 1) - 1) for period in range(len(series))]
    return counts(series, effort, start_date=start, dates=ends, unit=unit)


@pytest.mark.parametrize(
    ("options", "each_week"),
    [
        ({}, 4),
        ({"severities": ("blocker",)}, 1),
        ({"components": ("UI",)}, 3),
        ({"severities": ("Minor",), "components": ("UI",)}, 2),
    ],
)
def test_the_previous_release_gets_this_ones_filter(options, each_week):
    release = replace(exported(6, **options), previous=Previous("4.1", exported(20).full))
    assert release.prior.counts.tolist() == [each_week] * 20


def test_a_filter_that_cannot_apply_is_named():
    release = exported(6, severities=("Blocker",))
    release = replace(release, previous=Previous("4.1", counts([5] * 20)))
    assert release.prior.total == 100
    assert "does not list the chosen severities" in calendar_words.filter_line(release)


def test_a_saved_release_is_taken_without_its_own_filter():
    assert earlier.as_prior(exported(5, severities=("Blocker",))).total == 20


def test_releases_line_up_by_their_starts_however_the_weeks_are_numbered():
    def coming(origin):
        full = replace(TELECOM.up_to(12), origin=origin)
        release = Release("4.2", full, first=5, previous=Previous("4.1", BEFORE))
        return forecast_cache.forecast(release).quantiles(8, [0.05, 0.5, 0.95]).tolist()

    assert coming(0.0) == coming(26.0) == coming(70.0)


def test_a_release_that_ended_before_a_late_start_is_not_used():
    release = Release("4.2", TELECOM, first=22, previous=Previous("4.1", TELECOM.up_to(15)))
    assert forecast_cache.forecast(release).prior_weight == 0
    assert "ended before this range begins" in calendar_words.filter_line(release)


def test_marks_and_plan_stay_on_their_days_when_the_start_moves():
    release = Release(
        "4.2",
        dated([5] * 6, effort=[40] * 6),
        calendar=Calendar(lulls=(Lull(2, 4, 0.5),)),
        effort_plan=((7.0, 30.0), (9.0, 10.0)),
    )
    moved = release.edited(dated([5] * 8, MONDAY - timedelta(14), effort=[40] * 8))
    assert moved.calendar.lulls == (Lull(4, 6, 0.5),)
    assert moved.effort_plan == ((9.0, 30.0), (11.0, 10.0))
    assert forecast_cache.forecast(moved).effort_plan == (30.0, None, 10.0)


def test_a_plan_is_summed_into_longer_periods():
    plan = ((7.0, 30.0), (8.0, 10.0))
    release = Release("4.2", dated([5] * 6, effort=[40] * 6), effort_plan=plan)
    moved = release.edited(dated([10] * 3, days=14, unit="sprint", effort=[80] * 3))
    assert moved.effort_plan == ((4.0, 40.0),)


def test_a_new_week_uses_up_the_first_of_the_plan():
    plan = ((7.0, 30.0), (8.0, 10.0))
    release = Release("4.2", counts([5] * 6, [40] * 6), effort_plan=plan)
    later = release.edited(counts([5] * 7, [40] * 7))
    assert forecast_cache.forecast(later).effort_plan == (10.0,)

from datetime import date, timedelta

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core import DataError, FailureData
from srgm_core.data import TestProgress, TestReading
from srgm_core.working_calendar import Calendar, Lull

RANGE = (0.05, 0.5, 0.95)
STEADY = [9, 11, 10, 8, 12, 10, 9, 11]


def plan(counts, ran, planned=1000, passing=0.9, **options):
    readings = [
        TestReading(planned, run, round(passing * run), time=week)
        for week, run in enumerate(np.cumsum(ran).tolist(), 1)
    ]
    return FailureData.from_counts(counts, tests=TestProgress(tuple(readings)), **options)


@pytest.fixture(scope="module")
def forecast():
    return srgm.forecast(plan(STEADY, [50] * 8))


def test_a_steady_pace_goes_on_and_stops_at_the_plan(forecast):
    tests = forecast.tests
    assert set(tests.share_run(0)) == {0.4}
    assert set(tests.share_passed(0)) == {0.9}
    low, middle, high = tests.fan("run", 4, RANGE)[0]
    assert 500 < low < 580 < middle < 610 < high < 730
    assert tests.run(100).max() == 1000
    assert 12 <= tests.finished(0.5) <= 17
    assert tests.fan("share_passed", 4, RANGE)[0] == pytest.approx(0.9, abs=0.05)


def test_in_every_future_the_counts_keep_their_order(forecast):
    tests = forecast.tests
    run = np.array([tests.run(ahead) for ahead in (0, 0.5, 1, 7.3, 14, 40, 500)])
    assert (np.diff(run, axis=0) >= 0).all()
    assert (tests.passed(7.3) <= tests.run(7.3)).all()


def test_the_remaining_tests_find_as_many_each_as_lately_or_fewer(forecast):
    low, middle, high = forecast.found_by_remaining_tests(RANGE)
    assert low < 50 < middle <= 120 < high


def test_finishing_sooner_finds_bugs_sooner_in_the_same_futures(forecast):
    assert np.corrcoef(forecast.tests.run(4), forecast.totals(4))[0, 1] > 0.15
    faster = forecast.at_testing_pace(1.5)
    assert (faster.tests.run(4) > forecast.tests.run(4)).all()
    assert (faster.totals(4) >= forecast.totals(4)).all()
    assert faster.quantiles(4, 0.5) > 1.25 * forecast.quantiles(4, 0.5)
    assert np.array_equal(forecast.at_testing_pace(1).totals(4), forecast.totals(4))
    assert not forecast.at_testing_pace(0).totals(4).any()


@pytest.mark.parametrize(
    ("found", "ran"),
    [([0] * 6, [0] * 6), ([1, 0, 1, 0, 0, 0], [5, 2, 4, 0, 3, 1]), ([0] * 20, [0] * 20)],
)
def test_a_stall_is_not_a_falling_rate(forecast, found, ran):
    stalled = srgm.forecast(plan(STEADY + found, [50] * 8 + ran))
    assert (stalled.rate_quantiles(RANGE) >= 0.999 * forecast.rate_quantiles(RANGE)).all()
    assert srgm.forecast(FailureData.from_counts(STEADY + found)).rate_quantiles(0.9) < 3
    assert stalled.quantiles(4, 0.5) < forecast.quantiles(4, 0.5) / 2


def test_nor_are_quiet_weeks_after_the_last_results(forecast):
    old = srgm.forecast(plan(STEADY + [0] * 6, [50] * 8))
    assert old.tests.outdated
    assert not forecast.tests.outdated
    assert old.rate_quantiles(0.9) >= 0.999 * forecast.rate_quantiles(0.9)
    assert set(old.tests.run(0)) == {400}


def test_a_fall_at_full_pace_is_growth():
    assert srgm.forecast(plan([*STEADY, 4, 2, 1, 1, 0, 0], [50] * 14)).rate_quantiles(0.9) < 3


def test_a_suite_that_always_runs_whole_leaves_the_bugs_alone():
    whole = srgm.forecast(plan(STEADY, [1000] + [0] * 7).between(2, 8))
    plain = srgm.forecast(FailureData.from_counts(STEADY).between(2, 8))
    assert np.array_equal(whole.totals(4), plain.totals(4))
    assert whole.found_by_remaining_tests(RANGE) is None
    assert set(whole.tests.share_run(4)) == {1}


def test_one_reading_gives_a_wider_range_than_a_history(forecast):
    lone = FailureData.from_counts(STEADY, tests=TestProgress((TestReading(1000, 400),)))
    tests = srgm.forecast(lone).tests
    assert np.ptp(tests.fan("run", 4, RANGE)) > 1.5 * np.ptp(forecast.tests.fan("run", 4, RANGE))
    assert tests.share_passed(4) is None
    with pytest.raises(DataError, match="have passed"):
        tests.fan("passed", 4, RANGE)


@pytest.mark.parametrize(
    "reading", [TestReading(50, 0, 0), TestReading(0, 0), TestReading(None, 0)]
)
def test_nothing_is_promised_before_a_test_has_run(reading):
    forecast = srgm.forecast(FailureData.from_counts(STEADY, tests=TestProgress((reading,))))
    assert not forecast.tests.run(10).any()
    assert forecast.found_by_remaining_tests(RANGE) is None


def test_retests_raise_the_pass_rate_only_where_they_have_been_seen():
    def later(failing):
        readings = [TestReading(500, 500, 500 - n, time=week) for week, n in enumerate(failing, 1)]
        data = FailureData.from_counts(STEADY, tests=TestProgress(tuple(readings)))
        return srgm.forecast(data).tests

    mending = later([200, 160, 130, 100, 82, 66, 52, 40])
    assert 0.955 < np.median(mending.share_passed(4)) < 0.975
    assert mending.at_pace(fixing=2).share_passed(4).mean() > mending.share_passed(4).mean() + 0.01
    assert np.quantile(later([40] * 8).share_passed(4), 0.9) < 0.93


def test_a_growing_plan_and_blocked_tests_put_off_the_end(forecast):
    def end(**changes):
        readings = [
            TestReading(
                1000 - changes.get("growth", 0) * (8 - week),
                50 * week,
                time=week,
                blocked=changes.get("blocked", 0),
            )
            for week in range(1, 9)
        ]
        data = FailureData.from_counts(STEADY, tests=TestProgress(tuple(readings)))
        return srgm.forecast(data).tests.finished(0.5)

    assert min(end(growth=30), end(blocked=300)) > forecast.tests.finished(0.5) + 1


def test_no_test_is_run_in_an_idle_week():
    tests = srgm.forecast(plan(STEADY, [50] * 8), calendar=Calendar(lulls=(Lull(8, 10, 0),))).tests
    assert set(tests.run(2)) == {400}
    assert tests.run(3).min() > 400


def test_daily_readings_into_an_unfinished_week_are_facts():
    monday = date(2026, 3, 2)
    days = [monday + timedelta(day) for day in range(59) if day % 7 < 5]
    readings = tuple(TestReading(1000, 10 * n, day=day) for n, day in enumerate(days, 1))
    sundays = [monday + timedelta(weeks=week, days=6) for week in range(8)]
    data = FailureData.from_counts(
        STEADY, start_date=monday, dates=sundays, tests=TestProgress(readings)
    )
    tests = srgm.forecast(data).tests
    assert set(tests.run(3 / 7)) == {430}
    assert np.median(tests.run(4)) == pytest.approx(600, abs=20)


def test_a_lone_reading_does_not_say_when_the_plan_began():
    """Half the plan has run after 24 weeks of bugs: perhaps in all of them, perhaps in three."""
    reading = TestProgress((TestReading(400, 200, 190),))
    tests = srgm.forecast(FailureData.from_counts(3 * STEADY, tests=reading)).tests
    low, high = np.quantile(tests.share_run(6), [0.05, 0.95])
    assert (low < 0.6, high) == (True, 1.0)

from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core.release import Target, assess, change_between, track_record
from srgm_core.working_calendar import NO_LULLS, Calendar, Lull

counts = srgm.FailureData.from_counts
LEVEL = [21, 24, 19, 23, 22, 25, 20, 22, 24, 21]
OCTOBER = date(2026, 10, 12)


def weekly(series, start=OCTOBER):
    sundays = [start + timedelta(weeks=week, days=6) for week in range(len(series))]
    return counts(series, start_date=start, dates=sundays)


def test_the_year_end_is_slow_in_past_and_future_alike():
    expected = [1, (2 + 5 * 0.4) / 7, (1 + 6 * 0.4) / 7, 1]
    assert Calendar().shares(weekly([5] * 13))[-4:] == approx(expected)
    assert Calendar().shares(weekly([5] * 3), range(9, 14)) == approx(expected)
    assert not NO_LULLS.stretches(weekly([5] * 13))
    assert not Calendar().stretches(counts([5] * 60))


def test_a_holiday_counts_only_on_a_working_day():
    # In 2026 Good Friday is 3 April, and German Unity Day falls on a Saturday.
    shares = Calendar(country="DE").shares(weekly([5] * 30, date(2026, 3, 23)))
    assert shares[:4] == approx([1, 6 / 7, 6 / 7, 1])
    assert shares[27] == 1


def test_a_holiday_without_a_row_takes_nothing_from_the_next_day():
    days = [date(2026, 4, day) for day in (1, 2, 6, 7)]
    data = counts([4] * 4, unit="day", start_date=days[0], dates=days)
    assert Calendar(country="DE").shares(data).tolist() == [1, 1, 0, 1]


def test_a_mark_overrides_the_year_end_and_follows_a_late_start():
    calendar = Calendar(lulls=(Lull(2, 4, 0.5), Lull(10, 11, 1.0), Lull(3, 4, 0.0)))
    shares = calendar.shares(weekly([5] * 12).between(3, 12))
    assert shares[[0, 1, 2, 8, 9]] == approx([0.5, 0, 1, 1, 3.4 / 7])


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"country": "Narnia"}, "not known"),
        ({"lulls": (Lull(4, 4, 0.5),)}, "end after its start"),
        ({"lulls": (Lull(3, 4, 50),)}, "from 0 to 1"),
    ],
)
def test_a_bad_calendar_is_refused(given, complaint):
    with pytest.raises(srgm.DataError, match=complaint):
        Calendar(**given)


@pytest.mark.parametrize("lull", [[7, 2], [0, 0], [22, 22]])
def test_new_year_is_neither_growth_nor_a_surge(lull):
    data = weekly(LEVEL + lull)
    assert srgm.forecast(data).quantiles(4, 0.5) == approx(85, rel=0.08)
    trend = srgm.laplace(data)
    assert (trend.direction, trend.rising_since, trend.falling_since) == ("none", None, None)


def test_the_year_end_can_be_switched_off():
    data, undated = weekly([*LEVEL, 7, 2]), counts([*LEVEL, 7, 2])
    assert srgm.forecast(data, calendar=NO_LULLS).quantiles(4, 0.5) < 35
    assert srgm.laplace(data, calendar=NO_LULLS).factor == srgm.laplace(undated).factor


@pytest.mark.parametrize("series", [LEVEL, [40, 31, 28, 19, 17, 12, 11, 7, 8, 5]])
@pytest.mark.parametrize("share", [0.0, 0.25, 0.5])
def test_a_lull_without_failures_lowers_no_claim(series, share):
    calendar = Calendar(lulls=(Lull(10, 13, share),))
    after = srgm.forecast(counts([*series, 0, 0, 0]), calendar=calendar)
    before, probs = srgm.forecast(counts(series)), [0.5, 0.9, 0.99]
    assert (after.rate_quantiles(probs) >= 0.9999 * before.rate_quantiles(probs)).all()
    target = Target(0.97 * float(before.rate_quantiles(0.9, 16)), planned_time=16)
    assert assess(after, target).verdict == "at_risk"


def test_a_lull_to_come_lowers_the_count_and_meets_no_target():
    plain = srgm.forecast(counts(LEVEL))
    idle = srgm.forecast(counts(LEVEL), calendar=Calendar(lulls=(Lull(10, 14, 0.0),)))
    assert idle.quantiles(4, 0.95) == 0
    assert idle.quantiles(8, 0.5) == approx(plain.quantiles(4, 0.5), rel=0.03)
    assert idle.rate_quantiles(0.5, 14) == approx(plain.rate_quantiles(0.5))
    for target in (Target(5.0, planned_time=13), Target(ceiling=40)):
        assert assess(idle, target).verdict == "at_risk"


def test_a_far_lull_shows_in_its_own_period_only():
    calendar = Calendar(lulls=(Lull(29, 30, 0.0),))
    middle = srgm.forecast(counts(LEVEL), calendar=calendar).period_fan([19, 20, 21], [0.5])[:, 0]
    assert middle[1] == 0
    assert middle[2] == approx(middle[0], abs=2)
    assert middle[0] > 10


def test_a_test_that_was_idle_throughout_gets_no_verdict():
    forecast = srgm.forecast(counts([0] * 8), calendar=Calendar(lulls=(Lull(0, 8, 0.0),)))
    assert np.isfinite(forecast.quantiles(4, [0.05, 0.95])).all()
    assert assess(forecast, Target(5.0)).verdict == "too_early"


def test_the_track_record_expects_little_of_a_lull():
    data, calendar = counts([*LEVEL, 5]), Calendar(lulls=(Lull(10, 11, 0.25),))
    assert track_record(data, calendar=calendar).checks[-1].held
    assert track_record(data).checks[-1].below


def test_what_changed_keeps_the_planned_day_after_an_unfinished_week():
    whole, day = weekly(LEVEL, date(2026, 6, 1)), date(2026, 9, 30)
    dates = [*whole.dates, date(2026, 8, 12)]
    data = counts([*LEVEL, 9], ends=[*whole.ends, 10.6], start_date=whole.start_date, dates=dates)
    target = Target(2.0, planned_time=data.time_at(day))
    change = change_between(*(assess(srgm.forecast(each), target) for each in (whole, data)))
    assert [side.data.date_at(side.planned) for side in (change.before, change.after)] == [day] * 2

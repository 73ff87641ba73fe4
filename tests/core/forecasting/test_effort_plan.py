import math

import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core.release import Target, assess, track_record

counts = srgm.FailureData.from_counts
EFFORT = [40, 20, 60, 40, 10, 50, 40, 60, 20, 40, 50, 40]
DATA = counts([hours // 2 for hours in EFFORT], EFFORT)


def test_each_period_brings_the_failures_of_its_planned_effort():
    forecast = srgm.forecast(DATA, future_effort=[80, 0, 20, None])
    assert forecast.period_fan([1, 2, 3, 4], [0.5])[:, 0] == approx([40, 0, 10, 19], rel=0.15)


def test_planning_less_testing_meets_no_target():
    planned, usual = srgm.forecast(DATA, future_effort=[1] * 8), srgm.forecast(DATA)
    assert planned.rate_quantiles(0.9) == approx(usual.rate_quantiles(0.9))
    assert assess(planned, Target(5.0, planned_time=18)).verdict == "at_risk"
    assert assess(planned, Target(ceiling=20)).verdict == "at_risk"


def test_an_unplanned_effort_widens_the_range():
    guessed = srgm.forecast(DATA)
    given = srgm.forecast(DATA, future_effort=guessed.future_effort)
    (low, high), (sure_low, sure_high) = (f.quantiles(4, [0.05, 0.95]) for f in (guessed, given))
    assert low < sure_low < sure_high < high


def test_the_track_record_is_judged_at_the_effort_spent():
    last = track_record(counts([*DATA.counts, 2], [*EFFORT, 4])).checks[-1]
    assert last.held
    assert last.expected.high < 10


@pytest.mark.parametrize("bad", [-1, math.inf, "lots"])
def test_a_bad_plan_names_its_period(bad):
    with pytest.raises(srgm.DataError, match="Future period 2"):
        srgm.forecast(DATA, future_effort=[40, bad])


def test_a_plan_needs_data_with_effort():
    with pytest.raises(srgm.DataError, match="no effort"):
        srgm.forecast(counts(DATA.counts), future_effort=[40])

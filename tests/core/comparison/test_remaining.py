import math
from datetime import date, timedelta

import numpy as np
import pytest

import srgm_core as srgm
from benchmarks.remaining import weekly_counts
from srgm_core import FailureData, intervals
from srgm_core.comparison.remaining import has_run_its_course, outlook_periods
from srgm_core.working_calendar import NO_LULLS

FINISHED = [40, 31, 20, 16, 10, 5, 4, 2, 1, 1, 0, 1, 0, 0, 0, 0]


def remaining(counts, level=0.95):
    return srgm.compare(FailureData.from_counts(counts)).remaining(level)


def test_it_holds_every_tied_models_range_and_the_forecast():
    data = FailureData.from_counts([3, 9, 22, 35, 41, 33, 24, 15, 9, 6, 4, 3, 2])
    ranking = srgm.compare(data)
    low, high = ranking.remaining(0.95)
    assert len(ranking.plausible) > 1
    assert srgm.forecast(data).quantiles(26, 0.975) <= high < math.inf
    for fit in ranking.plausible:
        least, most = intervals.uncertainty(fit).counts(intervals.quantities.REMAINING)
        assert low <= least <= most <= high


def test_a_higher_level_is_wider():
    assert remaining(FINISHED, 0.8)[1] < remaining(FINISHED, 0.99)[1] < math.inf


@pytest.mark.parametrize("counts", [[5] * 12, [1, 3, 6, 9, 14], [0, 0, 0], [3], [9, 0, 0, 0, 0]])
def test_no_upper_end_without_evidence_of_one(counts):
    low, high = remaining(counts)
    assert 0 <= low < high == math.inf


@pytest.mark.parametrize("seed", range(4))
def test_a_finished_test_has_an_end_that_holds_the_truth(seed):
    random = np.random.default_rng(seed)
    counts = random.poisson(np.diff(80 * (1 - np.exp(-0.18 * np.arange(200)))))
    low, high = remaining(counts[:30])
    assert low <= counts[30:].sum() <= high < math.inf


def test_quiet_weeks_without_testing_finish_nothing():
    assert has_run_its_course(FailureData.from_counts(FINISHED))
    assert not has_run_its_course(FailureData.from_counts(FINISHED, [10] * 4 + [0.1] * 12))


def test_hadoop_2_7_0_allows_for_the_bugs_that_came(shared):
    counts = next(c for name, c in weekly_counts(shared / "releases") if name == "hadoop_2.7.0.csv")
    assert remaining(counts[:25])[1] >= counts[25:].sum() > 12


def test_the_outlook_is_half_a_year_in_the_datas_own_periods():
    ends = [date(2026, 1, 4) + timedelta(days=14 * n) for n in range(1, 6)]
    sprints = FailureData.from_counts(
        [1] * 5, unit="sprint", start_date=date(2026, 1, 5), dates=ends
    )
    assert outlook_periods(sprints) == 13
    for unit, size, periods in (
        ("week", 60, 26),
        ("month", 9, 6),
        ("day", 40, 40),
        ("hour", 9, 26),
    ):
        assert outlook_periods(FailureData.from_counts([1] * size, unit=unit)) == periods


def test_an_impossible_level_is_refused():
    with pytest.raises(ValueError, match="between 0 and 1"):
        remaining(FINISHED, 95)


def test_a_lull_alone_sets_no_upper_end():
    counts = [21, 24, 19, 23, 22, 25, 20, 22, 24, 21, 7, 2]
    days = [date(2026, 1, 4) - timedelta(weeks=back) for back in range(len(counts))][::-1]
    data = FailureData.from_counts(counts, start_date=days[0] - timedelta(days=6), dates=days)
    ranking = srgm.compare(data)
    assert ranking.remaining()[1] == math.inf
    assert ranking.remaining(forecast=srgm.forecast(data, calendar=NO_LULLS))[1] < math.inf

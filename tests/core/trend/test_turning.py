import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.fitting.resampling import scattered_counts

counts = srgm.FailureData.from_counts
S_SHAPED = [1, 3, 5, 9, 16, 28, 44, 58, 41, 22, 11, 6, 4]


def verdict(series):
    return srgm.assess(srgm.forecast(counts(series)), srgm.Target(25, planned_time=20)).verdict


def test_past_the_peak_is_not_rising():
    trend = srgm.laplace(counts(S_SHAPED))
    assert (trend.rising_since, trend.falling_since, trend.direction) == (None, 8, "decay")
    assert verdict(S_SHAPED) == "met"


def test_one_lower_period_is_no_turn():
    trend = srgm.laplace(counts(S_SHAPED[:9]))
    assert (trend.rising_since, trend.falling_since, trend.peak) == (1, None, 8)


@pytest.mark.parametrize("surge", [[25], [12, 18], [15, 30, 20], [20, 20, 20], [70]])
def test_a_surge_after_the_peak_still_blocks_the_verdict(surge):
    assert srgm.laplace(counts(S_SHAPED + surge)).rising_since == 13
    assert verdict(S_SHAPED + surge) == "at_risk"


def test_a_rise_that_levelled_off_is_over():
    trend = srgm.laplace(counts([2, 6, 11, 15, 21, 25, 30, *[31, 28, 30, 29] * 3]))
    assert (trend.rising_since, trend.falling_since, trend.level_since) == (None, None, 7)


def test_a_fall_once_called_is_not_taken_back_by_one_ordinary_period():
    series = [1, 2, 1, 3, 3, 6, 3, 4, 6, 5, 3, 1, 0, 0, 3, 1, 0, 1]
    called = [srgm.laplace(counts(series[:end])).falling_since for end in (17, 18)]
    assert called == [9, 9]


def test_a_busy_day_of_an_unfinished_week_is_no_peak():
    assert srgm.laplace(counts([*S_SHAPED, 2], ends=[*range(1, 14), 13.2])).falling_since == 8


@pytest.mark.parametrize(
    ("means", "member", "most"),
    [
        (np.full(20, 10.0), "falling_since", 0.08),
        (np.linspace(3, 30, 20), "falling_since", 0.02),
        (40 * 0.85 ** np.arange(24) + 0.5, "rising_since", 0.03),
    ],
)
def test_scatter_is_seldom_called_a_turn(means, member, most):
    series = scattered_counts(np.random.default_rng(0), np.tile(means, (100, 1)), 3.0)
    assert np.mean([bool(getattr(srgm.laplace(counts(each)), member)) for each in series]) <= most

import numpy as np
import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core.studies.exposure import ratio
from srgm_core.studies.exposure.coverage import coverage_line
from srgm_core.studies.exposure.profile import Profile
from srgm_core.studies.planning.growth import Logarithmic


def test_the_ratio_of_system_t1(system1):
    rate = srgm.fit(system1, "goel_okumoto").params["b"]
    assert rate * ratio.Program(21_700, 4e6).linear_time == approx(1.89e-7, rel=2e-3)


@pytest.mark.parametrize(("power", "shape"), [(1, "steady"), (0.5, "falling"), (2, "rising")])
def test_the_ratio_follows_the_rate_per_fault(power, shape):
    left = 10_000 * 0.1 ** (np.linspace(0, 1, 21) ** power)
    exposure = ratio.per_interval(srgm.FailureData.from_counts(np.round(-np.diff(left))))
    assert exposure.shape == shape
    assert exposure.rates @ np.diff(exposure.edges) == approx(np.log(10))


def test_the_logarithmic_model_is_lowest_with_beta0_faults_left():
    curve, times = Logarithmic(40, 0.5, 150), np.linspace(0, 70, 7001)
    remaining, rates = ratio.logarithmic_rates(curve, times)
    assert remaining[np.nanargmin(rates)] == approx(40, abs=0.05)


def test_a_profile_starts_at_its_mean_and_ends_at_its_hardest_faults():
    profile = Profile((0.01, 0.001), (30, 10), linear_time=2)
    assert profile.exposure([0, 1e6]) == approx([0.00775, 0.001])
    weights = np.array([30, 10]) * np.exp(-np.array([0.01, 0.001]) * 100 / 2)
    assert profile.exposure(100) == approx(weights @ [0.01, 0.001] / weights.sum())
    assert profile.approximation(0) == approx(0.00775)
    assert profile.worst_error < 2


def test_defects_are_projected_along_the_line_above_the_knee():
    coverage = np.arange(10, 19) / 20
    line = coverage_line(srgm.FailureData.from_counts([9, 1, 1, 1] + [10] * 5, coverage=coverage))
    assert (line.knee, line.slope, line.projected) == approx((0.65, 200, 82))
    low, high = line.projected_range(0.95)
    assert 62 < low < 82 < high

"""Xie, Hong and Wohlin's telecom releases, and Musa's system T1."""

import math

import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core.fitting import straight_lines
from srgm_core.fitting.measures import measures
from srgm_dashboard.release import samples


@pytest.mark.parametrize(
    ("model", "params", "log_likelihood"),
    [
        ("goel_okumoto", {"a": 250.426, "b": 0.0972956}, -111.1925),
        ("delayed_s", {"a": 236.626, "b": 0.232800}, -86.1165),
        ("inflection_s", {"a": 235.487, "b": 0.235628, "beta": 3.6550}, -95.4618),
        ("musa_okumoto", {"a": 131.721, "b": 0.175322}, -127.8581),
        ("log_power", {"a": 25.5259, "b": 1.82490}, -122.4094),
        ("duane", {"a": 24.1380, "b": 0.681691}, -152.9430),
    ],
)
def test_maximum_likelihood(telecom, model, params, log_likelihood):
    fit = srgm.fit(telecom, model)
    assert fit.status == "converged"
    assert fit.params == approx(params, rel=2e-5)
    assert fit.log_likelihood == approx(log_likelihood, abs=1e-4)
    assert fit.aic == approx(2 * len(params) - 2 * log_likelihood, abs=1e-3)


def test_measures_of_goel_okumoto(telecom):
    fit = srgm.fit(telecom, "goel_okumoto")
    now = measures(fit)
    assert fit.reliability(0.2) == approx(0.7287, abs=5e-5)
    assert fit.time_to_intensity(1) == approx(32.82, abs=5e-3)
    assert now.remaining_faults == approx(16.426, abs=1e-3)
    assert now.mtbf == approx(1 / (16.426 * 0.0972956), rel=1e-4)
    assert now.cumulative_mtbf == approx(28 / 234)
    assert fit.dispersion.factor == approx(4.66, abs=5e-3)


def test_intervals_of_goel_okumoto(telecom):
    fit = srgm.fit(telecom, "goel_okumoto")
    assert fit.interval("a", overdispersion=False) == approx((218.73, 285.72), abs=5e-3)
    for name, error in (("a", 17.035), ("b", 0.009571)):
        low, high = fit.interval(name, method="wald", overdispersion=False)
        assert (high - low) / 2 / 1.959964 == approx(error, rel=1e-4)


def test_no_finite_estimate_until_week_13(telecom):
    early = srgm.fit(telecom.up_to(12), "goel_okumoto")
    assert (early.status, early.total_faults, early.params["a"]) == ("boundary", math.inf, math.inf)
    assert early.mean(12) == approx(telecom.up_to(12).total)
    assert srgm.fit(telecom.up_to(13), "goel_okumoto").params["a"] == approx(894.88, abs=0.02)


@pytest.mark.parametrize(
    ("week", "total"), [(11, 262.16), (12, 270.37), (24, 254.17), (28, 250.06)]
)
def test_the_previous_release_gives_the_rate(telecom, telecom_previous, week, total):
    fit = srgm.fit(telecom.up_to(week), "goel_okumoto", prior=telecom_previous)
    assert fit.params["a"] == approx(total, abs=5e-3)
    assert fit.prior.params == approx({"a": 199.482, "b": 0.0980445}, rel=1e-5)


@pytest.mark.parametrize(("week", "bounds"), [(12, (231.62, 309.12)), (28, (218.02, 282.10))])
def test_xies_interval(telecom, telecom_previous, week, bounds):
    fit = srgm.fit(telecom.up_to(week), "goel_okumoto", prior=telecom_previous)
    assert fit.interval("a", method="wald", overdispersion=False) == approx(bounds, abs=0.01)


def test_laplace_factors(telecom):
    assert srgm.laplace(telecom).factors[[1, 13, 26]] == approx([6.462, -2.471, -10.755], abs=5e-4)
    assert srgm.laplace(srgm.FailureData.from_counts([4, 3, 2, 1])).factor == approx(
        -1.414, abs=5e-4
    )


def test_exact_times(system1):
    assert srgm.fit(system1, "goel_okumoto").params == approx(
        {"a": 141.933, "b": 3.48084e-5}, rel=1e-5
    )


def test_the_log_intensity_line():
    hours = samples.load("t1_hourly").full
    line = straight_lines.log_intensity_line(hours)
    assert line.params == approx({"a": 101.47, "b": 5.2204e-5 * 3600}, rel=1e-4)
    assert straight_lines.time_to_intensity(line, 1) == approx(15.69, abs=5e-3)
    assert srgm.fit(hours, "goel_okumoto").params == approx({"a": 114.20, "b": 0.20129}, rel=1e-4)

"""Kuo, Huang and Lyu, on Ohba's PL/I data."""

import math

import numpy as np
import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core.fitting.clocks import fit_effort
from srgm_core.studies import effort

A, BC, D = "effort_constant_rate", "effort_linear_rate", "effort_declining_rate"


@pytest.fixture(scope="module")
def ohba(corpus):
    return corpus("ohba_pl1")


@pytest.mark.parametrize(
    ("curve", "params"),
    [
        ("logistic", {"N": 54.8364, "A": 13.0334, "alpha": 0.226337}),
        ("weibull", {"N": 799.1, "beta": 0.002328, "m": 1.1146}),
        ("rayleigh", {"N": 49.319, "beta": 0.013681}),
        ("exponential", {"N": math.inf}),
    ],
)
def test_effort_curves(ohba, curve, params):
    assert fit_effort(ohba, curve).params == approx(params, rel=5e-4)


@pytest.mark.parametrize(
    ("curve", "group_a", "group_d", "changing"),
    [
        ("logistic", (395.57, 0.04164, 114.09), (582.54, 0.03085, 96.93), 96.93),
        ("weibull", (565.35, 0.01966, 116.84), (958.73, 0.01182, 124.41), 87.58),
        ("rayleigh", (459.09, 0.02734, 268.42), (702.70, 0.01912, 247.84), 247.84),
        ("exponential", (760.53, 0.01312, 139.82), (1373.1, 0.00731, 144.25), 82.70),
    ],
)
def test_every_combination(ohba, curve, group_a, group_d, changing):
    fits = [srgm.fit(ohba, model, "lse", effort_curve=curve) for model in (A, D, BC)]
    for fit, expected in zip(fits, (group_a, group_d), strict=False):
        assert (*fit.params.values(), fit.mse) == approx(expected, rel=7e-4)
    assert fits[2].mse == approx(changing, abs=0.01)
    assert (fits[2].status == "boundary") == (changing == group_d[2])


@pytest.mark.parametrize(
    ("model", "total", "mse"),
    [
        ("goel_okumoto", 760.53, 139.815),
        ("delayed_s", 374.05, 168.67),
        ("inflection_s", 382.37, 82.70),
        ("hypergeometric", 372.66, 83.79),
    ],
)
def test_calendar_time(ohba, model, total, mse):
    fit = srgm.fit(ohba, model, "lse")
    assert (fit.params["a"], fit.mse) == approx((total, mse), abs=0.01)


def test_each_interval_gives_back_a_constant_rate_or_a_gap():
    hours = np.array([3.0, 5, 2, 8, 4])
    found = np.round(np.diff(1e8 * -np.expm1(-0.05 * np.append(0, np.cumsum(hours)))))
    assert effort.interval_rates(srgm.FailureData.from_counts(found, hours)) == approx(
        [0.05] * 4, rel=1e-4
    )
    assert np.isnan(effort.interval_rates(srgm.FailureData.from_counts([2, 9, 0], [1, 1, 1]))).all()


def test_the_detection_rate_moves_from_r0_to_rf(with_effort):
    fit = srgm.fit(with_effort, BC)
    middles, p = with_effort.ends - 0.5, fit.params
    per_effort, per_time = effort.detection_rates(fit, middles)
    assert per_effort == approx(
        p["r0"] + (p["rf"] - p["r0"]) * fit.mean(middles) / p["a"], rel=1e-4
    )
    assert per_time == approx(per_effort * with_effort.effort)


@pytest.mark.parametrize(
    ("first", "last", "direction"), [(0.01, 0.1, "rising"), (0.2, 0.02, "falling")]
)
def test_the_trend_of_detection(first, last, direction):
    mean = 2000 * (1 - last / (first * np.exp(last * 3 * np.arange(21)) + last - first))
    data = srgm.FailureData.from_counts(np.random.default_rng(0).poisson(np.diff(mean)), [3] * 20)
    trend = effort.detection_trend(srgm.fit(data, BC), srgm.fit(data, A))
    assert (trend.direction, trend.clear) == (direction, True)


def test_what_more_effort_finds(ohba):
    fit = srgm.fit(ohba, A, "lse", effort_curve="logistic")
    rate, left = fit.params["r"], fit.remaining_faults
    assert effort.found_with(10).estimate(fit) == approx(left * -math.expm1(-10 * rate))
    assert effort.effort_to(1, pace=2).estimate(fit) == approx(
        math.log(2 * rate * left) / rate, rel=1e-3
    )
    assert effort.effort_left(fit) == approx(
        54.8364 - 54.8364 / (1 + 13.0334 * math.exp(-19 * 0.226337)), rel=1e-4
    )
    assert effort.found_with(effort.effort_left(fit)).estimate(fit) < left / 2
    assert effort.effort_left(srgm.fit(ohba, A)) == math.inf

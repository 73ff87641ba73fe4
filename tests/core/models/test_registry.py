"""What holds for every model."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import srgm_core as srgm
from srgm_core.fitting.estimate import fit_history
from srgm_core.models import MODELS

ON_COUNTS = [name for name, model in MODELS.items() if model.clock != "failures"]
QUICK = [name for name in ON_COUNTS if not MODELS[name].slow]
AWKWARD = [
    [1, 2, 4, 8, 16],
    [5] * 5,
    [9, 0, 0, 0, 0],
    [60000, 50000, 30000, 10000],
    [4, 3],
    [0] * 6,
]
FORMULAS = {
    "goel_okumoto": (lambda t, a, b: a * (1 - np.exp(-b * t)), {"b": 0.1}),
    "delayed_s": (lambda t, a, b: a * (1 - (1 + b * t) * np.exp(-b * t)), {"b": 0.2}),
    "inflection_s": (
        lambda t, a, b, beta: a * (1 - np.exp(-b * t)) / (1 + beta * np.exp(-b * t)),
        {"b": 0.2, "beta": 5},
    ),
    "musa_okumoto": (lambda t, a, b: a * np.log1p(b * t), {"b": 0.3}),
    "log_power": (lambda t, a, b: a * np.log1p(t) ** b, {"b": 1.5}),
    "duane": (lambda t, a, b: a * t**b, {"b": 0.6}),
    "pareto": (lambda t, a, s, k: a * (1 - (1 + t / s) ** -k), {"s": 8, "k": 1.5}),
    "hypergeometric": (
        lambda t, a, u, v: a * (1 - np.cumprod(1 - (u * t + v) * (t > 0))),
        {"u": 0.004, "v": 0.03},
    ),
    "gamma": (
        lambda t, a, shape, rate: a * stats.gamma.cdf(t * rate, shape),
        {"shape": 3, "rate": 0.25},
    ),
    "lognormal": (
        lambda t, a, mu, sigma: a * stats.lognorm.cdf(t, sigma, scale=math.exp(mu)),
        {"mu": 2.2, "sigma": 0.7},
    ),
}


@pytest.mark.parametrize("method", ["mle", "lse"])
@pytest.mark.parametrize("model", ON_COUNTS)
def test_a_curve_starts_at_zero_and_its_intensity_is_its_slope(with_effort, model, method):
    fit = srgm.fit(with_effort, model, method, effort_curve="logistic")
    times = np.linspace(0, 2 * with_effort.end, 2001)
    mean = fit.mean(times)
    assert set(fit.params) == set(MODELS[model].meanings)
    assert mean[0] == 0
    assert np.diff(mean).min() > -1e-6
    assert fit.total_faults >= mean[-1] - 1e-6
    assert integrate.simpson(fit.intensity(times[50:]), x=times[50:]) == approx(
        mean[-1] - mean[50], rel=2e-3
    )


@pytest.mark.parametrize("model", [name for name in QUICK if name != "log_power"])
def test_the_unit_of_time_changes_no_answer(with_effort, model):
    in_hours = replace(with_effort, ends=with_effort.ends * 168)
    weekly, hourly = srgm.fit(with_effort, model), srgm.fit(in_hours, model)
    assert hourly.log_likelihood == approx(weekly.log_likelihood, abs=1e-4)
    assert hourly.mean(30 * 168) == approx(weekly.mean(30), rel=1e-3)


@pytest.mark.parametrize("method", ["mle", "lse"])
@pytest.mark.parametrize("model", FORMULAS)
def test_known_parameters_are_recovered(model, method):
    formula, shape = FORMULAS[model]
    counts = np.random.default_rng(1).poisson(np.diff(formula(np.arange(31.0), 1e7, **shape)))
    fit = srgm.fit(srgm.FailureData.from_counts(counts), model, method)
    assert fit.params == approx({"a": 1e7, **shape}, rel=0.02)


@pytest.mark.parametrize("counts", AWKWARD, ids=str)
@pytest.mark.parametrize("model", MODELS)
def test_awkward_counts_give_a_curve_or_a_reason(model, counts):
    fit = srgm.fit(srgm.FailureData.from_counts(counts, [2] * len(counts)), model)
    assert (fit.status == "converged") == (not fit.message)
    if fit.status != "failed":
        assert fit.mean(len(counts)) == approx(sum(counts))
        assert fit.remaining_faults >= 0
        assert math.isfinite(fit.log_likelihood)


@pytest.mark.parametrize("counts", AWKWARD[:2], ids=str)
def test_no_growth_gives_no_total(counts):
    fit = srgm.fit(srgm.FailureData.from_counts(counts), "goel_okumoto")
    assert (fit.status, fit.total_faults, fit.time_to_intensity(1)) == (
        "boundary",
        math.inf,
        math.inf,
    )


def test_a_collapsed_model_says_into_which(telecom):
    fit = srgm.fit(telecom, "hyperexponential")
    assert fit.status == "boundary"
    assert "Goel-Okumoto" in fit.message
    assert fit.total_faults == approx(250.426, abs=0.01)


def test_an_s_curve_meets_its_target_after_the_peak(telecom):
    fit = srgm.fit(telecom, "delayed_s")
    time = fit.time_to_intensity(1)
    assert time > 1 / fit.params["b"]
    assert fit.intensity(time) == approx(1, rel=1e-3)


@pytest.mark.parametrize("model", ["goel_okumoto", "weibull", "truncated_normal"])
def test_a_batch_of_cuts_equals_single_fits(telecom, model):
    for week, fit in zip((9, 17), fit_history(telecom, model, "mle", [9, 17]), strict=True):
        assert fit.log_likelihood == approx(
            srgm.fit(telecom.up_to(week), model).log_likelihood, abs=1e-4
        )

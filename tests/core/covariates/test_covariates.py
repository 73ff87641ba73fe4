import math

import numpy as np
import pandas as pd
import pytest

import srgm_core as srgm
from srgm_core import DataError, FailureData, covariates


@pytest.fixture(scope="module")
def csfrat(shared):
    def load(name):
        table = pd.read_csv(shared / "releases" / "effort" / f"csfrat_{name}.csv")
        kinds = dict(zip("EFC", table.iloc[:, 2:].to_numpy().T, strict=True))
        return FailureData.from_counts(table["failures"], covariates=kinds)

    return {name: load(name) for name in ("ds1", "ds2")}


def simulated(seed=0, periods=30, kinds=3):
    """Only the second activity finds more."""
    random = np.random.default_rng(seed)
    amounts = {f"kind {n}": random.uniform(0, 10, periods) for n in range(kinds)}
    left = np.exp(-np.cumsum(0.02 * np.exp(0.2 * amounts["kind 1"])))
    counts = random.poisson(-2000 * np.diff(left, prepend=1))
    return FailureData.from_counts(counts, covariates=amounts)


@pytest.mark.parametrize(
    ("name", "hazard", "kinds", "likelihood", "aic", "total", "b"),
    [
        ("ds1", "geometric", "", -41.4682, 86.94, 129.34, 0.031290),
        ("ds1", "geometric", "EFC", -28.4042, 66.81, 55.12, 0.026192),
        ("ds1", "negative_binomial", "", -36.5073, 77.01, 65.47, 0.165803),
        ("ds1", "negative_binomial", "EFC", -27.3553, 64.71, 55.31, 0.100521),
        ("ds1", "discrete_weibull_2", "", -35.3719, 74.74, 55.91, 0.988382),
        ("ds1", "discrete_weibull_2", "EFC", -28.8130, 67.63, 54.97, 0.995909),
        ("ds2", "geometric", "", -29.3780, 62.76, 48.84, 0.101938),
        ("ds2", "geometric", "EFC", -23.0067, 56.01, 41.63, 0.069364),
        ("ds2", "negative_binomial", "", -30.6018, 65.20, 40.76, 0.260711),
        ("ds2", "negative_binomial", "EFC", -25.4511, 60.90, 40.59, 0.192241),
        ("ds2", "discrete_weibull_2", "", -37.2941, 78.59, 38.58, 0.978819),
        ("ds2", "discrete_weibull_2", "EFC", -30.6676, 71.34, 40.39, 0.986058),
    ],
)
def test_the_cox_forms_reference_values(csfrat, name, hazard, kinds, likelihood, aic, total, b):
    fit = covariates.fit(csfrat[name], hazard, list(kinds))
    assert fit.log_likelihood == pytest.approx(likelihood, abs=1e-4)
    assert (fit.aic, fit.total_faults) == pytest.approx((aic, total), abs=0.01)
    assert fit.params["b"] == pytest.approx(b, abs=2e-6)


def test_the_reference_betas_and_budget(csfrat):
    first, second = (covariates.fit(csfrat[name]) for name in ("ds1", "ds2"))
    assert first.betas == pytest.approx({"E": 0.21774, "F": 0.03133, "C": 0.17702}, abs=2e-5)
    assert second.betas == pytest.approx({"E": -0.03644, "F": 0.04665, "C": 0.13733}, abs=2e-5)
    plan = covariates.allocate(second, 10)
    assert (plan.amounts, plan.failures) == ({"C": 10}, pytest.approx(0.8962, abs=1e-4))
    assert covariates.allocate(second, 0).failures == pytest.approx(0.2516, abs=1e-4)
    assert covariates.least_budget(second, 1).cost == pytest.approx(10.93, abs=0.01)


def test_costs_and_limits_move_the_budget(csfrat):
    fit = covariates.fit(csfrat["ds2"])
    assert covariates.allocate(fit, 10, costs={"C": 4}).amounts == {"F": 10}
    assert covariates.allocate(fit, 10, limits={"C": 4}).amounts == {"C": 4, "F": 6}
    assert covariates.allocate(fit, 10, limits={"C": 4, "F": 1}).cost == 5
    assert covariates.least_budget(fit, 1, limits={"C": 4}).failures == pytest.approx(1)
    assert covariates.least_budget(fit, 1, limits={"C": 4, "F": 1}) is None
    assert covariates.least_budget(fit, fit.remaining_faults) is None
    assert covariates.least_budget(fit, 0.1).cost == 0


def test_without_covariates_the_geometric_hazard_is_goel_okumoto():
    data = FailureData.from_counts([12, 9, 11, 6, 4, 5, 1], ends=[1, 2, 3, 4, 5, 6, 6.4])
    ours, theirs = covariates.fit(data), srgm.fit(data, "goel_okumoto")
    assert ours.aic == pytest.approx(theirs.aic)
    assert ours.total_faults == pytest.approx(theirs.total_faults, rel=1e-4)


@pytest.mark.parametrize(
    ("hazard", "chance"),
    [
        ("discrete_weibull_3", lambda i, c, b: 1 - np.exp(-c * i**b)),
        ("s", lambda i, p, r: p * (1 - r**i)),
        ("truncated_logistic", lambda i, c, d: (1 - np.exp(-1 / d)) / (1 + np.exp(-(i - c) / d))),
        ("salvia_bollinger", lambda i, c: 1 - c / i),
        ("generalised_salvia_bollinger", lambda i, c, a: 1 - c / (1 + a * (i - 1))),
    ],
)
def test_the_other_hazards_follow_their_formulas(hazard, chance):
    data = simulated(periods=12)
    fit = covariates.fit(data, hazard, ["kind 1"])
    effect = np.exp(fit.betas["kind 1"] * data.covariates["kind 1"])
    survives = (1 - chance(np.arange(1, 13), **fit.params)) ** effect
    found = -np.diff(np.cumprod(survives), prepend=1)
    assert fit.expected_counts == pytest.approx(data.total * found / found.sum(), rel=1e-4)


@pytest.mark.parametrize("kinds", [3, 7])
def test_selection_finds_the_activity_that_matters(kinds):
    chosen = covariates.select(simulated(kinds=kinds), ["geometric", "negative_binomial"])
    assert chosen.best.hazard.id == "geometric"
    assert chosen.best.betas["kind 1"] == pytest.approx(0.2, abs=0.02)
    assert chosen.support("kind 1") > 0.99 > 0.8 > chosen.support("kind 0")
    assert sum(chosen.weights) == pytest.approx(1)


def test_the_unit_of_an_activity_changes_no_answer():
    data = simulated()
    minutes = {name: 60 * amounts for name, amounts in data.covariates.items()}
    fits = [
        covariates.fit(d) for d in (data, FailureData.from_counts(data.counts, covariates=minutes))
    ]
    assert fits[0].total_faults == pytest.approx(fits[1].total_faults, rel=1e-5)


def test_flat_counts_set_no_total_and_a_constant_activity_is_left_out():
    kinds = {"steady": [4] * 12, "idle": [0] * 12, "varied": [1, 2] * 6}
    chosen = covariates.select(FailureData.from_counts([5] * 12, covariates=kinds), ["geometric"])
    assert {name for fit in chosen.fits for name in fit.betas} == {"varied"}
    assert (chosen.best.betas, chosen.best.total_faults) == ({}, math.inf)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: covariates.fit(simulated(), covariates=["sleep"]), "no covariate 'sleep'"),
        (lambda: covariates.fit(simulated(periods=3)), "at least 5 periods"),
        (lambda: covariates.select(simulated(periods=4)), "needs 6 periods"),
        (lambda: covariates.fit(FailureData.from_counts([0] * 9)), "No failure"),
        (lambda: covariates.allocate(covariates.fit(simulated()), -1), "The budget"),
    ],
)
def test_what_cannot_be_done_is_said(call, message):
    with pytest.raises(DataError, match=message):
        call()

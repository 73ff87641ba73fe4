"""Jelinski-Moranda, geometric and Littlewood-Verrall, on Musa's System 1, and Crow-AMSAA."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate

import srgm_core as srgm
from srgm_core import FailureData
from srgm_core.comparison.prequential import prequential
from srgm_core.fitting.resampling import repeat
from srgm_core.intervals import quantities, uncertainty
from srgm_core.models import gaps

IDS = [model.id for model in gaps.MODELS]
LINEAR, QUADRATIC = IDS[2:]
CROW = [2.7, 10.3, 12.5, 30.6, 57, 61.3, 80, 109.5, 125, 128.6, 143.8, 167.9, 229.2, 296.7]
CROW += [320.6, 328.2, 366.2, 396.7, 421.1, 438.2, 501.2, 620]


@pytest.mark.parametrize(
    ("model", "wait", "params", "log_likelihood"),
    [
        ("jelinski_moranda", 0, {"N": 141.9029, "phi": 3.49665e-5}, -973.2671),
        ("jelinski_moranda", 2526, {"N": 141.0071, "phi": 3.55775e-5}, -973.7519),
        ("geometric", 0, {"D": 0.01063037, "k": 0.9771148}, -966.5171),
        ("geometric", 2526, {"D": 0.01082165, "k": 0.9767362}, -967.6494),
        (LINEAR, 0, {"alpha": 7.431, "b0": 84.43, "b1": 54.64}, -968.4168),
        (LINEAR, 2526, {"alpha": 7.197, "b0": 73.72, "b1": 53.93}, -970.5357),
        (QUADRATIC, 0, {"alpha": 8.288, "b0": 669.3, "b1": 0.6580}, -966.3746),
        (QUADRATIC, 2526, {"alpha": 8.322, "b0": 661.2, "b1": 0.6776}, -967.8290),
    ],
)
def test_the_reference_estimates(system1, model, wait, params, log_likelihood):
    fit = srgm.fit(FailureData.from_times(system1.times, system1.times[-1] + wait), model)
    assert fit.status == "converged"
    assert fit.params == approx(params, rel=2e-4 if "alpha" in params else 1e-5)
    assert fit.log_likelihood == approx(log_likelihood, abs=1e-4)


def test_the_reference_prequential_likelihood_of_the_quadratic_model(system1):
    """The other models' values are in the tests of `prequential`."""
    assert -prequential(system1, QUADRATIC).log_likelihood == approx(762.044, abs=5e-3)


def test_they_are_ranked_with_the_other_models(system1):
    best = srgm.compare(FailureData.from_times(system1.times)).best
    assert (best.model.id, best.aic) == ("geometric", approx(1937.03, abs=0.01))


@pytest.mark.parametrize("model", IDS)
def test_the_mean_is_the_integral_of_the_rate(system1, model):
    fit, times = srgm.fit(system1, model), np.linspace(0, 2 * system1.end, 40_001)
    areas = integrate.cumulative_trapezoid(fit.intensity(times), times, initial=0)
    assert fit.mean(times) == approx(areas, abs=0.05)
    assert fit.mean(system1.end) == approx(136)
    assert fit.intensity(fit.time_to_intensity(1e-4)) == approx(1e-4, rel=1e-3)


@pytest.mark.parametrize("model", [*IDS, "weibull"])
def test_the_next_gap_has_the_density_of_its_distribution(system1, model):
    fit, waits = srgm.fit(system1, model), np.linspace(0, 5000, 201)
    area = integrate.simpson(np.exp(fit.next_gap.log_density(waits)), x=waits)
    assert area == approx(fit.next_gap.cdf(5000)) == 1 - fit.reliability(5000)


@pytest.mark.parametrize("model", IDS)
def test_the_failures_expected_are_those_of_simulated_futures(system1, model):
    fit, random = srgm.fit(system1, model), np.random.default_rng(0)
    p, index = fit.params, np.arange(137, 337)
    draws = random.exponential(size=(4000, len(index)))
    if "alpha" in p:
        scales = p["b0"] + p["b1"] * index ** (2 if model == QUADRATIC else 1)
        scales[0] += system1.end - system1.times[-1]
        waits = scales * np.expm1(draws / p["alpha"])
    elif "D" in p:
        waits = draws / (p["D"] * p["k"] ** (index - 1))
    else:
        waits = draws / np.maximum(p["phi"] * (p["N"] - index + 1), 1e-30)
    for ahead in (3000, system1.end):
        simulated = (waits.cumsum(axis=1) < ahead).sum(axis=1).mean()
        assert fit.between(system1.end, system1.end + ahead) == approx(simulated, rel=0.03)


@pytest.mark.parametrize("model", IDS)
def test_the_three_interval_methods_roughly_agree(system1, model):
    fit = srgm.fit(system1, model)
    spreads = [uncertainty(fit, 0.9, method, False) for method in ("profile", "wald", "bootstrap")]
    profile, *others = (spread.interval(quantities.expected(0.0, 1e5)) for spread in spreads)
    assert profile[0] < fit.mean(1e5) < profile[1]
    assert others == [approx(profile, rel=0.1)] * 2
    for spread in spreads:
        low, high = spread.reliability(1000)
        assert 0 < low < fit.reliability(1000) < high <= 1


@pytest.mark.slow
def test_the_interval_for_the_faults_holds_the_true_number():
    random, held = np.random.default_rng(0), []
    for _ in range(100):
        times = np.sort(random.exponential(size=150))
        fit = srgm.fit(FailureData.from_times(times[times < 2], 2), "jelinski_moranda")
        low, high = fit.interval("N", overdispersion=False)
        held.append(low <= 150 <= high)
    assert 0.9 <= np.mean(held) < 1


def test_each_repeat_expects_its_own_failures(system1):
    repeats = repeat(srgm.fit(system1, "geometric"), 1.0, 20)
    assert repeats.means[:, -1] == approx(repeats.counts.sum(axis=1))


@pytest.mark.parametrize("model", IDS)
def test_the_unit_of_time_changes_no_answer(system1, model):
    hours = FailureData.from_times(system1.times / 3600, system1.end / 3600)
    assert srgm.fit(hours, model).mean(40) == approx(srgm.fit(system1, model).mean(40 * 3600))


@pytest.mark.parametrize("model", IDS)
def test_shrinking_gaps_give_a_constant_rate(model):
    data = FailureData.from_times(np.sqrt(np.arange(1, 30)))
    fit = srgm.fit(data, model)
    assert (fit.status, fit.total_faults) == ("boundary", math.inf)
    assert fit.log_likelihood == approx(srgm.fit(data, "goel_okumoto").log_likelihood)


@pytest.mark.parametrize("model", IDS)
def test_what_they_cannot_do_is_said(system1, telecom, model):
    assert "exact failure times" in srgm.fit(telecom, model).message
    assert "maximum likelihood" in srgm.fit(system1, model, "lse").message
    assert "cannot borrow" in srgm.fit(system1, model, prior=system1).message


@pytest.mark.parametrize(
    ("data", "beta", "scale", "mtbf"),
    [
        (FailureData.from_times(CROW), 0.61421, 0.42394, 45.883),
        (
            FailureData.from_counts([12, 6, 15, 3, 18, 16], ends=[62, 100, 187, 210, 350, 500]),
            *(0.81361, 0.44585, 8.779),
        ),
        (
            FailureData.from_counts([2, 1, 1, 7], ends=[200, 400, 600, 3000]),
            0.6315,
            0.07005,
            431.84,
        ),
    ],
)
def test_reliasofts_crow_amsaa_examples(data, beta, scale, mtbf):
    fit = srgm.fit(data, "duane")
    assert "Crow-AMSAA" in fit.model.name
    assert fit.params == approx({"a": scale, "b": beta}, rel=1e-4)
    assert 1 / fit.intensity(data.end) == approx(mtbf, rel=1e-4)


def test_crows_unbiased_beta(telecom):
    data = FailureData.from_times(CROW)
    assert srgm.fit(data, "duane").unbiased["b"] == approx(0.55837, abs=1e-5)
    timed = srgm.fit(replace(data, ends=np.array([700.0])), "duane")
    assert timed.unbiased["b"] == approx(21 / np.log(700 / data.times).sum(), rel=1e-5)
    assert srgm.fit(telecom, "duane").unbiased == srgm.fit(data, "goel_okumoto").unbiased == {}


@pytest.fixture(scope="module")
def many_gaps():
    gaps = (50 + 0.1 * np.arange(1500)) * np.random.default_rng(0).pareto(4, 1500)
    return srgm.fit(FailureData.from_times(np.cumsum(gaps)), "littlewood_verrall")


@pytest.mark.parametrize("method", ["profile", "bootstrap"])
def test_pooling_many_gaps_hardly_moves_an_interval(many_gaps, method, monkeypatch):
    def ends():
        spread = uncertainty(many_gaps, method=method)
        asked = [quantities.named(name, many_gaps.model) for name in ("intensity", "alpha", "b1")]
        return np.ravel([spread.interval(quantity) for quantity in asked])

    pooled = ends()
    monkeypatch.setattr("srgm_core.fitting.gap_curve.MOST_UNPOOLED", 2000)
    assert pooled == approx(ends(), rel=0.01)


def test_scatter_widens_littlewood_verralls_bootstrap_on_both_sides(many_gaps):
    plain, widened = (many_gaps.interval("alpha", 0.9, "bootstrap", on) for on in (False, True))
    assert widened[0] < plain[0] < 4 < plain[1] < widened[1]

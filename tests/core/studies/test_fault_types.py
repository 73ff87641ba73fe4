"""Kapur et al., on Brooks and Motley's radar data."""

import numpy as np
import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core.models.fault_types import progress
from srgm_core.studies.fault_types import process, split
from srgm_core.studies.fault_types.process import Process
from srgm_dashboard.release import samples


def test_the_papers_parameters_give_its_curve():
    terms = zip((0.264, 0.669, 0.067), (0.089, 0.248, 0.251), (0.194, 0.001, 0.111), strict=True)
    times = np.array([10.0, 20, 35])
    simple, *others = terms
    mean = simple[0] * progress(1, times, simple[1] - simple[2] ** 2 / 2)[0]
    for stages, (share, rate, sigma) in enumerate(others, start=2):
        mean += share * progress(stages, times, rate, 48.0, sigma**2 / 2)[0]
    assert 1339 * mean == approx([307.95, 964.63, 1298.35], abs=5e-3)


@pytest.mark.parametrize(
    ("model", "best"), [("erlang", 1158.6), ("erlang_logistic", 57.8), ("sde", 56.2)]
)
def test_the_best_known_fit_is_reached_and_its_types_add_up(corpus, model, best):
    fit = srgm.fit(corpus("brooks_motley_radar"), model, "lse")
    parts = split.from_total(fit)
    assert fit.mse <= best
    assert sum(part.mean(20.0) for part in parts) == approx(fit.mean(20.0))
    assert sum(part.remaining for part in parts) == approx(fit.remaining_faults)


def test_the_sde_is_at_least_as_likely_as_the_model_it_contains(telecom):
    richer, simpler = (srgm.fit(telecom, model) for model in ("sde", "erlang_logistic"))
    assert richer.log_likelihood >= simpler.log_likelihood - 1e-6
    assert richer.expected_counts.min() > 0


def test_counts_per_type_give_the_simulated_shares():
    data = samples.load("fault_types_simulated").full
    groups = {"simple": ["Minor"], "hard": ["Major"], "complex": ["Critical"]}
    parts = split.from_counts(data, groups, True, "mle")
    assert split.shares(parts) == approx(np.array([300, 180, 70]) / 550, abs=0.02)
    assert parts[0].mtbf(36.0) == approx(1 / parts[0].fit.intensity(36.0))
    assert parts[0].cumulative_mtbf(36.0) == approx(36 / data.severities["Minor"].sum())


def simple_faults(sigma, rate=0.1):
    return Process(1e4, lambda t: 1e4 * -np.expm1(-(rate - sigma**2 / 2) * np.asarray(t)), sigma)


def test_paths_have_the_closed_form_mean_and_variance():
    model, times = simple_faults(0.15), np.array([1.0, 5, 20])
    paths = model.paths(times, 100_000, np.random.default_rng(0))
    variance = 1e8 * np.exp(-0.2 * times) * (np.exp(0.045 * times) - np.exp(0.0225 * times))
    assert model.variance(times) == approx(variance)
    assert paths.mean(axis=0) == approx(model.mean(times), rel=0.015)
    assert paths.var(axis=0) == approx(variance, rel=0.04)


def test_the_noise_is_measured_from_the_path():
    model, times = simple_faults(0.08), np.arange(1.0, 41)
    paths = model.paths(times, 200, np.random.default_rng(0))
    measured = [process.noise(times, path, model.mean(times), model.total) for path in paths]
    assert np.mean(measured) == approx(0.08, rel=0.03)
    assert (
        process.process_of(srgm.fit(srgm.FailureData.from_counts([5] * 9), "goel_okumoto")) is None
    )

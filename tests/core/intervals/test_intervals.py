import math

import numpy as np
import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core.fitting.resampling import scattered_counts
from srgm_core.intervals import quantities, uncertainty
from srgm_core.studies import settling
from srgm_core.studies.prior import carry_over_test

TOTAL, RATE, WEEKS = 300, 0.08, 30
METHODS = ("profile", "wald", "bootstrap")


def simulated(seed, scatter=1.0, rate=RATE):
    """The data, and the faults that really remain after it."""
    means = TOTAL * -np.diff(np.append(np.exp(-rate * np.arange(WEEKS + 1)), 0))
    *counts, remaining = scattered_counts(np.random.default_rng(seed), means, scatter)
    return srgm.FailureData.from_counts(counts), remaining


@pytest.mark.slow
@pytest.mark.parametrize("scatter", [1.0, 4.0])
@pytest.mark.parametrize("method", METHODS)
def test_95_percent_intervals_cover_about_95_percent(method, scatter):
    held = []
    for seed in range(200):
        data, remaining = simulated(seed, scatter)
        spread = uncertainty(srgm.fit(data, "goel_okumoto"), 0.95, method)
        truths = [
            (TOTAL, spread.interval(quantities.TOTAL)),
            (TOTAL * RATE * math.exp(-RATE * WEEKS), spread.interval(quantities.INTENSITY)),
            (remaining, spread.counts(quantities.REMAINING)),
        ]
        held.append([low <= truth <= high for truth, (low, high) in truths])
    assert np.mean(held, axis=0) == approx([0.955] * 3, abs=0.04)


def test_ignoring_scatter_is_overconfident():
    fits = [srgm.fit(simulated(seed, 4.0)[0], "goel_okumoto") for seed in range(100)]
    bounds = [fit.interval("a", method="wald", overdispersion=False) for fit in fits]
    assert np.mean([low <= TOTAL <= high for low, high in bounds]) < 0.8


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("model", ["goel_okumoto", "delayed_s", "weibull"])
def test_remaining_faults_are_never_negative(telecom, model, method):
    fit = srgm.fit(telecom, model)
    low, high = fit.interval("remaining_faults", method=method)
    assert 0 <= low <= fit.remaining_faults <= high


def test_an_early_estimate_has_no_upper_bound(telecom):
    assert srgm.fit(telecom.up_to(14), "goel_okumoto").interval("a")[1] == math.inf


def test_the_estimate_settles(telecom):
    fits = settling.refits(srgm.fit(telecom, "goel_okumoto"))
    history = settling.follow_found_and_left(fits, uncertainty)
    assert history.estimates[history.periods == 13] == approx([894.88], abs=0.02)
    assert 13 < history.bounded_since <= settling.settled_since(fits) < 25


def test_the_previous_rate_adds_its_own_uncertainty(telecom, telecom_previous):
    fit = srgm.fit(telecom.up_to(5), "goel_okumoto", prior=telecom_previous)
    known, unsure = fit.interval("a"), fit.interval("a", prior_uncertainty=True)
    assert unsure[0] < known[0] < known[1] < unsure[1]


def test_larger_code_is_searched_more_slowly(telecom, telecom_previous):
    fit = srgm.fit(telecom, "goel_okumoto", prior=telecom_previous, size_ratio=2)
    assert fit.params["b"] == approx(0.0980445 / 2, rel=1e-5)


def test_a_changed_rate_is_noticed_and_an_unchanged_one_seldom():
    def result(seed, rate):
        data, before = simulated(seed, rate=rate)[0], simulated(1000 + seed)[0]
        carried = srgm.fit(data, "goel_okumoto", prior=before)
        return carry_over_test(carried, srgm.fit(data, "goel_okumoto"))

    assert sum(result(seed, RATE).contradicted for seed in range(60)) <= 6
    assert all(test.contradicted and test.slower for test in (result(s, 0.02) for s in range(5)))

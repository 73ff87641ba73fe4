"""The climb that serves slow models, against the evolution that serves the others."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core.fitting import objectives
from srgm_core.intervals import likelihood, named, quantities, uncertainty
from srgm_core.models import MODELS


@pytest.mark.parametrize("model", ["goel_okumoto", "weibull", "inflection_s", "lognormal"])
def test_both_searches_find_the_same_ends(telecom, model):
    quick = MODELS[model]
    evolved, climbed = (
        uncertainty(srgm.fit(telecom, each)) for each in (quick, replace(quick, slow=True))
    )
    asked = [quantities.REMAINING, quantities.INTENSITY, quantities.time_to(0.3)]
    for quantity in (*asked, *(named(name, quick) for name in quick.meanings)):
        assert climbed.interval(quantity) == approx(evolved.interval(quantity), rel=5e-3)


@pytest.mark.parametrize("model", ["weibull", "jelinski_moranda", "littlewood_verrall"])
def test_merged_data_gives_the_intervals_of_the_whole(model, monkeypatch):
    times = np.sort(np.random.default_rng(0).exponential(300, 900))
    data = srgm.FailureData.from_times(times[times < 600], 600)
    if model == "weibull":
        data = srgm.FailureData.from_counts(np.bincount(data.times.astype(int), minlength=600))
    fit = srgm.fit(data, model)
    merged = fit.interval("intensity")
    monkeypatch.setattr(objectives, "MOST_PERIODS", 1000)
    monkeypatch.setattr(likelihood, "MOST_EXACT_TIMES", 1000)
    monkeypatch.setattr("srgm_core.fitting.gap_curve.MOST_UNPOOLED", 10_000)
    assert merged != fit.interval("intensity") == approx(merged, rel=5e-3)


@pytest.mark.slow
def test_the_sdes_ranges_hold_the_narrower_textbook_ones(with_effort):
    fit = srgm.fit(with_effort, "sde")
    wide, narrow = (uncertainty(fit, overdispersion=each) for each in (True, False))
    for name in ("a", "b2", "p2", "beta", "remaining_faults", "intensity"):
        (low, high), (least, most) = (s.interval(named(name, fit.model)) for s in (wide, narrow))
        assert low <= least < most <= high
    assert wide.interval(named("p1", fit.model))[1] <= 1

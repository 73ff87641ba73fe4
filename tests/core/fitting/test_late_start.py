"""A range that starts late is lined up with the same weeks of the previous release."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core import FailureData
from srgm_core.fitting.estimate import carry_over
from srgm_core.models import MODELS


def left(week, faults=500):
    return faults * (1 + 0.2 * week) * np.exp(-0.2 * week)


def exact(faults):
    found = np.round(faults - left(np.arange(41), faults))
    return FailureData.from_counts(np.diff(found), effort=[3] * 40)


WHOLE, LARGE = exact(500), exact(500_000)


@pytest.mark.parametrize("method", ["mle", "lse"])
def test_the_rest_of_an_exact_curve_is_to_come(method):
    fit = srgm.fit(WHOLE.between(7, 12), "delayed_s", method, prior=WHOLE)
    unrounded = srgm.fit(LARGE.between(7, 12), "delayed_s", method, prior=LARGE)
    assert round(unrounded.remaining_faults / 1000) == 154
    assert fit.remaining_faults == approx(154, abs=1.5)
    assert fit.total_faults == approx(left(6), abs=1.5)
    assert fit.params == approx({"a": 500, "b": 0.2}, rel=5e-3)


@pytest.mark.parametrize("prior_uncertainty", [False, True])
@pytest.mark.parametrize("method", ["profile", "wald", "bootstrap"])
def test_the_intervals_follow(method, prior_uncertainty):
    fit = srgm.fit(WHOLE.between(7, 12), "delayed_s", prior=WHOLE)
    low, high = fit.interval("remaining_faults", method=method, prior_uncertainty=prior_uncertainty)
    assert 110 < low < 140 < 170 < high < 210


@pytest.mark.parametrize("first", [1, 4, 9])
def test_the_previous_release_may_start_late_too(first):
    fit = srgm.fit(LARGE.between(7, 12), "delayed_s", prior=LARGE.between(first, 40))
    assert fit.remaining_faults == approx(left(12, 500_000), rel=1e-3)


@pytest.mark.parametrize(
    "model", [name for name, m in MODELS.items() if not m.slow and m.clock != "failures"]
)
def test_every_model_keeps_the_previous_curves_proportions(model):
    fit = srgm.fit(WHOLE.between(7, 12), model, prior=WHOLE)
    assert fit.between(6, 10) / fit.mean(6) == approx(
        fit.prior.between(12, 16) / fit.prior.between(6, 12)
    )


def test_exact_times_in_another_unit_are_lined_up():
    weeks = np.interp(
        np.arange(0.5, 499), 500 - left(np.arange(0, 60, 0.01)), np.arange(6000) / 100
    )
    days = 7 * weeks[(weeks > 6) & (weeks < 12)] - 42
    data = FailureData.from_times(days, 42, unit="day", origin=42)
    assert srgm.fit(data, "delayed_s", prior=WHOLE).remaining_faults == approx(154, abs=1.5)


def test_periods_numbered_on_from_the_previous_release_are_no_late_start():
    young = WHOLE.up_to(12)
    fit = srgm.fit(replace(young, origin=60.0), "delayed_s", prior=replace(WHOLE, origin=20.0))
    told = carry_over(replace(young, origin=26.0), srgm.fit(WHOLE, "delayed_s"), start=0)
    assert [fit.remaining_faults, told.remaining_faults] == approx([154, 154], abs=1.5)

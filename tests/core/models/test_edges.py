"""For every model: neither the edge of the search nor a limitless likelihood is an answer."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core import FailureData, models
from srgm_core.models import MODELS

FLAT = FailureData.from_counts([5] * 12, [2] * 12)
AT_ONCE = FailureData.from_counts([9, 0, 0, 0, 0], [2] * 5)
STEP_DOWN = FailureData.from_counts([20, 5, 5, 5, 5, 5, 5, 5], [2] * 8)
EVEN = FailureData.from_times(np.arange(1, 13))
AT_ZERO = FailureData.from_times([0, 3, 7, 15, 30, 55, 90, 140])
TOGETHER = FailureData.from_times([5] * 9)


def suiting(data, slow=True):
    return [model.id for model in models.applicable(data, slow)]


def with_more_room(model):
    """The same model, searched further out wherever the search gives up."""

    def wider(axis):
        low, high = axis.inner
        low = axis.low / 5 if axis.vanishes else axis.low - (low - axis.low) / 2
        return replace(axis, low=low, high=axis.high + (axis.high - high) / 10)

    return replace(model, axes=tuple(map(wider, model.axes)))


@pytest.mark.parametrize("method", ["mle", "lse"])
@pytest.mark.parametrize("model", suiting(FLAT))
def test_flat_counts_give_no_vast_total(model, method):
    fit = srgm.fit(FLAT, model, method)
    assert fit.total_faults == math.inf or fit.total_faults < 20 * FLAT.total


def test_the_hypergeometric_model_becomes_a_constant_rate():
    fit = srgm.fit(FLAT, "hypergeometric")
    assert (fit.status, fit.total_faults) == ("boundary", math.inf)


@pytest.mark.parametrize("method", ["profile", "wald", "bootstrap"])
@pytest.mark.parametrize("model", suiting(AT_ONCE))
def test_failures_all_at_once_give_no_vast_upper_end(model, method):
    fit = srgm.fit(AT_ONCE, model)
    high = fit.interval("total_faults", method=method)[1]
    assert high == math.inf or high < 100 or fit.status == "failed"


@pytest.mark.parametrize(
    ("data", "model"),
    [(data, model) for data in (AT_ONCE, STEP_DOWN) for model in suiting(data, slow=False)]
    + [(EVEN, name) for name, model in MODELS.items() if model.clock == "failures"],
)
@pytest.mark.slow
def test_more_room_for_the_search_changes_no_answer(data, model):
    def answers(fit):
        ends = [end for name in (*fit.params, "total_faults") for end in fit.interval(name)]
        return [fit.total_faults, *fit.params.values(), *ends]

    usual, wider = (srgm.fit(data, each) for each in (model, with_more_room(MODELS[model])))
    assert answers(usual) == approx(answers(wider), rel=0.05, abs=1e-9, nan_ok=True)


def test_of_two_groups_of_faults_only_the_slow_one_is_endless():
    params = srgm.fit(STEP_DOWN, "hyperexponential").params
    assert (params["a1"], params["a2"]) == (approx(15, rel=1e-3), math.inf)


@pytest.mark.parametrize("model", suiting(AT_ZERO))
def test_a_failure_at_time_zero_is_fitted_only_where_the_rate_there_is_settled(model):
    fit = srgm.fit(AT_ZERO, model)
    if fit.status == "failed":
        assert "time 0" in fit.message or MODELS[model].parameter_count > AT_ZERO.total
    else:
        assert fit.intensity(1e-5) == approx(fit.intensity(1e-3), rel=1e-2)
        assert 0.01 < fit.intensity(1e-4) < 1


@pytest.mark.parametrize("method", ["mle", "lse"])
def test_a_limitless_likelihood_never_wins(method):
    assert srgm.compare(AT_ZERO, method).best.model.steady_start


@pytest.mark.parametrize("model", suiting(TOGETHER))
def test_failures_at_one_moment_cannot_be_fitted(model):
    assert "no maximum" in srgm.fit(TOGETHER, model).message


def test_ties_that_a_model_could_exploit_without_end_are_refused():
    data = FailureData.from_times([1, 1, 1, 2, 2, 2, 2, 3, 3, 5, 5, 9])
    assert "no maximum" in srgm.fit(data, "littlewood_verrall").message

import math

import numpy as np
import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core.comparison import criteria, prediction
from srgm_core.comparison.ranking import rank
from srgm_core.fitting.resampling import scattered_counts

counts = srgm.FailureData.from_counts


def test_growth_needs_more_evidence_where_counts_scatter(telecom):
    assert srgm.laplace(telecom, overdispersion=False).growing_since == 15
    trend = srgm.laplace(telecom)
    assert (trend.growing_since, trend.rising_since, trend.shape) == (17, None, "s_shaped")


def test_a_late_surge_is_seen_behind_overall_growth():
    trend = srgm.laplace(
        counts([40, 33, 26, 20, 15, 12, 9, 7, 5, 4, 3, 2, 2, 1, 1, 1, 1, 2, 9, 16])
    )
    assert trend.direction == "growth"
    assert trend.rising_since > 10


def test_a_constant_rate_is_seldom_called_growth():
    random = np.random.default_rng(0)
    series = scattered_counts(random, np.full((200, 20), 10.0), 4.0)
    assert np.mean([srgm.laplace(counts(each)).direction != "none" for each in series]) < 0.09


def test_unequal_periods_and_exact_times_have_their_own_factor():
    assert srgm.laplace(counts([10, 30, 5], ends=[2, 8, 9])).factor == approx(0)
    exact = srgm.FailureData.from_times([1, 2, 4], end=10)
    assert srgm.laplace(exact).factor == approx((7 / 3 - 5) / (10 / math.sqrt(36)))


def test_criteria_follow_their_definitions(telecom):
    fit = srgm.fit(telecom, "goel_okumoto")
    errors = telecom.cumulative - 250.426 * -np.expm1(-0.0972956 * telecom.ends)
    found = criteria.criteria(fit)
    assert found.aicc == approx(226.385 + 12 / 25, abs=1e-3)
    assert found.bic == approx(222.385 + 2 * math.log(28), abs=1e-3)
    assert found.mse == approx(np.mean(errors**2), rel=1e-4)
    assert found.r_squared == approx(1 - found.mse / telecom.cumulative.var())
    assert found.rmspe == approx(math.hypot(errors.mean(), errors.std(ddof=1)), rel=1e-4)
    assert found.ks_distance == approx(np.abs(errors).max() / 234, rel=1e-4)
    assert criteria.accuracy_of_estimation(fit, 300) == approx(49.574 / 300, rel=1e-4)


def test_the_bootstrapped_p_value_rejects_a_wrong_shape(telecom):
    assert criteria.ks_p_value(srgm.fit(telecom, "duane"), 2.9) < 0.02
    assert criteria.ks_p_value(srgm.fit(telecom, "lognormal"), 2.9) > 0.1


def test_predictions_see_only_earlier_data(telecom):
    earlier = srgm.fit(telecom.up_to(22), "delayed_s")
    assert prediction.held_back_error(telecom, "delayed_s") == approx(
        earlier.between(22, 28) - 9, abs=1e-3
    )
    curve = prediction.relative_errors(telecom, "delayed_s")
    assert curve.errors[curve.periods == 22] == approx(earlier.mean(28) / 234 - 1, abs=1e-5)


def test_scatter_keeps_close_models_in_the_running(telecom):
    models = ("goel_okumoto", "delayed_s", "lognormal", "effort_constant_rate")
    fits = [srgm.fit(telecom, model) for model in models]
    ranking = rank(fits)
    assert [fit.model.id for fit in ranking.plausible] == ["lognormal", "delayed_s"]
    assert [fit.model.id for fit in ranking.failed] == ["effort_constant_rate"]
    assert ranking.ranked[0].weight < 0.6 < ranking.ranked[0].textbook_weight
    with pytest.raises(ValueError, match="same data"):
        rank([fits[0], srgm.fit(telecom.up_to(20), "delayed_s")])

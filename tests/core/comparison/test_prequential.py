import math

import numpy as np
import pytest

from srgm_core import DataError, FailureData
from srgm_core.comparison import prequential
from srgm_core.comparison.prequential import Prequential
from srgm_dashboard.release import samples


@pytest.mark.parametrize(
    ("model", "u", "y", "score"),
    [
        ("jelinski_moranda", 0.1768, 0.1206, 770.211),
        ("geometric", 0.0938, 0.0699, 761.624),
        ("littlewood_verrall", 0.1437, 0.1099, 764.868),
        ("goel_okumoto", 0.1525, 0.1245, 768.568),
        ("musa_okumoto", 0.0805, 0.0642, 761.393),
    ],
)
def test_the_reference_values_on_system_1(model, u, y, score):
    result = prequential.prequential(samples.load("system1_times").data, model)
    assert (result.failures[0], result.failures[-1]) == (36, 136)
    assert (result.u_distance, result.y_distance) == pytest.approx((u, y), abs=2e-4)
    assert -result.log_likelihood == pytest.approx(score, abs=5e-3)
    assert result.biased == (u > 0.14)
    if result.biased:
        assert result.optimistic == (result.u.mean() < 0.5) == (model != "littlewood_verrall")


def foretold(densities):
    return Prequential(np.arange(len(densities)), np.abs(densities), np.array(densities))


def test_models_are_scored_on_the_same_failures():
    nan = math.nan
    results = map(foretold, ([-1, -2, -3.0], [nan, -1, -1], [nan, nan, -1], [-1, -1, -math.inf]))
    expected = [-5, -2, nan, -math.inf]
    assert prequential.shared_scores(list(results)) == pytest.approx(expected, nan_ok=True)


def test_many_failures_are_thinned_and_few_are_refused():
    assert len(prequential.steps(FailureData.from_times(np.arange(1, 5000)))) == 120
    with pytest.raises(DataError, match="at least 10 failures"):
        prequential.steps(FailureData.from_times([1, 2, 3]))
    with pytest.raises(DataError, match="exact failure times"):
        prequential.steps(FailureData.from_counts([50] * 5))


def test_steps_without_a_fit_are_counted():
    hazards = np.array([0.5, np.nan, 1.0])
    assert Prequential(np.arange(3), hazards, hazards).missed == 1

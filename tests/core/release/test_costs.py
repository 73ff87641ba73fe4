import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.release.costs import Prices, by_release_date, cost_curve


def test_one_known_curve_gives_okumoto_and_goels_date():
    times = np.linspace(0, 100, 100_001)
    found = 1348 * (1 - np.exp(-0.124 * times))
    curve = cost_curve(times, found[:, None], Prices(100, 1, 5, 100))
    assert curve.cheapest == pytest.approx(15.3228, abs=1e-3)
    assert curve.expected.min() == pytest.approx(3686.70, abs=0.01)
    assert curve.earliest == curve.latest == curve.cheapest


def test_dearer_failures_are_worth_a_longer_wait(telecom):
    forecast = srgm.forecast(telecom.up_to(20))
    free, cheap, dear = (by_release_date(forecast, Prices(10, 1, later)) for later in (1, 5, 40))
    assert (free.cheapest, free.latest, free.saving) == (0, 0, 0)
    assert 0 < cheap.cheapest < dear.cheapest
    assert 0 < dear.saved_by(0.5) < dear.saved_by(0.75) < dear.cheapest
    assert cheap.earliest <= cheap.cheapest <= cheap.latest


@pytest.mark.parametrize("prices", [(-1, 1, 1), (1, float("nan"), 1), (1, 1, 1, 0)])
def test_impossible_prices_are_refused(prices):
    with pytest.raises(srgm.DataError, match="Give"):
        Prices(*prices)

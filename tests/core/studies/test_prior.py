from functools import partial

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core import FailureData, intervals
from srgm_core.fitting.estimate import carry_over
from srgm_core.studies import prior


def curve(total, weeks, speed=0.25):
    time = speed * np.arange(weeks + 1)
    return FailureData.from_counts(np.diff(total * (1 - (1 + time) * np.exp(-time))).round())


def method(previous):
    ranking = srgm.compare(previous)
    return lambda data: prior.best_carried(ranking, partial(carry_over, data))


def test_a_finished_release_lends_its_total():
    carried = method(curve(300, 35))(curve(600, 6))
    assert prior.lends_total(carried.prior)
    assert carried.total_faults == pytest.approx(600, rel=0.05)


@pytest.mark.parametrize("previous", [FailureData.from_counts([3, 2, 4] * 13), curve(300, 8)])
def test_a_release_that_never_levelled_off_lends_none(previous):
    carried = method(previous)(curve(100, 10))
    assert not prior.lends_total(carried.prior)
    assert carried.model in [fit.model for fit in srgm.compare(previous).plausible]


def test_hindsight_tells_a_like_release_from_a_slower_one():
    run = method(curve(300, 35))
    like, slower = (
        prior.hindsight(curve(400, 14, speed), run, intervals.uncertainty) for speed in (0.25, 0.08)
    )
    assert [check.period for check in like] == [2, 4, 6, 8, 10, 12]
    assert all(check.held for check in like)
    assert all(check.came > check.high for check in slower)

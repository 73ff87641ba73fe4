from datetime import date, timedelta

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core import DataError, FailureData
from srgm_core.data.bugs import Bugs
from srgm_core.release.costs import Prices, by_release_date

RANGE = (0.05, 0.5, 0.95)
START = date(2026, 2, 2)
LEVEL = [20, 22, 18, 21, 19, 20] * 2
FALLING = [40, 36, 33, 27, 25, 20, 18, 14, 13, 10, 9, 8, 6, 6, 4, 4]


def counts(values):
    return FailureData.from_counts(values)


def export(values):
    """Every fifth bug is Critical. Lives are a few days, and sometimes months."""
    weeks = np.repeat(np.arange(len(values)), values)
    found = START.toordinal() + 7 * weeks + np.arange(len(weeks)) % 5
    closed = found + (30 * np.random.default_rng(0).weibull(0.6, len(found))).astype(int)
    names = np.where(np.arange(len(found)) % 5, "Major", "Critical")
    dates = [START + timedelta(weeks=week, days=6) for week in range(len(values))]
    return FailureData.from_counts(
        values,
        start_date=START,
        dates=dates,
        bugs=Bugs.of(found, closed, date.max, names.tolist()).as_of(dates[-1]),
        severities={name: np.bincount(weeks, names == name) for name in ("Critical", "Major")},
    )


def shipped(run_up, after):
    return counts([20] * 12 + [run_up] * 8 + [after] * 12).shipped(20)


@pytest.mark.parametrize("data", [counts(LEVEL), counts(FALLING), export(FALLING)])
def test_a_day_does_not_make_a_closed_test_phase_gloomier(data):
    plain = srgm.forecast(data)
    told = srgm.forecast(data, ships_at=data.end + 8)
    assert np.array_equal(told.totals(8), plain.totals(8))
    assert told.after_release_basis == (0, False)
    later = np.quantile(plain.totals(20) - plain.totals(8), 0.5)
    assert told.after_release(12, 0.5) == pytest.approx(later, abs=1)
    if plain.backlog:
        assert np.array_equal(told.backlog.futures(8), plain.backlog.futures(8))


def test_a_busy_tracker_gets_more_bugs_in_the_run_up_and_clears_the_serious_ones():
    plain = srgm.forecast(export(LEVEL))
    far, near = plain.shipping_at(20), plain.shipping_at(16)
    assert far.quantiles(8, 0.5) == pytest.approx(1.22 * plain.quantiles(8, 0.5), rel=0.02)
    assert np.array_equal(near.totals(4), plain.totals(4))
    assert np.array_equal(plain.shipping_at(30).totals(4), plain.totals(4))
    assert plain.shipping_at(30).quantiles(18, 0.5) > 1.3 * plain.quantiles(18, 0.5)
    assert far.rate_quantiles(0.9, 20) == plain.rate_quantiles(0.9, 20)
    assert near.backlog.futures(4, "Major").mean() > plain.backlog.futures(4, "Major").mean()
    assert near.backlog.futures(4, "Critical").mean() < plain.backlog.futures(4, "Critical").mean()
    assert far.period_fan([1], [0.5]) == far.quantiles(1, 0.5)


def test_earlier_releases_teach_the_run_up_and_more_of_them_teach_more():
    def gain(earlier):
        told = srgm.forecast(counts(LEVEL), earlier, ships_at=20)
        return told.quantiles(8, 0.5) / told.shipping_at(None).quantiles(8, 0.5)

    assert (
        gain([shipped(5, 20)] * 4) < 0.9 < 1 < gain([shipped(60, 20)]) < gain([shipped(60, 20)] * 4)
    )
    assert gain([shipped(60, 20).shipped(None)] * 4) == 1


def test_a_product_whose_customers_meet_few_bugs_is_believed():
    told = srgm.forecast(counts(LEVEL), [shipped(20, 1)] * 4, ships_at=12)
    low, middle, high = told.after_release(12, RANGE)
    assert low <= 12 <= middle < 25 < high
    assert told.after_release_basis.releases == 4
    assert srgm.forecast(counts(LEVEL), ships_at=12).after_release(12, 0.5) > 100


def test_a_release_whose_data_ends_on_its_day_says_nothing_of_the_field():
    told = srgm.forecast(counts(LEVEL), shipped(20, 1).up_to(20), ships_at=12)
    assert told.after_release_basis.releases == 0


def test_a_slip_finds_more_before_the_release_and_leaves_less():
    forecast = srgm.forecast(counts(FALLING), [shipped(10, 4)] * 2)
    moved = [(ahead, forecast.shipping_at(16 + ahead)) for ahead in range(0, 15, 2)]
    assert (np.diff([each.totals(ahead).mean() for ahead, each in moved]) > 0).all()
    assert (np.diff([each.after_release(12, 0.5) for _, each in moved]) <= 0).all()


def test_the_day_is_on_the_users_numbering_however_it_is_given():
    data = export(LEVEL).between(3, 12)
    told, moved = srgm.forecast(data, ships_at=20), srgm.forecast(data, ships_at=14).shipping_at(20)
    assert np.array_equal(told.backlog.futures(8), moved.backlog.futures(8))
    assert told.quantiles(8, 0.5) == pytest.approx(
        1.22 * srgm.forecast(data).quantiles(8, 0.5), rel=0.02
    )


def test_a_day_that_has_passed_means_now_unless_it_has_shipped():
    data = counts(FALLING)
    late, today = (srgm.forecast(data, ships_at=day).after_release(12, RANGE) for day in (12, 16))
    assert np.array_equal(late, today)
    assert srgm.forecast(data.shipped(12)).after_release(3, RANGE).tolist() == [16] * 3
    assert srgm.forecast(data.shipped(12)).after_release(12, 0.05) >= 20


def test_the_serious_share_is_that_of_the_recent_bugs():
    forecast = srgm.forecast(export(LEVEL), ships_at=14)
    assert forecast.serious_after_release(12, 0.5) == pytest.approx(
        forecast.after_release(12, 0.5) / 5, rel=0.1
    )
    assert srgm.forecast(counts(LEVEL)).serious_after_release(12, RANGE) is None
    with pytest.raises(DataError, match="no severity “Mayor”"):
        forecast.after_release(12, RANGE, "Mayor")


def test_waiting_is_worth_less_where_customers_meet_few_bugs():
    def saving(after):
        forecast = srgm.forecast(counts(FALLING), [shipped(20, after)] * 4, ships_at=18)
        return by_release_date(forecast, Prices(10, 1, 20)).saving

    assert saving(1) < saving(20) / 3


def test_a_day_must_be_a_number():
    with pytest.raises(DataError, match="not a time"):
        srgm.forecast(counts(LEVEL), ships_at=float("nan"))

import numpy as np
from pytest import approx

import srgm_core as srgm

counts = srgm.FailureData.from_counts


def delayed_s(rate):
    weeks = np.arange(61)
    return counts(np.diff(np.round(500 * (1 - (1 + rate * weeks) * np.exp(-rate * weeks)))))


def test_a_late_start_is_lined_up_with_the_same_week_of_the_previous_release():
    whole = delayed_s(0.2)
    assert srgm.forecast(whole.between(7, 12), whole).quantiles(48, 0.5) == approx(154, rel=0.12)


def test_the_latest_of_several_releases_counts_most():
    young, quick, slow = delayed_s(0.14).up_to(4), delayed_s(0.2), delayed_s(0.1)
    priors = quick, [quick, slow], [slow, quick], slow
    coming = [srgm.forecast(young, prior).quantiles(40, 0.5) for prior in priors]
    assert (np.diff(coming) > 0).all()


def test_an_unusable_release_gives_way_to_the_one_before_it():
    whole = delayed_s(0.2)
    young, brief = whole.up_to(8), whole.up_to(6)
    assert "already run as long" in srgm.forecast(young, [brief]).prior_unused
    both = srgm.forecast(young, [brief, whole])
    assert both.prior_unused is None
    assert both.quantiles(9, 0.5) == srgm.forecast(young, whole).quantiles(9, 0.5)


def test_the_rate_fan_is_smooth_and_crosses_the_target_on_the_date_named(telecom):
    forecast = srgm.forecast(telecom.up_to(18))
    ahead = np.arange(0, 30, 0.5)
    middle = forecast.rate_fan(ahead, [0.05, 0.5, 0.95])[:, 1]
    assert (np.diff(middle) < 0).all()
    assert middle[-1] > 0
    crossing = 18 + np.ceil(ahead[np.argmax(middle <= 1.5)])
    assert crossing == forecast.time_to_reach(1.5, 0.5)

import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import srgm_core as srgm
from srgm_core.release import Target, assess, track_record

PROBS = [0.05, 0.25, 0.5, 0.75, 0.95]
counts = srgm.FailureData.from_counts


def test_the_same_input_gives_the_same_output(telecom):
    first, second = (srgm.forecast(counts(telecom.counts)).quantiles(9, PROBS) for _ in range(2))
    assert first.tolist() == second.tolist()


def test_no_answer_depends_on_what_was_asked_before(telecom):
    periods = [0.5, 3, 8.3, 20, 70, 500]
    in_turn, at_once = srgm.forecast(telecom), srgm.forecast(telecom)
    expected = [in_turn.totals(ahead) for ahead in periods]
    at_once.totals(3)
    copy = pickle.loads(pickle.dumps(at_once))
    with ThreadPoolExecutor(len(periods)) as pool:
        assert np.array_equal(list(pool.map(at_once.totals, periods)), expected)
    assert np.array_equal([copy.totals(ahead) for ahead in periods[::-1]], expected[::-1])
    assert not copy.futures.totals.flags.writeable


def test_a_verdict_draws_no_futures_far_past_the_planned_day(telecom):
    forecast = srgm.forecast(telecom, ships_at=34)
    found = assess(forecast, Target(0.001, planned_time=34))
    assert forecast.futures._rows_drawn <= 8
    assert found.arrival.sure == np.inf
    assert forecast.futures._rows_drawn == len(forecast.futures.steps)


@settings(max_examples=40)
@given(st.lists(st.integers(0, 30) | st.integers(0, 10**5), min_size=1, max_size=45))
def test_the_answers_never_contradict_each_other(series):
    forecast = srgm.forecast(counts(series))
    totals = np.array([forecast.quantiles(ahead, PROBS) for ahead in (1, 2, 4, 30, 500)])
    assert np.isfinite(totals).all()
    assert totals.min() >= 0
    assert (np.diff(totals, axis=0) >= 0).all()
    assert (np.diff(totals, axis=1) >= 0).all()
    claim = float(forecast.rate_quantiles(0.9))
    assert forecast.chance_under(claim) == approx(0.9, abs=0.005)
    assert forecast.time_to_reach(claim, 0.9) == len(series)
    if np.isfinite(time := forecast.time_to_reach(claim / 3, 0.5)):
        assert forecast.chance_under(claim / 3, time) >= 0.5


@pytest.mark.slow
def test_a_90_percent_claim_about_the_rate_comes_true_about_nine_times_in_ten():
    random, held = np.random.default_rng(11), []
    for _ in range(150):
        total, rate, weeks = (
            random.uniform(150, 900),
            random.uniform(0.04, 0.15),
            random.integers(12, 30),
        )
        means = total * -np.diff(np.exp(-rate * np.arange(weeks + 1)))
        forecast = srgm.forecast(counts(random.poisson(means)))
        times = (weeks, weeks + 6)
        held.append(
            [total * rate * np.exp(-rate * t) <= forecast.rate_quantiles(0.9, t) for t in times]
        )
    now, later = np.mean(held, axis=0)
    assert 0.87 <= now <= 0.99
    assert later >= 0.87


def test_quiet_weeks_without_testing_are_not_growth():
    series = [20, 22, 19, 21, 20, 18, 21, 20, 4, 2, 2, 1]
    idle = srgm.forecast(counts(series, [40] * 8 + [8, 4, 4, 2]), future_effort=40)
    assert idle.quantiles(1, [0.5]) > 12 > srgm.forecast(counts(series)).quantiles(1, [0.5])
    assert srgm.forecast(counts(series, [40] * 8 + [8, 4, 4, 2])).future_effort == approx(338 / 12)


def test_a_short_last_period_is_not_improvement():
    short = counts([10] * 11 + [2], ends=[*range(1, 12), 11.2])
    assert srgm.forecast(short).rate_quantiles(0.5) == approx(10, rel=0.15)


def test_the_unit_of_exact_times_changes_no_answer(system1):
    scaled = srgm.FailureData.from_times(system1.times / 1000, system1.end / 1000)
    rates = [srgm.forecast(data).rate_quantiles(PROBS) for data in (system1, scaled)]
    assert rates[1] == approx(1000 * rates[0], rel=0.02)


def test_the_previous_release_informs_early_and_then_fades(telecom, telecom_previous):
    early, late = (srgm.forecast(telecom.up_to(week), telecom_previous) for week in (8, 28))
    assert early.prior_weight > 2 * late.prior_weight
    actual, alone = telecom.total - early.data.total, srgm.forecast(early.data)
    assert abs(early.quantiles(20, 0.5) - actual) < abs(alone.quantiles(20, 0.5) - actual) / 2
    assert srgm.forecast(telecom, telecom_previous.up_to(28)).prior_weight == 0


@pytest.mark.parametrize(
    ("target", "verdict"),
    [
        (Target(), None),
        (Target(5.0), "met"),
        (Target(1.0), "at_risk"),
        (Target(1.0, planned_time=36), "at_risk"),
        (Target(2.0, planned_time=36, confidence=0.8), "on_track"),
        (Target(5.0, ceiling=1), "at_risk"),
    ],
)
def test_verdicts(telecom, target, verdict):
    assert assess(srgm.forecast(telecom), target).verdict == verdict


@pytest.mark.parametrize(
    ("series", "verdict"),
    [
        ([2, 1, 3, 4, 6, 8, 11, 14, 19], "at_risk"),
        ([9, 5, 2], "too_early"),
        ([0] * 20, "too_early"),
    ],
)
def test_no_reassurance_while_rising_or_without_evidence(series, verdict):
    assert assess(srgm.forecast(counts(series)), Target(1000.0)).verdict == verdict


def test_the_claimable_rate_is_just_met(telecom):
    forecast = srgm.forecast(telecom)
    claim = assess(forecast, Target()).claimable_rate
    assert [assess(forecast, Target(claim * f)).verdict for f in (1, 0.98)] == ["met", "at_risk"]


def test_the_track_record_is_what_would_have_been_said(telecom):
    last = track_record(replace(telecom.up_to(12), notes=())).checks[-1]
    assert (last.made, last.actual) == (11, 14)
    assert (
        list(last.expected)
        == srgm.forecast(telecom.up_to(11)).quantiles(1, [0.05, 0.5, 0.95]).tolist()
    )

"""A case on each side of each threshold of the verdict."""

from dataclasses import replace
from datetime import datetime

import pytest

import srgm_core as srgm
from srgm_core import DataError, FailureData, Target
from srgm_core.data import TestProgress, TestReading
from srgm_core.release import SignOff, change_between
from srgm_core.release.target import checked_planned_time

FALLING = [22, 25, 19, 21, 16, 14, 15, 11, 9, 10, 7, 6, 6, 3, 2]
SIGNED = [SignOff("security  Review", "QA", datetime(2026, 3, 2))]


def judged(data, sign_offs=(), **target):
    data = data if isinstance(data, FailureData) else FailureData.from_counts(data)
    return srgm.judge(data, Target(**target), sign_offs=sign_offs)


def with_tests(run, passed, weeks=15, unknown=0):
    """An even pace up to these figures, of 1,000 planned."""
    readings = [
        TestReading(1000, run * week // weeks, passed * week // weeks, unknown=unknown, time=week)
        for week in range(1, weeks + 1)
    ]
    return FailureData.from_counts(FALLING, tests=TestProgress(tuple(readings)))


@pytest.fixture(scope="module")
def falling():
    return srgm.forecast(FailureData.from_counts(FALLING))


@pytest.mark.parametrize(
    ("counts", "reason"),
    [
        ([9, 6, 4, 2, 1], "few_periods"),
        ([0, 9, 6, 4, 2, 1], "few_periods"),
        ([9, 6, 4, 2, 1, 1], "holds_now"),
        ([3, 2, 2, 1, 1, 0], "few_failures"),
        ([4, 2, 2, 1, 1, 0], "holds_now"),
        ([2, 1] + [0] * 9, "few_failures"),
        ([2, 1] + [0] * 10, "holds_now"),
        ([0] * 20, "no_failures"),
    ],
)
def test_the_least_data_for_a_verdict(counts, reason):
    assert judged(counts, rate=100).reason == reason


def test_a_chance_equal_to_the_confidence_is_enough(falling):
    for rate, planned, good in ((5, None, "met"), (3, 20, "on_track")):
        target = Target(rate=rate, planned_time=planned)
        chance = falling.chance_under(rate, planned)
        assert srgm.assess(falling, replace(target, confidence=chance)).outcome == good
        assert srgm.assess(falling, replace(target, confidence=chance + 1e-6)).outcome == "at_risk"


def test_a_ceiling_allows_its_own_number(falling):
    most = int(falling.quantiles(4, 0.9))
    outcomes = [srgm.assess(falling, Target(ceiling=n)).outcome for n in (most - 1, most)]
    assert outcomes == ["at_risk", "met"]


@pytest.mark.parametrize(("most", "outcome"), [(2, "not_met"), (3, "met")])
def test_a_limit_allows_its_own_number(most, outcome):
    data = FailureData.from_counts(FALLING, open_counts={"": [9] * 14 + [3]})
    assert judged(data, max_open=most).outcome == outcome


def test_a_rise_is_at_risk_and_quotes_no_chance_that_argues():
    result = judged([2, 3, 2, 3, 2, 3, 8, 14, 22, 30], rate=500)
    assert (result.outcome, result.chance > 0.9, result.quoted_chance) == ("at_risk", True, None)


@pytest.mark.parametrize(
    ("target", "outcome"),
    [
        ({"min_run": 70}, "met"),
        ({"min_run": 70.1}, "not_met"),
        ({"min_passed": 57}, "met"),
        ({"min_passed": 57.1}, "not_met"),
        ({"min_run": 80, "planned_time": 30}, "on_track"),
        ({"min_run": 100, "planned_time": 16}, "at_risk"),
    ],
)
def test_shares_of_tests(target, outcome):
    assert judged(with_tests(700, 399), **target).outcome == outcome


def test_tests_join_the_one_chance():
    result = judged(with_tests(700, 650), rate=2, min_run=90, planned_time=20)
    chances = [each.chance for each in result.criteria]
    assert sum(chances) - 1 <= result.chance < min(chances)


def test_an_unknown_status_is_no_pass():
    assert judged(with_tests(700, 700), min_passed=100).outcome == "met"
    assert judged(with_tests(700, 700, unknown=1), min_passed=100).outcome == "not_met"


@pytest.mark.parametrize(("weeks", "reason"), [(14, "holds_now"), (13, "old_tests")])
def test_old_results_prove_nothing(weeks, reason):
    result = judged(with_tests(1000, 1000, weeks), min_passed=90)
    assert (result.reason, result.criteria[0].old) == (reason, reason == "old_tests")


def test_a_criterion_for_tests_needs_their_figures():
    assert judged(FALLING, rate=50, min_run=10).outcome == "cannot_tell"


@pytest.mark.parametrize(
    ("run", "target", "left"),
    [
        (800, {"rate": 50}, 20),
        (801, {"rate": 50}, None),
        (420, {"rate": 0.1}, None),
        (420, {"rate": 50, "min_run": 10}, None),
    ],
)
def test_a_rate_met_with_much_of_the_plan_not_run(run, target, left):
    assert judged(with_tests(run, run), **target).tests_not_run == left


@pytest.mark.parametrize(
    ("target", "unsigned", "signed"),
    [
        ({}, "not_met", "met"),
        ({"planned_time": 30}, "not_met", "met"),
        ({"rate": 50}, "not_met", "met"),
        ({"rate": 50, "planned_time": 30}, "on_track", "met"),
        ({"rate": 2, "planned_time": 40}, "on_track", "on_track"),
        ({"rate": 0.01}, "at_risk", "at_risk"),
    ],
)
def test_a_missing_sign_off_keeps_met_away_but_not_on_track(falling, target, unsigned, signed):
    target = Target(sign_offs=["Security review"], **target)
    before, after = (srgm.assess(falling, target, sign_offs=ticks) for ticks in ((), SIGNED))
    assert (before.outcome, before.missing_sign_offs) == (unsigned, ("Security review",))
    assert (after.outcome, after.missing_sign_offs, after.chance) == (
        signed,
        (),
        before.chance_now if signed == "met" else before.chance,
    )


@pytest.mark.parametrize(
    "given", [{"min_run": 0}, {"min_passed": 101}, {"max_unverified": -1}, {"sign_offs": [3]}]
)
def test_a_bad_criterion_is_refused(given):
    with pytest.raises(DataError):
        Target(**given)


def test_a_planned_release_lies_within_reach(falling):
    assert [checked_planned_time(falling.data, time) for time in (1, 1015)] == [1, 1015]
    for time in (-3, 0, 1016, 20270131):
        with pytest.raises(DataError, match="planned release"):
            checked_planned_time(falling.data, time)


def test_a_change_compares_like_with_like():
    target = {"rate": 4, "planned_time": 29}
    first, met, lost = (judged(FALLING + more, **target) for more in ([1], [1, 2], [1, 2, 6]))
    change = change_between(met, lost)
    assert (met.outcome, lost.outcome, change.verdict_changed) == ("met", "on_track", True)
    assert change.chances == (met.chance_planned, lost.chance_planned, 29)
    assert change.chances.after < change.chances.before
    assert change_between(first, met).chances.after > 0.99

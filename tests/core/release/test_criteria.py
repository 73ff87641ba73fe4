import json
import pickle
from dataclasses import asdict, replace
from datetime import date

import pytest

import srgm_core as srgm
from srgm_core import DataError, FailureData, Target
from srgm_core.backlog import ledger_of
from srgm_core.release import (
    open_track_records,
    outlook_of,
    usual_limits,
    what_would_it_take,
    with_changes,
)
from srgm_dashboard.release import samples
from srgm_dashboard.release.edits import typed_data

YOUNG = b"""Issue key,Priority,Created,Resolved
A-1,Blocker,2026-03-02,
A-2,Major,2026-03-03,2026-03-06
"""
LIMITS = {"Major": 15, "Blocker": 0}


@pytest.fixture(scope="module")
def data():
    return samples.load(samples.WITH_BUGS).full


@pytest.fixture(scope="module")
def forecast(data):
    return srgm.forecast(data)


def judged(forecast, **target):
    return srgm.assess(forecast, Target(**target))


@pytest.mark.parametrize("limits", [LIMITS, 0, {"Critical and worse": 2.0}])
def test_a_target_stays_a_value(limits):
    target = Target(max_open=limits)
    stored = Target(**json.loads(json.dumps(asdict(target))))
    assert target.is_set
    assert len({target, stored, pickle.loads(pickle.dumps(target))}) == 1
    with pytest.raises(TypeError):
        target.max_open["Minor"] = 1


@pytest.mark.parametrize("limits", [-1, 1.5, True, "3", {"Major": None}, {1: 1}, ["Major"]])
def test_a_bad_limit_is_refused(limits):
    with pytest.raises(DataError, match="limit"):
        Target(max_open=limits)


def test_no_limits_are_no_target():
    assert Target(max_open={}) == Target()


@pytest.mark.parametrize("planned", [None, 9])
def test_an_open_blocker_is_a_fact_however_little_data(planned):
    young = srgm.forecast(srgm.read(YOUNG, name="export.csv"))
    result = judged(young, max_open={"Blocker": 0}, planned_time=planned)
    assert (result.verdict, result.reason, result.chance_now) == ("at_risk", "over_limit", 0)


def test_little_data_meets_a_limit_today_but_promises_nothing():
    young = srgm.forecast(srgm.read(YOUNG, name="export.csv"))
    assert judged(young, max_open={"Major": 0}).verdict == "met"
    assert judged(young, max_open={"Major": 0}, planned_time=9).verdict == "too_early"


def test_the_joint_chance_and_what_holds_it_back(forecast):
    result = judged(forecast, rate=8, max_open=LIMITS, planned_time=30)
    chances = [each.chance for each in result.criteria]
    assert [each.name for each in result.criteria] == ["Blocker", "Major", "rate"]
    assert sum(chances) - 2 <= result.chance < min(chances)
    assert (result.verdict, result.holding_back.name) == ("at_risk", "Major")
    assert (result.holding_back.today, result.holding_back.change) == (21, -2)


def test_the_date_is_the_first_that_would_be_on_track(forecast):
    target = {"max_open": {"Major": 18}, "confidence": 0.8}
    sure = judged(forecast, **target).all_hold.sure
    verdicts = [judged(forecast, **target, planned_time=at).verdict for at in (sure - 1, sure)]
    assert verdicts == ["at_risk", "on_track"]


def test_a_limit_that_holds_today_may_not_last(data):
    early = srgm.forecast(data.up_to(14))
    today = early.backlog.ledger.today()
    assert judged(early, max_open=today).verdict == "met"
    result = judged(early, max_open=today, planned_time=15, confidence=0.95)
    assert (result.verdict, result.reason) == ("at_risk", "may_not_last")
    assert result.criteria[0].holds_today


@pytest.mark.parametrize("others", [{}, {"rate": 100}, {"rate": 100, "planned_time": 30}])
def test_an_unmatched_name_is_never_met(forecast, telecom, others):
    for each in (forecast, srgm.forecast(telecom)):
        result = judged(each, max_open={"Blokker": 0}, **others)
        assert (result.verdict, result.reason) == ("too_early", "unmatched")
        assert [criterion.name for criterion in result.unmatched] == ["Blokker"]
        assert result.all_hold is what_would_it_take(result) is None


def test_a_filtered_severity_is_not_taken_as_zero():
    filtered = srgm.read(
        YOUNG, name="export.csv", severities=["Major"], counted=["severity:Blocker=no"]
    )
    assert judged(srgm.forecast(filtered), max_open={"Blocker": 0}).reason == "unmatched"


def test_counts_typed_after_an_export_meet_no_limit(data, forecast):
    typed = srgm.forecast(typed_data.with_period(data, 8))
    assert judged(forecast, max_open=500).verdict == "met"
    assert judged(typed, max_open=500).reason == "outdated"
    fewer = srgm.forecast(typed_data.with_period(data, 0))
    assert 5 <= typed.open_quantiles(0, 0.5) - fewer.open_quantiles(0, 0.5) <= 8


def test_the_rate_gets_its_change_from_the_period_before(data, forecast):
    before, now = (judged(each, rate=8) for each in (srgm.forecast(data.up_to(21)), forecast))
    (rate,) = with_changes(now.criteria, before.criteria)
    assert rate.change == pytest.approx(now.rate_now.middle - before.rate_now.middle)


def test_the_outlook_agrees_with_the_criteria(forecast):
    for criterion in judged(forecast, rate=8, max_open=LIMITS, planned_time=30).criteria:
        outlook = outlook_of(forecast, criterion, 30)
        assert outlook.fan[-1, ::2] == pytest.approx(criterion.planned)
        assert criterion.kind == "rate" or outlook.past[-1] == criterion.today


def test_no_other_criterion_is_given_the_outlook_of_the_failures(forecast):
    for criterion in judged(forecast, min_run=90, sign_offs=["Security"]).criteria:
        with pytest.raises(DataError, match="have an outlook"):
            outlook_of(forecast, criterion, 30)


def test_the_closings_named_are_the_fewest_that_do(forecast):
    result = judged(forecast, max_open={"Major": 10}, planned_time=26)
    closings = what_would_it_take(result).closings
    eased = [
        judged(forecast, max_open={"Major": 10 + more}, planned_time=26).chance_planned
        for more in (closings.total - 1, closings.total)
    ]
    assert eased[0] < 0.9 <= eased[1] == closings.chance
    assert closings.per_week == closings.total / 4


def test_one_closing_serves_every_limit_that_covers_it(forecast):
    remedies = what_would_it_take(judged(forecast, max_open={"Major": 15, "": 40}))
    assert remedies.closings == (10, None, 1)


def test_closing_does_not_lower_the_rate(forecast):
    remedies = what_would_it_take(judged(forecast, rate=0.01, max_open=LIMITS, planned_time=26))
    assert remedies.closings is remedies.waiving is None


def test_slips_and_waivers_give_what_they_promise(data, forecast):
    target = Target(max_open={"Major": 15}, planned_time=26)
    remedies = what_would_it_take(srgm.assess(forecast, target))
    for slip in remedies.slips:
        later = replace(target, planned_time=26 + slip.weeks)
        assert slip.chance == srgm.assess(forecast, later).chance_planned
    waived = srgm.assess(srgm.forecast(data.waiving(remedies.waiving.keys)), target)
    assert waived.chance_planned == remedies.waiving.chance >= 0.9
    assert what_would_it_take(waived).without_waivers == remedies.chance


@pytest.mark.parametrize(
    ("names", "limits"),
    [
        (["Blocker", "Critical", "Major", "Minor"], {"Critical and worse": 0, "Major": 10}),
        (["Major", "Minor"], {"Critical and worse": 0, "Major": 10}),
        (["Highest", "High", "Low"], {"Highest": 0, "High": 10}),
        (["P1", "P2", "P3"], {"P1 and worse": 0, "P2": 10}),
        (["Red", "Green"], {"": 10}),
    ],
)
def test_the_usual_limits_fit_the_severities(names, limits):
    rows = [f"A-{row},{name},2026-03-02,2026-03-03" for row, name in enumerate(names)]
    export = "\n".join(["Issue key,Priority,Created,Resolved", *rows]).encode()
    assert usual_limits(ledger_of(srgm.read(export, name="export.csv"))) == limits


def test_the_track_record_sees_nothing_later(data):
    early = data.up_to(8)
    record = open_track_records(early, names=["Major"])["Major"]
    last = record.checks[-1]
    expected = srgm.forecast(data.up_to(7)).open_quantiles(1, (0.05, 0.5, 0.95), "Major")
    assert (list(last.expected), last.actual) == (list(expected), ledger_of(early).today("Major"))
    assert (len(record.checks), len(record.longer_checks)) == (5, 2)
    assert open_track_records(FailureData.from_counts([1, 2])) == {}


def test_a_real_release_that_met_its_rate_with_a_critical_open(shared):
    data = srgm.read(shared / "releases" / "hadoop_2.7.0.csv", tested_until=date(2015, 8, 30))
    result = judged(srgm.forecast(data), rate=6, max_open={"Critical and worse": 0, "Major": 10})
    assert [each.today for each in result.criteria[:2]] == [1, 13]
    assert result.verdict == "at_risk"

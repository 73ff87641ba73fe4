from dataclasses import replace

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core import DataError, FailureData, Target
from srgm_core.release import Sketch, enough, what_if, what_would_it_take
from srgm_dashboard.release import samples
from tests.core.release.exports import reading, row
from tests.core.release.test_thresholds import FALLING, judged, with_tests

TARGET = Target(rate=30, max_open={"Blocker": 1, "Major": 15}, planned_time=26)


@pytest.fixture(scope="module")
def data():
    return samples.load(samples.WITH_BUGS).full


@pytest.fixture(scope="module")
def at_risk(data):
    return srgm.judge(data, TARGET)


def majors(assessment, count):
    return [bug.key for bug in assessment.blocking if bug.severity == "Major"][:count]


def test_an_empty_sketch_is_the_assessment(at_risk):
    found = what_if(at_risk)
    assert (found.time, found.chance) == (26, at_risk.chance)
    assert [(each.figure, each.chance) for each in found.prospects] == [
        (each.planned, each.chance) for each in at_risk.criteria
    ]


def test_a_date_and_deferred_bugs_give_what_applying_them_gives(data, at_risk):
    keys = majors(at_risk, 4)
    applied = srgm.judge(data, replace(TARGET, planned_time=29), waived=keys)
    assert what_if(at_risk, Sketch(deferred=keys, planned_time=29)).chance == applied.chance


def test_each_change_moves_the_chance_its_own_way_and_they_combine(at_risk):
    helping = {
        "promised": majors(at_risk, 3),
        "left_out": [at_risk.blocking[-1].component],
        "more_closings": 1,
        "fixing": 1.25,
    }
    alone = [what_if(at_risk, Sketch(**{name: value})).chance for name, value in helping.items()]
    assert what_if(at_risk, Sketch(fixing=0.5)).chance < at_risk.chance < min(alone)
    assert what_if(at_risk, Sketch(**helping)).chance > max(alone)


def test_faster_testing_runs_the_plan_sooner():
    slow = judged(with_tests(700, 650), min_run=95, planned_time=20)
    assert what_if(slow, Sketch(testing=2)).chance > slow.chance + 0.2


def test_each_suggestion_is_enough_and_the_smallest(at_risk):
    closing, *_, deferring = ways = list(enough(at_risk))
    assert all(what_if(at_risk, way).chance >= 0.9 for way in ways)
    assert what_if(at_risk, Sketch(more_closings=closing.more_closings - 1)).chance < 0.9
    assert what_if(at_risk, Sketch(deferred=deferring.deferred[:-1])).chance < 0.9


def test_changes_are_combined_where_none_is_enough_alone():
    open_bugs = {"": np.cumsum(FALLING)}
    data = FailureData.from_counts(FALLING, open_counts=open_bugs, tests=with_tests(700, 650).tests)
    result = judged(data, max_open=100, min_run=90, planned_time=21)
    [way] = enough(result)
    assert (way.more_closings > 0, way.testing > 1, way.planned_time) == (True, True, None)
    assert what_if(result, way).chance >= 0.9


def test_one_column_gets_a_date_that_is_on_track():
    [way] = enough(judged(FALLING, rate=2, planned_time=17))
    times = way.planned_time - 1, way.planned_time
    outcomes = [judged(FALLING, rate=2, planned_time=time).outcome for time in times]
    assert outcomes == ["at_risk", "on_track"]


@pytest.mark.parametrize("severity", ["Blocker", "Critical", "", "Highest"])
def test_no_serious_bug_is_suggested_for_a_waiver(severity):
    export = reading(row(age=70, Priority=severity))
    none, one = (srgm.judge(export, Target(max_open=most)) for most in (0, 1))
    assert not any(way.deferred for way in enough(none))
    assert what_would_it_take(one).waiving.keys == ("APP-6", "APP-18", "APP-30", "APP-42")


def test_nothing_is_suggested_where_no_chance_can_be_relied_on():
    assert not list(enough(judged([2, 3, 2, 3, 2, 3, 8, 14, 22, 30], rate=5, planned_time=12)))


def test_a_bad_sketch_is_refused(at_risk):
    with pytest.raises(DataError, match="NONE-1"):
        what_if(at_risk, Sketch(promised=["NONE-1"]))
    with pytest.raises(DataError, match="pace"):
        Sketch(testing=0)

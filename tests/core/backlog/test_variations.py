from dataclasses import replace

import numpy as np
import pytest

import srgm_core as srgm
from benchmarks import open_bugs as replay
from srgm_core import DataError
from srgm_core.data.bugs import STILL_OPEN
from srgm_core.working_calendar import NO_LULLS


@pytest.fixture(scope="module")
def teams():
    return dict(replay.simulated_teams(each=1, weeks=24))


@pytest.fixture(scope="module", params=["At any age alike", "A queue, oldest first"])
def backlog(request, teams):
    data = teams[request.param]
    components = ("Search", "Billing") * len(data.bugs)
    bugs = replace(data.bugs, components=components[: len(data.bugs)])
    return srgm.forecast(replace(data, bugs=bugs), calendar=NO_LULLS).backlog


@pytest.mark.parametrize("form", ["Closing dates", "Weekly totals"])
def test_a_queue_is_told_from_other_ways_of_closing(teams, form):
    def chance(team):
        return srgm.forecast(replay.FORMS[form](teams[team])).backlog.queue.chance

    assert chance("At any age alike") < 0.1 < 0.5 < chance("A queue, oldest first")


def test_ranges_hold_for_queues():
    queues = [each for each in replay.simulated_teams(3, weeks=34) if each[0] in replay.QUEUES]
    held = [
        row["in 90%"]
        for _, data in queues
        for cut in (14, 22)
        for backlog in [srgm.forecast(data.up_to(cut)).backlog]
        for row in replay.scored(backlog, srgm.backlog.ledger_of(data), cut, 12)
    ]
    assert np.mean(held) >= 0.87


def test_the_pace_of_fixing_moves_the_future_but_not_today(backlog):
    slow, same, fast = (backlog.at_pace(factor) for factor in (0.5, 1, 2))
    assert slow.futures(4).mean() > same.futures(4).mean() > fast.futures(4).mean()
    assert np.array_equal(same.futures(4), backlog.futures(4))
    assert fast.ledger.today() == backlog.ledger.today()
    assert backlog.at_pace(0).futures(4).min() >= backlog.ledger.today() - 2
    with pytest.raises(DataError, match="zero or more"):
        backlog.at_pace(-1)


def test_bugs_left_out_count_once_and_only_if_open(backlog):
    is_open = backlog.ledger.data.bugs.closed == STILL_OPEN
    three, closed = np.flatnonzero(is_open)[-3:], np.flatnonzero(~is_open)[:2]
    fewer = backlog.without([*three, *closed]).without(three)
    assert fewer.ledger.today() == fewer.waiving([]).ledger.today() == backlog.ledger.today() - 3
    assert backlog.futures(0.2).mean() - fewer.futures(0.2).mean() == pytest.approx(3, abs=0.6)


def test_a_component_takes_its_open_bugs_and_its_new_ones_along(backlog):
    frozen = backlog.at_pace(0)
    half = frozen.without_components(["Search"])
    assert half.futures(8).mean() == pytest.approx(frozen.futures(8).mean() / 2, rel=0.1)
    assert not half.without_components(["Billing"]).futures(8).any()


def test_a_component_can_be_left_out_before_any_bug_is_found(teams):
    data = teams["Almost never"]
    none = replace(data, counts=0 * data.counts, bugs=data.bugs.only(data.bugs.found < 0))
    assert srgm.forecast(none).backlog.without_components(["Search"]).quantiles(1, 0.5) == 0

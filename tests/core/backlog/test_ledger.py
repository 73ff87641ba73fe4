from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core import DataError, FailureData
from srgm_core.backlog import breakdown, ledger_of

EXPORT = b"""Issue key,Priority,Component,Created,Resolved
A-1,Major,Core,2026-03-02,
A-2,Blocker,Core,2026-03-03,2026-03-10
A-3,Major,Web,2026-03-10,2026-03-10
A-4,Minor,Web,2026-03-11,2026-03-18
A-5,Blocker,Web,2026-03-17,
A-6,Major,Core,2026-03-20,
"""
STATES = b"""Issue key,Priority,Status,Created
A-1,Major,Closed,2026-03-02
A-2,Major,Open,2026-03-03
A-3,Major,Closed,2026-03-13
"""


@pytest.fixture(scope="module")
def data():
    return srgm.read(EXPORT, name="export.csv")


def test_an_export_of_a_friday_is_current(data):
    ledger = ledger_of(data)
    assert (ledger.day, ledger.outdated) == (date(2026, 3, 20), False)
    assert ledger.history().tolist() == [2, 2, 3]
    assert ledger.closings().tolist() == [0, 2, 1]
    assert (ledger.today("Blocker"), ledger.change("Blocker"), ledger.change("Minor")) == (1, 1, -1)


def test_a_look_back_sees_no_later_closing(data):
    assert ledger_of(data.up_to(1)).today("Blocker") == 1


def test_a_late_start_keeps_earlier_bugs_open(data):
    assert ledger_of(data.between(2, 3)).history("Major").tolist() == [1, 2]


def test_waived_bugs_are_counted_apart_and_are_no_change(data):
    ledger = ledger_of(data.waiving(["a-1", "A-3", ""]))
    assert (ledger.today("Major"), ledger.waived("Major"), ledger.change("Major")) == (1, 1, 1)


def test_closings_after_the_last_new_bug_count():
    later = EXPORT.replace(b"2026-03-17,", b"2026-03-17,2026-04-15")
    ledger = ledger_of(srgm.read(later, name="export.csv"))
    assert (ledger.day, ledger.today(), ledger.history()[-1]) == (date(2026, 4, 15), 2, 3)
    assert ledger.change() == -1


def test_a_count_typed_into_the_exports_own_week_makes_it_outdated(data):
    for more in (0, 1):
        ledger = ledger_of(replace(data, counts=data.counts + np.array([0, 0, more])))
        assert (ledger.typed, ledger.outdated) == (more, bool(more))


def test_states_give_today_but_no_history():
    data = srgm.read(STATES, name="export.csv")
    ledger, earlier = ledger_of(data), data.up_to(1)
    assert (ledger.today(), len(ledger.history()), ledger.change()) == (1, 0, None)
    assert (ledger_of(earlier).today(), earlier.bugs.unsure) == (2, 1)
    assert breakdown.time_to_close(data.bugs) is None


def test_totals_give_the_closings():
    ledger = ledger_of(FailureData.from_counts([5, 4, 1], open_counts={"": [8, 9, 2]}))
    assert (ledger.closings().tolist(), ledger.today(), ledger.change()) == ([0, 3, 8], 2, -7)


def test_a_table_of_the_worst_severities_has_no_total():
    ledger = ledger_of(FailureData.from_counts([5, 4], open_counts={"Blocker": [1, 0]}))
    assert ledger.today("Blocker") == 0
    with pytest.raises(DataError, match="open Blocker bugs only"):
        ledger.today()


def test_time_to_close_allows_for_open_bugs(data):
    curve = breakdown.time_to_close(data.bugs)
    # One of six closes on day 0; of the three that reach day 7, two close then.
    assert curve.share_closed[curve.days == 7] == pytest.approx(1 - 5 / 6 * 1 / 3)
    assert (curve.days_until(0.5), curve.days_until(0.9)) == (7, float("inf"))


def test_ages_and_components(data):
    ledger = ledger_of(data)
    assert breakdown.ages(ledger, data.bugs)[:2, :3].tolist() == [[1, 0, 0], [1, 0, 1]]
    ranked = breakdown.components(ledger, data.bugs)
    assert [each[:3] for each in ranked] == [("Web", 1, 1), ("Core", 0, 2)]

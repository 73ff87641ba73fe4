from datetime import date, timedelta

import pytest

from srgm_core import DataError, FailureData
from srgm_core.data import TestProgress, TestReading
from srgm_core.data.notes import Note

MONDAY = date(2024, 3, 4)
SUNDAYS = [MONDAY + timedelta(weeks=week, days=6) for week in range(4)]


@pytest.mark.parametrize(
    ("figures", "cause"),
    [
        ((100, 40, 41), r"passed \(41\) than were run \(40\)"),
        ((100, 40, 30, 11), r"passed or failed \(41\)"),
        ((100, 101), r"run \(101\) than are planned \(100\)"),
        ((100, -1), "zero or more"),
        ((100, 2.5), "whole number"),
        ((float("nan"), 2), "whole number"),
    ],
)
def test_impossible_figures_are_refused(figures, cause):
    with pytest.raises(DataError, match=cause):
        TestReading(*figures)


def test_an_unknown_status_helps_neither_share():
    reading = TestReading(100, 40, 40, unknown=10)
    assert (reading.share_run, reading.share_passed) == (0.4, 0.8)


def test_a_newer_reading_replaces_one_of_its_day_and_keeps_the_order():
    first, second, third = (TestReading(90, 10 * n, day=SUNDAYS[n]) for n in range(3))
    again = TestReading(90, 25, day=SUNDAYS[2])
    assert TestProgress((first, third)).updated([again, second]).readings == (first, second, again)


def test_a_look_back_sees_no_later_reading_and_a_late_start_moves_none():
    tests = TestProgress(tuple(TestReading(90, 10 * n, day=day) for n, day in enumerate(SUNDAYS)))
    data = FailureData.from_counts([5, 4, 3, 2], start_date=MONDAY, dates=SUNDAYS, tests=tests)
    part = data.shipped(SUNDAYS[3]).between(2, 3)
    assert [(time, each.run) for time, each in part.test_readings] == [(0, 0), (1, 10), (2, 20)]
    assert part.shipped_at == 4


def test_days_on_undated_counts_are_counted_back_from_the_end():
    tests = TestProgress((TestReading(90, 10, day=SUNDAYS[0]), TestReading(90, 30, day=SUNDAYS[2])))
    data = FailureData.from_counts([5, 4, 3, 2], tests=tests)
    assert [time for time, _ in data.test_readings] == [2, 4]


def test_each_addition_changes_the_fingerprint_and_none_leaves_the_released_one():
    data = FailureData.from_counts([5, 4])
    others = [
        data.shipped(2),
        data.with_tests(TestProgress((TestReading(9, 1),))),
        data.with_notes([Note("one", "Said.")]),
        data.with_notes([Note("other", "Said.")]),
    ]
    assert len({data, *others}) == 5
    assert others[2].notes == ("Said.",)
    assert data.fingerprint == "250035c98d9310b548f3b49426f3b29154bc12137b806c36be304914d62ee2a5"

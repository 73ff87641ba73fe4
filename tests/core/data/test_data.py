from datetime import date

import numpy as np
import pytest

from srgm_core import DataError, FailureData


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"counts": []}, "no periods"),
        ({"counts": [1, -2]}, "Period 2.*negative"),
        ({"counts": [1, 2.5]}, "Period 2.*whole"),
        ({"counts": [1, np.nan]}, "Period 2.*missing"),
        ({"counts": ["x"]}, "Period 1.*not a number"),
        ({"counts": [1, 2], "effort": [1]}, "2 periods but 1"),
        ({"counts": [1, 2], "ends": [2, 2]}, "Period 2 ends at 2"),
        ({"counts": [1], "coverage": [45]}, "Period 1.*over 1"),
    ],
)
def test_bad_counts_name_the_place(arguments, message):
    with pytest.raises(DataError, match=message):
        FailureData.from_counts(**arguments)


def test_bad_times_name_the_place():
    with pytest.raises(DataError, match="Failure 3"):
        FailureData.from_times([1, 5, 4])
    with pytest.raises(DataError, match="before the last failure"):
        FailureData.from_times([1, 5], end=4)


def test_data_cannot_be_changed_from_outside():
    counts = np.array([3, 2])
    data = FailureData.from_counts(counts)
    counts[0] = 99
    assert data.total == 5
    with pytest.raises(ValueError, match="read-only"):
        data.counts[0] = 1


def test_a_range_restarts_time_and_keeps_the_calendar():
    days = [date(2026, 1, day) for day in (11, 18, 25)]
    data = FailureData.from_counts([5, 3, 1], [1, 2, 4], start_date=date(2026, 1, 5), dates=days)
    later = data.between(2, 3)
    assert (later.counts.tolist(), later.effort.tolist()) == ([3, 1], [2, 4])
    assert (later.origin, later.end, later.start_date) == (1, 2, date(2026, 1, 12))
    assert later.date_at(later.end + 1) == date(2026, 2, 1)
    assert later.time_at(date(2026, 2, 1)) == 3


def test_exact_times_stay_exact(system1):
    assert system1.counts is None
    assert (system1.total, system1.end) == (136, 91208)
    assert system1.up_to(4).times.tolist() == system1.times[system1.times <= 20000].tolist()


def test_effort_as_time_joins_idle_periods():
    clocked = FailureData.from_counts([4, 1, 2], [2, 0, 3]).on_effort_axis()
    assert (clocked.counts.tolist(), clocked.ends.tolist()) == ([4, 3], [2, 5])

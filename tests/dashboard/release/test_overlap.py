from datetime import date, timedelta

import pytest

from srgm_core import FailureData
from srgm_core.reading import interpret
from srgm_dashboard.release.edits.overlap import looks_like_another

counts, times = FailureData.from_counts, FailureData.from_times


def dated(values, first=date(2026, 3, 2), days=7):
    ends = [first + timedelta(days * number - 1) for number in range(1, len(values) + 1)]
    return counts(values, start_date=first, dates=ends, unit="week" if days == 7 else "day")


def issues(*keys):
    rows = "".join(f"A-{key},Open,2026-03-{day:02}\n" for day, key in enumerate(keys, 13))
    return interpret(f"Issue key,Status,Created\n{rows}".encode(), "x.csv").data


@pytest.mark.parametrize(
    ("old", "new", "another"),
    [
        (counts([9, 14, 5]), counts([9, 11, 5, 3]), False),
        (counts([30, 24, 15]), counts([29, 22, 14, 9]), False),
        (counts([9, 14, 5]), counts([1, 7]), True),
        (counts([1, 2, 1, 3, 2, 3, 3]), counts([4, 2, 1]), True),
        (counts([9, 140, 5]), counts([9, 14, 5]), False),
        (dated([9, 14, 5]), counts([9, 14, 5, 2]), False),
        (dated([9, 14, 5]), counts([2, 3, 20, 2]), True),
        (dated([9, 14, 5]), dated([9, 14, 5], date(2026, 9, 7)), True),
        (dated([9, 14, 5]), dated([14, 5, 2], date(2026, 3, 9)), False),
        (dated([7, 14]), dated([1] * 7 + [2] * 9, days=1), False),
        (times([1, 4, 9]), times([1, 4, 9.5, 12]), False),
        (times([1, 4, 9]), times([2, 5, 11]), True),
        (issues(1, 2, 3), issues(1, 3, 4, 5), False),
        (issues(1, 2, 3), issues(7, 8, 9), True),
    ],
)
def test_another_release_is_told_from_a_correction(old, new, another):
    assert looks_like_another(old, new) is another

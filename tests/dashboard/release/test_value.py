"""What a release keeps when its data is read again."""

from dataclasses import replace
from datetime import date

import pytest

from srgm_core import FailureData
from srgm_core.reading import ReadOptions, interpret
from srgm_core.release import Target
from srgm_dashboard.release import Previous, Release

EXPORT = b"""Key,Affects Version/s,Created
A-1,1.0,2026-03-02
A-2,1.0,2026-03-13
A-3,2.0,2026-03-16
A-4,2.0,2026-04-10
"""


def reading(**options):
    return interpret(EXPORT, "export.csv", ReadOptions(**options))


def planned_day(release):
    return release.full.date_at(release.target.planned_time - release.full.origin)


@pytest.mark.parametrize(
    ("options", "rate", "periods", "first"),
    [
        ({"period": "day"}, 1, 28, 22),
        ({"sprint_days": 14}, 14, 2, 2),
        ({"version": "2.0"}, 7, 4, 2),
        ({"tested_until": date(2026, 4, 21)}, 7, 4, 4),
    ],
)
def test_the_target_and_range_keep_their_meaning(options, rate, periods, first):
    weekly = replace(Release.of(reading()), first=4, target=Target(7.0, 9, planned_time=10))
    again = weekly.read_again(reading(**options))
    assert planned_day(again) == planned_day(weekly) == date(2026, 5, 10)
    assert (again.target.rate, again.target.ceiling_periods, again.first) == pytest.approx(
        (rate, periods, first)
    )


def test_a_target_that_cannot_be_converted_is_cleared():
    weekly = Release("x", FailureData.from_counts([3, 2]), target=Target(1.0))
    assert not weekly.edited(FailureData.from_times([40, 90], unit="hour")).target.is_set


def test_the_previous_release_follows_the_file_unless_chosen_elsewhere():
    release = Release.of(reading(version="2.0"))
    assert (release.name, release.previous.name) == ("2.0", "1.0")
    assert release.read_again(reading(version="")).previous is None
    chosen = replace(release, previous=Previous("Saved", release.full))
    assert chosen.read_again(reading(version="2.0")).previous.name == "Saved"
    assert chosen.read_again(reading(version="2.0", previous_version="1.0")).previous.name == "1.0"

from dataclasses import replace
from datetime import date

import pytest

from srgm_core.reading import interpret
from srgm_dashboard.present import active_filters
from srgm_dashboard.release.edits import retyping, typed_data
from tests.dashboard.release.test_forecast_cache import drying_up, release_of, typed


def again(release, **options):
    return interpret(release.source.content, "file", replace(release.source.options, **options))


def test_answering_keeps_the_typed_weeks():
    release = typed(typed(release_of(drying_up()), 4), 2)
    answered = retyping.corrected(release, again(release, types=()))
    assert answered.full.counts.tolist() == [9] * 16 + [4, 2]
    assert answered.source.edited
    assert not answered.doubts


EXPORT = b"""Key,Priority,Component,Type,Created
A-1,Major,ui,Task,2026-02-24
A-2,Critical,ui,Bug,2026-03-03
A-3,Major,db,Bug,2026-03-04
A-4,Minor,ui,Bug,2026-03-10
A-5,Major,ui,Bug,2026-03-17
"""


def test_a_typed_week_stays_on_its_date_and_stays_whole():
    release = typed(release_of(EXPORT), 7)
    answered = retyping.corrected(release, again(release, types=()))
    assert answered.full.counts.tolist() == [1, 2, 1, 7]
    assert answered.full.dates[-1] == release.full.dates[-1] == date(2026, 3, 22)


def test_typed_failure_times_are_kept():
    release = release_of(b"Failure time\n5\n9\n20\n44\n90")
    release = release.edited(typed_data.with_failures(release.full, "120", 150))
    answered = retyping.corrected(release, again(release, unit="hour"))
    assert (answered.full.times[-1], answered.full.end, answered.full.unit) == (120, 150, "hour")


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({}, None),
        ({"severities": ("Major", "Critical")}, "Major and worse, 3 of 4 bugs"),
        ({"severities": ("Minor",)}, "Minor only, 1 of 4 bugs"),
        ({"components": ("db",)}, "db only, 1 of 4 bugs"),
    ],
)
def test_active_filters_are_named(options, name):
    assert active_filters.named(release_of(EXPORT, **options)) == name


WITH_STATES = b"""Key,Priority,Type,Status,Created
A-1,Major,Bug,Open,2026-03-03
A-2,Major,Task,Done,2026-03-04
A-3,Major,Bug,Done,2026-03-10
A-4,Major,Bug,Open,2026-03-17
"""


def test_completing_a_week_by_typing_keeps_its_bugs():
    release = typed(release_of(WITH_STATES), 3)
    answered = retyping.corrected(release, again(release, types=()))
    assert (answered.full.counts.tolist(), len(answered.full.bugs)) == ([2, 1, 3], 4)


def test_a_release_saved_without_severities_still_takes_an_answer():
    release = release_of(WITH_STATES)
    release = typed(replace(release, full=replace(release.full, severities={}, bugs=None)), 3)
    assert retyping.corrected(release, again(release, types=())).full.counts.tolist() == [2, 1, 3]

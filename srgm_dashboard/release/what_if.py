"""A sketch of changes to a release: its chances, and what Apply makes of it."""

import math
from dataclasses import replace
from datetime import timedelta
from functools import lru_cache

from srgm_core import release as decision
from srgm_core.backlog.futures import weeks_per_unit
from srgm_core.release import Assessment, Sketch
from srgm_core.release.chances import today_of
from srgm_core.release.record import on_the_same_day
from srgm_dashboard.release.edits import waiving
from srgm_dashboard.release.value import Release

WEEKS_OFFERED = 26

chances = lru_cache(maxsize=32)(decision.what_if)
enough = lru_cache(maxsize=16)(decision.enough)


def days(assessment: Assessment) -> list[float]:
    """The days of release to offer, on the data's axis: today, and steps around the planned one."""
    data, today = assessment.data, today_of(assessment.forecast, assessment.target)
    step, anchor = max(data.period_length, 1 / weeks_per_unit(data)), assessment.planned or today
    steps = range(-WEEKS_OFFERED, WEEKS_OFFERED + 1)
    around = [anchor + step * each for each in steps]
    if (day := data.date_at(anchor)) and math.isclose(step * weeks_per_unit(data), 1):
        # An unfinished week bends the axis, and a release moves by whole weeks of the calendar.
        around = [data.time_at(day + timedelta(weeks=each)) if each else anchor for each in steps]
    return [today, *(time for time in around if time > today + 1e-9 * step)]


def still_possible(sketch: Sketch, assessment: Assessment) -> Sketch:
    """The sketch without what newer data or other criteria have overtaken."""
    keys = {bug.key for bug in assessment.blocking}
    target, data, time = assessment.target, assessment.data, sketch.planned_time
    if time is not None and time - data.origin < today_of(assessment.forecast, target) - 1e-9:
        time = None
    return replace(
        sketch,
        promised=tuple(key for key in sketch.promised if key in keys),
        deferred=tuple(key for key in sketch.deferred if key in keys),
        left_out=tuple(name for name in sketch.left_out if name in components(assessment)),
        planned_time=time,
        testing=sketch.testing if has_testing_pace(assessment) else 1,
        fixing=sketch.fixing if has_fixing_pace(assessment) else 1,
        more_closings=sketch.more_closings if target.open_limits else 0,
    )


def components(assessment: Assessment) -> list[str]:
    """The components that can be left out. With only one, nothing would remain."""
    bugs = assessment.data.bugs
    if bugs is None or not assessment.target.open_limits:
        return []
    names = {*bugs.components, *(name for row in bugs.all_components for name in row)}
    return sorted(names - {""}, key=str.casefold) if len(names) > 1 else []


def has_fixing_pace(assessment: Assessment) -> bool:
    return bool(assessment.target.open_limits or assessment.target.min_passed)


def has_testing_pace(assessment: Assessment) -> bool:
    """With one column of counts, nothing says how much is being tested."""
    forecast = assessment.forecast
    return bool(forecast.tests or forecast.future_effort or assessment.target.open_limits)


def applied(release: Release, sketch: Sketch, reason: str) -> Release:
    """Deferred bugs become waivers, and the day the planned one. The rest is up to the team."""
    if sketch.deferred:
        release = waiving.with_waivers(release, sketch.deferred, reason)
    if sketch.planned_time is None:
        return release
    moved = replace(release.target, planned_time=sketch.planned_time)
    return replace(release, target=on_the_same_day(moved, release.data, release.full))

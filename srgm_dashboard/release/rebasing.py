"""Keep what the user set meaning the same when the data's calendar changes under it."""

import math
from bisect import bisect_right
from dataclasses import replace

import numpy as np

from srgm_core import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.units import SECONDS
from srgm_core.release import Target
from srgm_core.working_calendar import Calendar, Lull
from srgm_dashboard.release import effort_plan
from srgm_dashboard.release.effort_plan import Plan

_OF_TIME = ("rate", "ceiling", "ceiling_periods", "planned_time", "as_mtbf")


def moved_target(target: Target, old: FailureData, new: FailureData) -> Target:
    """The same rate and day, on data that starts elsewhere or counts in other periods."""
    if not (old.start_date and new.start_date):
        unset = {name: getattr(Target(), name) for name in _OF_TIME}
        return target if _numbered_alike(old, new) else replace(target, **unset)
    if target.planned_time is not None:
        day = old.date_at(target.planned_time - old.origin)
        assert day is not None
        target = replace(target, planned_time=new.origin + new.time_at(day))
    ratio = _days_per_unit(new) / _days_per_unit(old)
    periods = math.ceil(
        target.ceiling_periods / ratio * old.period_length / new.period_length - 1e-9
    )
    return replace(target, rate=target.rate and target.rate * ratio, ceiling_periods=periods)


def moved_calendar(calendar: Calendar, old: FailureData, new: FailureData) -> Calendar:
    """The marks stay on their days. Without dates they stay on their numbers, or else go."""
    if not (calendar.lulls and _axis_moved(old, new)):
        return calendar
    if not (old.start_date and new.start_date):
        return replace(calendar, lulls=())
    times = _moved_times(np.array([lull[:2] for lull in calendar.lulls]), old, new).tolist()
    lulls = [
        Lull(start, end, lull.share)
        for (start, end), lull in zip(times, calendar.lulls, strict=True)
    ]
    return replace(calendar, lulls=tuple(lull for lull in lulls if lull.start < lull.end))


def moved_plan(plan: Plan, old: FailureData, new: FailureData) -> Plan:
    """The same effort on the same days, shared out among the new periods."""
    if not (plan and _axis_moved(old, new)):
        return plan
    if not (old.start_date and new.start_date):
        return ()
    planned, efforts = np.array(plan).T
    starts, ends = (_moved_times(at, old, new) for at in (planned - old.period_length, planned))
    first, last = (np.array([starts.min(), ends.max()]) - new.origin) / new.period_length
    numbers = np.arange(math.floor(first), math.ceil(last) + 1)[: effort_plan.MOST_PERIODS]
    edges = new.origin + new.period_length * numbers
    spread = zip(
        edges[1:].tolist(), effort_plan.spread_over(edges, starts, ends, efforts), strict=True
    )
    return tuple((end, effort) for end, effort in spread if effort is not None)


def _numbered_alike(old: FailureData, new: FailureData) -> bool:
    return old.unit == new.unit or old.ends.tolist() == new.ends.tolist()


def _axis_moved(old: FailureData, new: FailureData) -> bool:
    if not (old.start_date and new.start_date):
        return not _numbered_alike(old, new)
    same_start = (old.start_date, old.origin, old.unit) == (new.start_date, new.origin, new.unit)
    return not (same_start and math.isclose(_days_per_unit(old), _days_per_unit(new)))


def _moved_times(times: Floats, old: FailureData, new: FailureData) -> Floats:
    """From the user's axis of the old data to that of the new."""
    assert old.start_date is not None
    days = whole_periods(old).days_at(times - old.origin) + old.start_date.toordinal() - 1
    return (new.origin + whole_periods(new).times_at(days)).round(9)


def whole_periods(data: FailureData) -> FailureData:
    """Without a short last period, which would put the periods to come on the wrong days."""
    short = data.periods > 1 and data.lengths[-1] < data.period_length
    return data.up_to(data.periods - 1) if short else data


def _days_per_unit(data: FailureData) -> float:
    if data.unit in SECONDS:
        return SECONDS[data.unit] / SECONDS["day"]
    return float(data.days_at(data.ends[0]) / data.ends[0])


def moved_start(first: int, old: FailureData, new: FailureData) -> int:
    if first > 1 and old.dates and new.dates:
        first = bisect_right(new.dates, old.dates[min(first, old.periods) - 2]) + 1
    return first if first <= new.periods else 1

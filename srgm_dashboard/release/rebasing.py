"""Keep a target and a range meaning the same when the data's calendar changes under them."""

import math
from bisect import bisect_right
from dataclasses import replace

from srgm_core import FailureData
from srgm_core.release import Target
from srgm_core.units import SECONDS


def moved_target(target: Target, old: FailureData, new: FailureData) -> Target:
    """The same rate and day, on data that starts elsewhere or counts in other periods."""
    if not (old.start_date and new.start_date):
        alike = old.unit == new.unit or old.ends.tolist() == new.ends.tolist()
        return target if alike else Target(confidence=target.confidence)
    if target.planned_time is not None:
        day = old.date_at(target.planned_time - old.origin)
        assert day is not None
        target = replace(target, planned_time=new.origin + new.time_at(day))
    ratio = _days_per_unit(new) / _days_per_unit(old)
    if old.unit == new.unit and old.unit in SECONDS:
        ratio = 1.0
    periods = math.ceil(
        target.ceiling_periods / ratio * old.period_length / new.period_length - 1e-9
    )
    return replace(target, rate=target.rate and target.rate * ratio, ceiling_periods=periods)


def _days_per_unit(data: FailureData) -> float:
    if data.unit in SECONDS:
        return SECONDS[data.unit] / SECONDS["day"]
    return float(data.days_at(data.ends[0]) / data.ends[0])


def moved_start(first: int, old: FailureData, new: FailureData) -> int:
    if first > 1 and old.dates and new.dates:
        first = bisect_right(new.dates, old.dates[min(first, old.periods) - 2]) + 1
    return first if first <= new.periods else 1

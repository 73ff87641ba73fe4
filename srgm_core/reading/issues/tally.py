"""Count dated failures per day, week, month or sprint."""

from collections.abc import Mapping
from datetime import date, timedelta

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Ints
from srgm_core.reading import limits
from srgm_core.reading.cells import dates


def count(
    days: Ints,
    by_severity: Mapping[str, Ints],
    start: date,
    until: date,
    period: str,
    sprint_days: int,
    weekends: bool,
) -> FailureData:
    """`days` are ordinals. A last period that `until` cuts short is that much shorter."""
    if period == "month":
        size = (until.year - start.year) * 12 + until.month - start.month + 1
        limits.check_periods(size)
        last_days = [dates.month_end(start.year, start.month + index) for index in range(size)]
    else:
        step = {"day": 1, "week": 7, "sprint": sprint_days}[period]
        size = (until - start).days // step + 1
        limits.check_periods(size)
        last_days = [start + timedelta(step * (index + 1) - 1) for index in range(size)]
    ends = np.arange(1.0, size + 1)
    opening = last_days[-2] + timedelta(1) if size > 1 else start
    share = dates.share_done(opening, until, last_days[-1], weekends)
    if share < 1:
        ends[-1] -= 1 - share
        last_days[-1] = until
    edges = np.array([day.toordinal() for day in last_days])

    def tally(ordinals: Ints) -> Ints:
        return np.bincount(np.minimum(np.searchsorted(edges, ordinals), size - 1), minlength=size)

    return FailureData.from_counts(
        tally(days),
        ends=ends,
        unit=period,
        start_date=start,
        dates=last_days,
        severities={name: tally(own) for name, own in by_severity.items()},
    )


def period_start(day: date, period: str) -> date:
    if period == "month":
        return day.replace(day=1)
    return day if period == "day" else day - timedelta(day.weekday())

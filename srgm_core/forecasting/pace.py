"""How much testing each future period brings, from the calendar and the planned effort."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, frozen
from srgm_core.data.validation import DataError
from srgm_core.working_calendar import Calendar

EffortPlan = Sequence[float | None] | Floats
"""The effort in each period to come. None or NaN leaves a period at the normal effort."""


@dataclass(frozen=True, eq=False)
class Pace:
    """A broken line from periods ahead to periods of normal testing. Past its end they agree."""

    periods: Floats
    normal: Floats

    def worked(self, periods: ArrayLike) -> Floats:
        periods = np.asarray(periods, float)
        inside = np.minimum(periods, self.periods[-1])
        return np.interp(inside, self.periods, self.normal) + (periods - inside)


def pace_of(data: FailureData, calendar: Calendar, planned: Floats, eased: Floats) -> Pace:
    """`planned` and `eased` are efforts over the normal one, period by period.

    `planned` overrides the calendar, except where it is NaN. `eased` is slowed further by it.
    """
    bounds = np.array([stretch[:2] for stretch in calendar.stretches(data)]).ravel()
    bounds = (bounds[bounds > data.end] - data.end) / data.period_length
    periods = np.union1d(bounds.round(9), np.arange(max(len(planned), len(eased)) + 1))
    shares = calendar.shares(data, data.end + periods * data.period_length)
    plan, ease = (
        np.append(values, later)[np.minimum(periods[:-1], len(values)).astype(int)]
        for values, later in ((planned, np.nan), (eased, 1.0))
    )
    shares = np.where(np.isnan(plan), shares * ease, plan)
    return Pace(frozen(periods), frozen(np.append(0.0, np.cumsum(shares * np.diff(periods)))))


def checked_plan(plan: EffortPlan) -> Floats:
    efforts = np.empty(len(plan))
    for index, effort in enumerate(plan):
        try:
            efforts[index] = math.nan if effort is None else effort
        except (TypeError, ValueError):
            efforts[index] = -1
        if efforts[index] < 0 or math.isinf(efforts[index]):
            raise DataError(
                f"Future period {index + 1}: the planned effort is {effort}. "
                "Give a number, zero or more."
            )
    return frozen(efforts)

"""The clocks that a test may run on: working time, effort, or the tests run."""

from dataclasses import dataclass, replace

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.forecasting.history import (
    History,
    assumed_effort,
    history_of,
    recent_and_overall_effort,
)
from srgm_core.forecasting.pace import EffortPlan, Pace, checked_plan, pace_of
from srgm_core.forecasting.tuning import Tuning
from srgm_core.working_calendar import Calendar

EASED_PERIODS = 40
# Further ahead, the depth of a lull is the least of the doubts.
DOUBTED_PERIODS = 13
LOWEST_EASE = 1 / 3


@dataclass(frozen=True, eq=False)
class Clock:
    history: History
    speed: float
    """The clock's advance in a normal future period."""
    pace: Pace
    doubt: Floats
    """The standard deviation of the log of the testing in each period to come. The last lasts."""
    other_testing: float = 0.0
    """The share of the clock that goes on whether or not planned tests are run."""


def effort_and_plan(
    data: FailureData, given: float | EffortPlan | None, calendar: Calendar
) -> tuple[float | None, Floats]:
    """The effort of a normal period, and that planned for each period to come.

    A plan leaves the normal effort alone, so that planning less testing meets no target.
    """
    if given is None or isinstance(given, int | float | np.number):
        return assumed_effort(data, None if given is None else float(given), calendar), np.empty(0)
    effort, plan = assumed_effort(data, None, calendar), checked_plan(given)
    if effort is None and len(plan):
        raise DataError("An effort plan was given, but the data has no effort to scale by.")
    return effort, plan


def on_time(data: FailureData, calendar: Calendar, tuning: Tuning) -> Clock:
    pace = pace_of(data, calendar, np.empty(0), np.empty(0))
    lost = 1 - np.diff(pace.worked(np.arange(DOUBTED_PERIODS + 1)))
    doubt = np.append(tuning.lull_doubt * lost, 0).round(9)
    return Clock(history_of(data, by_effort=False, calendar=calendar), 1.0, pace, doubt)


def on_tests(data: FailureData, calendar: Calendar, testing: Floats, tuning: Tuning) -> list[Clock]:
    """Nearly all bugs may come from the planned tests, or a good part from other testing."""
    clock, usual, clocks = on_time(data, calendar, tuning), calendar.shares(data), []
    for other in tuning.other_testing:
        mixed = other * usual + (1 - other) * testing
        history = history_of(data, by_effort=False, calendar=calendar, testing=mixed)
        clocks.append(replace(clock, history=history, other_testing=other))
    return clocks


def on_effort(
    data: FailureData,
    calendar: Calendar,
    effort: float,
    plan: Floats,
    guessed: bool,
    tuning: Tuning,
) -> list[Clock]:
    """Twice the effort may find twice the failures, or fewer. The first clock is proportional."""
    assert data.effort is not None
    intensity = data.effort / data.lengths
    unsteady = min(float(intensity.std() / intensity.mean()), tuning.effort_doubt) * guessed
    doubt = unsteady * np.isnan(np.append(plan, np.nan))
    eased = _eased(data, calendar, tuning) if guessed else np.empty(0)
    clocks = []
    for power in (1.0, tuning.weak_effort):
        history = history_of(data, by_effort=True, power=power)
        pace = pace_of(data, calendar, (plan / effort) ** power, eased**power)
        clocks.append(Clock(history, (effort / history.tick) ** power, pace, doubt, 1 - power))
    return clocks


def _eased(data: FailureData, calendar: Calendar, tuning: Tuning) -> Floats:
    """An effort that has lately been low returns to normal by degrees."""
    recent, overall = recent_and_overall_effort(data, calendar)
    if recent >= overall:
        return np.empty(0)
    kept = tuning.effort_persistence ** np.arange(1, EASED_PERIODS + 1)
    return max(recent / overall, LOWEST_EASE) ** kept

"""The faults that remain, allowing for the choice of model."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.units import SECONDS
from srgm_core.fitting.result import Fit
from srgm_core.forecasting import Forecast
from srgm_core.intervals import Spread, quantities
from srgm_core.trend import laplace
from srgm_core.working_calendar import Calendar

HALF_YEAR_DAYS = 182
HALF_YEAR_WEEKS = 26
QUIET_SHARE = 0.05
FEWEST_FAILURES = 20
LULL_PERIODS, LULL_SHARE = 4, 0.8
FAR = 10
"""Beyond this many times the failures found, or the test so far, the data says nothing."""


def outlook_periods(data: FailureData) -> int:
    """Half a year; with short or undated periods, 26 of them or the test's length again."""
    periods = max(HALF_YEAR_WEEKS, data.periods)
    days = period_days(data)
    return max(min(periods, round(HALF_YEAR_DAYS / days)), 1) if days else periods


def period_days(data: FailureData) -> float | None:
    """The days in a usual period. Hours and less are taken as running time, which has no days."""
    if SECONDS.get(data.unit, 0) >= SECONDS["day"]:
        return data.period_length * SECONDS[data.unit] / SECONDS["day"]
    if data.start_date:
        return data.period_length * float(data.days_at(data.end)) / data.end
    return None


def has_run_its_course(data: FailureData) -> bool:
    """Whether the last quarter of the test brought next to no failures.

    With few failures, a quiet quarter may be chance, so the last half must be silent.
    """
    if data.total < FEWEST_FAILURES:
        return 2 * data.total >= FEWEST_FAILURES and not found_after(data, 0.5)
    return found_after(data, 0.75) <= QUIET_SHARE * data.total


def found_after(data: FailureData, share: float) -> int:
    """The failures after this share of the time, or of the effort if that gives more."""
    clocks = [data.ends] if data.effort is None else [data.ends, np.cumsum(data.effort)]
    return int(max(data.period_counts[clock > share * clock[-1]].sum() for clock in clocks))


def ends_in_lull(data: FailureData, calendar: Calendar) -> bool:
    """Whether one of the last few periods had clearly less testing than usual."""
    return bool(calendar.shares(data)[-LULL_PERIODS:].min() < LULL_SHARE)


def remaining_range(
    tied: Sequence[Fit], spread: Callable[[Fit], Spread], forecast: Forecast, level: float
) -> tuple[float, float]:
    """The widest range among the `tied` fits, the best first, and the forecast's for half a year.

    Real releases flare up again, which no curve allows for and the forecast does.
    """
    data, tail = tied[0].data, (1 - level) / 2
    low, high = map(float, forecast.quantiles(outlook_periods(data), [tail, 1 - tail]))
    low = float(math.floor(min(low, *(fit.remaining_faults for fit in tied))))
    limit, finished = FAR * data.total, has_run_its_course(data)
    # The models know no calendar, so a lull alone would make them see an end.
    calendar = forecast.calendar
    only_a_lull = ends_in_lull(data, calendar) and not laplace(data, calendar=calendar).is_falling
    if only_a_lull or (not finished and any(fit.remaining_faults > limit for fit in tied)):
        return min(low, spread(tied[0]).remaining[0]), math.inf
    # The gloomiest is the likeliest to set no bound, which spares the work on the others.
    for fit in [tied[0], *sorted(tied[1:], key=lambda fit: -fit.remaining_faults)]:
        own = spread(fit)
        least, most = own.remaining
        if finished and not most <= limit:
            most = float(own.counts(_in_a_long_test(fit))[1])
        low, high = min(low, least), max(high, most)
        if not most <= limit:
            return low, math.inf
    return low, high


def _in_a_long_test(fit: Fit) -> quantities.Quantity:
    """What ten times the test so far would find.

    Even after a year of silence, a flexible curve can hide any number of faults that are found at
    no rate at all. This count stands in for its upper end.
    """
    data = fit.data
    if fit.model.clock == "effort":
        assert data.effort is not None
        return quantities.found_with(FAR * float(data.effort.sum()))
    return quantities.expected(data.end, (1 + FAR) * data.end)

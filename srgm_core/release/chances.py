"""The futures in which all criteria hold together, and the first day on which enough do."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from srgm_core.backlog import Backlog
from srgm_core.forecasting import Forecast
from srgm_core.release.criteria import COUNTED, Criterion, Holds, counts, periods_to
from srgm_core.release.target import Target


def holding(
    forecast: Forecast,
    target: Target,
    criteria: Sequence[Criterion],
    time: float | None,
    backlog: Backlog | None = None,
) -> Holds:
    """Whether each future meets the rate, the ceiling and those `criteria` that have a forecast."""
    holds = forecast.within(
        rate=target.rate, time=time, ceiling=target.ceiling, periods=target.ceiling_periods
    )
    for each in criteria:
        if each.kind in COUNTED and not each.problem:
            holds &= each.allows(counts(each, forecast, time, backlog))
    return holds


def released_at(forecast: Forecast, time: float | None) -> Forecast:
    """The same futures, were the release planned for `time` on the data's axis."""
    return forecast if time is None else forecast.shipping_at(forecast.data.origin + time)


def time_all_hold(
    forecast: Forecast,
    target: Target,
    criteria: Sequence[Criterion],
    chance: float,
    held_until: float | None = None,
) -> float:
    """As `Forecast.time_to_reach`, for all criteria together, each time taken as the release."""
    data, hold = forecast.data, periods_to(forecast, held_until)
    # The rest is quick to judge, and where it falls short no bug need be simulated.
    parts = [each for each in criteria if each.kind != "open"], criteria

    def reached(ahead: float) -> bool:
        time = data.end + ahead * data.period_length
        moved = released_at(forecast, time) if ahead else forecast
        return all(holding(moved, target, part, time).mean() >= chance for part in parts)

    steps = np.union1d(forecast.futures.steps, [hold]).tolist()
    first = steps.index(hold)
    if reached(hold):
        while first and reached(steps[first - 1]):
            first -= 1
    else:
        first = next((at for at in range(first + 1, len(steps)) if reached(steps[at])), -1)
        if first < 0:
            return math.inf
    early, late = steps[max(first - 1, 0)], steps[first]
    while early < (middle := math.floor((early + late + 1) / 2)) < late:
        early, late = (early, middle) if reached(middle) else (middle, late)
    known = today_of(forecast, target) if late else 0
    return max(float(data.end + late * data.period_length), known)


def today_of(forecast: Forecast, target: Target) -> float:
    """On the data's axis. An export may know its open bugs for longer than its last new one."""
    backlog = forecast.backlog if target.open_limits else None
    return max(forecast.data.end, backlog.ledger.time) if backlog else forecast.data.end


def planned_ahead(forecast: Forecast, target: Target) -> float | None:
    """The planned release on the data's axis, if it lies ahead and a criterion looks to it."""
    looks_ahead = target.rate is not None or target.open_limits or target.has_tests
    if not looks_ahead or target.planned_time is None:
        return None
    data = forecast.data
    time = target.planned_time - data.origin
    return time if time > today_of(forecast, target) + 1e-9 * data.period_length else None

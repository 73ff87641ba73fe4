"""The past and the future of one criterion, to chart."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.backlog import Backlog
from srgm_core.backlog.ledger import Severities
from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.forecasting import Forecast
from srgm_core.release.criteria import Criterion

FAN_PROBS = (0.05, 0.25, 0.5, 0.75, 0.95)
MOST_POINTS = 16


@dataclass(frozen=True, eq=False)
class Outlook:
    """Times are on the data's axis."""

    past_times: Floats
    past: Floats
    times: Floats
    fan: Floats
    """A row for each of `times`, a column for each probability."""


def outlook_of(
    forecast: Forecast, criterion: Criterion, until: float, probs: ArrayLike = FAN_PROBS
) -> Outlook:
    """Open bugs; failures per unit of time; or, for the ceiling, failures from now on."""
    data = forecast.data
    if criterion.kind == "open":
        if forecast.backlog is None or criterion.problem:
            raise DataError(criterion.problem)
        return open_outlook(forecast.backlog, criterion.scope, until, probs)
    if criterion.kind not in ("rate", "ceiling"):
        raise DataError("Only open bugs, the rate and the ceiling have an outlook.")
    ahead = _points(0.0, (until - data.end) / data.period_length)
    times = data.end + ahead * data.period_length
    if criterion.kind == "rate":
        rates = data.period_counts / data.lengths
        return Outlook(data.ends, rates, times, forecast.rate_fan(ahead, probs))
    fan = forecast.cumulative_fan(ahead, probs) - data.total
    return Outlook(data.ends[-1:], np.zeros(1), times, fan)


def open_outlook(
    backlog: Backlog, severities: Severities, until: float, probs: ArrayLike = FAN_PROBS
) -> Outlook:
    ledger, data = backlog.ledger, backlog.ledger.data
    history, today = ledger.history(severities), ledger.today(severities)
    first, last = ((time - data.end) / data.period_length for time in (ledger.time, until))
    ends = data.ends[: len(history)]
    if len(history) and first > 1:
        quiet = data.end + data.period_length * np.unique(np.linspace(1, first, 60).astype(int))
        ends = np.append(ends, quiet)
        history = np.append(history, ledger.recounted(quiet, severities))
    earlier = ends < ledger.time - 1e-9
    past_times = np.append(ends[earlier], ledger.time)
    ahead = _points(max(first, 0.0), last)
    times, fan = data.end + ahead * data.period_length, backlog.fan(ahead, probs, severities)
    if first < 0:
        times, fan = np.append(ledger.time, times), np.vstack([np.full(fan.shape[1], today), fan])
    return Outlook(past_times, np.append(history[earlier], today).astype(float), times, fan)


def _points(first: float, last: float) -> Floats:
    """Whole periods between the two, closer together at the start."""
    last = max(last, first + 1)
    inner = np.round(first + (last - first) * np.linspace(0, 1, MOST_POINTS) ** 1.5)
    return np.unique(np.clip([first, *inner, round(last, 9)], first, round(last, 9)))

"""A release's planned effort: pairs of a period's end, on the user's axis, and its effort."""

from srgm_core import FailureData
from srgm_core.forecasting.history import has_effort

Plan = tuple[tuple[float, float], ...]

MOST_PERIODS = 520


def ahead_of(data: FailureData, plan: Plan) -> tuple[float | None, ...]:
    """The effort in each period after the data, as the forecast takes it; None where unplanned."""
    if not has_effort(data):
        return ()
    ahead = {periods_ahead(data, end): effort for end, effort in plan}
    last = max((period for period in ahead if period <= MOST_PERIODS), default=0)
    return tuple(ahead.get(period) for period in range(1, last + 1))


def periods_ahead(data: FailureData, end: float) -> int:
    """The number of the future period that ends nearest to `end`; the next one is 1."""
    return round((end - data.origin - data.end) / data.period_length)

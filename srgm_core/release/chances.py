"""The futures in which all criteria hold together, and the first day on which enough do."""

from collections.abc import Sequence
from functools import cache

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


def times_all_hold(
    forecast: Forecast,
    target: Target,
    criteria: Sequence[Criterion],
    chances: Sequence[float],
    held_until: float | None,
) -> list[float]:
    """As `Forecast.time_to_reach`, for all criteria together, each time taken as the release."""
    data, today = forecast.data, today_of(forecast, target)
    others = [each for each in criteria if each.kind != "open"]

    @cache
    def share_holding(ahead: float, with_open_bugs: bool) -> float:
        time = data.end + ahead * data.period_length
        moved = released_at(forecast, time) if ahead else forecast
        return float(holding(moved, target, criteria if with_open_bugs else others, time).mean())

    def time_at(chance: float) -> float:
        def reached(ahead: float) -> bool:
            # The others are quick to judge, and where they fall short no bug need be simulated.
            return share_holding(ahead, False) >= chance and share_holding(ahead, True) >= chance

        periods = forecast.futures.first_reached(reached, periods_to(forecast, held_until))
        return max(data.end + periods * data.period_length, today) if periods else data.end

    return [time_at(chance) for chance in chances]


def today_of(forecast: Forecast, target: Target) -> float:
    """Today on the data's axis. An export may know its open bugs past its last new one."""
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

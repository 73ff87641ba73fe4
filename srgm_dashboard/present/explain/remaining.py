"""The faults that remain, in the words that every page and report uses."""

import math

from srgm_core import FailureData
from srgm_core.comparison.remaining import HALF_YEAR_DAYS, outlook_periods, period_days
from srgm_core.release.assessment import RANGE_PROBS, Range
from srgm_core.trend import Trend
from srgm_core.working_calendar import Calendar
from srgm_dashboard.present import active_filters, formatting, rounding
from srgm_dashboard.release import Release, fit_cache, forecast_cache

METHOD = (
    "The range for the faults that remain is the widest among the models that fit about equally "
    "well, and never ends below the forecast for the next half year. If one of those models sets "
    "no upper end, there is none. Once a test has gone quiet, such a model counts with what a "
    "test ten times as long would find."
)
_RECENT_PERIODS, _LULL_SHARE = 4, 0.8


def bounds(release: Release) -> tuple[float, float]:
    """The same on every page, whichever model the user chose. The upper end may be infinite."""
    data, trend = release.data, forecast_cache.trend(release)
    low, high = fit_cache.remaining(data, release.settings, forecast_cache.forecast(release))
    # The models know no calendar, so a lull alone would make them see an end.
    if ends_in_lull(data, trend.calendar) and not is_falling(trend):
        return low, math.inf
    return low, high


def ends_in_lull(data: FailureData, calendar: Calendar) -> bool:
    return bool(calendar.shares(data)[-_RECENT_PERIODS:].min() < _LULL_SHARE)


def is_falling(trend: Trend) -> bool:
    return trend.direction == "growth" or trend.falling_since is not None


def sentence(release: Release) -> str:
    """The range, or where it has no upper end, the forecast for the next half year."""
    low, high = bounds(release)
    if math.isfinite(high):
        sure = formatting.confidence(release.settings.level)
        amount = f"Between {rounding.count(low)} and" if low else "Up to"
        return (
            f"{amount} {rounding.count(high)} faults{only(release)} remain to be found "
            f"({sure} sure, allowing for the choice of model)."
        )
    data = release.data
    coming = Range(*forecast_cache.forecast(release).quantiles(outlook_periods(data), RANGE_PROBS))
    return (
        f"The data cannot yet tell how many faults{only(release)} remain. In the next "
        f"{outlook(data)}, expect about {rounding.count(coming.middle)} more "
        f"(90% range {rounding.count_range(coming)})."
    )


def range_in_words(release: Release) -> str:
    """For a table's cell."""
    low, high = bounds(release)
    if math.isinf(high):
        return "no upper end yet"
    return f"{rounding.count(low)} to {rounding.count(high)}"


def found(release: Release) -> str:
    """Such as "Found so far: 57, of which 9 came before week 6, where the analysis starts."."""
    text = f"Found so far{only(release)}: {release.so_far.total:,}"
    if release.data.periods == release.so_far.periods:
        return f"{text}."
    start = formatting.period_name(release.data, 1)
    earlier = release.found_before_start
    return f"{text}, of which {earlier:,} came before {start}, where the analysis starts."


def in_all(total: float) -> str:
    """A total of faults, which is a whole number."""
    return formatting.rough(round(total, 0), 3)


def only(release: Release) -> str:
    """Such as " (Major and worse)", or nothing without a filter."""
    kept = active_filters.kept(release)
    return f" ({kept})" if kept else ""


def outlook(data: FailureData) -> str:
    """What follows "the next": "half year", or else such as "30 days"."""
    periods, days = outlook_periods(data), period_days(data)
    if days and abs(periods * days - HALF_YEAR_DAYS) <= 7:
        return "half year"
    return rounding.span(data, periods)

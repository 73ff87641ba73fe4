"""The faults that remain, in the words that every page and report uses."""

import math
from typing import NamedTuple

from srgm_core import FailureData
from srgm_core.comparison.remaining import HALF_YEAR_DAYS, outlook_periods, period_days
from srgm_core.release.assessment import RANGE_PROBS, Range
from srgm_dashboard.present import active_filters, formatting, rounding
from srgm_dashboard.release import Release, fit_cache, forecast_cache

METHOD = (
    "One model's range holds only if that model is right. The range to plan on is the widest "
    "among all the models that fit about equally well, and it also covers the forecast for the "
    "next half year. If one of those models sets no upper limit, there is none, until the test "
    "has gone quiet."
)
_WHY = "Another model may be the right one, so plan on {} left ({sure} sure)."
_NO_LIMIT = "Allowing for other models, there is no upper limit yet."


class Faults(NamedTuple):
    """Faults in all are those found plus those left, also as they are printed."""

    found: int
    estimate: float
    """Of the faults left."""

    @property
    def left(self) -> str:
        return left(self.estimate)

    @property
    def in_all(self) -> str:
        known = math.isfinite(self.estimate)
        return formatting.number(self.found + _whole(self.estimate)) if known else self.left


def left(estimate: float) -> str:
    """An estimate of the faults left, such as "12", "under 1" or "no end in sight"."""
    if not math.isfinite(estimate):
        return "no end in sight" if math.isinf(estimate) else formatting.UNKNOWN
    return "under 1" if estimate < 0.5 else formatting.number(_whole(estimate))


def _whole(estimate: float) -> float:
    whole = round(max(estimate, 0) + 1e-9, 0)
    return float(f"{whole:.2g}") if whole >= 1000 else whole


def bounds(release: Release) -> tuple[float, float]:
    """The range of the faults left, whichever model is chosen. Its upper end may be infinite."""
    return fit_cache.remaining(release.data, release.settings, forecast_cache.forecast(release))


def amount(low: float, high: float) -> str:
    """Such as "up to 139" or "12 to 139"."""
    return f"{rounding.count(low) if low else 'up'} to {rounding.count(high)}"


def advice(release: Release, wording: str = _WHY, unlimited: str = _NO_LIMIT) -> str:
    """The line under one model's figures. `wording` has a place for the range to plan on."""
    low, high = bounds(release)
    if math.isfinite(high):
        return wording.format(amount(low, high), sure=formatting.confidence(release.settings.level))
    return f"{unlimited} Expect {coming(release)}."


def sentence(release: Release) -> str:
    """For a report: the range, or else the forecast for the next half year."""
    low, high = bounds(release)
    if math.isinf(high):
        unknown = f"The data cannot yet tell how many faults{filter_note(release)} remain."
        return f"{unknown} Expect {coming(release)}."
    return (
        f"{formatting.sentence(amount(low, high))} faults{filter_note(release)} remain to be found "
        f"({formatting.confidence(release.settings.level)} sure, allowing for the choice of model)."
    )


def coming(release: Release) -> str:
    """The forecast that stands in for a range with no upper end: "about 20 more in the…"."""
    data = release.data
    more = Range(*forecast_cache.forecast(release).quantiles(outlook_periods(data), RANGE_PROBS))
    return (
        f"about {rounding.count(more.middle)} more in the next {_outlook(data)} "
        f"(90% range {rounding.count_range(more)})"
    )


def filter_note(release: Release) -> str:
    """Such as " (Major and worse)", or nothing without a filter."""
    kept = active_filters.kept(release)
    return f" ({kept})" if kept else ""


def _outlook(data: FailureData) -> str:
    """What follows "the next": "half year", or else such as "30 days"."""
    periods, days = outlook_periods(data), period_days(data)
    if days and abs(periods * days - HALF_YEAR_DAYS) <= 7:
        return "half year"
    return rounding.span(data, periods)

"""What the forecast was told of the calendar, the effort to come and the previous release."""

import math

from srgm_core import FailureData, Forecast
from srgm_core.release import prior_filter
from srgm_core.working_calendar import YEAR_END_SHARE, Calendar, Lull, public_holidays
from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release, forecast_cache, rebasing

LOOK_AHEAD = 13
EFFORT_PERIODS = 4


def allowed_for(forecast: Forecast, until: float | None = None) -> str | None:
    """The lulls up to `until` on the data's axis, by default a quarter ahead; None without any."""
    data = forecast.data
    until = max(until or 0, data.end + LOOK_AHEAD * data.period_length)
    return lull_line(data, forecast.calendar, until)


def lull_line(data: FailureData, calendar: Calendar, until: float) -> str | None:
    kinds = {stretch.kind for stretch in calendar.stretches(data, until)}
    parts = []
    if "year_end" in kinds:
        parts.append("the year-end lull")
    if "holiday" in kinds and calendar.country:
        parts.append(f"public holidays ({public_holidays.countries()[calendar.country]})")
    if "marked" in kinds:
        parts.append(f"the {formatting.plural(formatting.period_noun(data))} marked slow or idle")
    return f"This allows for {formatting.listed(parts)}." if parts else None


def year_end_help() -> str:
    return (
        f"23 December to 2 January count as {formatting.confidence(YEAR_END_SHARE)} of normal "
        "testing, so that a quiet New Year is not taken for improvement."
    )


def effort_line(forecast: Forecast) -> str | None:
    """The effort behind the counts to come, and that behind the rate; None without effort."""
    data, normal = forecast.data, forecast.future_effort
    if normal is None:
        return None
    unit = f"{formatting.effort_unit(data)} {formatting.each_period(data)}"
    usual = f"{formatting.number(normal)} {unit}"
    if planned := sum(effort is not None for effort in forecast.effort_plan):
        span = formatting.counted(planned, formatting.period_noun(data))
        return f"The counts follow your effort plan for {span}. The rate is that at {usual}."
    soon = normal * float(forecast.worked(EFFORT_PERIODS)) / EFFORT_PERIODS
    if soon > 0.95 * normal:
        return f"The forecast assumes {usual} from now on."
    return (
        f"The next {formatting.periods(data, EFFORT_PERIODS)} are taken to bring about "
        f"{formatting.rough(soon)} {unit}. The rate is that at the normal "
        f"{formatting.number(normal)}, so that less testing meets no target."
    )


def filter_line(release: Release) -> str | None:
    """What this release's range and filters do to the previous one; None if nothing."""
    if release.previous and not forecast_cache.priors(release):
        return (
            f"The forecast does not use {release.previous.name}: it ended before this range begins."
        )
    if release.previous is None or release.source is None:
        return None
    made = prior_filter.filtered(release.previous.data, release.source.options)
    name = release.previous.name
    lines = []
    if made.applied:
        lines.append(f"The previous release is counted for the same {' and '.join(made.applied)}.")
    if made.lacking:
        lacking = " or ".join(made.lacking)
        lines.append(f"{name} does not list the chosen {lacking}, so that filter leaves it whole.")
    return " ".join(lines) or None


def period_ends(data: FailureData, ahead: int) -> list[float]:
    """The data's whole periods and `ahead` more, by their ends on the user's axis."""
    whole = rebasing.whole_periods(data)
    later = (whole.end + data.period_length * step for step in range(1, ahead + 1))
    return [data.origin + end for end in (*whole.ends.tolist(), *later)]


def period_label(data: FailureData, end: float) -> str:
    """Such as "week 34 (to 30 Aug)", for a period past or future that ends on the user's axis."""
    name = formatting.period_ending(data, end)
    day = formatting.day(rebasing.whole_periods(data), end - data.origin)
    return f"{name} (to {day})" if day else name


def share_label(share: float) -> str:
    if share == 1:
        return "Normal testing"
    return f"Slow: {formatting.confidence(share)} of normal" if share else "Idle: no testing"


def mark_label(data: FailureData, lull: Lull) -> str:
    first = min(
        math.floor(lull.start + 1e-9) + 1
        if data.period_length == 1
        else lull.start + data.period_length,
        lull.end,
    )
    names = dict.fromkeys(period_label(data, end) for end in (first, lull.end))
    return f"{formatting.sentence(' to '.join(names))}. {share_label(lull.share)}."

"""What the meeting must know before it trusts the verdict."""

from collections.abc import Sequence
from datetime import date

from srgm_core import FailureData
from srgm_core.data.units import SECONDS
from srgm_dashboard.present import active_filters, formatting, rounding
from srgm_dashboard.present.meeting import progress
from srgm_dashboard.present.open_bugs import sentences as open_bugs
from srgm_dashboard.present.open_bugs.changes import vanished
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision

_FAR_PROBS = (0.005, 0.995)
_LEAST_SURPRISE = 3
_UNITS_OF_AGE = (("year", 2), ("month", 3), ("week", 2), ("day", 0))


def scope(release: Release) -> str:
    """Such as "week 28, to 19 Jul · Major and worse, 34 of 59 bugs"."""
    return " · ".join(filter(None, [formatting.context(release), active_filters.named(release)]))


def of_the_data(release: Release, recorded: Sequence[Decision] = ()) -> list[str]:
    """The warnings, the gravest first. Those that the verdict itself gives are left out."""
    assessment = forecast_cache.assessment(release)
    reading = release.source and not release.sample and release.source.read()
    found = [
        vanished(release, recorded),
        _lapsed_waivers(release),
        *(reading.warnings if reading else ()),
        *open_bugs.warnings(assessment),
        _unconfirmed_guess(release),
    ]
    return [text for text in found if text and text not in assessment.withheld_by]


def more_warnings(count: int) -> str:
    return formatting.counted(count, "more warning")


def question(release: Release) -> str | None:
    """The question about the file that matters most, without its list of values."""
    asked = forecast_cache.assessment(release).questions
    return asked[0].brief or asked[0].text if asked else None


def all_of(
    release: Release,
    today: date,
    last_changed: date | None = None,
    recorded: Sequence[Decision] = (),
) -> list[str]:
    """For a report, which has nowhere else to say them."""
    asked = question(release)
    found = [
        formatting.look_back(release),
        asked and f"Not yet confirmed: {asked}",
        *of_the_data(release, recorded),
        progress.not_run_line(forecast_cache.assessment(release)),
        staleness(release, today, last_changed),
    ]
    return [text for text in found if text]


def _unconfirmed_guess(release: Release) -> str | None:
    """With no criterion, no verdict tells which guesses about the file matter."""
    if release.target.is_set or not release.doubts or question(release):
        return None
    return f"Confirm on the Data page: {release.doubts[0]}"


def _lapsed_waivers(release: Release) -> str | None:
    keys = [waiver.key for waiver in release.lapsed_waivers]
    if not keys:
        return None
    verb = "counts" if len(keys) == 1 else "count"
    return f"{formatting.listed(keys)} {verb} again: the severity was raised after the waiver."


def staleness(release: Release, today: date, last_changed: date | None = None) -> str | None:
    """The `age_warning`, unless it is a sample or a look back, which are old on purpose."""
    if release.sample or release.looks_back:
        return None
    return age_warning(release.full, today, last_changed)


def age_warning(data: FailureData, today: date, last_changed: date | None) -> str | None:
    """If the data is more than a period old. Without dates, that goes by its last change."""
    if data.dates:
        last, unit_days = data.dates[-1], float(data.days_at(data.end) / data.end)
    elif last_changed and SECONDS.get(data.unit, 0) >= SECONDS["day"]:
        last, unit_days = last_changed, SECONDS[data.unit] / SECONDS["day"]
    else:
        # Hours and seconds are those of the test, and say nothing of the calendar.
        return None
    days = (today - last).days
    return f"The data is {_age(days)} old." if days > unit_days * data.period_length else None


def _age(days: int) -> str:
    """Such as "9 days" or "3 weeks"."""
    whole = ((unit, days * SECONDS["day"] // SECONDS[unit], least) for unit, least in _UNITS_OF_AGE)
    return next(formatting.counted(n, unit) for unit, n, least in whole if n >= least)


def surprise(release: Release) -> str | None:
    """A query on a typed count that lies far outside the forecast for it."""
    data = release.data
    typed = release.source is None or release.source.edited
    if not typed or release.looks_back or (change := forecast_cache.change(release)) is None:
        return None
    before, latest = change.before.forecast, change.latest
    low, high = before.quantiles(data.lengths[-1] / before.data.period_length, _FAR_PROBS)
    miss = max(latest.actual - latest.expected.high, latest.expected.low - latest.actual)
    if low <= latest.actual <= high or miss < _LEAST_SURPRISE:
        return None
    return (
        f"Is {latest.actual:,} right for {formatting.period_name(data, data.periods)}? "
        f"The forecast was {rounding.count_range(latest.expected)}."
    )

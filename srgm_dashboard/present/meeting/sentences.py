"""The lines that close the meeting's answer: track record, news, assumptions and method."""

from collections.abc import Sequence

from srgm_core import Forecast
from srgm_core.release import Change, TrackRecord
from srgm_core.release.assessment import NEXT_PERIODS
from srgm_dashboard.present import calendar_words, formatting, rounding
from srgm_dashboard.present.explain import trend
from srgm_dashboard.present.meeting import decisions, verdict
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision


def trend_line(release: Release) -> str:
    return trend.trend_line(release.data, forecast_cache.trend(release))


def closing_line(release: Release) -> str:
    return f"{trend_line(release)} {record_line(forecast_cache.track_record(release))}"


def record_line(record: TrackRecord) -> str:
    checks = len(record.checks)
    if not checks:
        return "It is too soon to check our forecasts against this data."
    if checks == 1:
        return f"Our 90% range {'held in' if record.held else 'missed'} its only check so far."
    often = {"week": "weekly ", "day": "daily ", "month": "monthly ", "hour": "hourly "}
    kind = often.get(formatting.period_noun(record.data), "")
    line = f"Our 90% range held in {record.held} of the last {checks} {kind}checks"
    return f"{line}; {record.above} came in above it." if record.above else f"{line}."


def record_detail(record: TrackRecord) -> str:
    """How to read the track record, and how the longer forecasts did."""
    if not record.checks:
        return record_line(record)
    line = "Each forecast saw only the data before it. A 90% range should miss about 1 time in 10."
    if longer := record.longer_checks:
        held, ahead = (
            sum(check.held for check in longer),
            formatting.periods(record.data, NEXT_PERIODS),
        )
        line += f" Looking {ahead} ahead, it held in {held} of {len(longer)}."
    return line


def change_line(change: Change) -> str:
    """The latest period against its forecast, and what that did to the answer."""
    before, after, latest = change.before, change.after, change.latest
    data, target = after.data, after.target
    name = (
        formatting.period_name(data, data.periods) if data.period_length == 1 else "the last period"
    )
    side = "within" if latest.held else "above" if latest.above else "below"
    news = (
        f"{formatting.sentence(name)} brought {formatting.exact_failures(latest.actual)}, "
        f"{side} the forecast of {rounding.count_range(latest.expected)}."
    )
    if before.verdict != after.verdict:
        return f"{news} The verdict before it was: {verdict.label(before).lower()}."
    old_chance, new_chance = verdict.chance(before), verdict.chance(after)
    if old_chance is None or new_chance is None:
        subject = "The MTBF" if rounding.in_mtbf(data, target) else "The rate"
        old, new = (rounding.rate_range(data, target, a.rate_now)[0] for a in (before, after))
    else:
        subject = "The chance"
        old, new = (rounding.percent(chance, target) for chance in (old_chance, new_chance))
    return f"{news} {subject} {f'stayed at {new}' if old == new else f'went from {old} to {new}'}."


def assumptions(release: Release) -> list[str]:
    """What the forecast takes for granted: the effort, the calendar and the previous release."""
    assessment = forecast_cache.assessment(release)
    forecast, drawn_on = assessment.forecast, "It also draws on how the previous release went."
    lines = [
        calendar_words.effort_line(forecast)
        or "The forecast assumes that testing goes on as it has.",
        calendar_words.allowed_for(forecast, until=assessment.planned),
        forecast.prior_unused or (drawn_on if forecast.prior_weight else None),
        calendar_words.filter_line(release),
    ]
    return [line for line in lines if line]


def method(forecast: Forecast) -> list[str]:
    """Paragraphs on how the forecast is made, and on the words that it uses."""
    data = forecast.data
    noun = formatting.period_noun(data)
    paragraphs = [
        "We play the rest of the test out thousands of times, with the ups and downs that real "
        "tests show. Courses that would have foretold your data well are played more often. "
        f"Every number here is read from those same futures. {_steadiness(forecast)}",
        "A large figure is the middle value: more and fewer are equally likely. A 90% range "
        "should hold the outcome 9 times in 10. The rate is the average behind the counts, so "
        f"one {noun} can lie well above or below it. The MTBF, or mean time between failures, "
        "is one over the rate.",
        "The target is met if it holds today with your confidence, and on track if it does so at "
        "the planned release. It is at risk otherwise, and whenever failures are significantly "
        "rising. The forecast cannot foresee new code, a new kind of test, or use in the field.",
    ]
    if forecast.future_effort is not None or calendar_words.allowed_for(forecast):
        paragraphs.append(
            "The rate is that of normal testing, so a holiday, or winding the test down, cannot "
            "meet a target by itself. The counts to come are those at the testing expected."
        )
    return paragraphs


def _steadiness(forecast: Forecast) -> str:
    if forecast.curve_weight > 0.5:
        return "Your counts follow a smooth curve closely, so most of the futures do too."
    return "Your counts do not follow one smooth curve, so most of the futures wander."


def news(release: Release, recorded: Sequence[Decision] = ()) -> str | None:
    """What changed since the last recorded decision, or else with the latest period."""
    if last := decisions.last_to_compare(release, recorded):
        return decisions.news(release, last)
    change = forecast_cache.change(release)
    return change_line(change) if change else None

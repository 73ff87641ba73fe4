"""The lines that close the meeting's answer: track record, news, assumptions and method."""

from srgm_core import Forecast
from srgm_core.release import TrackRecord
from srgm_core.release.assessment import NEXT_PERIODS
from srgm_dashboard.present import calendar_words, formatting
from srgm_dashboard.present.explain import trend
from srgm_dashboard.present.meeting import after_release, figures, progress
from srgm_dashboard.release import Release, forecast_cache

RANGE = "The first number is our best guess. The outcome should lie in its range 9 times in 10."


def ahead_lines(release: Release) -> list[str]:
    """What is still to come, beside the chart. With counts alone, the figures say it."""
    assessment, has_table = forecast_cache.assessment(release), figures.has_table(release)
    lines = [progress.still_to_run(assessment) or (has_table and figures.in_a_line(release))]
    if has_table and after_release.applies(assessment):
        lines.append(f"{after_release.sentence(assessment)} {after_release.basis(assessment)}")
    return [] if release.shipped else [line for line in lines if isinstance(line, str)]


def total_line(release: Release) -> str:
    return f"Found so far: {release.so_far.total:,}. {figures.in_a_line(release)}"


def trend_line(release: Release) -> str:
    assessment = forecast_cache.assessment(release)
    if assessment.stalled:
        return "Few tests were run lately, so a fall in failures would prove nothing."
    return trend.trend_line(release.data, assessment.trend)


def closing_line(release: Release) -> str:
    return f"{trend_line(release)} {record_line(forecast_cache.track_record(release))}"


def record_line(record: TrackRecord) -> str:
    checks = len(record.checks)
    if not checks:
        return "It is too soon to check our forecasts against this data."
    if checks == 1:
        return f"Our 90% range {'held in' if record.held else 'missed'} its only check so far."
    periods = formatting.plural(formatting.period_noun(record.data))
    line = f"Our 90% range held in {record.held} of {checks} {periods}"
    return f"{line}; {record.above} came in above it." if record.above else f"{line}."


def record_detail(record: TrackRecord) -> str:
    """How to read the track record, and how the longer forecasts did."""
    if not record.checks:
        return record_line(record)
    line = "Each forecast saw only the data before it. A 90% range should miss about 1 time in 10."
    if longer := record.longer_checks:
        held = sum(check.held for check in longer)
        ahead = formatting.periods(record.data, NEXT_PERIODS)
        line += f" Looking {ahead} ahead, it held in {held} of {len(longer)}."
    return line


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
        "We simulate the rest of the test thousands of times, with the ups and downs that real "
        "tests show. Simulations that fit your data well count for more, and every number here "
        f"comes from them. {_steadiness(forecast)}",
        f"The rate is the average behind the counts, so one {noun} can lie well above or below "
        "it. The MTBF, or mean time between failures, is one over the rate.",
        "The target is met if it holds today with your confidence, and on track if it does so at "
        "the planned release. It is at risk otherwise, and whenever failures are clearly rising. "
        "The forecast cannot foresee new code or a new kind of test.",
    ]
    if forecast.future_effort is not None or calendar_words.allowed_for(forecast):
        paragraphs.append(
            "The rate is given for a normal amount of testing, so a holiday or a test that winds "
            "down cannot meet a target by itself. The counts to come do allow for less testing."
        )
    return paragraphs


def _steadiness(forecast: Forecast) -> str:
    if forecast.curve_weight > 0.5:
        return "Your counts follow a smooth curve closely, so most simulations do too."
    return "Your counts do not follow one smooth curve, so most simulations wander."

"""The meeting's answer in plain text, for the page and the report alike."""

from typing import Literal

from srgm_core import Forecast
from srgm_core.release import Assessment, Change, TrackRecord, Verdict
from srgm_core.release.assessment import FEWEST_PERIODS, NEXT_PERIODS, periods_tested
from srgm_dashboard.present import formatting, rounding

Tone = Literal["info", "good", "warning", "error"]
Figure = tuple[str, str, str]

LABELS: dict[Verdict | None, str] = {
    "met": "Target met",
    "on_track": "On track",
    "at_risk": "At risk",
    "too_early": "Too early to tell",
    None: "No target set",
}


def verdict_label(assessment: Assessment) -> str:
    return LABELS[assessment.verdict]


def tone(assessment: Assessment) -> Tone:
    if assessment.caution == "rising":
        return "error"
    if assessment.verdict == "at_risk":
        return "warning" if (assessment.chance or 0) >= 0.5 else "error"
    return "good" if assessment.verdict in ("met", "on_track") else "info"


def sentence(assessment: Assessment) -> str:
    """The verdict's reason and probability; with no target, what can be claimed today."""
    target, chance = assessment.target, assessment.chance
    asked = formatting.confidence(target.confidence)
    if chance is None:
        if assessment.caution:
            return f"{_caution(assessment)} For now, {rounding.claim(assessment)} ({asked} sure)."
        return f"Today you can claim, {asked} sure, that {rounding.claim(assessment)}."
    odds = f"{rounding.a_chance(chance, target)} {_criteria(assessment)}"
    if not assessment.caution:
        return f"{formatting.sentence(odds)}; you asked for {asked}.{_afterword(assessment)}"
    if chance >= target.confidence:
        return f"{_caution(assessment)} So do not rely on the forecast, which gives {odds}."
    return f"{_caution(assessment)} The forecast gives {odds}; you asked for {asked}."


def headline_figures(assessment: Assessment) -> list[Figure]:
    """Four times a label, a value and the line under it."""
    data, coming = assessment.data, assessment.next_failures
    latest = rounding.exact(int(data.period_counts[-1]))
    lately = f"in {formatting.period_name(data, data.periods)}"
    if data.period_length != 1:
        lately = f"in the last {formatting.counted(float(data.lengths[-1]), data.unit)}"
    return [
        ("Found so far", rounding.exact(data.total), f"+{latest} {lately}"),
        (
            f"Next {rounding.span(data, NEXT_PERIODS)}",
            rounding.count(coming.middle),
            f"90% range {rounding.count_range(coming)}",
        ),
        _rate_figure(assessment),
        _arrival_figure(assessment),
    ]


def closing_line(assessment: Assessment, record: TrackRecord) -> str:
    return f"{trend_line(assessment)} {record_line(record)}"


def trend_line(assessment: Assessment) -> str:
    data, trend = assessment.data, assessment.trend
    if trend.rising_since is not None:
        return "Reliability is not growing."
    if trend.growing_since is not None:
        since = formatting.period_name(data, trend.growing_since)
        return f"Reliability has been growing since {since}."
    return "There is no clear sign yet that reliability is growing."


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
        return f"{news} The verdict before it was: {verdict_label(before).lower()}."
    if before.chance is None or after.chance is None:
        subject = "The MTBF" if rounding.in_mtbf(data, target) else "The rate"
        old, new = (rounding.rate_range(data, target, a.rate_now)[0] for a in (before, after))
    else:
        subject = "The chance"
        old, new = (rounding.percent(chance, target) for chance in (before.chance, after.chance))
    return f"{news} {subject} {f'stayed at {new}' if old == new else f'went from {old} to {new}'}."


def assumptions(forecast: Forecast) -> list[str]:
    """Sentences on the future effort, and on the previous release if one was given."""
    data = forecast.data
    if forecast.future_effort is None:
        lines = ["The forecast assumes that testing goes on as it has."]
    else:
        amount = formatting.number(forecast.future_effort)
        unit = formatting.effort_unit(data)
        lines = [
            f"The forecast assumes {amount} {unit} {formatting.each_period(data)} from now on."
        ]
    if forecast.prior_unused:
        lines.append(forecast.prior_unused)
    elif forecast.prior_weight:
        share = formatting.percent(forecast.prior_weight)
        lines.append(f"The previous release's shape has {share} of the weight.")
    return lines


def method(forecast: Forecast) -> list[str]:
    """Paragraphs on how the forecast is made, and on the words that it uses."""
    data = forecast.data
    noun = formatting.period_noun(data)
    paragraphs = [
        "We simulate thousands of futures, from many growth curves weighted by how well they "
        "foretold your data, with the scatter and drift that real tests show. Every number here "
        "is read from those same futures. Those that keep closely to one growth curve have "
        f"{formatting.percent(forecast.curve_weight)} of the weight.",
        "A large figure is the middle value: more and fewer are equally likely. A 90% range "
        "should hold the outcome 9 times in 10. The rate is the average behind the counts, so "
        f"one {noun} can lie well above or below it. The MTBF, or mean time between failures, "
        "is one over the rate.",
        "The target is met if it holds today with your confidence, and on track if it does so at "
        "the planned release. It is at risk otherwise, and whenever failures are significantly "
        "rising. The forecast cannot foresee new code, a new kind of test, or use in the field.",
    ]
    if forecast.future_effort is not None:
        paragraphs.append(
            "The future effort is the higher of the recent and the overall average, so that "
            "winding the test down cannot meet a target by itself."
        )
    return paragraphs


def _criteria(assessment: Assessment) -> str:
    data, target = assessment.data, assessment.target
    parts = []
    if target.rate is not None:
        goal = rounding.target_rate(data, target)
        if assessment.judged_at is None:
            parts.append(f"having reached {goal}")
        else:
            parts.append(f"reaching {goal} by {rounding.when(data, assessment.judged_at)}")
    if target.ceiling is not None:
        most = f"at most {formatting.exact_failures(target.ceiling)}"
        limit = most if target.ceiling else "no failure"
        parts.append(f"{limit} in the next {rounding.span(data, target.ceiling_periods)}")
    return f"of {', with '.join(parts)}"


def _afterword(assessment: Assessment) -> str:
    data, target, later = assessment.data, assessment.target, assessment.chance_planned
    if assessment.reason == "short_now" and target.rate is not None:
        if target.planned_time is None:
            return " With no planned date, this judges a release today."
        return " The planned date has come, so this judges a release today."
    if assessment.reason == "holds_now" and later is not None and later < target.confidence:
        assert assessment.planned is not None
        day = rounding.when(data, assessment.planned)
        return f" It may not last: for {day} the chance is {rounding.percent(later, target)}."
    return ""


def _caution(assessment: Assessment) -> str:
    data, since = assessment.data, assessment.trend.rising_since
    noun = formatting.period_noun(data)
    if since == 1:
        return "Over the test as a whole, failures are rising."
    if since is not None:
        return f"Failures have been rising since {formatting.period_name(data, since)}."
    if assessment.caution == "no_failures":
        return "No failure has been found, so nothing shows that the test can find them."
    if assessment.caution == "few_failures":
        return f"With only {formatting.counted(data.total, 'failure')}, there is little to go on."
    tested = periods_tested(data)
    kind = "data" if tested == data.periods else "testing since failures began"
    return f"Only {formatting.counted(tested, noun)} of {kind}; a verdict needs {FEWEST_PERIODS}."


def _rate_figure(assessment: Assessment) -> Figure:
    data, target = assessment.data, assessment.target
    value, spread = rounding.rate_range(data, target, assessment.rate_now)
    return f"{rounding.rate_title(data, target)} now", value, f"90% range {spread}"


def _arrival_figure(assessment: Assessment) -> Figure:
    data, arrival, label = assessment.data, assessment.arrival, "Target reached"
    if arrival is None:
        return label, "no date", "set a target rate to see one"
    if assessment.caution:
        rising = assessment.caution == "rising"
        return label, "no date yet", "failures are rising" if rising else "too little data"
    if assessment.target.ceiling is not None:
        label = "Target rate reached"
    sure = f"{formatting.confidence(assessment.target.confidence)} sure"
    if not rounding.is_named(data, arrival.likely):
        return label, "not in sight", f"unlikely within {rounding.reach(data)}"
    if arrival.sure <= data.end:
        return label, "now", f"at least {sure}"
    likely = (
        "likely now" if arrival.likely <= data.end else rounding.roughly_when(data, arrival.likely)
    )
    if not rounding.is_named(data, arrival.sure):
        return label, likely, f"not {sure} within {rounding.reach(data)}"
    return label, likely, f"{sure} by {rounding.when(data, arrival.sure)}"

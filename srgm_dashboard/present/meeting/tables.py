"""The meeting's tables, as headings and rows of plain text."""

import math

from srgm_core.release import Assessment, Change, Range
from srgm_core.release.assessment import NEXT_PERIODS, RANGE_PROBS
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.meeting import sentences
from srgm_dashboard.present.tables import Table

_PERIODS_AHEAD = (1, NEXT_PERIODS, 8, 13, 26)


def outlook(assessment: Assessment) -> Table:
    """The forecast at a few times to come, among them the planned release."""
    data, target, forecast = assessment.data, assessment.target, assessment.forecast
    times = [data.end + ahead * data.period_length for ahead in _PERIODS_AHEAD]
    if (planned := assessment.planned) is not None:
        times = sorted([planned, *(time for time in times if not math.isclose(time, planned))])
    headings = ["By", "More failures (90% range)", f"{rounding.rate_title(data, target)} then"]
    if target.rate is not None:
        headings.append("Chance of the target rate")
    rows = []
    for time in times:
        ahead = round((time - data.end) / data.period_length, 9)
        more = Range(*forecast.quantiles(ahead, RANGE_PROBS))
        rates = Range(*forecast.rate_quantiles(RANGE_PROBS, time))
        row = [
            rounding.when(data, time) + (" (planned)" if time == planned else ""),
            f"{rounding.count(more.middle)} ({rounding.count_range(more)})",
            "{} ({})".format(*rounding.rate_range(data, target, rates)),
        ]
        if target.rate is not None:
            row.append(rounding.percent(forecast.chance_under(target.rate, time), target))
        rows.append(row)
    return Table(headings, rows)


def changes(change: Change) -> Table:
    """The headline as it stood one period ago, beside today's."""
    before, after = _headline(change.before), _headline(change.after)
    names = [
        f"As of {formatting.period_name(side.data, side.data.periods)}"
        for side in (change.before, change.after)
    ]
    rows = [[name, old, new] for (_, old), (name, new) in zip(before, after, strict=True)]
    return Table(["Figure", *names], rows)


def _headline(assessment: Assessment) -> list[tuple[str, str]]:
    found, coming, rate, arrival = sentences.headline_figures(assessment)
    rows = [found[:2], *((name, f"{value} ({more})") for name, value, more in (coming, rate))]
    if assessment.arrival is not None:
        rows.append((arrival[0], f"{arrival[1]} ({arrival[2]})"))
    if assessment.chance is None:
        claim = rounding.claim(assessment)
        return [
            *rows,
            (f"Claim, {formatting.confidence(assessment.target.confidence)} sure", claim),
        ]
    chance = rounding.percent(assessment.chance, assessment.target)
    at = assessment.judged_at
    by = "" if at is None else f" by {rounding.when(assessment.data, at)}"
    return [("Verdict", f"{sentences.verdict_label(assessment)} ({chance} chance{by})"), *rows]

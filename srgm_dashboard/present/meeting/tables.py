"""The meeting's tables, as headings and rows of plain text."""

import math
from dataclasses import replace

from srgm_core.release import Assessment, Range
from srgm_core.release.assessment import NEXT_PERIODS, RANGE_PROBS
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.meeting import figures, verdict
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, forecast_cache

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
            rounding.with_range(more),
            "{} ({})".format(*rounding.rate_range(data, target, rates)),
        ]
        if target.rate is not None:
            row.append(rounding.percent(forecast.chance_under(target.rate, time), target))
        rows.append(row)
    return Table(headings, rows)


def changes(release: Release) -> Table | None:
    """The headline without the latest period, beside today's; None while there is only one."""
    if (change := forecast_cache.change(release)) is None:
        return None
    earlier = replace(release, last=release.last_period - 1)
    sides = [(earlier, change.before), (release, change.after)]
    before, after = (dict(_headline(*side)) for side in sides)
    moments = [f"As of {formatting.period_name(a.data, a.data.periods)}" for _, a in sides]
    rows = [[name, before.get(name, ""), value] for name, value in after.items()]
    return Table(["Figure", *moments], rows)


def headline(release: Release) -> list[tuple[str, str]]:
    """Each figure of the meeting's screen, with its name."""
    label = verdict.of(release).label
    return _headline(release, forecast_cache.assessment(release), label)


def _headline(
    release: Release, assessment: Assessment, label: str | None = None
) -> list[tuple[str, str]]:
    data, target = assessment.data, assessment.target
    rows = []
    if target.is_set:
        text = label or verdict.label(assessment)
        if (chance := verdict.chance(assessment)) is not None:
            at = assessment.planned if verdict.is_counted(assessment) else assessment.judged_at
            by = "" if at is None else f" by {rounding.when(data, at)}"
            text = f"{text} ({rounding.percent(chance, target)} chance{by})"
        rows.append(("Verdict", text))
    rows += [
        (names.open_title(each.name), f"{each.today:,.0f} (limit {each.limit:,.0f})")
        for each in assessment.criteria
        if each.kind == "open" and each.today is not None
    ]
    rows.append(figures.found(release)[:2])
    shown = figures.forecast(assessment)[: 3 if assessment.arrival else 2]
    rows += [(name, f"{value} ({more})") for name, value, more in shown]
    if not target.is_set:
        sure = formatting.confidence(target.confidence)
        rows.append((f"Claim, {sure} sure", rounding.claim(assessment)))
    return rows

"""“What would it take?” in words."""

from srgm_core.backlog.futures import has_weeks
from srgm_core.release import Assessment, Remedies
from srgm_core.release.remedies import Closings
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.present.tables import Table

ASSUMPTION = (
    "Each of these assumes that the rest goes on as it has. More closings are of bugs that the "
    "limits cover, on top of those that the forecast expects."
)
MOST_KEYS = 4


def short(assessment: Assessment, remedies: Remedies | None) -> str | None:
    """What follows "90% needs": "closing 2 more a week". None if closing is no answer."""
    if remedies is None or remedies.closings is None:
        return None
    return f"closing {_more(assessment, remedies.closings)}"


def criteria_line(assessment: Assessment) -> str:
    data, target = assessment.data, assessment.target
    limits = {each.name: int(each.limit) for each in assessment.criteria if each.kind == "open"}
    parts = [names.limits(limits)] if limits else []
    if target.rate is not None:
        parts.append(rounding.target_rate(data, target))
    if target.ceiling is not None:
        span = rounding.span(data, target.ceiling_periods)
        parts.append(f"at most {formatting.exact_failures(target.ceiling)} in the next {span}")
    return f"The criteria: {'; '.join(parts)}."


def answer(assessment: Assessment, remedies: Remedies) -> str:
    target, asked = assessment.target, formatting.confidence(assessment.target.confidence)
    if remedies.chance >= target.confidence:
        return f"Nothing more is needed for the {asked} that you asked for."
    if remedies.closings is not None:
        worst, more = assessment.holding_back, _more(assessment, remedies.closings)
        cause = f"{names.open_title(worst.name)} hold it back. " if worst and worst.scope else ""
        return f"{cause}To be {asked} sure, close {more}."
    if not target.open_limits:
        return "Closing bugs does not change the rate at which new ones are found."
    return (
        "Closing bugs is not enough: even with every limit on open bugs met, new failures keep "
        f"the chance at {rounding.percent(remedies.best_by_closing, target)}."
    )


def table(assessment: Assessment, remedies: Remedies) -> Table:
    """The chance that all criteria hold, under each change."""
    data, target, planned = assessment.data, assessment.target, assessment.planned
    on = "today" if planned is None else f"on {rounding.when(data, planned)}"
    verb, rows = "Wait" if planned is None else "Slip", []

    def add(change: str, chance: float) -> None:
        rows.append([change, _today_or_planned(assessment, chance)])

    add(f"Release {on}, as things stand", remedies.chance)
    if remedies.without_waivers is not None:
        add("Count the waived bugs too", remedies.without_waivers)
    if remedies.closings is not None:
        add(f"Close {_more(assessment, remedies.closings)}", remedies.closings.chance)
    for weeks, time, chance in remedies.slips:
        delay = f"{verb} {formatting.counted(weeks, _step(assessment))}"
        rows.append([f"{delay}, to {rounding.when(data, time)}", rounding.percent(chance, target)])
    if waiving := remedies.waiving:
        keys = list(waiving.keys[:MOST_KEYS])
        if more := len(waiving.keys) - len(keys):
            keys.append(f"{more:,} more")
        add(f"Waive the oldest: {formatting.listed(keys)}", waiving.chance)
    return Table(["If you", "Chance that all criteria hold"], rows)


def _today_or_planned(assessment: Assessment, chance: float) -> str:
    """Limits on open bugs alone, judged today, are a fact and not a chance."""
    counted = assessment.planned is None and all(c.kind == "open" for c in assessment.criteria)
    backlog = assessment.forecast.backlog
    if counted and backlog and not backlog.ledger.outdated:
        return "Met" if chance else "Not met"
    return rounding.percent(chance, assessment.target)


def _more(assessment: Assessment, closings: Closings) -> str:
    if closings.per_week is None:
        return f"{closings.total:,} more"
    assert assessment.planned is not None
    if not 1 <= closings.per_week <= closings.total:
        day = rounding.when(assessment.data, assessment.planned)
        return f"{closings.total:,} more than expected by {day}"
    each = formatting.number(rounding.rounded_up(round(closings.per_week, 9)), 2)
    return f"{each} more a {_step(assessment)}"


def _step(assessment: Assessment) -> str:
    data = assessment.data
    return "week" if has_weeks(data) else formatting.period_noun(data)

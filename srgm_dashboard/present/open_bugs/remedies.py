"""“What would it take?” in words."""

from srgm_core.backlog.futures import has_weeks
from srgm_core.release import Assessment, Remedies
from srgm_core.release.remedies import Closings
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.present.tables import Table

ASSUMPTION = "Each of these assumes that the rest goes on as it has."
MOST_KEYS = 8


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
        return f"To be {asked} sure, close {_more(assessment, remedies.closings)}."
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
    rows = [(f"Release {on}, as things stand", remedies.chance)]
    if remedies.without_waivers is not None:
        rows.append(("The same, if the waived bugs counted", remedies.without_waivers))
    if remedies.closings is not None:
        rows.append((f"Close {_more(assessment, remedies.closings)}", remedies.closings.chance))
    for slip in remedies.slips:
        by = formatting.counted(slip.weeks, _step(assessment))
        verb = "Wait" if planned is None else "Slip"
        rows.append((f"{verb} {by}, to {rounding.when(data, slip.time)}", slip.chance))
    if waiving := remedies.waiving:
        keys = list(waiving.keys[:MOST_KEYS])
        if more := len(waiving.keys) - len(keys):
            keys.append(f"{more:,} more")
        oldest = f"{names.bugs(len(waiving.keys))}, the longest open"
        rows.append((f"Waive {oldest}: {formatting.listed(keys)}", waiving.chance))
    certain = planned is None and not (target.rate or target.ceiling is not None)

    def shown(index: int, chance: float) -> str:
        counted = certain and chance in (0, 1) and not rows[index][0].startswith("Wait")
        return ("Met" if chance else "Not met") if counted else rounding.percent(chance, target)

    cells = [[text, shown(index, chance)] for index, (text, chance) in enumerate(rows)]
    return Table(["If you", "Chance that all criteria hold"], cells)


def _more(assessment: Assessment, closings: Closings) -> str:
    if closings.per_week is None or closings.per_week > closings.total:
        return f"{closings.total:,} more"
    assert assessment.planned is not None
    if closings.per_week < 1:
        return f"{closings.total:,} more by {rounding.when(assessment.data, assessment.planned)}"
    each = formatting.number(rounding.rounded_up(round(closings.per_week, 9)), 2)
    return f"{each} more a {_step(assessment)}"


def _step(assessment: Assessment) -> str:
    data = assessment.data
    return "week" if has_weeks(data) else formatting.period_noun(data)

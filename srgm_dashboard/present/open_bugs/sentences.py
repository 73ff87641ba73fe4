"""The open bugs in plain sentences, and what must be said beside any figure about them."""

import math

from srgm_core.backlog import Ledger, breakdown
from srgm_core.data import severities as order
from srgm_core.data.bugs import NO_SEVERITY, STILL_OPEN, Bugs
from srgm_core.release import Assessment, Criterion, Range, TrackRecord
from srgm_core.release.assessment import NEXT_PERIODS, RANGE_PROBS, shortage
from srgm_core.release.criteria import periods_to
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.open_bugs import names

MOST_NAMED = 3
METHOD = (
    "The same simulations that bring new bugs also close them. Older bugs are less likely to be "
    "closed, and each severity has its own pace. We learn both from this release, mostly from "
    "its recent weeks, and allow for a team's pace changing.",
    "Today's open bugs are counted, not estimated. A reopened bug is open, a bug that we are "
    "unsure of counts as open, and a waived one is counted apart. The outcome should lie in a "
    "90% range 9 times in 10.",
    "If the data gives only totals, we do not know how old each bug is. We then assume that the "
    "newest are closed first, unless the totals show otherwise.",
    "The forecast cannot foresee a bug-fixing drive, a clear-out of old bugs, or a change in a "
    "bug's severity.",
)
MISSING = (
    "This data does not say which bugs are closed. Upload a tracker export with each bug's state "
    "or resolved date, or add a column of closed or open bugs to the counts."
)


def as_of(ledger: Ledger) -> str:
    """Such as "on 30 Aug" or "after week 12"."""
    data = ledger.data
    if ledger.day is not None:
        return f"on {formatting.day(data, data.time_at(ledger.day))}"
    return f"after {formatting.period_name(data, data.periods)}"


def today_line(ledger: Ledger) -> str:
    """Such as "23 bugs were open on 30 Aug: 1 Critical, 13 Major and 9 Minor."."""
    counts = dict(zip(ledger.severities, ledger.open_today.tolist(), strict=True))
    total, waived = sum(counts.values()), int(ledger.waived_today.sum())
    subject = formatting.exactly(total, "bug") if total else "No bug"
    line = f"{subject} {'were' if total > 1 else 'was'} open {as_of(ledger)}"
    if total and not all(map(order.is_unset, counts)):
        parts = [f"{count:,} {names.severity(name)}" for name, count in counts.items() if count]
        line = f"{line}: {formatting.listed(parts)}"
    return f"{line}, besides {waived:,} waived." if waived else f"{line}."


def unlimited_line(ledger: Ledger) -> str:
    return f"{today_line(ledger)} No criterion limits open bugs."


def planned_ahead(assessment: Assessment) -> float | None:
    """The planned release if it is still to come, whether or not a criterion looks to it."""
    if assessment.target.planned_time is None:
        return None
    time = assessment.target.planned_time - assessment.data.origin
    return time if time > _today(assessment) + 1e-9 else None


def horizon(assessment: Assessment) -> float:
    """The time that the open bugs are forecast for: the planned release, or four periods on."""
    soon = _today(assessment) + NEXT_PERIODS * assessment.data.period_length
    return planned_ahead(assessment) or soon


def expected(assessment: Assessment, name: str) -> Range:
    """The open bugs of a severity, a group or all, at the `horizon`."""
    forecast = assessment.forecast
    ahead = periods_to(forecast, horizon(assessment))
    return Range(*forecast.open_quantiles(ahead, RANGE_PROBS, name).tolist())


def outlook_line(assessment: Assessment, name: str = "") -> str:
    later, when = expected(assessment, name), rounding.when(assessment.data, horizon(assessment))
    middle = f"about {rounding.count(later.middle)}" if later.middle else "none"
    spread = rounding.count_range(later)
    line = f"{names.open_title(name)}: expect {middle} on {when} (90% range {spread})."
    for each in assessment.criteria:
        if each.scope and each.name == name and each.chance_planned is not None:
            chance = rounding.a_chance(each.chance_planned, assessment.target)
            line += f" There is {chance} of meeting the limit."
    if shortage(assessment.data, assessment.forecast.calendar):
        return f"{line} There is too little data yet to rely on that."
    return line


def warnings(assessment: Assessment) -> list[str]:
    """What makes a figure about open bugs wrong, or a limit void. Show these prominently."""
    lines = [
        f"{_criterion_name(assessment, each)} cannot be judged. {each.problem}"
        for each in assessment.unmatched
    ]
    if (backlog := assessment.forecast.backlog) is None:
        return lines
    ledger, bugs = backlog.ledger, assessment.data.bugs
    if ledger.outdated:
        lines.append(
            f"The open bugs are those of the export, {as_of(ledger)}. Counts typed since then do "
            "not say what was closed. Upload a newer export."
        )
    if bugs is not None and bugs.unsure:
        lines.append(
            f"{formatting.exactly(bugs.unsure, 'bug')} closed on an unknown day "
            f"{'counts' if bugs.unsure == 1 else 'count'} as open here, so the true number may "
            "be lower. Export the resolved date too."
        )
    return lines


def notes(assessment: Assessment) -> list[str]:
    """What the figures about open bugs leave out or assume."""
    if (backlog := assessment.forecast.backlog) is None:
        return []
    ledger, bugs = backlog.ledger, assessment.data.bugs
    lines = [
        f"No bug so far is “{each.name}”, so none is open."
        for each in assessment.criteria
        if each.unused
    ]
    limits = [each.scope for each in assessment.criteria if each.scope]
    if limits and NO_SEVERITY in ledger.severities:
        count = ledger.today(NO_SEVERITY)
        listed = any(bug.severity == NO_SEVERITY for bug in assessment.blocking)
        if count and not (listed or any(NO_SEVERITY in scope.severities for scope in limits)):
            lines.append(f"No limit covers the {count:,} open with no severity.")
    if ledger.levels.filtered:
        lines.append(f"A filter leaves out {formatting.listed(ledger.levels.filtered)}.")
    if not ledger.levels.has_total:
        lines.append(f"Open bugs are given for {formatting.listed(ledger.severities)} only.")
    if bugs is not None and not bugs.unsure and not bugs.has_closing_dates:
        lines.append(
            "The export says which bugs are closed, but not when. So there is no history, and "
            "the pace of closing is a rough estimate."
        )
    if bugs is not None and (early := _open_from_before(ledger, bugs)):
        lines.append(f"The open bugs include {early:,} found before the analysed range.")
    return lines


def flow_line(ledger: Ledger) -> str:
    """Found against closed in the latest periods."""
    data, closed = ledger.data, ledger.closed_past.sum(axis=0)
    if not len(closed):
        return "Closings have no dates, so they cannot be set against the bugs found."
    recent = slice(max(len(closed) - NEXT_PERIODS, 0), len(closed))
    found, done = int(data.period_counts[recent].sum()), int(closed[recent].sum())
    span = rounding.length(data, float(data.lengths[recent].sum()))
    until = rounding.when(data, float(data.ends[len(closed) - 1]))
    bugs = formatting.exactly(found, "bug")
    return f"In the {span} to {until}, you found {bugs} and closed {done:,}."


def closing_line(bugs: Bugs) -> str:
    curve = breakdown.time_to_close(bugs)
    if curve is None:
        return "Closings have no dates, so the time to close is not known."
    if math.isinf(half := curve.days_until(0.5)):
        return "Fewer than half of the bugs have been closed, however long they have been open."
    within = f"within {formatting.counted(half, 'day')}" if half else "on the day they are found"
    return f"Half of all bugs are closed {within}. This allows for those still open."


def component_line(ledger: Ledger, bugs: Bugs) -> str:
    found = [each for each in breakdown.components(ledger, bugs) if each.name]
    lines = []
    if found and found[0].open_serious:
        worst = [each.name for each in found if each.open_serious == found[0].open_serious]
        serious = " or ".join(order.serious(ledger.severities))
        if len(worst) <= MOST_NAMED:
            where = formatting.listed(worst)
            each = " each" if len(worst) > 1 else ""
            lines.append(
                f"The most open {serious} bugs are in {where}: {found[0].open_serious:,}{each}."
            )
    rising = max(found, key=lambda each: each.change or 0, default=None)
    weeks = breakdown.RECENT_DAYS // 7
    if rising and (rising.change or 0) > 0:
        lines.append(
            f"Open bugs rose most in {rising.name}, by {rising.change:,} in {weeks} weeks."
        )
    elif rising and rising.change is not None:
        lines.append(f"No component has more open bugs than {weeks} weeks ago.")
    return " ".join(lines) or "Components are ranked by their open bugs, serious ones first."


def record_line(record: TrackRecord | None, name: str = "") -> str:
    if record is None or not record.checks:
        return "There is not enough history yet to check our forecasts of open bugs."
    checks = formatting.counted(len(record.checks), formatting.period_noun(record.data))
    line = f"{names.open_title(name)}: our 90% range held in {record.held} of {checks}"
    if longer := record.longer_checks:
        held = sum(check.held for check in longer)
        ahead = formatting.periods(record.data, NEXT_PERIODS)
        line += f", and in {held} of {len(longer)} looking {ahead} ahead"
    return f"{line}."


def _criterion_name(assessment: Assessment, criterion: Criterion) -> str:
    if criterion.kind != "open":
        return f"“{names.title(assessment, criterion)}”"
    return f"The limit on {f'“{criterion.name}”' if criterion.name else 'open bugs'}"


def _open_from_before(ledger: Ledger, bugs: Bugs) -> int:
    assert ledger.data.start_date is not None
    early = bugs.found < ledger.data.start_date.toordinal()
    return int((early & (bugs.closed == STILL_OPEN) & ~bugs.is_waived).sum())


def _today(assessment: Assessment) -> float:
    backlog = assessment.forecast.backlog
    return max(assessment.data.end, backlog.ledger.time if backlog else 0)

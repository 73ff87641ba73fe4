"""Count an export's bugs by their creation date, and say what was left out."""

from dataclasses import replace
from datetime import date, timedelta

from srgm_core.data import FailureData
from srgm_core.data.severities import NO_SEVERITY
from srgm_core.data.validation import DataError
from srgm_core.reading import assembly
from srgm_core.reading.detection.exports import ExportPlan
from srgm_core.reading.detection.exports.rows import Mask
from srgm_core.reading.detection.exports.testing_days import Span, works_weekends
from srgm_core.reading.detection.periods import future
from srgm_core.reading.findings import NOTHING, Findings, in_use, noted
from srgm_core.reading.issues import accounting, listing, tally
from srgm_core.reading.result import Reading
from srgm_core.reading.wording import counted

_MOST_SEVERITIES = 12


def read(plan: ExportPlan) -> Reading:
    own = plan.own & plan.selection.counted
    failures = own & plan.span.holds(plan.days.found)
    held = listing.held(plan)
    bugs = listing.bugs(plan, held, own, plan.span, plan.unsure)
    data = replace(_count(plan, failures, plan.span, plan.options.tested_from), bugs=bugs)
    account = accounting.of(plan, failures, held, bugs)
    found = account.findings + plan.findings
    if data.unit != "day":
        weekends = works_weekends(plan.days.found[failures], plan.options)
        found += in_use(weekends="yes" if weekends else "no")
    if data.dates and data.lengths[-1] != 1:
        found += future.unfinished(data.unit, data.dates[-1])
    previous, of_previous = _previous(plan)
    table = plan.rows.table
    size = counted(int((~plan.repeats).sum()), "issue")
    return assembly.reading(
        data,
        f"from {size} by their date under {table.names[plan.rows.fields.created]}",
        table,
        plan.options,
        found + of_previous,
        previous=previous,
        columns=table.names,
        versions=plan.versions.names,
        filters=account.filters,
        states=account.states,
        piles=account.piles,
    )


def _count(plan: ExportPlan, failures: Mask, span: Span, start: date | None) -> FailureData:
    days, period = plan.days.found, plan.findings.used("period")
    if not (start and period == "sprint"):
        start = tally.period_start(span.first, period)
    severities = plan.selection.severities.each(lambda row: row[0] or NO_SEVERITY)
    names = sorted(set(severities[failures]))
    if names == [NO_SEVERITY] or len(names) > _MOST_SEVERITIES:
        names = []
    levels = {name: days[failures & (severities == name)] for name in names}
    last, weekends = span.last, works_weekends(days[failures], plan.options)
    while True:
        data = tally.count(
            days[failures], levels, start, last, period, plan.options.sprint_days or 14, weekends
        )
        # The period of the last new bug is known for as long as the export runs.
        if data.lengths[-1] == 1 or span.is_stated or last >= span.known_until:
            return data
        last += timedelta(1)


def _previous(plan: ExportPlan) -> tuple[FailureData | None, Findings]:
    if plan.previous_span is None or plan.versions.previous is None:
        return None, NOTHING
    own = (
        plan.versions.previous & plan.selection.counted & ~plan.repeats & ~plan.days.from_the_future
    )
    try:
        data = _count(plan, own, plan.previous_span, None)
    except DataError as error:
        return None, noted("no_previous", f"The previous release cannot be used. {error}")
    return replace(data, bugs=listing.bugs(plan, own, own, plan.previous_span, ())), NOTHING

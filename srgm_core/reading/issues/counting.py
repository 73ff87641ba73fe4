"""Count an export's bugs by their creation date, and say what was left out."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Ints
from srgm_core.data.bugs import Mask
from srgm_core.data.severities import NO_SEVERITY
from srgm_core.data.validation import DataError
from srgm_core.reading import assembly, limits
from srgm_core.reading.cells import dates
from srgm_core.reading.detection.exports import ExportPlan
from srgm_core.reading.detection.exports.testing_days import Span, works_weekends
from srgm_core.reading.detection.periods import future
from srgm_core.reading.findings import NOTHING, Findings, in_use, noted
from srgm_core.reading.issues import accounting, listing
from srgm_core.reading.result import Reading
from srgm_core.reading.wording import counted

_MOST_SEVERITIES = 12


def read(plan: ExportPlan) -> Reading:
    own = plan.own & plan.selection.counted
    failures = own & plan.span.holds(plan.days.found)
    held = listing.rows_held(plan)
    bugs = listing.list_bugs(plan, held, own, plan.span, plan.unsure)
    data = replace(_count(plan, failures, plan.span, plan.options.tested_from), bugs=bugs)
    reasons, found = accounting.left_out_rows(plan)
    found += accounting.remarks(plan, held, bugs) + plan.findings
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
        filters=tuple(accounting.filters(plan)),
        states=accounting.state_filter(plan, held),
        piles=None if bugs is None else accounting.piles(plan, held, bugs, reasons),
    )


def _count(plan: ExportPlan, failures: Mask, span: Span, start: date | None) -> FailureData:
    """A last period that the span cuts short is that much shorter."""
    days, period = plan.days.found[failures], plan.findings.used("period")
    if not (start and period == "sprint"):
        start = _period_start(span.first, period)
    last_days = _last_days(start, span.last, period, plan.options.sprint_days or 14)
    # The period of the last new bug is known for as long as the export runs.
    until = span.last if span.is_stated else min(span.known_until, last_days[-1])
    opening = last_days[-2] + timedelta(1) if len(last_days) > 1 else start
    share = dates.share_done(opening, until, last_days[-1], works_weekends(days, plan.options))
    ends = np.arange(1.0, len(last_days) + 1)
    if share < 1:
        ends[-1] -= 1 - share
        last_days[-1] = until

    def tally(ordinals: Ints) -> Ints:
        slots = np.searchsorted([day.toordinal() for day in last_days[:-1]], ordinals)
        return np.bincount(slots, minlength=len(last_days))

    levels = plan.selection.severities.values.each(lambda row: row[0] or NO_SEVERITY)[failures]
    names = sorted(set(levels))
    if names == [NO_SEVERITY] or len(names) > _MOST_SEVERITIES:
        names = []
    severities = {name: tally(days[levels == name]) for name in names}
    return FailureData.from_counts(
        tally(days),
        ends=ends,
        unit=period,
        start_date=start,
        dates=last_days,
        severities=severities,
    )


def _period_start(day: date, period: str) -> date:
    if period == "month":
        return day.replace(day=1)
    return day if period == "day" else day - timedelta(day.weekday())


def _last_days(start: date, until: date, period: str, sprint_days: int) -> list[date]:
    """Of each period, up to the one that `until` lies in."""
    if period == "month":
        size = (until.year - start.year) * 12 + until.month - start.month + 1
        limits.check_periods(size)
        return [dates.month_end(start.year, start.month + index) for index in range(size)]
    step = {"day": 1, "week": 7, "sprint": sprint_days}[period]
    size = (until - start).days // step + 1
    limits.check_periods(size)
    return [start + timedelta(step * (index + 1) - 1) for index in range(size)]


def _previous(plan: ExportPlan) -> tuple[FailureData | None, Findings]:
    if (span := plan.previous_span) is None:
        return None, NOTHING
    own = plan.versions.previous & plan.selection.counted
    own &= ~plan.repeats & ~plan.days.from_the_future
    try:
        data = _count(plan, own, span, None)
    except DataError as error:
        return None, noted("no_previous", f"The previous release cannot be used. {error}")
    return replace(data, bugs=listing.list_bugs(plan, own, own, span, ())), NOTHING

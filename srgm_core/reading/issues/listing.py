"""The single bugs of a release, with their closings and their doubts."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from srgm_core.data.bugs import CLOSED_UNDATED, STILL_OPEN, Bugs, Mask
from srgm_core.data.severities import NO_SEVERITY, spelling
from srgm_core.reading.detection.exports import ExportPlan
from srgm_core.reading.detection.exports.days import NO_DAY
from srgm_core.reading.detection.exports.rows import Unsure
from srgm_core.reading.detection.exports.testing_days import Span


def rows_held(plan: ExportPlan) -> Mask:
    """The rows that count, and the open ones that nothing rules out.

    Those found before testing began are among them: they may still be open.
    """
    selection, versions, days = plan.selection, plan.versions, plan.days
    counted = selection.counted & (versions.found_in | versions.due) & ~days.from_the_future
    possible = (selection.possible & versions.possible) | plan.rows.shifted
    in_time = days.found <= plan.span.known_until.toordinal()
    if plan.options.later_bugs == "yes":
        in_time |= ~plan.states.closed
    # A creation date in the future is a slip, so that bug may be open on any day.
    return (
        (counted | (possible & ~plan.states.closed))
        & (in_time | days.from_the_future)
        & ~plan.repeats
    )


def list_bugs(
    plan: ExportPlan, rows: Mask, own: Mask, span: Span, unsure: Sequence[Unsure]
) -> Bugs | None:
    """Of these `rows`, the release's `own` are those that the filters count."""
    states, severities = plan.states, plan.selection.severities
    if not states.known:
        return None
    closed_later = _closed_later(plan, span)
    closed = np.where(states.closed & ~closed_later, states.closing_days, STILL_OPEN)
    state_then = np.where(closed_later, "", states.values.first)
    filtered = [n or NO_SEVERITY for n in severities.values.names if n not in severities.kept]
    components = plan.selection.components.values
    several = any(len(names) > 1 for names in components.distinct)
    place = np.cumsum(rows) - 1

    def among(mask: Mask) -> tuple[int, ...]:
        return tuple(place[rows & mask].tolist())

    def of_open(text: Callable[[int], str]) -> tuple[str, ...]:
        texts = np.full(len(rows), "", dtype=object)
        chosen = np.flatnonzero(rows & ~states.closed).tolist()
        texts[chosen] = list(map(text, chosen))
        return tuple(texts[rows]) if texts.any() else ()

    doubts = [
        each.doubt(row, int(place[row]))
        for each in unsure
        for row in np.flatnonzero(each.rows & rows & ~states.closed).tolist()
    ]
    fields, unverified = plan.rows.fields, None if span.looks_back else states.unverified
    listed = replace(
        Bugs.of(
            np.minimum(plan.days.found, span.known_until.toordinal())[rows],
            closed[rows],
            span.known_until,
            severities.values.first[rows].tolist(),
            components.first[rows].tolist(),
            plan.rows.keys[rows].tolist(),
            filtered,
        ),
        unsure=len(among(closed_later & (states.closing_days == CLOSED_UNDATED))),
        states=tuple(state_then[rows]) if fields.status else (),
        links=of_open(plan.rows.link) if fields.links else (),
        titles=of_open(lambda row: plan.rows.line_of(fields.titles, row)) if fields.titles else (),
        owners=of_open(lambda row: plan.rows.line_of(fields.owners, row)) if fields.owners else (),
        all_components=tuple(components.each(tuple)[rows]) if several else (),
        unverified=None if unverified is None else among(unverified),
        doubts=tuple(sorted(doubts)),
        carried=among(~own | plan.days.from_the_future | (plan.days.found > span.last.toordinal())),
    )
    placed = set(map(spelling, plan.options.answers("severity_as").values()))
    return listed.doubting_severities([n for n in set(listed.severities) if spelling(n) in placed])


def _closed_later(plan: ExportPlan, span: Span) -> Mask:
    """Still open at the end of the span. A closing with no date is known from the last change."""
    closed, last = plan.states.closing_days, span.known_until.toordinal()
    later = closed > last
    if span.looks_back:
        changed = plan.days.latest(plan.rows.fields.changed)
        later |= (closed == CLOSED_UNDATED) & ((changed == NO_DAY) | (changed > last))
    return plan.states.closed & later

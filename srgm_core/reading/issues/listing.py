"""The single bugs of a release, with their closings and their doubts."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from srgm_core.data.arrays import Ints
from srgm_core.data.bugs import CLOSED_UNDATED, STILL_OPEN, Bugs, Doubt
from srgm_core.data.severities import NO_SEVERITY, spelling
from srgm_core.reading.detection.exports import ExportPlan
from srgm_core.reading.detection.exports.days import NO_DAY
from srgm_core.reading.detection.exports.rows import Mask, Unsure
from srgm_core.reading.detection.exports.testing_days import Span


def held(plan: ExportPlan) -> Mask:
    """The rows that count, and the open ones that nothing rules out.

    Those found before testing began are among them: they may still be open.
    """
    selection, versions, days = plan.selection, plan.versions, plan.days
    counted = selection.counted & (versions.found_in | versions.due) & ~days.from_the_future
    possible = (selection.possible & versions.possible) | plan.rows.shifted
    in_time = days.found <= plan.span.known_until.toordinal()
    # A creation date in the future is a slip, so that bug may be open on any day.
    return (
        (counted | (possible & ~plan.states.closed))
        & (in_time | days.from_the_future)
        & ~plan.repeats
    )


def bugs(
    plan: ExportPlan, rows: Mask, own: Mask, span: Span, unsure: Sequence[Unsure]
) -> Bugs | None:
    """Of these `rows`, the release's `own` are those that the filters count."""
    states, selection = plan.states, plan.selection
    if not states.known:
        return None
    closed = _closings(plan, span)
    step = selection.steps.get("severities")
    filtered = (
        [name or NO_SEVERITY for name in step.values.names if name not in step.kept] if step else []
    )
    several = any(len(names) > 1 for names in selection.components.distinct)
    place = np.cumsum(rows) - 1

    def among(mask: Mask) -> tuple[int, ...]:
        return tuple(place[rows & mask].tolist())

    def of_open(text: Callable[[int], str]) -> tuple[str, ...]:
        texts = np.full(len(rows), "", dtype=object)
        chosen = np.flatnonzero(rows & ~states.closed).tolist()
        texts[chosen] = list(map(text, chosen))
        return tuple(texts[rows]) if texts.any() else ()

    doubts = [
        Doubt(int(place[row]), each.reason, each.values[row], each.option)
        for each in unsure
        for row in np.flatnonzero(each.rows & rows & ~states.closed).tolist()
    ]
    fields, unverified = plan.rows.fields, None if span.looks_back else states.unverified
    listed = replace(
        Bugs.of(
            np.minimum(plan.days.found, span.known_until.toordinal())[rows],
            closed[rows],
            span.known_until,
            selection.severities.first[rows].tolist(),
            selection.components.first[rows].tolist(),
            plan.rows.keys[rows].tolist(),
            filtered,
        ),
        unsure=len(
            among(states.closed & (states.closing_days == CLOSED_UNDATED) & (closed == STILL_OPEN))
        ),
        states=_states(plan, rows, closed),
        links=of_open(plan.rows.link) if fields.links else (),
        titles=of_open(lambda row: plan.rows.line_of(fields.titles, row)) if fields.titles else (),
        owners=of_open(lambda row: plan.rows.line_of(fields.owners, row)) if fields.owners else (),
        all_components=tuple(selection.components.each(tuple)[rows]) if several else (),
        unverified=None if unverified is None else among(unverified),
        doubts=tuple(sorted(doubts)),
        carried=among(~own | plan.days.from_the_future | (plan.days.found > span.last.toordinal())),
    )
    placed = set(map(spelling, plan.options.answers("severity_as").values()))
    return listed.doubting_severities([n for n in set(listed.severities) if spelling(n) in placed])


def _closings(plan: ExportPlan, span: Span) -> Ints:
    """As they were known at the end of the span. One with no date is known from the last change."""
    closed, last = plan.states.closing_days, span.known_until.toordinal()
    later = closed > last
    if span.looks_back:
        changed = plan.days.latest(plan.rows.fields.changed)
        later |= (closed == CLOSED_UNDATED) & ((changed == NO_DAY) | (changed > last))
    return np.where(plan.states.closed & ~later, closed, STILL_OPEN)


def _states(plan: ExportPlan, rows: Mask, closed: Ints) -> tuple[str, ...]:
    """In a look back, a bug that was closed later had another state."""
    if not plan.rows.fields.status:
        return ()
    outdated = plan.states.closed & (closed == STILL_OPEN)
    return tuple(np.where(outdated, "", plan.states.values.first)[rows])

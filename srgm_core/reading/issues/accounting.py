"""Account for every row of an export: its pile, and why it does not count if it does not."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import repeat

import numpy as np

from srgm_core.data.bugs import Bugs, Mask
from srgm_core.reading.cells import dates
from srgm_core.reading.detection.exports import ExportPlan
from srgm_core.reading.detection.exports.days import NO_DAY
from srgm_core.reading.detection.exports.rows import Rows, Texts
from srgm_core.reading.detection.exports.selection import Step
from srgm_core.reading.findings import NOTHING, Findings, left_out, noted, warned
from srgm_core.reading.result import Filter, PileRow, Piles
from srgm_core.reading.wording import counted, some

_PULL_REQUEST = "a pull request"


def left_out_rows(plan: ExportPlan) -> tuple[Texts, Findings]:
    """Why each row is no failure, by the first rule that it fails; blank for a failure."""
    rows, found = plan.rows, NOTHING
    if size := int(plan.pull_requests.sum()):
        found += left_out(
            "pull_requests", f"{counted(size, 'row')} left out for being {_PULL_REQUEST}", rows=size
        )
        found += plan.listed.skipping(plan.pull_requests, _PULL_REQUEST)
    reasons = np.full(len(rows), "", dtype=object)
    remaining = np.ones(len(rows), dtype=bool)
    for code, fails, why, clause in _rules(plan):
        dropped, remaining = remaining & fails, remaining & ~fails
        reasons[dropped] = why if isinstance(why, str) else why[dropped]
        if size := int(dropped.sum()):
            names = [name for name, _ in Counter(reasons[dropped]).most_common()]
            detail = "" if isinstance(why, str) else f" ({some([_short(n) for n in names], 3)})"
            found += left_out(code, f"{counted(size, 'row')} left out {clause}{detail}", rows=size)
    return reasons, found + rows.skipping(~remaining, reasons)


def _rules(plan: ExportPlan) -> Iterator[tuple[str, Mask, str | Texts, str]]:
    """In turn: a code, the rows that fail the rule, their reason, and a clause for the summary."""
    versions, days = plan.versions, plan.days
    yield "repeats", plan.repeats, "repeats an issue", "for repeating an issue"
    elsewhere = f"for not being in version {versions.chosen}"
    yield "version", ~versions.found_in, "another version", elsewhere
    for step in plan.selection:
        yield step.option, ~step.mask, _unwanted(step), f"by {step.column}"
    future = "dated in the future"
    yield "future_rows", days.from_the_future, future, f"for being {future}"
    outside = "outside the dates of testing"
    yield "outside_testing", ~plan.span.holds(days.found), outside, f"for lying {outside}"


def _unwanted(step: Step) -> Texts:
    def why(names: tuple[str, ...]) -> str:
        return next((n for n in names if n not in step.kept), names[0]) or f"{step.column} is blank"

    return step.values.each(why)


def _short(reason: str) -> str:
    return "blank" if reason.endswith(" is blank") else reason


def filters(plan: ExportPlan) -> Iterator[Filter]:
    """Those for which the export has a column. A row is left out by the first that it fails."""
    remaining = plan.own
    for step in (step for step in plan.selection if step.column):
        tally = step.values.tally(plan.own)
        kept = tuple(name for name, _ in tally if name in step.kept)
        yield Filter(step.option, step.column, tally, kept, int((remaining & ~step.mask).sum()))
        remaining = remaining & step.mask


def state_filter(plan: ExportPlan, held: Mask) -> Filter | None:
    tally = tuple(pair for pair in plan.states.values.tally(held) if pair[0])
    closed = tuple(name for name, _ in tally if name in plan.states.closed_names)
    return Filter("closed_states", plan.states.column, tally, closed, 0) if tally else None


def piles(plan: ExportPlan, held: Mask, bugs: Bugs, reasons: Texts) -> Piles:
    """`held` are the rows of `bugs`."""
    places = np.flatnonzero(held)
    is_open, unsure = np.zeros((2, len(held)), dtype=bool)
    is_open[places[bugs.is_open]] = True
    states = np.array(bugs.states or [""] * len(bugs), dtype=object)
    plain = np.where(
        bugs.is_open, "nothing says that it is closed", "it has a closing date or a resolution"
    )
    why = reasons.copy()
    why[held] = np.where(states == "", plain, states)
    why[held & plan.versions.due] += ", and counts towards this version"
    for doubt in reversed(bugs.doubts):
        unsure[places[doubt.bug]], why[places[doubt.bug]] = True, doubt.text
    masks = held & ~is_open, is_open & ~unsure, ~held, unsure
    filled = Piles(*(_pile(plan.rows, mask, why[mask]) for mask in masks))
    pull_requests = _pile(plan.listed, plan.pull_requests, repeat(_PULL_REQUEST))
    return replace(filled, not_counted=tuple(sorted(filled.not_counted + pull_requests)))


def _pile(rows: Rows, mask: Mask, reasons: Iterable[str]) -> tuple[PileRow, ...]:
    return tuple(map(PileRow, np.array(rows.table.lines)[mask].tolist(), rows.keys[mask], reasons))


def remarks(plan: ExportPlan, held: Mask, bugs: Bugs | None) -> Findings:
    states, found = plan.states, NOTHING
    if len(future := np.flatnonzero(plan.days.from_the_future & plan.selection.counted)):
        names = [plan.rows.keys[row] or plan.rows.table.place(row) for row in future.tolist()]
        found += warned(
            "future_bugs",
            f"{some(names)}: created after today, {dates.spelled(plan.today)}. The time until then "
            "is not counted as testing. Correct the date.",
        )
    if bugs is None:
        return found
    closing = plan.days.latest(plan.rows.fields.closed)
    cases = {
        "reopened": (
            (closing != NO_DAY) & ~states.closed & ~states.is_unsure,
            "with a closing date but an open state counted as open",
        ),
        "closed_early": (
            (closing != NO_DAY) & (closing < plan.days.found) & states.closed,
            "with a closing date before the creation date counted as closed on the day of creation",
        ),
        "due_here": (
            plan.versions.due & ~states.closed,
            f"from elsewhere counted as open in version {plan.versions.chosen}",
        ),
    }
    for code, (mask, text) in cases.items():
        if size := int((mask & held).sum()):
            found += noted(code, f"{counted(size, 'bug')} {text}.", bugs=size)
    if bugs.unsure:
        found += noted(
            "closed_undated",
            f"{counted(bugs.unsure, 'closed bug')} with no closing date counted as open on "
            f"{dates.spelled(bugs.known_until)}, since the export is later.",
        )
    return found

"""Account for every row of an export: its pile, and why it does not count if it does not."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from srgm_core.data.bugs import Bugs
from srgm_core.reading.cells import dates
from srgm_core.reading.detection.exports import ExportPlan
from srgm_core.reading.detection.exports.rows import Mask, Rows, Texts
from srgm_core.reading.detection.exports.selection import Step
from srgm_core.reading.findings import NOTHING, Findings, left_out, noted, warned
from srgm_core.reading.result import Filter, PileRow, Piles
from srgm_core.reading.wording import counted, some

_PULL_REQUEST = "a pull request"


@dataclass(frozen=True)
class Account:
    filters: tuple[Filter, ...]
    states: Filter | None
    piles: Piles | None
    findings: Findings


def of(plan: ExportPlan, failures: Mask, held: Mask, bugs: Bugs | None) -> Account:
    """`held` are the rows of `bugs`."""
    rows, found = plan.rows, NOTHING
    if size := int(plan.pull_requests.sum()):
        found += left_out(
            "pull_requests", f"{counted(size, 'row')} left out for being {_PULL_REQUEST}", rows=size
        )
        found += plan.listed.skipping(plan.pull_requests, _PULL_REQUEST)
    reasons = np.full(len(rows), "", dtype=object)
    sizes: dict[str, int] = {}
    remaining = np.ones(len(rows), dtype=bool)
    for code, fails, why, clause in _rules(plan):
        dropped, remaining = remaining & fails, remaining & ~fails
        reasons[dropped] = why if isinstance(why, str) else why[dropped]
        if size := sizes.setdefault(code, int(dropped.sum())):
            names = [name for name, _ in Counter(reasons[dropped]).most_common()]
            detail = "" if isinstance(why, str) else f" ({some([_short(n) for n in names], 3)})"
            found += left_out(code, f"{counted(size, 'row')} left out {clause}{detail}", rows=size)
    found += rows.skipping(~failures, reasons)
    filters = tuple(
        _filter(step, plan.own, sizes[step.option]) for step in plan.selection.steps.values()
    )
    return Account(
        filters,
        _states(plan, held),
        None if bugs is None else _piles(plan, held, bugs, reasons),
        found + _remarks(plan, held, bugs),
    )


def _rules(plan: ExportPlan) -> Iterator[tuple[str, Mask, str | Texts, str]]:
    """In turn: a code, the rows that fail the rule, their reason, and a clause for the summary."""
    versions, days = plan.versions, plan.days
    yield "repeats", plan.repeats, "repeats an issue", "for repeating an issue"
    elsewhere = f"for not being in version {versions.chosen}"
    yield "version", ~versions.found_in, "another version", elsewhere
    for step in plan.selection.steps.values():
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


def _filter(step: Step, among: Mask, dropped: int) -> Filter:
    tally = step.values.tally(among)
    kept = tuple(name for name, _ in tally if name in step.kept)
    return Filter(step.option, step.column, tally, kept, dropped)


def _states(plan: ExportPlan, held: Mask) -> Filter | None:
    states = plan.states
    tally = tuple(pair for pair in states.values.tally(held) if pair[0])
    closed = tuple(name for name, _ in tally if name in states.closed_names)
    return Filter("closed_states", states.column, tally, closed, 0) if tally else None


def _piles(plan: ExportPlan, held: Mask, bugs: Bugs, reasons: Texts) -> Piles:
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
    piles = (held & ~is_open, is_open & ~unsure, ~held, unsure)
    filled = Piles(*(_pile(plan.rows, mask, why) for mask in piles))
    if not plan.pull_requests.any():
        return filled
    others = _pile(
        plan.listed, plan.pull_requests, np.full(len(plan.listed), _PULL_REQUEST, object)
    )
    return replace(filled, not_counted=tuple(sorted(filled.not_counted + others)))


def _pile(rows: Rows, mask: Mask, reasons: Texts) -> tuple[PileRow, ...]:
    lines = np.array(rows.table.lines)[mask].tolist()
    return tuple(map(PileRow._make, zip(lines, rows.keys[mask], reasons[mask], strict=True)))


def _remarks(plan: ExportPlan, held: Mask, bugs: Bugs | None) -> Findings:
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
    remarks = {
        "reopened": (
            states.dated & ~states.closed & ~states.is_unsure,
            "with a closing date but an open state counted as open",
        ),
        "closed_early": (
            states.early & states.closed,
            "with a closing date before the creation date counted as closed on the day of creation",
        ),
        "due_here": (
            plan.versions.due & ~states.closed,
            f"from elsewhere counted as open in version {plan.versions.chosen}",
        ),
    }
    for code, (mask, text) in remarks.items():
        if size := int((mask & held).sum()):
            found += noted(code, f"{counted(size, 'bug')} {text}.", bugs=size)
    if bugs.unsure:
        found += noted(
            "closed_undated",
            f"{counted(bugs.unsure, 'closed bug')} with no closing date counted as open on "
            f"{dates.spelled(bugs.known_until)}, since the export is later.",
        )
    return found

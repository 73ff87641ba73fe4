"""Which issues of an export are surely closed, which are open, and which are unsure."""

from dataclasses import dataclass
from functools import reduce
from typing import Literal

import numpy as np

from srgm_core.data.arrays import Ints
from srgm_core.data.bugs import CLOSED_UNDATED, STILL_OPEN, Mask
from srgm_core.data.severities import spelling
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.detection.exports.columns.fields import Columns
from srgm_core.reading.detection.exports.days import NO_DAY, Days
from srgm_core.reading.detection.exports.rows import Rows, Texts, Unsure, Values, or_unsure
from srgm_core.reading.detection.read_only import ReadOnlyArrays
from srgm_core.reading.findings import NOTHING, Findings, settled, warned
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.wording import some

Standing = Literal["open", "closed", "unsure", "unknown", "blank"]
"""An unknown or blank state leaves it to the row's other signs."""
_OF_A_STATE = ("state", "no_state")
"""The doubts that one answer settles for every bug in that state."""
_OPEN_CATEGORIES = ("indeterminate", "undefined")


@dataclass(frozen=True)
class States(ReadOnlyArrays):
    column: str
    values: Values
    known: bool
    """Whether the export says anything about closing."""
    closed: Mask
    ended: Mask
    """The closed rows, and those that only the user's stricter list of states keeps open."""
    unsure: tuple[Unsure, ...]
    closed_names: tuple[str, ...]
    closing_days: Ints
    """Each row's day of closing, or `CLOSED_UNDATED`. It means nothing for an open row."""
    unverified: Mask | None

    @property
    def is_unsure(self) -> Mask:
        return or_unsure(np.zeros_like(self.closed), self.unsure)


def judge_states(rows: Rows, days: Days, options: ReadOptions) -> tuple[States, Findings]:
    fields = rows.fields
    column = (fields.status or fields.resolutions)[:1]
    states = rows.values(column)
    usual, standing, subjects = _by_words(rows, column, options)
    claimed, doubts = _by_all_signs(rows, days, column, standing)
    unsure, said_closed, said_open = _unanswered(rows, doubts, subjects, options)
    may_be_open = or_unsure(said_open, unsure)
    closed = (claimed | said_closed) & ~may_be_open
    ended = closed | ((usual == "closed") & ~may_be_open)
    told = not any(states.names) or ((standing != "unknown") & (standing != "blank")).any()
    judged = States(
        column=rows.table.names[column[0]] if column else "",
        values=states,
        known=bool(fields.closed or (column and told)),
        closed=closed,
        ended=ended,
        unsure=unsure,
        closed_names=tuple(name for name, _ in states.tally(standing == "closed") if name),
        closing_days=_closing_days(rows, days, last=bool((ended & ~closed).any())),
        unverified=_unverified(rows, states, options),
    )
    found = settled(options, closed_states=judged.closed_names if column else None)
    return judged, found + _check_chosen(states, bool(column), options)


def _by_words(rows: Rows, column: Columns, options: ReadOptions) -> list[Texts]:
    """Each row's standing without the user's list of states and with it, and what to ask about.

    The user's word comes first, and then the tracker's category.
    """
    fields, answers, listed = rows.fields, options.answers("state_as"), options.closed_states
    chosen = set(map(spelling, listed or ()))

    def judged(signs: tuple[str, ...]) -> tuple[Standing, Standing, str]:
        state, category, *outcomes = signs
        usual, subject = _usual(state, category, is_resolution=not fields.status), state
        if usual == "closed" and (against := _against(rows, category, outcomes)):
            usual, subject = "unsure", f"{state} ({against})"
        for name in (subject, state):
            if answer := answers.get(spelling(name)):
                usual = "open" if answer == "open" else "closed"
                if answer != "unverified" or listed is None:
                    return usual, usual, subject
        if listed is None or not state:
            return usual, usual, subject
        if spelling(state) not in chosen:
            return usual, "open", subject
        # The user saw the state, and not what else its rows say.
        return ("unsure", "unsure", subject) if subject != state else ("closed", "closed", subject)

    # Beside a state, the resolution is a second sign. Without one it is the only sign.
    beside = fields.resolutions if fields.status else ()
    parts = [rows.values(own) for own in (column, fields.status_category, beside[:1], beside[1:2])]
    signs = reduce(Values.beside, parts)
    return list(np.array(list(map(judged, signs.distinct)), object)[signs.codes].T)


def _by_all_signs(
    rows: Rows, days: Days, column: Columns, standing: Texts
) -> tuple[Mask, dict[str, Mask]]:
    """The rows that claim to be closed, and the rows in doubt by the reason's code."""
    fields, last_closing = rows.fields, days.latest(rows.fields.closed)
    dated, blank = last_closing != NO_DAY, standing == "blank"
    resolved = rows.values(rows.true_resolutions if fields.status else ()).having(
        lambda name: name and not words.is_usual_open_state(name)
    )
    # Where closed bugs show it by a date or a resolution, an unknown state with neither is open.
    shows = (dated | resolved) if (dated | resolved).any() else np.ones_like(dated)
    # Where others have a state or a resolution, a blank one says that the date was taken back.
    telling = any(rows.values(column).names) and column[0] in fields.status + rows.true_resolutions
    by_date = blank & dated & (not telling)
    claimed = (standing == "closed") | by_date
    misdated = (last_closing > days.horizon) | (by_date & (last_closing < days.found))
    misdated |= dated & (days.latest(fields.reopened) > last_closing)
    contradicted = rows.values(fields.other_status).having(words.is_usual_open_state)
    return claimed, {
        "state": (standing == "unsure") | ((standing == "unknown") & shows),
        "no_state": blank & (dated | resolved) & (telling and bool(fields.status)),
        "closing_date": claimed & misdated,
        "states_disagree": claimed & contradicted & ~misdated,
        "shifted": rows.shifted,
    }


def _usual(state: str, category: str, is_resolution: bool) -> Standing:
    if words.proves_closed(category):
        return "unsure" if words.REOPENED.within(state) else "closed"
    if words.means_closed(category) is False or category.lower() in _OPEN_CATEGORIES:
        return "open"
    if not state:
        return "blank"
    if words.is_usual_open_state(state) or words.REOPENED.within(state):
        return "open"
    if words.MOVED.within(state):
        return "unsure"
    if words.proves_closed(state, is_resolution):
        return "closed"
    if suggested := words.means_closed(state):
        return "unsure"
    return "open" if suggested is False and _sounds_busy(state) else "unknown"


def _against(rows: Rows, category: str, outcomes: list[str]) -> str:
    """A resolution which says that the bug lives on, here or in another project."""
    resolutions = [] if words.proves_closed(category) else outcomes[: len(rows.true_resolutions)]
    for name in resolutions:
        if spelling(name) in ("unresolved", "open", "notfixed") or words.REOPENED.within(name):
            return name
    return next(filter(words.MOVED.equal, outcomes), "")


def _sounds_busy(state: str) -> bool:
    """It starts as "In review" or "Waiting for supplier" do, and not as "Signed off by QA"."""
    first = fold(state).split()[0]
    return first in ("in", "on", "under", "to") or words.is_usual_open_state(first)


def _unanswered(
    rows: Rows, doubts: dict[str, Mask], states: Texts, options: ReadOptions
) -> tuple[tuple[Unsure, ...], Mask, Mask]:
    """The doubts that stand, and the single bugs that the user has called closed, and open."""
    doubted = np.any([mask for why, mask in doubts.items() if why not in _OF_A_STATE], axis=0)
    names, answers = rows.names(doubted), options.answers("bug_as")
    said = np.full(len(rows), "", dtype=object)
    said[doubted] = [answers.get(spelling(name), "") for name in names[doubted]]
    standing = tuple(
        Unsure(mask & (said == ""), why, states, "state_as")
        if why in _OF_A_STATE
        else Unsure(mask & (said == ""), why, names, "bug_as")
        for why, mask in doubts.items()
    )
    return standing, said == "closed", said == "open"


def _closing_days(rows: Rows, days: Days, last: bool) -> Ints:
    """Of a day resolved and a day closed the first, or the `last` where resolved is not enough."""
    columns = [days.past(days.later[column]) for column in rows.fields.closed]
    table = np.array([np.full_like(days.found, NO_DAY), *columns])
    first = np.where(table == NO_DAY, STILL_OPEN, table).min(axis=0)
    chosen = table.max(axis=0) if last else np.where(first == STILL_OPEN, NO_DAY, first)
    return np.where(chosen == NO_DAY, CLOSED_UNDATED, np.maximum(chosen, days.found))


def _unverified(rows: Rows, states: Values, options: ReadOptions) -> Mask | None:
    """None unless the workflow shows a step between the fix and the end."""
    fields, answers = rows.fields, options.answers("state_as")
    if not fields.status:
        return None
    waiting = states.having(
        lambda name: answers.get(spelling(name)) == "unverified" or words.AWAITS_CHECK.equal(name)
    )
    waiting |= rows.values(fields.status_category).having(words.RESOLVED.equal)
    resolved = states.having(words.RESOLVED.equal)
    later = [n for n in states.names if words.proves_closed(n) and not words.RESOLVED.equal(n)]
    # Trackers with a resolution, or with two closing dates, have Resolved even when no bug is.
    has_step = resolved.any() or bool(rows.true_resolutions) or len(fields.closed) > 1
    tells = any(map(words.VERIFIED.equal, later))
    tells = tells or (has_step and any(map(words.FINAL.equal, later)))
    tells = tells or (bool(resolved.any()) and "done" in map(spelling, later))
    if not (tells or waiting.any() or "unverified" in answers.values()):
        return None
    no_fix = rows.values(rows.true_resolutions).having(
        lambda name: words.proves_closed(name, as_resolution=True) and not words.is_fix(name)
    )
    return waiting | (resolved & ~no_fix & tells)


def _check_chosen(states: Values, has_column: bool, options: ReadOptions) -> Findings:
    given, names = options.closed_states or (), [name for name in states.names if name]
    if any(given) and not has_column:
        raise DataError("The export has no column of states. Remove the closed states.")
    if not any(given) or not set(map(spelling, given)).isdisjoint(map(spelling, names)):
        return NOTHING
    return warned(
        "no_such_state",
        f"No issue is in the state {some(list(filter(None, given)))}, so none counts as closed. "
        f"The export has: {some(names, 8)}.",
    )

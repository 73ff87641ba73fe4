"""Ask which issues count, where an export leaves that open."""

import math
from datetime import date

import numpy as np

from srgm_core.data.arrays import Ints
from srgm_core.data.bugs import Mask
from srgm_core.data.severities import spelling
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.dates import spelled
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.detection.exports.rows import Rows
from srgm_core.reading.detection.exports.selection import Selection, Step
from srgm_core.reading.detection.exports.states import States
from srgm_core.reading.findings import NOTHING, Findings, asking, guessed, warned
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Answer, Question
from srgm_core.reading.wording import some

_ASKING = "Which of these are bugs?"
_ASKING_STATES = "Which of these states mean that a bug is closed?"
_SINGLE_ANSWERS, _MOST_VALUES = 6, 40
_FALLING, _STEEPER = -1.96, -3.0
Tally = tuple[tuple[str, int], ...]


def about_bugs(
    rows: Rows, days: Ints, selection: Selection, among: Mask, options: ReadOptions
) -> Findings:
    """`among` are the rows of the release, within the dates of testing."""
    types, outcomes, found = selection.types, selection.outcomes, NOTHING
    if options.types is None:
        found += _ask_types(rows, days, types, among, options.answers("counted", "type"))
    elif _marks_dry_up(days, among & types.mask, _unmarked(types, among)):
        found += warned(
            "unmarked_issues",
            "Ever more issues have no type or label, and are not counted as bugs.",
        )
    if outcomes.column and options.excluded_resolutions is None:
        found += _ask_outcomes(rows, days, outcomes, among & types.mask, options)
    return found


def about_states(states: States, among: Mask) -> Findings:
    """For an export in which nothing tells the closed bugs from the open ones."""
    if states.known or not states.column:
        return NOTHING
    tally = tuple(pair for pair in states.values.tally(among) if pair[0])
    answers: list[tuple[Answer, str]] = [((), "None")]
    answers += [((name,), f"{name} is closed") for name, _ in tally[:_SINGLE_ANSWERS]]
    meanwhile = "Open bugs are not counted for now."
    text = f"{_ASKING_STATES} {states.column}: {_listed(tally)}. {meanwhile}"
    brief = f"{_ASKING_STATES} {meanwhile}"
    return asking(Question(text, "closed_states", tuple(answers), tally, brief))


def about_later_bugs(rows: Rows, later: Mask, until: date, options: ReadOptions) -> Findings:
    """Open bugs from after the day given for the export: a look back, or else a wrong day."""
    if not later.any():
        return NOTHING
    text = (
        f"Do open bugs from after {spelled(until)}, the day given for the export, count? "
        f"The file has {some(rows.names(later)[later].tolist(), 5)}."
    )
    return guessed(options, "later_bugs", text, {"no": "Leave them out", "yes": "Count them"}, "no")


def _listed(tally: Tally) -> str:
    return some([f"{name or 'blank'} ({count:,})" for name, count in tally], 8)


def _ask_types(rows: Rows, days: Ints, step: Step, among: Mask, ruled: dict[str, str]) -> Findings:
    tally = step.values.tally(among)
    chosen = step.chosen or ()
    if len(tally) < 2:
        return NOTHING
    marked, unmarked = among & step.mask, _unmarked(step, among)
    unsure = [n for n in _unsure_types(rows, step, among, chosen) if spelling(n) not in ruled]
    if _fakes_a_fall(days, marked, among & ~marked) or _marks_dry_up(days, marked, unmarked):
        why = "Issues marked as bugs fall off while the others do not: the mark may be out of use."
    elif unmarked.sum() > marked.sum() and "" not in ruled:
        why = "More issues have no type or label than are marked as bugs."
    elif unsure:
        why = ""
    else:
        return NOTHING
    kept = tuple(name for name, _ in tally if name in step.kept)
    answers: list[tuple[Answer, str]] = [(chosen, f"Only {some(list(kept))}")] if chosen else []
    if len(kept) == len(tally):
        answers = [((), "All of them")]
        answers += [((name,), f"Only {name or 'blank'}") for name in kept[:_SINGLE_ANSWERS]]
    else:
        for name in [*([""] if unmarked.any() else []), *unsure][:_SINGLE_ANSWERS]:
            if name in kept and len(kept) > 1:
                answers.append((tuple(n for n in chosen if n != name), f"Not {name}"))
            elif len(kept) + 1 < len(tally):
                answers.append(((*chosen, name), f"Also {name or 'those with no mark'}"))
        answers.append(((), "All of them"))
    assumed = "All" if len(kept) == len(tally) else f"Only {some(list(map(quoted, kept)))}"
    rest = f"{why} {assumed} counted for now.".lstrip()
    text = f"{_ASKING} {step.column}: {_listed(tally)}. {rest}"
    brief = f"{_ASKING} {rest} Under {step.column} the file has:"
    return asking(Question(text, "types", tuple(answers), _offered(tally, step), brief))


def _unmarked(step: Step, among: Mask) -> Mask:
    return among & step.values.having("".__eq__) & ~step.mask


def _unsure_types(rows: Rows, step: Step, among: Mask, chosen: tuple[str, ...]) -> list[str]:
    """Types that are not known words, and labels that hint at a bug on rows left out."""
    fields = rows.fields
    if not chosen:
        return step.values.names
    types = [name for name, _ in rows.values(fields.types).tally(among) if name]
    # GitLab calls nearly everything an Issue, and says in a label that it is a bug.
    unknown = [
        name
        for name in types
        if (words.only_mentions_bugs(name) or not words.is_bug_type(name))
        and not words.is_other_type(name)
        and not (fields.labels and name.lower() == "issue")
    ]
    labels = rows.values((), fields.labels)
    untyped = dict(labels.tally(among & ~rows.values(fields.types).having(words.is_other_type)))
    return unknown + [
        name
        for name, _ in labels.tally(among & ~step.mask)
        if name in untyped and words.PERHAPS_BUG.within(name) and not words.is_no_bug_label(name)
    ]


def _ask_outcomes(
    rows: Rows, days: Ints, step: Step, among: Mask, options: ReadOptions
) -> Findings:
    fields = rows.fields
    usual, ruled = step.chosen or (), options.answers("state_as")
    states = rows.values(fields.status).names
    telling = not fields.resolutions or any(map(words.PERHAPS_NO_BUG.within, states))
    tallies = {
        rows.table.names[column]: tally
        for column in [*rows.true_resolutions, *fields.status * telling, *fields.unexplained]
        if 1 < len(tally := rows.values((column,)).tally(among)) <= _MOST_VALUES
        and any(_is_unclear(name, ruled) and name in step.kept for name, _ in tally)
    }
    assumed = f"All but {some(usual)}" if usual else "All of them"
    answers: list[tuple[Answer, str]] = [(usual, assumed)]
    parts, brief = [f"{name}: {_listed(tally)}." for name, tally in tallies.items()], _ASKING
    values = [pair for tally in tallies.values() for pair in tally if pair[0]]
    unknown = [name for name in dict(values) if _is_unclear(name, ruled)]
    answers += [((*usual, name), f"Not {name}") for name in unknown[: 2 * _SINGLE_ANSWERS]]
    if _fakes_a_fall(days, among & step.mask, among & ~step.mask):
        dropped = tuple(p for p in step.values.tally(among) if p[0] not in step.kept)
        parts.append(f"Bugs fall off only because these were left out: {_listed(dropped)}.")
        brief += " Bugs fall off only because some were left out."
        answers.insert(1, ((), "All of them"))
        values += dropped
    if not parts:
        return NOTHING
    text = f"{_ASKING} {' '.join(parts)} {assumed} counted for now."
    columns = some(list(tallies) or [step.column], 6)
    brief += f" {assumed} counted for now. Under {columns} the file has:"
    offered = tuple(dict(values).items())
    return asking(Question(text, step.option, tuple(answers), offered, brief))


def _is_unclear(outcome: str, ruled: dict[str, str]) -> bool:
    return words.leaves_outcome_open(outcome) and spelling(outcome) not in ruled


def _offered(tally: Tally, step: Step) -> Tally:
    """The most frequent values, and always those that count."""
    everything = all(name in step.kept for name, _ in tally)
    return tuple(
        pair
        for rank, pair in enumerate(tally)
        if rank < _MOST_VALUES or (pair[0] in step.kept and not everything)
    )


def _fakes_a_fall(days: Ints, kept: Mask, dropped: Mask) -> bool:
    """Whether the rows that count fall off, by the Laplace test, while all rows do not."""
    if not (kept.any() and dropped.any()):
        return False
    every = days[kept | dropped]
    middle, length = (every.min() + every.max()) / 2, np.ptp(every) + 1

    def laplace(own: Ints) -> float:
        return float((own.mean() - middle) / length * math.sqrt(12 * len(own)))

    falls_alone = laplace(days[kept]) < _FALLING < laplace(every)
    return falls_alone and _lateness(days, kept, dropped) < _FALLING


def _marks_dry_up(days: Ints, kept: Mask, unmarked: Mask) -> bool:
    """Whether unmarked rows take the place of marked ones, over all the time or lately."""
    if not (kept.any() and unmarked.any()):
        return False
    later = days >= np.median(days[kept | unmarked])
    lately = _lateness(days, kept & later, unmarked & later)
    return min(_lateness(days, kept, unmarked), lately) < _STEEPER


def _lateness(days: Ints, kept: Mask, dropped: Mask) -> float:
    """By how many standard errors the rows that count are later than the others."""
    if not (kept.any() and dropped.any()) or not (spread := days[kept | dropped].std()):
        return 0.0
    error = spread * math.sqrt(1 / kept.sum() + 1 / dropped.sum())
    return float((days[kept].mean() - days[dropped].mean()) / error)

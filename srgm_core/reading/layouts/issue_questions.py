"""Ask which issues are bugs, where the words of an export leave that open."""

import math

import numpy as np

from srgm_core.data.arrays import Ints
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.layouts.filters import Selection, Step
from srgm_core.reading.layouts.findings import Findings, some
from srgm_core.reading.layouts.issue_rows import Mask, Rows
from srgm_core.reading.result import Answer

ASKING = "Which of these are bugs?"
_SINGLE_ANSWERS, _MOST_VALUES = 6, 40
_FALLING, _STEEPER = -1.96, -3.0
Tally = tuple[tuple[str, int], ...]


def ask(rows: Rows, selection: Selection, among: Mask, found: Findings) -> None:
    """`among` are the rows of the release, within the dates of testing."""
    steps = selection.steps
    if "types" in steps and found.options.types is None:
        _ask_types(rows, steps["types"], among, found)
    elif "types" in steps and _grows(
        rows.found, among & steps["types"].mask, _unmarked(steps["types"], among)
    ):
        found.warn("Ever more issues have no type or label, and are not counted as bugs.")
    if "excluded_resolutions" in steps and found.options.excluded_resolutions is None:
        _ask_outcomes(rows, steps["excluded_resolutions"], among & selection.of_type, found)


def listed(tally: Tally) -> str:
    return some([f"{name or 'blank'} ({count:,})" for name, count in tally], 8)


def _ask_types(rows: Rows, step: Step, among: Mask, found: Findings) -> None:
    tally = step.values.tally(among)
    chosen: tuple[str, ...] = found.detected["types"] or ()
    if len(tally) < 2:
        return
    unmarked = _unmarked(step, among)
    unsure = _unsure_types(rows, step, among, chosen)
    if _makes_trend(rows.found, among & step.mask, among & ~step.mask) or _grows(
        rows.found, among & step.mask, unmarked
    ):
        why = "Issues marked as bugs fall off while the others do not: the mark may be out of use."
    elif unmarked.sum() > (among & step.mask).sum():
        why = "More issues have no type or label than are marked as bugs."
    elif unsure:
        why = ""
    else:
        return
    kept = tuple(name for name, _ in tally if step.keeps(name))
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
    found.assume(
        "types",
        f"{ASKING} {step.column}: {listed(tally)}. {rest}",
        *answers,
        values=_offered(tally, step),
        brief=f"{ASKING} {rest} Under {step.column} the file has:",
    )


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
    labels = rows.values((), fields.labels).tally(among & ~step.mask)
    untyped = {name for name, _ in rows.values((), fields.labels).tally(among & _untyped(rows))}
    return unknown + [
        name
        for name, _ in labels
        if name in untyped and words.PERHAPS_BUG.within(name) and not words.is_no_bug_label(name)
    ]


def _untyped(rows: Rows) -> Mask:
    return ~rows.values(rows.fields.types).having(words.is_other_type)


def _ask_outcomes(rows: Rows, step: Step, among: Mask, found: Findings) -> None:
    fields = rows.fields
    usual: tuple[str, ...] = found.detected["excluded_resolutions"]
    resolutions = [c for c in fields.resolutions if not words.REASON.equal(rows.table.headers[c])]
    states = rows.values(fields.status).names
    telling = not fields.resolutions or any(map(words.PERHAPS_NO_BUG.within, states))
    tallies = {
        column: tally
        for column in [*resolutions, *fields.status * telling, *fields.unexplained]
        if len(tally := rows.values([column]).tally(among)) > 1
        and len(tally) <= _MOST_VALUES
        and any(words.leaves_outcome_open(name) and step.keeps(name) for name, _ in tally)
    }
    answers: list[tuple[Answer, str]] = [
        (usual, f"All but {some(list(usual))}" if usual else "All of them")
    ]
    parts = [f"{rows.table.names[column]}: {listed(tally)}." for column, tally in tallies.items()]
    names = [rows.table.names[column] for column in tallies]
    brief = []
    values = [pair for tally in tallies.values() for pair in tally if pair[0]]
    unknown = [name for name in dict(values) if words.leaves_outcome_open(name)]
    answers += [((*usual, name), f"Not {name}") for name in unknown[: 2 * _SINGLE_ANSWERS]]
    if _makes_trend(rows.found, among & step.mask, among & ~step.mask):
        dropped = tuple(p for p in step.values.tally(among) if not step.keeps(p[0]))
        parts.append(f"Bugs fall off only because these were left out: {listed(dropped)}.")
        brief.append("Bugs fall off only because some were left out.")
        answers.insert(1, ((), "All of them"))
        values += dropped
    if parts:
        assumed = f"{answers[0][1]} counted for now."
        found.assume(
            "excluded_resolutions",
            " ".join([ASKING, *parts, assumed]),
            *answers,
            values=tuple(dict(values).items()),
            brief=" ".join(
                [ASKING, *brief, assumed, f"Under {some(names or [step.column], 6)} the file has:"]
            ),
        )


def _offered(tally: Tally, step: Step) -> Tally:
    """The most frequent values, and always those that count."""
    everything = all(step.keeps(name) for name, _ in tally)
    return tuple(
        pair
        for rank, pair in enumerate(tally)
        if rank < _MOST_VALUES or (step.keeps(pair[0]) and not everything)
    )


def _makes_trend(days: Ints, kept: Mask, dropped: Mask) -> bool:
    """Whether the rows that count fall off, by the Laplace test, while all rows do not."""
    if not (kept.any() and dropped.any()):
        return False
    every = days[kept | dropped]
    middle, length = (every.min() + every.max()) / 2, np.ptp(every) + 1

    def laplace(own: Ints) -> float:
        return float((own.mean() - middle) / length * math.sqrt(12 * len(own)))

    return (
        laplace(days[kept]) < _FALLING < laplace(every) and _shift(days, kept, dropped) < _FALLING
    )


def _grows(days: Ints, kept: Mask, unmarked: Mask) -> bool:
    """Whether unmarked rows take the place of marked ones, over all the time or lately."""
    if not (kept.any() and unmarked.any()):
        return False
    later = days >= np.median(days[kept | unmarked])
    return (
        min(_shift(days, kept, unmarked), _shift(days, kept & later, unmarked & later)) < _STEEPER
    )


def _shift(days: Ints, kept: Mask, dropped: Mask) -> float:
    """By how many standard errors the rows that count are later than the others."""
    if not (kept.any() and dropped.any()) or not (spread := days[kept | dropped].std()):
        return 0.0
    error = spread * math.sqrt(1 / kept.sum() + 1 / dropped.sum())
    return float((days[kept].mean() - days[dropped].mean()) / error)

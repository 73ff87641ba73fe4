"""The bugs open at the end of each period, from a count table's closed or open columns."""

from dataclasses import replace

import numpy as np

from srgm_core.data import ALL_SEVERITIES
from srgm_core.data.arrays import Floats
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.detection.counts.plan import Part, Series
from srgm_core.reading.findings import NOTHING, Findings, asked, noted
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import AmbiguityError, Question
from srgm_core.reading.wording import counted, some

_OTHER_SEVERITIES = "Other"
_Counts = dict[str, Floats]
"""By severity; ALL_SEVERITIES stands for the total."""


def counts(series: Series, severities: _Counts, options: ReadOptions) -> tuple[_Counts, Findings]:
    """An open column says it outright, so it goes before a closed one."""
    new = {**severities, ALL_SEVERITIES: series.failures}
    stated, found = _stated(series, new, options)
    covers_all = ALL_SEVERITIES in stated or (bool(severities) and set(severities) <= set(stated))
    if series.backlog.closed and covers_all:
        found += _compared_with_closed(series, new, stated)
    elif series.backlog.closed:
        stated = _left_after_closing(series, new) | stated
        found += _assumed_of_closed(series)
    whole = stated.pop(ALL_SEVERITIES, None)
    if not stated:
        return {} if whole is None else {ALL_SEVERITIES: whole}, found
    if whole is not None:
        return _with_the_rest(series, stated, whole), found
    if not severities or set(severities) - set(stated):
        said = f"The open bugs are those of {some(list(stated), 12)} only."
        found += noted("some_severities", said)
    return stated, found


def _refusal(series: Series, part: Part, period: int, complaint: str) -> AmbiguityError:
    """The failures can be read without the column at fault."""
    row = min(part.rows, key=lambda row: abs(series.periods.slots[row] - period))
    is_open = any(part.column == own.column for own in series.backlog.open)
    text = f"{series.table.error(row, part.column, complaint)} Or leave the column out?"
    option = "open_columns" if is_open else "closed_columns"
    return AmbiguityError(Question(text, option, (((), "Leave it out"),)))


def _stated(series: Series, new: _Counts, options: ReadOptions) -> tuple[_Counts, Findings]:
    stated: _Counts = {}
    found, table = NOTHING, series.table
    # Bugs from before the table began show in its first row, with those closed in it.
    first_closed = sum(
        table.rough(column)[series.periods.slots == 0].sum()
        for column in {part.column for part in series.backlog.closed}
    )
    for part in series.backlog.open:
        own = series.levels(part)
        arrived = np.cumsum(new.get(part.name, new[ALL_SEVERITIES]))
        inherited = own[0] + first_closed - arrived[0] if own[0] > arrived[0] else 0
        if len(over := np.flatnonzero(own > inherited + arrived)):
            most = inherited + arrived[over[0]]
            complaint = f"is more open bugs than the {most:,.0f} found by then. Correct it"
            raise _refusal(series, part, over[0], complaint)
        if inherited:
            names = table.names_of(dict.fromkeys(each.column for each in series.backlog.open))
            question = Question(
                f"{table.names[part.column]} starts with more bugs than were found. The others "
                "were taken to be from before the first period. Is that right?",
                "open_columns",
                ((names, "They were open before"), ((), "Leave the column out")),
            )
            found += asked(options, question)
        stated[part.name] = stated.get(part.name, 0) + own
    return stated, found


def _added(series: Series, parts: tuple[Part, ...]) -> _Counts:
    added: _Counts = {}
    for part in parts:
        part.check_total(series.table)
        added[part.name] = added.get(part.name, 0) + series.amounts(part)
    return added


def _left_after_closing(series: Series, new: _Counts) -> _Counts:
    closed = _added(series, series.backlog.closed)
    reopened = _added(series, series.backlog.reopened)
    parts = {part.name: part for part in series.backlog.closed}
    if set(closed) - set(new) or set(reopened) - set(closed):
        every_row = replace(series.backlog.closed[0], rows=tuple(range(len(series.table.rows))))
        parts.setdefault(ALL_SEVERITIES, every_row)
        zeros = np.zeros(len(series.periods.ends))
        closed, reopened = (
            {ALL_SEVERITIES: own.get(ALL_SEVERITIES, sum(own.values(), zeros))}
            for own in (closed, reopened)
        )
    left = {}
    for level, own in closed.items():
        arrived = np.cumsum(new[level] + reopened.get(level, 0))
        left[level] = arrived - np.cumsum(own)
        if len(over := np.flatnonzero(left[level] < 0)):
            complaint = (
                f"makes {own[: over[0] + 1].sum():,.0f} closed, more than the "
                f"{arrived[over[0]]:,.0f} found by then. Correct it, or add a column Open if bugs "
                "were open before the first period"
            )
            raise _refusal(series, parts[level], over[0], complaint)
    return left


def _assumed_of_closed(series: Series) -> Findings:
    table, found = series.table, NOTHING
    for part in (*series.backlog.closed, *series.backlog.reopened):
        name = table.names[part.column]
        if np.isnan(part.in_order).any():
            found += noted("blank", f"A blank under {name} was read as none.")
        if part.running and not words.CUMULATIVE.within(name):
            found += noted("running_totals", f"{name} was read as running totals.")
    closed = table.names_of(part.column for part in series.backlog.closed)
    if aside := [n for n in table.names if words.SET_ASIDE.within(n) and n not in closed]:
        said = f"Bugs under {some(aside)} count as open unless they are closed too."
        found += noted("set_aside", said)
    return found


def _compared_with_closed(series: Series, new: _Counts, stated: _Counts) -> Findings:
    """Rejected and reopened bugs make the two differ; closing more than there ever were cannot."""
    found, parts = NOTHING, {part.name: part for part in series.backlog.closed}
    for level, closed in _added(series, series.backlog.closed).items():
        if level not in new or level not in stated:
            continue
        inherited = max(stated[level][0] + closed[0] - new[level][0], 0)
        expected = inherited + np.cumsum(new[level] - closed)
        if len(over := np.flatnonzero(expected < 0)) and not series.backlog.reopened:
            complaint = "makes more closed than found by then. Correct it"
            raise _refusal(series, parts[level], over[0], complaint)
        if differing := int(np.sum(expected != stated[level])):
            found += noted(
                "open_as_written",
                f"In {counted(differing, 'period')} the open bugs are not those found less those "
                f"under {series.table.names[parts[level].column]}. The open bugs were "
                "taken as written.",
            )
    return found


def _with_the_rest(series: Series, stated: _Counts, whole: Floats) -> _Counts:
    rest = whole - np.sum(list(stated.values()), axis=0)
    if len(under := np.flatnonzero(rest < 0)):
        parts = (*series.backlog.open, *series.backlog.closed)
        part = next((own for own in parts if own.name == ALL_SEVERITIES), parts[-1])
        complaint = "leaves fewer bugs open than its severities add up to. Correct one of them"
        raise _refusal(series, part, under[0], complaint)
    others = rest + stated.get(_OTHER_SEVERITIES, 0)
    return stated | {_OTHER_SEVERITIES: others} if rest.any() else stated

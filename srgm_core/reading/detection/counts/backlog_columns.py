"""Which columns of a count table hold bugs closed or still open, and of which severity."""

import re
from dataclasses import dataclass

from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells.word_lists import Words, fold
from srgm_core.reading.findings import Findings, asked, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Question
from srgm_core.reading.tables.table import Table

_NEUTRAL = (
    words.FAILURE,
    words.COUNT,
    words.TOTAL,
    words.CUMULATIVE,
    words.ENDING,
    words.PERIOD,
    words.FILLER,
    words.FAILURE_NUMBER,
    *(words.UNITS[unit] for unit in ("day", "week", "month", "sprint")),
)
_ROLES = (words.OPEN, words.REOPENED, words.CLOSED, words.FOUND)


@dataclass(frozen=True)
class BacklogColumns:
    closed: tuple[int, ...] = ()
    open: tuple[int, ...] = ()
    reopened: tuple[int, ...] = ()


def level_in(header: str) -> str:
    """What a header names beside its role: "Critical" in "Open Critical bugs"; "" in "Closed"."""
    rest = fold(header)
    for known in (*_ROLES, *_NEUTRAL):
        rest = known.pattern.sub(" ", rest)
    if words.names_level(header) and not words.names_level(rest):
        return header
    spelled = {fold(word): word for word in re.findall(r"[^\W_]+", header)}
    return " ".join(spelled.get(word, word) for word in rest.split())


def same_level(one: str, other: str) -> bool:
    return fold(one).removesuffix("s") == fold(other).removesuffix("s")


def assign(
    table: Table, free: list[int], counts: list[int], options: ReadOptions
) -> tuple[BacklogColumns, Findings]:
    """A header with a word of no known meaning, such as "Active users", is left alone."""
    headers = table.headers
    counted = [level_in(headers[column]) for column in counts]

    def named(kind: Words, *unless: Words) -> list[int]:
        return [
            column
            for column in free
            if kind.within(headers[column])
            and not any(other.within(headers[column]) for other in (*unless, words.SET_ASIDE))
            and not words.STARTING.within(words.OPEN.pattern.sub("", fold(headers[column])))
            and _names_bugs(level_in(headers[column]), counted)
        ]

    closed = named(words.CLOSED, words.OPEN, words.FOUND)
    closed.sort(key=lambda column: not words.CLOSED_FOR_GOOD.within(headers[column]))
    still_open = named(words.OPEN, words.REOPENED, words.FOUND)
    found = settled(
        options,
        closed_columns=table.names_of(_one_for_each_level(table, closed)),
        open_columns=table.names_of(_one_for_each_level(table, still_open)),
    )
    roles = BacklogColumns(
        table.indices(found.used("closed_columns")),
        table.indices(found.used("open_columns")),
        tuple(_one_for_each_level(table, named(words.REOPENED))),
    )
    used = roles.open or roles.closed
    rivals = [c for c in (still_open if roles.open else closed) if c not in used]
    rivals = [c for c in rivals if not words.CUMULATIVE.within(headers[c])]
    if len(used) == 1 and rivals and not words.CUMULATIVE.within(headers[used[0]]):
        state = "open" if roles.open else "closed"
        names = table.names_of([*used, *rivals])
        text = f"Several columns could hold the {state} bugs. {names[0]} was used."
        found += asked(options, Question.among(text, f"{state}_columns", names))
    return roles, found


def _names_bugs(level: str, counted: list[str]) -> bool:
    short = len(level.split()) <= 3 and not words.NOT_FOUND.within(level)
    known = any(same_level(level, own) for own in counted)
    return not level or known or (short and words.names_level(level))


def _one_for_each_level(table: Table, columns: list[int]) -> list[int]:
    first: dict[str, int] = {}
    for column in columns:
        first.setdefault(fold(level_in(table.headers[column])), column)
    return sorted(first.values())

"""Which columns of a table hold the failures found in each period."""

import numpy as np

from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells import dates, numbers, tracker_words
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.detection import identifiers
from srgm_core.reading.findings import NOTHING, Findings, asking
from srgm_core.reading.result import AmbiguityError, Question
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import some


def names_found(header: str) -> bool:
    """Whether the header speaks of failures found, and not of those closed or still open."""
    other = words.NOT_FOUND.within(header) or words.COVERAGE.within(header)
    identifier = "id" in fold(header).split()
    hours = words.names_clock_unit(header) or words.EFFORT.within(header)
    return words.names_count(header) and not (
        other or identifier or (hours and not words.FAILURE.within(header))
    )


def heads_levels(header: str) -> bool:
    return tracker_words.SEVERITY.equal(header) or tracker_words.PRIORITY.equal(header)


def holds_counts(table: Table, column: int) -> bool:
    header = table.headers[column]
    counting = names_found(header) or words.names_level(header) or words.TOTAL.within(header)
    cells = table.sample(column)
    return (
        counting
        and table.is_numeric(column)
        and not heads_levels(header)
        and not identifiers.identifies(table, column)
        and not all(dates.is_date(cell, serial=True) for cell in cells if numbers.is_number(cell))
    )


def choose(table: Table, free: list[int]) -> tuple[list[int], Findings]:
    """Of the `free` columns, those that add up to the failures."""
    headers = table.headers
    usable = [
        column
        for column in free
        if names_found(headers[column])
        or not (
            words.NOT_FOUND.within(headers[column])
            or words.names_period(headers[column])
            or tracker_words.KEY.equal(headers[column])
            or words.EFFORT.within(headers[column])
        )
    ]
    values = {column: table.rough(column) for column in usable}
    repeats = running_sums(values, headers)
    usable = [column for column in usable if column not in repeats] or usable
    levels = [column for column in usable if words.names_level(headers[column])]
    others = [column for column in usable if column not in levels]
    of_levels, of_all = (sum(values[column] for column in part) for part in (levels, usable))
    for total in sorted(others, key=lambda column: not words.TOTAL.within(headers[column])):
        if len(levels) > 1 and np.array_equal(values[total], of_levels):
            return levels, NOTHING
        if len(usable) > 2 and np.array_equal(2 * values[total], of_all):
            return [column for column in usable if column != total], NOTHING
    named = [c for c in others if names_found(headers[c]) or words.TOTAL.within(headers[c])]
    if len(levels) > 1 and not named:
        return _with_other_levels(table, levels, others)
    whole = [c for c in usable if np.all(values[c] == np.round(values[c]))]
    shares = [c for c in named if np.mean(values[c] != np.round(values[c])) > 0.5]
    choices = [column for column in named if column not in shares] or named or whole or usable
    if not choices:
        raise _none_found(table, free)
    choices = _best_named(choices, headers)
    if len(choices) > 1 or (len(levels) > 1 and named):
        choices += [column for column in levels if column not in choices]
        text = f"Several columns could hold the failures. {table.names[choices[0]]} was used."
        return choices[:1], asking(Question.among(text, "count_columns", table.names_of(choices)))
    return choices[:1], NOTHING


def _none_found(table: Table, free: list[int]) -> DataError:
    text = (
        "No column holds the failures found in each period. The columns are "
        f"{some(table.names, 8)}. Add one named Failures"
    )
    if not free:
        return DataError(f"{text}.")
    text += ", or say which holds them."
    return AmbiguityError(Question.among(text, "count_columns", table.names_of(free)))


def _with_other_levels(
    table: Table, levels: list[int], others: list[int]
) -> tuple[list[int], Findings]:
    """Beside High and Low, "Other" is a severity too, and a word that is not known may be one."""
    headers = table.headers
    chosen = sorted(levels + [c for c in others if words.OTHER_LEVEL.equal(headers[c])])
    unknown = [
        table.names[column]
        for column in others
        if column not in chosen
        and headers[column]
        and not words.ACTIVITY.within(headers[column])
        and not tracker_words.is_other_type(headers[column])
        and table.rough(column).any()
        and np.all(table.rough(column) % 1 == 0)
    ]
    if not unknown:
        return chosen, NOTHING
    names = tuple(table.names[column] for column in chosen)
    more = [[name] for name in unknown[:5]] + [unknown] * (len(unknown) > 1)
    question = Question(
        f"{some(names, 6)} were added up. Are there failures under {some(unknown)} too?",
        "count_columns",
        (
            (names, f"Only {some(names, 6)}"),
            *(((*names, *own), f"Also {some(own)}") for own in more),
        ),
    )
    return chosen, asking(question)


def _best_named(choices: list[int], headers: tuple[str, ...]) -> list[int]:
    def rank(column: int) -> tuple[bool, ...]:
        header = headers[column]
        specific = words.FAILURE.within(header) or words.FOUND.within(header)
        return (
            specific,
            not words.names_clock_unit(header),
            not words.CUMULATIVE.within(header),
        )

    best = max(map(rank, choices))
    tied = [column for column in choices if rank(column) == best]
    return sorted(
        tied, key=lambda c: (not words.FOUND.within(headers[c]), words.EFFORT.within(headers[c]))
    )


def running_sums(values: dict[int, np.ndarray], headers: tuple[str, ...]) -> set[int]:
    """The columns that only add up another one, or all the severities."""
    parts = list(values.values())
    levels = [own for column, own in values.items() if words.names_level(headers[column])]
    parts += [np.sum(levels, axis=0)] if len(levels) > 1 else []
    sums = [(part, (np.cumsum(part), np.cumsum(part[::-1])[::-1])) for part in parts]

    def adds_up(own: np.ndarray) -> bool:
        known = np.flatnonzero(own > 0)
        unbroken = len(known) > 0 and known[-1] - known[0] == len(known) - 1
        return (unbroken or len(known) > 3) and any(
            abs(total[known[-1]] - own[known[-1]]) < 1e-6
            and np.allclose(total[known], own[known], rtol=0, atol=1e-6)
            and not np.array_equal(part, own)
            for part, totals in sums
            for total in totals
        )

    def may_be(header: str) -> bool:
        """A severity with few failures matches another's sums by chance."""
        summing = words.CUMULATIVE.within(header) or words.TOTAL.within(header)
        return summing or not words.names_level(header)

    return {column for column, own in values.items() if may_be(headers[column]) and adds_up(own)}

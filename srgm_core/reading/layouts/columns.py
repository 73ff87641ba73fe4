"""Which column of a count table is which."""

from dataclasses import dataclass

import numpy as np

from srgm_core.reading.cells import dates, labels, numbers
from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.layouts.findings import Findings, some
from srgm_core.reading.layouts.table import Table
from srgm_core.units import CLOCK_SECONDS
from srgm_core.validation import DataError


@dataclass(frozen=True)
class Columns:
    period: int | None
    counts: tuple[int, ...]
    """Added up, where there are several."""
    category: int | None
    """What tells apart the rows of one period, such as their severity."""
    version: int | None
    effort: int | None
    coverage: int | None


def assign(table: Table, found: Findings) -> Columns:
    headers = table.headers
    used = [column for column in range(len(headers)) if table.sample(column)]
    named = [table.index(name) for name in found.options.count_columns or ()]
    version = next((c for c in used if words.VERSION.equal(headers[c])), None)
    free = [column for column in used if column not in (*named, version)]
    period = _chosen(table, found, "time_column", _period(table, free, bool(named)))
    free = [column for column in free if column != period]
    category = _category(table, free)
    free = [c for c in free if c != category and (table.is_numeric(c) or _counts(headers[c]))]
    coverage = _chosen(table, found, "coverage_column", _coverage(table, free))
    effort = _chosen(table, found, "effort_column", _effort(table, free))
    free = [column for column in free if column not in (coverage, effort)]
    counts = named or _count_columns(table, free, found)
    found.settle("count_columns", tuple(table.names[column] for column in counts))
    return Columns(period, tuple(counts), category, version, effort, coverage)


def _chosen(table: Table, found: Findings, option: str, detected: int | None) -> int | None:
    name = found.settle(option, "" if detected is None else table.names[detected])
    return table.index(name) if name else None


def _counts(header: str) -> bool:
    """Whether the header speaks of failures found, and not of those closed or still open."""
    other = words.NOT_FOUND.within(header) or words.COVERAGE.within(header)
    identifier = "id" in words.fold(header).split()
    hours = words.unit_in(header) in CLOCK_SECONDS or words.EFFORT.within(header)
    return words.names_count(header) and not (
        other or identifier or (hours and not words.FAILURE.within(header))
    )


def _period(table: Table, free: list[int], counts_named: bool) -> int | None:
    if len(free) < 2 and not counts_named:
        return None

    def rank(column: int) -> int:
        header, cells = table.headers[column], table.sample(column)
        serial = words.DATE.within(header)
        if sum(dates.is_date(labels.range_end(c), serial) for c in cells) > len(cells) / 2:
            return 6
        numeric = table.is_numeric(column)
        if numeric and words.FAILURE.within(header):
            return 0
        if not numeric:
            if sum(map(labels.is_label, cells)) > len(cells) / 2 and not _is_level(header):
                return 5
            return 3 if words.names_period(header) else int(len(set(cells)) == len(cells))
        values, unit = table.rough(column), words.unit_in(header)
        ordered = np.mean(np.diff(values) > 0) > 0.7 if len(values) > 1 else True
        if unit in CLOCK_SECONDS or words.TIME.within(header) or words.EFFORT.within(header):
            return 3 if ordered and (not words.EFFORT.within(header) or _rises(values)) else 0
        if words.names_period(header) and not words.LENGTH.within(header):
            return 2 if unit == "year" else 4
        if _counts(header) and not words.FAILURE_NUMBER.equal(header):
            return 0
        return 2 if labels.look_consecutive(cells) or (column == free[0] and ordered) else 0

    best = max(free, key=rank, default=None)
    return best if best is not None and rank(best) else None


def _rises(values: np.ndarray) -> bool:
    return len(values) > 3 and bool(np.all(np.diff(values) > 0))


def _is_level(header: str) -> bool:
    return words.SEVERITY.equal(header) or words.PRIORITY.equal(header)


def _category(table: Table, free: list[int]) -> int | None:
    kinds = (words.SEVERITY, words.PRIORITY, words.TYPE, words.COMPONENT)
    return next((c for kind in kinds for c in free if kind.equal(table.headers[c])), None)


def _coverage(table: Table, free: list[int]) -> int | None:
    named = [column for column in free if words.COVERAGE.within(table.headers[column])]
    return max(named, key=lambda c: words.CUMULATIVE.within(table.headers[c]), default=None)


def _effort(table: Table, free: list[int]) -> int | None:
    def rank(column: int) -> int:
        header = table.headers[column]
        if any(w.within(header) for w in (words.FAILURE, words.NOT_FOUND, words.COVERAGE)):
            return 0
        named = words.EFFORT.within(header) or words.fold(header) == "e"
        hours = words.unit_in(header) in CLOCK_SECONDS or words.TIME.within(header)
        return (2 * hours + 2 * named - words.CUMULATIVE.within(header)) * (hours or named)

    best = max(free, key=rank, default=None)
    return best if best is not None and rank(best) and len(free) > 1 else None


def _count_columns(table: Table, free: list[int], found: Findings) -> list[int]:
    headers = table.headers
    usable = [
        column
        for column in free
        if _counts(headers[column])
        or not (
            words.NOT_FOUND.within(headers[column])
            or words.names_period(headers[column])
            or words.KEY.equal(headers[column])
            or words.EFFORT.within(headers[column])
        )
    ]
    values = {column: table.rough(column) for column in usable}
    usable = [c for c in usable if not _is_running_total(c, values, headers)] or usable
    levels = [column for column in usable if words.names_level(headers[column])]
    others = [column for column in usable if column not in levels]
    for total in sorted(others, key=lambda column: not words.TOTAL.within(headers[column])):
        for parts in (levels, [column for column in usable if column != total]):
            if len(parts) > 1 and np.array_equal(values[total], sum(values[c] for c in parts)):
                return parts
    named = [c for c in others if _counts(headers[c]) or words.TOTAL.within(headers[c])]
    if len(levels) > 1 and not named:
        return levels
    whole = [c for c in usable if np.all(values[c] == np.round(values[c]))]
    choices = named or whole or usable
    if not choices:
        raise DataError(
            f"No column holds the failures found in each period. The columns are "
            f"{some(list(table.names), 8)}. Add one named Failures, or choose the count column."
        )
    choices = _best_named(choices, headers)
    if len(choices) > 1 or (len(levels) > 1 and named):
        choices += [column for column in levels if column not in choices]
        found.assume(
            "count_columns",
            f"Several columns could hold the failures. {table.names[choices[0]]} was used.",
            *((table.names[column], table.names[column]) for column in choices[:6]),
        )
    return choices[:1]


def _best_named(choices: list[int], headers: tuple[str, ...]) -> list[int]:
    def rank(column: int) -> tuple[bool, bool]:
        header = headers[column]
        specific = words.FAILURE.within(header) or words.FOUND.within(header)
        return specific, not words.CUMULATIVE.within(header)

    best = max(map(rank, choices))
    tied = [column for column in choices if rank(column) == best]
    return sorted(tied, key=lambda column: not words.FOUND.within(headers[column]))


def _is_running_total(column: int, values: dict[int, np.ndarray], headers: tuple[str, ...]) -> bool:
    """Whether the column only adds up another one, or all the severities."""
    parts = [own for other, own in values.items() if other != column]
    levels = [own for other, own in values.items() if words.names_level(headers[other])]
    known = values[column] > 0
    return bool(known.any()) and any(
        np.array_equal(total[known], values[column][known])
        and not np.array_equal(part, values[column])
        for part in (*parts, *([np.sum(levels, axis=0)] if len(levels) > 1 else []))
        for total in (np.cumsum(part), np.cumsum(part[::-1])[::-1])
    )


def holds_counts(table: Table, column: int) -> bool:
    header = table.headers[column]
    counting = _counts(header) or words.names_level(header) or words.TOTAL.within(header)
    cells = table.sample(column)
    return (
        counting
        and table.is_numeric(column)
        and not _is_level(header)
        and not all(dates.is_date(cell, serial=True) for cell in cells if numbers.is_number(cell))
    )

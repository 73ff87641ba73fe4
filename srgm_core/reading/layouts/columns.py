"""Which column of a count table is which."""

from dataclasses import dataclass

import numpy as np

from srgm_core.data.units import CLOCK_SECONDS
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import dates, labels, numbers, tracker_words
from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.cells.grid import text
from srgm_core.reading.layouts import backlog_columns, identifiers, measures, running_totals, spans
from srgm_core.reading.layouts.backlog_columns import BacklogColumns
from srgm_core.reading.layouts.findings import Findings, some
from srgm_core.reading.layouts.table import Table

_LONGEST_PERIOD_NAME = 30
_WIDEST_STEP = 100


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
    backlog: BacklogColumns
    activities: tuple[int, ...]


def assign(table: Table, found: Findings) -> Columns:
    headers = table.headers
    used = [column for column in range(len(headers)) if table.sample(column)]
    named = [table.index(name) for name in found.options.count_columns or ()]
    version = next((c for c in used if words.VERSION.equal(headers[c])), None)
    free = [column for column in used if column not in (*named, version)]
    period = _chosen(table, found, "time_column", _period(table, free, bool(named)))
    free = [column for column in free if column != period]
    category = _category(table, free)
    free = [c for c in free if c != category and _holds_amounts(table, c)]
    coverage = _chosen(table, found, "coverage_column", _coverage(table, free))
    effort = _chosen(table, found, "effort_column", _effort(table, free, bool(named)))
    free = [column for column in free if column not in (coverage, effort)]
    counts = named or _count_columns(table, free, found)
    found.settle("count_columns", tuple(table.names[column] for column in counts))
    if period is None and len(counts) == 1:
        _ask_unless_named(table, counts[0], used, found)
    free = [column for column in free if column not in counts]
    backlog = backlog_columns.assign(table, free, counts, found)
    free = [column for column in free if column not in backlog.open + backlog.closed]
    detected = measures.activity_columns(table, free, effort, counts)
    names = found.settle("covariate_columns", tuple(table.names[column] for column in detected))
    activities = tuple(table.index(name) for name in names if name)
    return Columns(period, tuple(counts), category, version, effort, coverage, backlog, activities)


def _holds_amounts(table: Table, column: int) -> bool:
    header = table.headers[column]
    spent = words.EFFORT.within(header) or words.unit_in(header) in CLOCK_SECONDS
    cells = table.sample(column)
    timed = spent and (table.holds_durations(column) or spans.fill(table, column))
    numeric = table.is_numeric(column) or timed
    # A count that is mostly missing must be refused, not passed over.
    damaged = any(map(numbers.is_error, cells)) or (
        words.names_level(header) and any(map(numbers.is_number, cells))
    )
    named = _counts(header) and not (cells and all(map(dates.is_date, cells)))
    return (numeric or damaged or named) and not identifiers.identifies(table, column)


def _ask_unless_named(table: Table, column: int, used: list[int], found: Findings) -> None:
    """Rows without periods, and with text beside their numbers, may be a list of anything."""
    name = table.names[column]
    if any(not table.is_numeric(c) for c in used) and not holds_counts(table, column):
        found.assume(
            "count_columns",
            f"No column names periods or failures. Each row was read as one period, with its "
            f"number of failures under {name}. Is that right?",
            (name, f"{name} counts failures"),
        )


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

    def rank(column: int) -> float:
        header, cells = table.headers[column], table.sample(column)
        serial = words.DATE.within(header)
        if sum(dates.is_date(labels.range_end(c), serial) for c in cells) > len(cells) / 2:
            return 6
        if spans.fill(table, column):
            return 5.5
        numeric = table.is_numeric(column)
        if numeric and words.FAILURE.within(header):
            return 0
        if not numeric:
            if sum(map(labels.is_label, cells)) > len(cells) / 2 and not _is_level(header):
                return 5
            if table.holds_durations(column):
                return 3 * (words.names_period(header) and _rises(table.rough(column)))
            short = all(len(text(cell)) <= _LONGEST_PERIOD_NAME for cell in cells)
            leads = column == free[0] and short and len(set(cells)) == len(cells)
            return 3 if words.names_period(header) else int(leads and not _of_issues(header))
        values, unit = table.rough(column), words.unit_in(header)
        ordered = _rising(values) > 0.7
        if unit in CLOCK_SECONDS or words.TIME.within(header) or words.EFFORT.within(header):
            return 3 if ordered and (not words.EFFORT.within(header) or _rises(values)) else 0
        if words.names_period(header) and not words.LENGTH.within(header):
            scattered = np.ptp(values) > _WIDEST_STEP * len(values) and 0.3 < _rising(values) <= 0.7
            return 0 if scattered else 2 if unit == "year" else 4
        if _counts(header) and not words.FAILURE_NUMBER.equal(header):
            return 0
        return 2 if labels.look_consecutive(cells) or (column == free[0] and ordered) else 0

    best = max(free, key=rank, default=None)
    return best if best is not None and rank(best) else None


def _of_issues(header: str) -> bool:
    return tracker_words.TITLE.equal(header) or words.IDENTIFIER.within(header)


def _rising(values: np.ndarray) -> float:
    return float(np.mean(np.diff(values) > 0)) if len(values) > 1 else 1.0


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


def _effort(table: Table, free: list[int], counts_named: bool) -> int | None:
    def rank(column: int) -> int:
        header = table.headers[column]
        if any(w.within(header) for w in (words.FAILURE, words.NOT_FOUND, words.COVERAGE)):
            return 0
        named = words.EFFORT.within(header) or words.fold(header) == "e"
        hours = words.unit_in(header) in CLOCK_SECONDS or words.TIME.within(header)
        return (2 * hours + 2 * named - words.CUMULATIVE.within(header)) * (hours or named)

    best = max(free, key=rank, default=None)
    return best if best is not None and rank(best) and (counts_named or len(free) > 1) else None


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
    repeats = running_totals.among(values, headers)
    usable = [column for column in usable if column not in repeats] or usable
    levels = [column for column in usable if words.names_level(headers[column])]
    others = [column for column in usable if column not in levels]
    of_levels, of_all = (sum(values[column] for column in part) for part in (levels, usable))
    for total in sorted(others, key=lambda column: not words.TOTAL.within(headers[column])):
        if len(levels) > 1 and np.array_equal(values[total], of_levels):
            return levels
        if len(usable) > 2 and np.array_equal(2 * values[total], of_all):
            return [column for column in usable if column != total]
    named = [c for c in others if _counts(headers[c]) or words.TOTAL.within(headers[c])]
    if len(levels) > 1 and not named:
        return _with_other_levels(table, levels, others, found)
    whole = [c for c in usable if np.all(values[c] == np.round(values[c]))]
    shares = [c for c in named if np.mean(values[c] != np.round(values[c])) > 0.5]
    choices = [column for column in named if column not in shares] or named or whole or usable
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


def _with_other_levels(
    table: Table, levels: list[int], others: list[int], found: Findings
) -> list[int]:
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
    if unknown:
        names = tuple(table.names[column] for column in chosen)
        more = [[name] for name in unknown[:5]] + [unknown] * (len(unknown) > 1)
        found.assume(
            "count_columns",
            f"{some(list(names), 6)} were added up. Are there failures under {some(unknown)} too?",
            (names, f"Only {some(list(names), 6)}"),
            *(((*names, *own), f"Also {some(own)}") for own in more),
        )
    return chosen


def _best_named(choices: list[int], headers: tuple[str, ...]) -> list[int]:
    def rank(column: int) -> tuple[bool, ...]:
        header = headers[column]
        specific = words.FAILURE.within(header) or words.FOUND.within(header)
        return (
            specific,
            words.unit_in(header) not in CLOCK_SECONDS,
            not words.CUMULATIVE.within(header),
        )

    best = max(map(rank, choices))
    tied = [column for column in choices if rank(column) == best]
    return sorted(
        tied, key=lambda c: (not words.FOUND.within(headers[c]), words.EFFORT.within(headers[c]))
    )


def holds_counts(table: Table, column: int) -> bool:
    header = table.headers[column]
    counting = _counts(header) or words.names_level(header) or words.TOTAL.within(header)
    cells = table.sample(column)
    return (
        counting
        and table.is_numeric(column)
        and not _is_level(header)
        and not identifiers.identifies(table, column)
        and not all(dates.is_date(cell, serial=True) for cell in cells if numbers.is_number(cell))
    )

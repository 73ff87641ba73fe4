"""Which column of a count table is which."""

from collections.abc import Mapping
from dataclasses import dataclass

from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells import dates, numbers
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.detection import count_columns, identifiers
from srgm_core.reading.detection.count_columns import names_found
from srgm_core.reading.detection.counts import backlog_columns, long_tables, measures, tallied_tests
from srgm_core.reading.detection.counts.backlog_columns import BacklogColumns
from srgm_core.reading.detection.periods import period_column, time_ranges
from srgm_core.reading.findings import NOTHING, Findings, asked, chosen, given_roles, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Question
from srgm_core.reading.tables.table import HOLDS_TESTS, HoldsTestsError, Table
from srgm_core.reading.wording import some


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
    tests: Mapping[str, int]


def assign(table: Table, options: ReadOptions) -> tuple[Columns, Findings]:
    def pick(option: str, detected: int | None) -> int | None:
        name = chosen(options, option, "" if detected is None else table.names[detected])
        return table.index(name) if name else None

    used, named = table.filled_columns(), [table.index(n) for n in options.count_columns or ()]
    version = long_tables.version_column(table, options)
    free = [column for column in used if column not in (*named, version)]
    likeliest = period_column.likeliest(table, free) if free[1:] or named else None
    period = pick("time_column", likeliest)
    free = [column for column in free if column != period]
    category = _category(table, free)
    if category is None:
        category = long_tables.series_column(table, period, free, version, options)
    free = [c for c in free if c != category and _holds_amounts(table, c)]
    tests, of_tests = tallied_tests.columns(table, [*named, *free], options)
    free = _without_tests(table, free, tests, bool(named))
    coverage = pick("coverage_column", _coverage(table, free))
    effort = pick("effort_column", _effort(table, free, bool(named)))
    free = [column for column in free if column not in (coverage, effort)]
    counts, found = (named, NOTHING) if named else _count_columns(table, free, options)
    if period is None and len(counts) == 1:
        found += _asked_unless_named(table, counts[0], options)
    free = [column for column in free if column not in counts]
    backlog, of_backlog = backlog_columns.assign(table, free, counts, options)
    free = [c for c in free if c not in (*backlog.open, *backlog.closed, *tests.values())]
    single = {"time_column": period, "coverage_column": coverage, "effort_column": effort}
    names = {option: "" if own is None else table.names[own] for option, own in single.items()}
    kinds = table.names_of(measures.activity_columns(table, free, effort, counts))
    found += of_backlog + of_tests
    found += settled(options, **names, count_columns=table.names_of(counts))
    found += settled(options, covariate_columns=kinds)
    found += settled(options, version_columns=None if version is None else [table.names[version]])
    unnamed = (category, "Severity"), (version, "Release")
    found += given_roles({column: role for column, role in unnamed if column is not None})
    activities = table.indices(found.used("covariate_columns"))
    roles = Columns(
        period, tuple(counts), category, version, effort, coverage, backlog, activities, tests
    )
    return roles, found


def _without_tests(
    table: Table, free: list[int], tests: Mapping[str, int], counts_named: bool
) -> list[int]:
    """Without a plan the tests run are still the effort. Failed tests may be the only failures."""
    others = [column for column in free if column not in tests.values()]
    headers = [table.headers[column] for column in others]
    counted = counts_named or any(names_found(name) or words.names_level(name) for name in headers)
    if "not_run" in tests and not counted:
        raise HoldsTestsError(f"{HOLDS_TESTS} Or name the failures with the option count_columns.")
    shared = ("run",) * ("planned" not in tests) + ("failed",) * (not counted)
    return [c for c in free if c in others or any(tests.get(role) == c for role in shared)]


def _count_columns(
    table: Table, free: list[int], options: ReadOptions
) -> tuple[list[int], Findings]:
    still_open = table.indices(options.open_columns or ())
    if still_open and set(free) <= set(still_open):
        raise DataError(
            f"The table has only open bugs ({some(table.names_of(still_open))}). They do not tell "
            "how many failures were found. Add a column of new bugs, or export the bugs themselves."
        )
    return count_columns.choose(table, [column for column in free if column not in still_open])


def _holds_amounts(table: Table, column: int) -> bool:
    header = table.headers[column]
    spent = words.EFFORT.within(header) or words.names_clock_unit(header)
    cells = table.sample(column)
    timed = spent and (table.holds_durations(column) or time_ranges.holds_ranges(table, column))
    numeric = table.is_numeric(column) or timed
    # A count that is mostly missing must be refused, not passed over.
    damaged = any(map(numbers.is_error, cells)) or (
        words.names_level(header) and any(map(numbers.is_number, cells))
    )
    named = names_found(header) and not (cells and all(map(dates.is_date, cells)))
    return (numeric or damaged or named) and not identifiers.identifies(table, column)


def _asked_unless_named(table: Table, column: int, options: ReadOptions) -> Findings:
    """Rows without periods, and with text beside their numbers, may be a list of anything."""
    only_numbers = all(map(table.is_numeric, table.filled_columns()))
    if only_numbers or count_columns.holds_counts(table, column):
        return NOTHING
    name = table.names[column]
    text = (
        "No column names periods or failures. Each row was read as one period, with its "
        f"number of failures under {name}. Is that right?"
    )
    return asked(options, Question(text, "count_columns", ((name, f"{name} counts failures"),)))


def _category(table: Table, free: list[int]) -> int | None:
    kinds = long_tables.CATEGORIES
    return next((c for kind in kinds for c in free if kind.equal(table.headers[c])), None)


def _coverage(table: Table, free: list[int]) -> int | None:
    named = [column for column in free if words.COVERAGE.within(table.headers[column])]
    return max(named, key=lambda c: words.CUMULATIVE.within(table.headers[c]), default=None)


def _effort(table: Table, free: list[int], counts_named: bool) -> int | None:
    def rank(column: int) -> int:
        header = table.headers[column]
        if any(w.within(header) for w in (words.FAILURE, words.NOT_FOUND, words.COVERAGE)):
            return 0
        named = words.EFFORT.within(header) or fold(header) == "e"
        hours = words.names_clock(header)
        return (2 * hours + 2 * named - words.CUMULATIVE.within(header)) * (hours or named)

    best = max(free, key=rank, default=None)
    return best if best is not None and rank(best) and (counts_named or len(free) > 1) else None

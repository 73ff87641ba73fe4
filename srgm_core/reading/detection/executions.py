"""Recognise test results: a row for each execution, or the tallies of each day."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from srgm_core.reading import limits
from srgm_core.reading.cells import count_words, dates, tracker_words
from srgm_core.reading.cells import result_words as words
from srgm_core.reading.cells.grid import HEADER_ROWS, WIDEST, Grid, filled, text
from srgm_core.reading.detection import count_columns
from srgm_core.reading.detection.counts import tallied_tests
from srgm_core.reading.detection.counts.plan import Series
from srgm_core.reading.detection.periods import period_column, timeline
from srgm_core.reading.findings import Findings
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables import locating
from srgm_core.reading.tables.table import NoTableError, Table

_SAMPLE = 500


@dataclass(frozen=True)
class ExecutionsPlan:
    table: Table
    result: int
    tests: tuple[Hashable, ...]
    """For each row, what names its test."""
    days: tuple[date | None, ...]
    order: tuple[tuple[float, ...], ...]
    """For each row, what tells the later of two executions on one day."""


def find(grid: Grid, options: ReadOptions, whole: bool = True) -> tuple[Table, int] | None:
    """The table that has a column of results such as Passed and Failed, and that column."""
    for top, row in enumerate(grid.rows[:HEADER_ROWS]):
        names = filled(row[:WIDEST])
        named = (options.status_column or "").casefold() in map(str.casefold, names)
        if not (named or (len(names) > 1 and any(map(words.RESULT.equal, names)))):
            continue
        table = Table.below(grid, top, None if whole else _SAMPLE)
        if named and options.status_column:
            return table, table.index(options.status_column)
        shares = {c: _share_of_results(table, c) for c in table.headed(words.RESULT)}
        # The result of a step, or the state of the test as an issue, may stand beside it.
        best = max(
            shares, key=lambda c: (shares[c] > 0.5, words.TESTS.within(table.headers[c]), shares[c])
        )
        if shares[best] > 0:
            return table, best
    return None


def are_listed(grid: Grid) -> bool:
    """Whether this is surely a list of tests, and no bug log with the result of each retest."""
    found = find(grid, ReadOptions(), whole=False)
    if found is None:
        return False
    table, result = found
    headers = [header for column, header in enumerate(table.headers) if column != result]
    states = (c for c in table.headed(tracker_words.STATUS) if c != result)
    names = {text(cell) for column in states for cell in table.sample(column)}
    # A test result of Azure DevOps has a state too.
    names -= {"Completed"} if table.headed(words.TEST_RUN) else set()
    tracked = any(map(tracker_words.means_closed, names))
    first = next(filter(None, headers), "")
    of_bugs = count_words.FAILURE.within(first) and not words.CASE.equal(first)
    of_bugs = of_bugs or any(
        tracker_words.is_bug_type(text(cell))
        for column in table.headed(tracker_words.TYPE)
        for cell in table.sample(column)
    )
    counting = any(count_columns.holds_counts(table, c) for c in range(len(table.headers)))
    counting = counting and not table.headed(words.CASE) + table.headed(words.NAME)
    results = {words.outcome(text(cell)) for cell in table.sample(result, _SAMPLE)}
    dated = any(map(words.DAY.equal, headers))
    tested = any(map(words.TESTS.within, table.headers)) or (dated and "passed" in results)
    sure = results & {"passed", "failed"} and _share_of_results(table, result) > 0.6
    return bool(tested and sure) and not (tracked or of_bugs or counting)


def are_cases(table: Table) -> bool:
    """Whether this is TestRail's list of cases, which has keys such as C12 and no states."""
    keys = [text(cell) for column in table.headed(words.KEY)[:1] for cell in table.sample(column)]
    numbered = bool(keys) and all(re.fullmatch(r"C\d+", key) for key in keys)
    stated = table.headed(tracker_words.STATUS)
    return numbered and bool(table.headed(words.CASE_LIST)) and not stated


def plan(table: Table, result: int, options: ReadOptions) -> ExecutionsPlan:
    limits.check_issues(len(table.rows))
    identity = _identity(table, result)
    named = zip(*(table.texts(column) for column in (result, *identity)), strict=True)
    # Further steps of a test, and footers, have neither its name nor a result.
    table = table.keep(
        row for row, cells in enumerate(named) if any(cells) and len(filled(table.rows[row])) > 1
    )
    dated = [
        c for c in table.headed(words.DAY) if any(dates.is_date(x, True) for x in table.sample(c))
    ]
    dated.sort(key=lambda column: count_words.STARTING.within(table.headers[column]))
    if options.time_column is not None:
        dated = list(table.indices([options.time_column]))
    stamps = [""] * len(table.rows)
    for column in dated:
        own = table.texts(column)
        stamps = [a or b * any(map(str.isdigit, b)) for a, b in zip(stamps, own, strict=True)]
    distinct = list(dict.fromkeys(filter(None, stamps)))

    def place(at: int) -> str:
        return table.place(stamps.index(distinct[at]))

    parsed, _ = dates.parse_column(distinct, place, options.date_order)
    day_of = dict(zip(distinct, parsed, strict=True))
    serials = [table.rough(column) for column in table.headed(words.EXECUTION)[:1]]
    order = list(zip(map(dates.time_of_day, stamps), *serials, strict=True))
    days = list(map(day_of.get, stamps))
    tests = list(_tests(table, identity, days))
    # Such a row is another result of the test above, or its next step. A step that passed must not
    # hide one that failed, so it is never taken for the later.
    for row in _nameless(table, identity):
        if (day := days[row]) and (above := days[row - 1]):
            tests[row] = tests[row - 1]
            days[row], order[row] = min((day, order[row]), (above, order[row - 1]))
    return ExecutionsPlan(table, result, tuple(tests), tuple(days), tuple(order))


def _tests(
    table: Table, identity: tuple[int, ...], days: Sequence[date | None]
) -> Iterator[Hashable]:
    """Allure leaves out retries, and lists a test under one name for each set of parameters."""
    naming = [table.texts(column) for column in identity]
    each_its_own = bool(table.headed(words.WITHOUT_RETRIES))
    namesakes: Counter[Hashable] = Counter()
    for row, day in enumerate(days):
        name = tuple(cells[row] for cells in naming)
        namesakes[name, day] += each_its_own
        yield (name, namesakes[name, day]) if any(name[:1]) else row


def _nameless(table: Table, identity: tuple[int, ...]) -> list[int]:
    """Rows below the first with neither a key nor a title, in a list whose tests have them."""
    naming = {*identity, *table.headed(words.NAME)} - {*table.headed(words.SETTING)}
    names = zip(*map(table.texts, naming if identity else ()), strict=True)
    return [row for row, cells in enumerate(names) if row and not any(cells)]


def tallies(grid: Grid, options: ReadOptions) -> tuple[Series, Findings] | None:
    """A table with the tests planned, run and passed in columns, with or without failures."""
    try:
        table, found = locating.locate(grid, options)
    except NoTableError:
        return None
    numeric = [column for column in table.filled_columns() if table.is_numeric(column)]
    roles, _ = tallied_tests.columns(table, numeric, options)
    if not roles:
        return None
    free = [column for column in table.filled_columns() if column not in roles.values()]
    period = (
        table.index(options.time_column)
        if options.time_column
        else period_column.likeliest(table, free)
    )
    cells = [] if period is None else table.sample(period)
    if period is not None and (
        count_words.names_period(table.headers[period]) or dates.is_date(cells[0])
    ):
        as_totals = replace(options, gaps="longer_periods", dates_mark=options.dates_mark or "end")
        periods, _ = timeline.read(table, period, as_totals, running=True)
    else:
        # A row for each suite or component, which add up to today's figures.
        periods = timeline.Timeline(np.zeros(len(table.rows), np.int64), np.ones(1), "")
    parts, of_parts = tallied_tests.plan(table, roles, periods, options, table.keep(()))
    return Series(table, periods, periods.unit, (), tests=parts), found + of_parts


def _share_of_results(table: Table, column: int) -> float:
    """A bug can be To Do or Blocked too, but is then Closed or Done sooner or later."""
    cells = Counter(map(text, table.sample(column, _SAMPLE)))
    outcomes = {cell: words.outcome(cell) for cell in cells}
    unknown = [cell for cell in cells if outcomes[cell] == "unknown"]
    if "passed" not in outcomes.values() and (
        not cells or any(map(tracker_words.means_closed, unknown))
    ):
        return 0.0
    return 1 - sum(cells[cell] for cell in unknown) / cells.total()


def _identity(table: Table, result: int) -> tuple[int, ...]:
    """The same test on another browser is another test. In another cycle it is run again."""
    settings = table.headed(words.SETTING)
    if cases := [c for c in table.headed(words.CASE) if table.sample(c, 1)]:
        return cases[0], *settings
    if keys := [c for c in table.headed(words.KEY) if table.sample(c, 1)]:
        return keys[0], *settings
    names = [c for c in table.headed(words.NAME) if c != result]
    return (*names[:1], *table.headed(words.PLACE)) if names else ()

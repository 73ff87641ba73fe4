"""What a count table records beside its failures: effort, test activities and coverage."""

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.units import CLOCK_SECONDS
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.layouts import running_totals, spans
from srgm_core.reading.layouts.findings import Findings
from srgm_core.reading.layouts.table import Table
from srgm_core.reading.layouts.timeline import Timeline

_MOST_ACTIVITIES = 20


def _once_a_period(
    table: Table, column: int, periods: Timeline, found: Findings
) -> tuple[Floats, list[int]]:
    """A column that describes the whole period, and a row for each period that has a value."""
    if spans.fill(table, column):
        start, ends, _ = spans.read(table, column)
        known = np.unique(ends)
        values = np.diff(known, prepend=start)[np.searchsorted(known, ends)]
    else:
        values = table.amounts(column, found)
    rows = {periods.slots[row]: row for row in np.flatnonzero(~np.isnan(values))}
    if missing := sorted(set(periods.slots) - set(rows)):
        place = table.place(int(np.argmax(periods.slots == missing[0])))
        raise DataError(f"{place} has nothing under {table.names[column]}. Enter the value.")
    return values, [int(rows[slot]) for slot in sorted(rows)]


def _climbs(values: Floats) -> bool:
    """As a running total does, which ends at about its first value times its length."""
    return bool(values[-1] > len(values) / 2 * values[0])


def effort(table: Table, column: int | None, periods: Timeline, found: Findings) -> Floats | None:
    if column is None:
        return None
    try:
        values, rows = _once_a_period(table, column, periods, found)
        running = words.CUMULATIVE.within(table.headers[column])
        steps = np.diff(values[rows])
        long = running_totals.long_and_never_falling(values[rows])
        if not running and (long or (len(rows) > 5 and np.all(steps > 0))):
            running = _climbs(values[rows])
            answers = [("per_period", "Effort in each period"), ("cumulative", "Running totals")]
            found.assume(
                "effort_layout",
                f"{table.names[column]} only ever rises, and was read as "
                + ("running totals." if running else "the effort of each period."),
                *(answers[::-1] if running else answers),
            )
        layout = found.settle("effort_layout", "cumulative" if running else "per_period")
        return running_totals.per_period(
            table, column, values, rows, periods, layout == "cumulative"
        )
    except DataError as error:
        if found.options.effort_column:
            raise
        found.notes.append(f"The effort was left out. {error}")
        return None


def effort_unit(table: Table, column: int | None) -> str:
    if column is None:
        return "effort"
    header = table.headers[column]
    if "case" in words.fold(header) or words.fold(header) in ("tc", "ctc", "tests"):
        return "test case"
    if table.holds_durations(column):
        return table.duration_unit(column)
    unit = words.unit_in(header)
    return unit if unit and unit in CLOCK_SECONDS else "effort"


def activity_columns(
    table: Table, free: list[int], effort: int | None, counts: list[int]
) -> list[int]:
    """Where a table names one kind of test activity, its other amounts are further kinds."""
    headers = table.headers
    other_kinds = (words.NOT_FOUND, words.COVERAGE, words.LENGTH, words.TOTAL)

    def spent(column: int) -> bool:
        header = headers[column]
        named = any(kind.within(header) for kind in (words.EFFORT, words.ACTIVITY, words.TIME))
        return named or words.unit_in(header) in CLOCK_SECONDS

    def may_be(column: int) -> bool:
        header = headers[column]
        if not header or headers.count(header) > 1 or words.FAILURE_NUMBER.equal(header):
            return False
        if any(kind.within(header) for kind in other_kinds):
            return False
        if words.names_count(header) or words.names_level(header) or words.names_period(header):
            lasting = words.unit_in(header) in CLOCK_SECONDS or words.TIME.within(header)
            work = words.ACTIVITY.within(header) or words.EFFORT.within(header)
            return lasting or (work and not words.FAILURE.within(header))
        return not words.CUMULATIVE.within(header) or spent(column)

    kinds = sorted([*filter(may_be, free), *([] if effort is None else [effort])])
    values = {column: table.rough(column) for column in kinds}
    repeats = running_totals.among(values, headers)
    kinds = [column for column in kinds if column not in repeats and values[column].any()]
    c_sfrat = [words.fold(headers[column]) for column in counts] == ["fc"]
    named = c_sfrat or effort is not None or any(map(spent, kinds))
    return kinds if named and 1 < len(kinds) <= _MOST_ACTIVITIES else []


def activities(
    table: Table,
    columns: tuple[int, ...],
    known: dict[int | None, Floats | None],
    periods: Timeline,
    found: Findings,
) -> dict[str, Floats]:
    """`known` holds the column that has been read as the effort."""
    amounts = {}
    for column in columns:
        try:
            own = known[column] if column in known else _activity(table, column, periods, found)
        except DataError as error:
            if found.options.covariate_columns:
                raise
            found.notes.append(f"The activity {table.names[column]} was left out. {error}")
            continue
        if own is not None:
            amounts[table.names[column]] = own
    return amounts if len(amounts) > 1 or found.options.covariate_columns else {}


def _activity(table: Table, column: int, periods: Timeline, found: Findings) -> Floats:
    values, rows = _once_a_period(table, column, periods, found)
    running = words.CUMULATIVE.within(table.headers[column])
    like_effort = found.detected.get("effort_layout") == "cumulative"
    if not running and like_effort and np.all(np.diff(values[rows]) >= 0):
        running = True
        found.notes.append(f"{table.names[column]} was read as running totals, like the effort.")
    return running_totals.per_period(table, column, values, rows, periods, running)


def coverage(table: Table, column: int | None, periods: Timeline, found: Findings) -> Floats | None:
    if column is None:
        return None
    try:
        values, rows = _once_a_period(table, column, periods, found)
        if values[rows].max() > 100:
            raise table.error(int(np.nanargmax(values)), column, "is over 100%. Give a share")
    except DataError as error:
        if found.options.coverage_column:
            raise
        found.notes.append(f"The coverage was left out. {error}")
        return None
    percent = values[rows].max() > 1 or "%" in table.texts(column)[rows[0]]
    latest = np.searchsorted(periods.slots[rows], np.arange(len(periods.ends)), side="right") - 1
    return values[rows][latest] / (100 if percent else 1)

"""What a count table records beside its failures: effort, test activities and coverage."""

from dataclasses import replace

import numpy as np

from srgm_core.data.units import CLOCK_SECONDS
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.detection import amounts, count_columns
from srgm_core.reading.detection.counts import running_totals
from srgm_core.reading.detection.counts.plan import Part
from srgm_core.reading.detection.periods import time_ranges
from srgm_core.reading.detection.periods.timeline import Timeline
from srgm_core.reading.findings import NOTHING, Findings, guessed, noted, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table

_MOST_ACTIVITIES = 20
_LAYOUTS = {"per_period": "Effort in each period", "cumulative": "Running totals"}


def _once_a_period(table: Table, column: int, periods: Timeline, options: ReadOptions) -> Part:
    """A column that describes the whole period, with one row for each."""
    if time_ranges.holds_ranges(table, column):
        start, ends, _ = time_ranges.read(table, column)
        known = np.unique(ends)
        values = np.diff(known, prepend=start)[np.searchsorted(known, ends)]
    else:
        values = amounts.of(table, column, options)
    written = np.flatnonzero(~np.isnan(values)).tolist()
    if missing := sorted(set(periods.slots) - set(periods.slots[written])):
        place = table.place(int(np.argmax(periods.slots == missing[0])))
        raise DataError(f"{place} has nothing under {table.names[column]}. Enter the value.")
    rows = {(periods.slots[row], row in periods.continuing): row for row in written}
    running = words.CUMULATIVE.within(table.headers[column])
    return Part(
        table.names[column], column, values, tuple(periods.in_order([*rows.values()])), running
    )


def effort(
    table: Table, column: int | None, periods: Timeline, options: ReadOptions
) -> tuple[Part | None, Findings]:
    if column is None:
        return None, NOTHING
    try:
        part = _once_a_period(table, column, periods, options)
    except DataError as error:
        if options.effort_column:
            raise
        return None, noted("effort_left_out", f"The effort was left out. {error}")
    values, running = part.values[list(part.rows)], part.running
    found = amounts.asked_about(table, [column], options)
    always_rises = len(values) > 5 and np.all(np.diff(values) > 0)
    if not running and (always_rises or running_totals.long_and_never_falling(values)):
        # A running total ends at about its first value times its length.
        running = bool(values[-1] > len(values) / 2 * values[0])
        guess = "cumulative" if running else "per_period"
        meaning = "running totals" if running else "the effort of each period"
        text = f"{part.name} only ever rises, and was read as {meaning}."
        found += guessed(options, "effort_layout", text, _LAYOUTS, guess)
    found += settled(options, effort_layout="cumulative" if running else "per_period")
    running = found.used("effort_layout") == "cumulative"
    return replace(part, running=running, required=bool(options.effort_column)), found


def effort_unit(table: Table, column: int | None) -> str:
    if column is None:
        return "effort"
    header = table.headers[column]
    if "case" in fold(header) or fold(header) in ("tc", "ctc", "tests"):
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
        work = words.EFFORT.within(header) or words.ACTIVITY.within(header)
        return work or words.names_clock(header)

    def may_be(column: int) -> bool:
        header = headers[column]
        if not header or headers.count(header) > 1 or words.FAILURE_NUMBER.equal(header):
            return False
        if any(kind.within(header) for kind in other_kinds):
            return False
        if words.names_count(header) or words.names_level(header) or words.names_period(header):
            lasting = words.names_clock(header)
            work = words.ACTIVITY.within(header) or words.EFFORT.within(header)
            return lasting or (work and not words.FAILURE.within(header))
        return not words.CUMULATIVE.within(header) or spent(column)

    kinds = sorted([*filter(may_be, free), *([] if effort is None else [effort])])
    values = {column: table.rough(column) for column in kinds}
    repeats = count_columns.running_sums(values, headers)
    kinds = [column for column in kinds if column not in repeats and values[column].any()]
    c_sfrat = [fold(headers[column]) for column in counts] == ["fc"]
    named = c_sfrat or effort is not None or any(map(spent, kinds))
    return kinds if named and 1 < len(kinds) <= _MOST_ACTIVITIES else []


def activities(
    table: Table,
    columns: tuple[int, ...],
    spent: Part | None,
    periods: Timeline,
    options: ReadOptions,
) -> tuple[tuple[Part, ...], Findings]:
    """`spent` is the effort, which may be one of them."""
    parts, found, required = [], NOTHING, bool(options.covariate_columns)
    for column in columns:
        if spent and column == spent.column:
            parts.append(spent)
            continue
        try:
            part = replace(_once_a_period(table, column, periods, options), required=required)
        except DataError as error:
            if required:
                raise
            said = f"The activity {table.names[column]} was left out. {error}"
            found += noted("activity_left_out", said)
            continue
        never_falls = np.all(np.diff(part.values[list(part.rows)]) >= 0)
        if not part.running and spent and spent.running and never_falls:
            part = replace(part, running=True)
            found += noted(
                "running_totals", f"{part.name} was read as running totals, like the effort."
            )
        parts.append(part)
    others = [part.column for part in parts if part is not spent]
    found += amounts.asked_about(table, others, options)
    return tuple(parts) if len(parts) > 1 or required else (), found


def coverage(
    table: Table, column: int | None, periods: Timeline, options: ReadOptions
) -> tuple[Part | None, Findings]:
    if column is None:
        return None, NOTHING
    try:
        part = _once_a_period(table, column, periods, options)
        if (highest := part.values[list(part.rows)].max()) > 100:
            raise table.error(int(np.nanargmax(part.values)), column, "is over 100%. Give a share")
    except DataError as error:
        if options.coverage_column:
            raise
        return None, noted("coverage_left_out", f"The coverage was left out. {error}")
    percent = highest > 1 or "%" in table.texts(column)[part.rows[0]]
    shares = replace(part, values=part.values / (100 if percent else 1))
    return shares, amounts.asked_about(table, [column], options)

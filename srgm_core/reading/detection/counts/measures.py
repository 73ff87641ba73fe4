"""What a count table records beside its failures: effort, test activities and coverage."""

from collections.abc import Sequence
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
        values = amounts.read(table, column, options)
    written = np.flatnonzero(~np.isnan(values)).tolist()
    if missing := sorted(set(periods.slots) - set(periods.slots[written])):
        place = table.place(int(np.argmax(periods.slots == missing[0])))
        raise DataError(f"{place} has nothing under {table.names[column]}. Enter the value.")
    last_rows = {(periods.slots[row], row in periods.continuing): row for row in written}
    rows = tuple(periods.in_order(list(last_rows.values())))
    running = words.CUMULATIVE.within(table.headers[column])
    return Part(table.names[column], column, values, rows, running)


def _left_out(error: DataError, named: object, kind: str, name: str = "") -> Findings:
    """A faulty column refuses the file only if the user has `named` it."""
    if named:
        raise error
    return noted(f"{kind}_left_out", f"The {f'{kind} {name}'.strip()} was left out. {error}")


def effort_and_activities(
    table: Table, column: int | None, kinds: Sequence[int], periods: Timeline, options: ReadOptions
) -> tuple[Part | None, tuple[Part, ...], Findings]:
    """The effort's `column` may be one of the `kinds` of activity too."""
    effort, found = _effort(table, column, periods, options)
    in_totals, parts = found.used("effort_layout") == "cumulative", []
    for kind in kinds:
        if kind == column:
            parts += [effort] if effort else []
            continue
        try:
            part = _once_a_period(table, kind, periods, options)
            part.check_total(table)
        except DataError as error:
            found += _left_out(error, options.covariate_columns, "activity", table.names[kind])
            continue
        if in_totals and not part.running and np.all(np.diff(part.in_order) >= 0):
            part = replace(part, running=True)
            said = f"{part.name} was read as running totals, like the effort."
            found += noted("running_totals", said)
        parts.append(part)
    found += amounts.asked_about(table, (p.column for p in parts if p is not effort), options)
    return effort, tuple(parts) if len(parts) > 1 or options.covariate_columns else (), found


def _effort(
    table: Table, column: int | None, periods: Timeline, options: ReadOptions
) -> tuple[Part | None, Findings]:
    if column is None:
        return None, NOTHING
    found = NOTHING
    try:
        part = _once_a_period(table, column, periods, options)
        found = amounts.asked_about(table, [column], options) + _effort_layout(part, options)
        part = replace(part, running=found.used("effort_layout") == "cumulative")
        part.check_total(table)
    except DataError as error:
        return None, found + _left_out(error, options.effort_column, "effort")
    return part, found


def _effort_layout(part: Part, options: ReadOptions) -> Findings:
    values = part.in_order
    always_rises = len(values) > 5 and np.all(np.diff(values) > 0)
    if part.running or not (always_rises or running_totals.long_and_never_falling(values)):
        return settled(options, effort_layout="cumulative" if part.running else "per_period")
    # A running total ends at about its first value times its length.
    running = values[-1] > len(values) / 2 * values[0]
    guess = "cumulative" if running else "per_period"
    meaning = "running totals" if running else "the effort of each period"
    text = f"{part.name} only ever rises, and was read as {meaning}."
    return guessed(options, "effort_layout", text, _LAYOUTS, guess)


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
            return words.names_clock(header) or (spent(column) and not words.FAILURE.within(header))
        return not words.CUMULATIVE.within(header) or spent(column)

    kinds = sorted([*filter(may_be, free), *([] if effort is None else [effort])])
    values = {column: table.rough(column) for column in kinds}
    repeats = count_columns.running_sums(values, headers)
    kinds = [column for column in kinds if column not in repeats and values[column].any()]
    c_sfrat = [fold(headers[column]) for column in counts] == ["fc"]
    named = c_sfrat or effort is not None or any(map(spent, kinds))
    return kinds if named and 1 < len(kinds) <= _MOST_ACTIVITIES else []


def coverage(
    table: Table, column: int | None, periods: Timeline, options: ReadOptions
) -> tuple[Part | None, Findings]:
    if column is None:
        return None, NOTHING
    try:
        part = _once_a_period(table, column, periods, options)
        if (highest := part.in_order.max()) > 100:
            raise table.error(int(np.nanargmax(part.values)), column, "is over 100%. Give a share")
    except DataError as error:
        return None, _left_out(error, options.coverage_column, "coverage")
    percent = highest > 1 or "%" in table.texts(column)[part.rows[0]]
    shares = replace(part, values=part.values / (100 if percent else 1))
    return shares, amounts.asked_about(table, [column], options)

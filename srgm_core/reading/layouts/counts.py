"""A table of counts per period."""

from dataclasses import replace

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.data import FailureData
from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.layouts import columns, timeline, versions
from srgm_core.reading.layouts.columns import Columns
from srgm_core.reading.layouts.findings import Findings, counted, some
from srgm_core.reading.layouts.table import Table
from srgm_core.reading.layouts.timeline import Timeline
from srgm_core.reading.result import Reading
from srgm_core.units import CLOCK_SECONDS
from srgm_core.validation import DataError

_MOST_CATEGORIES = 12


def read(table: Table, found: Findings) -> Reading:
    roles = columns.assign(table, found)
    table = _without_unnamed_total(table, roles, found)
    releases = _releases(table, roles)
    previous = None
    if len(releases) > 1:
        version, before = versions.choose(list(releases), found, default=list(releases)[-1])
        if before:
            try:
                previous = _series(releases[before], roles, Findings(found.options))
            except DataError as error:
                found.notes.append(f"The previous release, {before}, cannot be used. {error}")
        table = releases.get(version, table)
    data = _series(table, roles, found)
    names = [table.names[column] for column in roles.counts]
    noun = "column" if table.line_noun == "Row" else "row"
    source = f"the {noun}{'s' * (len(names) > 1)} {some(names, 6)}"
    if not any(table.headers):
        source = "the list of numbers" if roles.period is None else names[0].lower()
    totals = "the running totals in " * (found.detected["layout"] == "cumulative")
    effort = "" if data.effort is None else f", with effort from {found.detected['effort_column']}"
    return found.reading(
        data,
        f"from {totals}{source}{effort}",
        previous=previous,
        columns=table.names,
        versions=tuple(releases) if len(releases) > 1 else (),
    )


def _releases(table: Table, roles: Columns) -> dict[str, Table]:
    """The rows of each release, oldest first. A name written once holds for the rows below."""
    if roles.version is None:
        return {}
    rows: dict[str, list[int]] = {}
    name = ""
    for row, written in enumerate(table.texts(roles.version)):
        name = written or name
        rows.setdefault(name, []).append(row)
    if len(rows) > len(table.rows) / 2:
        return {}
    return {name: table.keep(rows[name]) for name in versions.in_order(list(rows))}


def _without_unnamed_total(table: Table, roles: Columns, found: Findings) -> Table:
    """A last row that names no period and holds the sum of the rest, whatever it is called."""
    if roles.period is None or len(table.rows) < 3:
        return table
    *names, last = table.texts(roles.period)
    values = sum(table.rough(column) for column in roles.counts)
    numbered = all(any(map(str.isdigit, name)) for name in names if name)
    sums = np.ndim(values) and np.asarray(values)[-1] == np.asarray(values)[:-1].sum()
    if not (numbered and sums) or any(map(str.isdigit, last)):
        return table
    found.leave_out(f"{table.place(len(names)).lower()}, the sum of the others, was left out")
    return table.keep(range(len(names)))


def _series(table: Table, roles: Columns, found: Findings) -> FailureData:
    table = _reported_rows(table, roles, found)
    values = {column: table.amounts(column, found, whole=True) for column in roles.counts}
    says_running = all(words.CUMULATIVE.within(table.headers[c]) for c in roles.counts)
    running = (found.options.layout or says_running * "cumulative") == "cumulative"
    if roles.period is None:
        periods = timeline.in_file_order(len(table.rows), _unit_of_counts(table, roles), found)
    else:
        periods = timeline.read(table, roles.period, found, running)
    _check_repeats(table, roles, periods)
    running = _settle_layout(table, values, periods, running, found)
    blanks = np.flatnonzero(np.isnan(list(values.values())).all(axis=0))
    if len(blanks) and len(roles.counts) == 1:
        places = some([table.place(int(row)).lower() for row in blanks])
        found.notes.append(f"A blank count between others was read as no failures ({places}).")
    groups = table.texts(roles.category) if roles.category is not None else [""] * len(table.rows)
    if len(set(periods.slots)) == len(groups):
        groups = [""] * len(groups)
    parts = {
        (column, group): _per_period(table, column, own, rows, periods, running)
        for column, own in values.items()
        for group, rows in _rows_by_group(groups).items()
    }
    severities = {group or table.names[column]: own for (column, group), own in parts.items()}
    return FailureData.from_counts(
        np.sum(list(parts.values()), axis=0),
        _effort(table, roles.effort, periods, found),
        ends=periods.ends,
        unit=periods.unit if periods.dates else found.options.unit or periods.unit,
        origin=periods.origin,
        start_date=periods.start_date,
        dates=periods.dates,
        effort_unit=_effort_unit(table, roles.effort),
        coverage=_coverage(table, roles.coverage, periods, found),
        severities=severities if 1 < len(severities) == len(parts) <= _MOST_CATEGORIES else None,
    )


def _rows_by_group(groups: list[str]) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for row, group in enumerate(groups):
        rows.setdefault(group, []).append(row)
    return rows


def _unit_of_counts(table: Table, roles: Columns) -> str:
    return words.unit_in(table.headers[roles.counts[0]]) or "week"


def _reported_rows(table: Table, roles: Columns, found: Findings) -> Table:
    """Blank rows at either end are periods not yet, or never, tested. They are not zeros."""
    cells = zip(*(table.texts(column) for column in roles.counts), strict=True)
    reported = [row for row, own in enumerate(cells) if any(own)]
    if not reported:
        raise DataError(f"There are no counts under {table.names[roles.counts[0]]}. Enter them.")
    kept = range(reported[0], reported[-1] + 1)
    if blank := len(table.rows) - len(kept):
        found.leave_out(
            f"{counted(blank, 'period')} with a blank count left out, not taken as zero"
        )
    table = table.keep(kept)
    if roles.period is None:
        return table
    names = table.cells(roles.period)
    if roles.category is not None:
        # A merged cell names its period in the first row only.
        rows = [list(row) + [""] * (len(table.headers) - len(row)) for row in table.rows]
        for row in range(1, len(rows)):
            rows[row][roles.period] = names[row] = names[row] or names[row - 1]
        table = replace(table, rows=rows)
    first = [table.texts(column)[0] for column in (roles.period, *roles.counts)]
    starts_at_zero = set(first) == {"0"} and len(names) > 1
    header = table.headers[roles.period]
    clock = words.TIME.within(header) or words.unit_in(header) in CLOCK_SECONDS
    if starts_at_zero and (clock or words.CUMULATIVE.within(table.headers[roles.counts[0]])):
        return table.keep(range(1, len(names)))
    return table


def _check_repeats(table: Table, roles: Columns, periods: Timeline) -> None:
    if roles.period is None:
        return
    apart = [table.texts(c) for c in (roles.category, roles.version) if c is not None]
    seen: dict[tuple[object, ...], int] = {}
    for row, key in enumerate(zip(periods.slots, *apart, strict=True)):
        if seen.setdefault(key, row) != row:
            raise table.error(
                row,
                roles.period,
                f"is the same period as in {table.place(seen[key]).lower()}. Correct it, or add "
                "a Release or Severity column that tells the two apart",
            )


def _settle_layout(
    table: Table, values: dict[int, Floats], periods: Timeline, running: bool, found: Findings
) -> bool:
    totals = np.bincount(periods.slots, np.nansum(list(values.values()), axis=0))
    steps = np.diff(totals[np.unique(periods.slots)])
    rising = len(steps) >= 2 and steps.sum() > 0 and np.mean(steps < 0) <= 0.05
    if rising and not running:
        says_total = all(words.TOTAL.within(table.headers[column]) for column in values)
        running = says_total and bool(np.all(steps >= 0))
        answers = [("counts", "Failures in each period"), ("cumulative", "Running totals")]
        found.assume(
            "layout",
            f"The counts {'never' if np.all(steps >= 0) else 'hardly ever'} fall, and were read as "
            + ("running totals. Are they?" if running else "typed. Are they running totals?"),
            *(answers[::-1] if running else answers),
        )
    return bool(found.settle("layout", "cumulative" if running else "counts") == "cumulative")


def _per_period(
    table: Table, column: int, values: Floats, rows: list[int], periods: Timeline, running: bool
) -> Floats:
    known = [row for row in sorted(rows, key=periods.slots.__getitem__) if values[row] >= 0]
    amounts = np.diff(values[known], prepend=0.0) if running else values[known]
    if len(falls := np.flatnonzero(amounts < 0)):
        before, row = known[falls[0] - 1], known[falls[0]]
        cells = table.cells(column)
        raise DataError(
            f"{table.place(row)}: the running total under {table.names[column]} falls from "
            f"{quoted(cells[before])} to {quoted(cells[row])}. Correct one of the two, or read "
            "the column as values per period."
        )
    return np.bincount(periods.slots[known], amounts, len(periods.ends)).astype(float)


def _once_a_period(
    table: Table, column: int, periods: Timeline, found: Findings
) -> tuple[Floats, list[int]]:
    """A column that describes the whole period, and a row for each period that has a value."""
    values = table.amounts(column, found)
    rows = {periods.slots[row]: row for row in np.flatnonzero(~np.isnan(values))}
    if missing := sorted(set(periods.slots) - set(rows)):
        place = table.place(int(np.argmax(periods.slots == missing[0])))
        raise DataError(f"{place} has nothing under {table.names[column]}. Enter the value.")
    return values, [int(rows[slot]) for slot in sorted(rows)]


def _effort(table: Table, column: int | None, periods: Timeline, found: Findings) -> Floats | None:
    if column is None:
        return None
    try:
        values, rows = _once_a_period(table, column, periods, found)
        running = words.CUMULATIVE.within(table.headers[column])
        if not running and len(rows) > 5 and np.all(np.diff(values[rows]) > 0):
            running = values[rows[-1]] > len(rows) / 2 * values[rows[0]]
            answers = [("per_period", "Effort in each period"), ("cumulative", "Running totals")]
            found.assume(
                "effort_layout",
                f"{table.names[column]} only ever rises, and was read as "
                + ("running totals." if running else "the effort of each period."),
                *(answers[::-1] if running else answers),
            )
        layout = found.settle("effort_layout", "cumulative" if running else "per_period")
        return _per_period(table, column, values, rows, periods, layout == "cumulative")
    except DataError as error:
        if found.options.effort_column:
            raise
        found.notes.append(f"The effort was left out. {error}")
        return None


def _effort_unit(table: Table, column: int | None) -> str:
    header = "" if column is None else table.headers[column]
    if "case" in words.fold(header) or words.fold(header) in ("tc", "ctc", "tests"):
        return "test case"
    unit = words.unit_in(header)
    return unit if unit and unit in CLOCK_SECONDS else "effort"


def _coverage(
    table: Table, column: int | None, periods: Timeline, found: Findings
) -> Floats | None:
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

"""A table of counts per period."""

from dataclasses import replace

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.units import CLOCK_SECONDS
from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.layouts import (
    backlog,
    backlog_columns,
    columns,
    measures,
    running_totals,
    spans,
    timeline,
    versions,
)
from srgm_core.reading.layouts.columns import Columns
from srgm_core.reading.layouts.findings import Findings, counted, some
from srgm_core.reading.layouts.table import Table
from srgm_core.reading.layouts.timeline import Timeline
from srgm_core.reading.result import Reading

_MOST_CATEGORIES = 12
_MANY_FAILURES = 100


def read(table: Table, found: Findings) -> Reading:
    used = sum(bool(table.sample(column, 1)) for column in range(len(table.headers)))
    limits.check_counts(len(table.rows), len(table.rows) * used)
    table = spans.joined(table, found)
    roles = columns.assign(table, found)
    for column, role in ((roles.category, "Severity"), (roles.version, "Release")):
        found.roles |= {} if column is None else {column: role}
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
    _ask_if_times(table, roles, data, found)
    names = [table.names[column] for column in roles.counts]
    noun = "column" if table.line_noun == "Row" else "row"
    source = f"the {noun}{'s' * (len(names) > 1)} {some(names, 6)}"
    if not any(table.headers):
        source = "the list of numbers" if roles.period is None else names[0].lower()
    totals = "the running totals in " * (found.detected["layout"] == "cumulative")
    effort = (
        ""
        if data.effort is None
        else f", with effort from the {noun} {found.detected['effort_column']}"
    )
    states = roles.backlog.open or roles.backlog.closed
    if data.open_counts:
        effort += f", with open bugs from {some([table.names[column] for column in states])}"
    return found.reading(
        data,
        f"from {totals}{source}{effort}",
        previous=previous,
        columns=table.names,
        versions=tuple(releases) if len(releases) > 1 else (),
    )


def _ask_if_times(table: Table, roles: Columns, data: FailureData, found: Findings) -> None:
    """Large numbers that jump about, with no word for failures or weeks, may be times."""
    values = data.period_counts
    named = any(columns.holds_counts(table, column) for column in roles.counts)
    periodic = data.dates or (
        roles.period is not None and words.names_period(table.headers[roles.period])
    )
    if named or periodic or len(values) < 5 or found.detected["layout"] != "counts":
        return
    jumpy = np.abs(np.diff(values)).mean() > values.mean() / 2
    if (
        jumpy
        and values.mean() > _MANY_FAILURES
        and all(q.option != "layout" for q in found.questions)
    ):
        found.assume(
            "layout",
            "The numbers were read as failures in each period. Are they times between failures?",
            ("counts", "Failures in each period"),
            ("times_between", "Times between failures"),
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
    found.skip(table.lines[-1], table.rows[-1], "the sum of the others")
    return table.keep(range(len(names)))


def _series(table: Table, roles: Columns, found: Findings) -> FailureData:
    table = _reported_rows(table, roles, found)
    values = {column: table.amounts(column, found, whole=True) for column in roles.counts}
    # Running totals change what gaps and dates mean, but show only once the rows are in order.
    running = running_totals.settle(table, values, _in_order(table, roles, found), found)
    periods = _periods(table, roles, found, running)
    blanks = np.flatnonzero(np.isnan(list(values.values())).all(axis=0))
    if len(blanks) and len(roles.counts) == 1:
        places = some([table.place(int(row)).lower() for row in blanks])
        found.notes.append(f"A blank count between others was read as no failures ({places}).")
    groups = table.texts(roles.category) if roles.category is not None else [""] * len(table.rows)
    if len(set(periods.slots)) == len(groups):
        groups = [""] * len(groups)
    limits.check_parts(len(values) * len(set(groups)), len(periods.ends))
    names = _severity_names(table, roles)
    parts = {
        (column, group): running_totals.per_period(table, column, own, rows, periods, running)
        for column, own in values.items()
        for group, rows in _rows_by_group(groups).items()
    }
    severities = {group or names[column]: own for (column, group), own in parts.items()}
    if not 1 < len(severities) == len(parts) <= _MOST_CATEGORIES:
        severities = {}
    total = np.sum(list(parts.values()), axis=0)
    effort = measures.effort(table, roles.effort, periods, found)
    series = backlog.Series(table, periods, _rows_by_group(groups), total, severities)
    return FailureData.from_counts(
        total,
        effort,
        ends=periods.ends,
        unit=periods.unit if periods.dates else found.options.unit or periods.unit,
        origin=periods.origin,
        start_date=periods.start_date,
        dates=periods.dates,
        effort_unit=measures.effort_unit(table, roles.effort),
        coverage=measures.coverage(table, roles.coverage, periods, found),
        severities=severities,
        open_counts=backlog.open_counts(series, roles.backlog, found),
        covariates=measures.activities(
            table, roles.activities, {roles.effort: effort}, periods, found
        ),
    )


def _in_order(table: Table, roles: Columns, found: Findings) -> Timeline:
    running = all(words.CUMULATIVE.within(table.headers[column]) for column in roles.counts)
    running = found.options.layout == "cumulative" if found.options.layout else running
    return _periods(table, roles, Findings(found.options), running)


def _periods(table: Table, roles: Columns, found: Findings, running: bool) -> Timeline:
    if roles.period is None:
        return timeline.in_file_order(len(table.rows), _unit_of_counts(table, roles), found)
    periods = timeline.read(table, roles.period, found, running)
    _check_repeats(table, roles, periods)
    return periods


def _severity_names(table: Table, roles: Columns) -> dict[int, str]:
    """Beside "Critical open", the column "Critical found" is the severity Critical."""
    names = {column: table.names[column] for column in roles.counts}
    levels = {column: backlog_columns.level_in(name) for column, name in names.items()}
    paired = roles.backlog.open or roles.backlog.closed
    return levels if paired and len(set(levels.values()) - {""}) == len(names) else names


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
    for row in (*range(kept.start), *range(kept.stop, len(table.rows))):
        found.skip(table.lines[row], table.rows[row], "no count yet")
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
        found.skip(table.lines[0], table.rows[0], "the start of the test")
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

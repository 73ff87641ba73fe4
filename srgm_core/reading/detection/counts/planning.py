"""Plan a table of counts: its releases, their rows and periods, and what each column holds."""

from dataclasses import replace
from datetime import date

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.units import CLOCK_SECONDS
from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells.grid import filled_down
from srgm_core.reading.detection import amounts, versions
from srgm_core.reading.detection.counts import (
    backlog,
    backlog_columns,
    columns,
    long_tables,
    measures,
    other_meanings,
    running_totals,
    tallied_tests,
)
from srgm_core.reading.detection.counts.columns import Columns
from srgm_core.reading.detection.counts.plan import CountsPlan, Part, Series
from srgm_core.reading.detection.periods import future, time_ranges, timeline
from srgm_core.reading.detection.periods.timeline import Timeline
from srgm_core.reading.findings import NOTHING, Findings, left_out, noted
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables import named_rows
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import counted, some

_MOST_CATEGORIES = 12


def plan(located: Table, options: ReadOptions, today: date) -> CountsPlan:
    limits.check_counts(len(located.rows), len(located.rows) * len(located.filled_columns()))
    wide, of_long = long_tables.widened(located, options)
    table = time_ranges.joined(wide, options)
    added_up = of_long.used("count_columns") or options.count_columns
    of_wide = replace(options, series_column="", count_columns=added_up)
    roles, found = columns.assign(table, options if wide is located else of_wide)
    if options.skip_rows is None:
        table, summed = _without_unnamed_total(table, roles)
        found += summed
    releases, previous = _releases(table, roles), None
    if len(releases) > 1:
        version, before, chosen = versions.choose(list(releases), options, list(releases)[-1])
        found += chosen
        try:
            previous = _series(releases[before], roles, options, today)[0] if before else None
        except DataError as error:
            said = f"The previous release, {before}, cannot be used. {error}"
            found += noted("previous_unusable", said)
        table = releases.get(version, table)
    series, of_series = _series(table, roles, options, today)
    found += of_series
    found += other_meanings.asked_about(series, roles, options, found)
    found = (found if wide is located else replace(found, roles=())) + of_long
    names = tuple(releases) if len(releases) > 1 else ()
    return CountsPlan(located, options, found, series, _source(series, roles), previous, names)


def _source(series: Series, roles: Columns) -> str:
    table = series.table
    names = table.names_of(roles.counts)
    source = f"the {table.column_noun}{'s' * (len(names) > 1)} {some(names, 6)}"
    if not any(table.headers):
        source = "the list of numbers" if roles.period is None else names[0].lower()
    return "the running totals in " * series.counts[0].running + source


def _releases(table: Table, roles: Columns) -> dict[str, Table]:
    """The rows of each release, oldest first. A name written once holds for the rows below."""
    if roles.version is None:
        return {}
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(filled_down(table.texts(roles.version))):
        rows.setdefault(name, []).append(row)
    if len(rows) > len(table.rows) / 2:
        return {}
    return {name: table.keep(rows[name]) for name in versions.in_order(list(rows))}


def _without_unnamed_total(table: Table, roles: Columns) -> tuple[Table, Findings]:
    """A last row that names no period and holds the sum of the rest, whatever it is called."""
    if roles.period is None or len(table.rows) < 3:
        return table, NOTHING
    *names, last = table.texts(roles.period)
    values = np.sum([table.rough(column) for column in roles.counts], axis=0)
    numbered = all(any(map(str.isdigit, name)) for name in names if name)
    if not numbered or values[-1] != values[:-1].sum() or any(map(str.isdigit, last)):
        return table, NOTHING
    clause = f"{table.place(len(names)).lower()}, the sum of the others, was left out"
    found = left_out("totals", clause) + table.skipping([len(names)], named_rows.SUM)
    return table.keep(range(len(names))), found


def _series(
    whole: Table, roles: Columns, options: ReadOptions, today: date
) -> tuple[Series, Findings]:
    table, found = _reported_rows(whole, roles)
    values = _counts(table, roles, options)
    # Running totals change what gaps and dates mean, but show only once the rows are in order.
    said_so = all(words.CUMULATIVE.within(table.headers[column]) for column in roles.counts)
    said_so = options.layout == "cumulative" if options.layout else said_so
    periods = _periods(table, roles, options, said_so)[0]
    rows, ahead = future.passed_rows(table, periods, np.nansum([*values.values()], axis=0), today)
    if len(rows) < len(table.rows):
        table = table.keep(rows)
        values = _counts(table, roles, options)
        periods = _periods(table, roles, options, said_so)[0]
    found += ahead + amounts.asked_about(table, roles.counts, options, whole=True)
    found += running_totals.settle(table, values, periods, options, _is_curve(roles, periods))
    running = found.used("layout") == "cumulative"
    periods, of_periods = _periods(table, roles, options, running)
    periods, unfinished = future.cut_at(periods, options, today)
    groups = _groups(table, roles, periods)
    counts, of_counts = _parts(table, roles, values, groups, running)
    effort, activities, of_effort = measures.effort_and_activities(
        table, roles.effort, roles.activities, periods, options
    )
    coverage, of_coverage = measures.coverage(table, roles.coverage, periods, options)
    to_come = _rows_to_come(whole, table, periods)
    tests, of_tests = tallied_tests.plan(table, roles.tests, periods, options, to_come)
    series = Series(
        table,
        periods,
        periods.unit if periods.dates else options.unit or periods.unit,
        counts,
        by_severity=1 < len({part.name for part in counts}) == len(counts) <= _MOST_CATEGORIES,
        effort=effort,
        effort_unit=measures.effort_unit(table, roles.effort),
        coverage=coverage,
        activities=activities,
        tests=tests,
    )
    states, of_states = backlog.plan(series, roles.backlog, groups, options)
    found += of_periods + unfinished + of_counts
    found += of_effort + of_coverage + of_states + of_tests
    series = replace(series, backlog=states)
    return series, found + backlog.unread_open_bugs(series, to_come, options)


def _reported_rows(table: Table, roles: Columns) -> tuple[Table, Findings]:
    """Blank rows at either end are periods not yet, or never, tested. They are not zeros."""
    cells = zip(*(table.texts(column) for column in roles.counts), strict=True)
    reported = [row for row, own in enumerate(cells) if any(own)]
    if not reported:
        raise DataError(f"There are no counts under {table.names[roles.counts[0]]}. Enter them.")
    kept = range(reported[0], reported[-1] + 1)
    blank = [*range(kept.start), *range(kept.stop, len(table.rows))]
    found = table.skipping(blank, "no count yet")
    if blank:
        clause = f"{counted(len(blank), 'period')} with a blank count left out, not taken as zero"
        found += left_out("blank_periods", clause)
    table = table.keep(kept)
    if roles.period is None:
        return table, found
    names = table.cells(roles.period)
    if roles.category is not None:
        # A merged cell names its period in the first row only.
        rows = [list(row) + [""] * (len(table.headers) - len(row)) for row in table.rows]
        for row, name in zip(rows, filled_down(names), strict=True):
            row[roles.period] = name
        table = replace(table, rows=rows)
    first = [table.texts(column)[0] for column in (roles.period, *roles.counts)]
    starts_at_zero = set(first) == {"0"} and len(names) > 1
    clock = words.names_clock(table.headers[roles.period])
    if starts_at_zero and (clock or words.CUMULATIVE.within(table.headers[roles.counts[0]])):
        found += table.skipping([0], "the start of the test")
        return table.keep(range(1, len(names))), found
    return table, found


def _counts(table: Table, roles: Columns, options: ReadOptions) -> dict[int, Floats]:
    try:
        return {column: amounts.read(table, column, options, whole=True) for column in roles.counts}
    except amounts.FractionError as error:
        raise other_meanings.refusal_of_fraction(table, roles, error) from None


def _is_curve(roles: Columns, periods: Timeline) -> bool:
    """Totals are plotted against measured times, or stand before them; counts follow a period."""
    measured = not periods.dates and bool(np.any(periods.ends % 1))
    leading = roles.period is not None and max(roles.counts) < roles.period
    return measured or (leading and periods.unit in ("time unit", *CLOCK_SECONDS))


def _periods(
    table: Table, roles: Columns, options: ReadOptions, running: bool
) -> tuple[Timeline, Findings]:
    if roles.period is None:
        unit = words.unit_in(table.headers[roles.counts[0]]) or "week"
        return timeline.in_file_order(len(table.rows), unit, options)
    periods, found = timeline.read(table, roles.period, options, running)
    apart = [table.texts(c) for c in (roles.category, roles.version) if c is not None]
    seen: dict[tuple[object, ...], int] = {}
    for row, key in enumerate(zip(periods.slots, *apart, strict=True)):
        if (other := seen.setdefault((*key, row in periods.continuing), row)) != row:
            raise table.error(
                row,
                roles.period,
                f"is the same period as in {table.place(other).lower()}. Correct it, or add "
                "a Release or Severity column that tells the two apart",
            )
    return periods, found


def _groups(table: Table, roles: Columns, periods: Timeline) -> dict[str, list[int]]:
    """The rows of each severity, oldest first; all under "" where a period has one row."""
    names = [""] * len(table.rows)
    repeated = len(set(periods.slots)) + len(periods.continuing) < len(names)
    if roles.category is not None and repeated:
        names = table.texts(roles.category)
    limits.check_parts(len(roles.counts) * len(set(names)), len(periods.ends))
    groups: dict[str, list[int]] = {name: [] for name in names}
    for row in periods.in_order(list(range(len(names)))):
        groups[names[row]].append(row)
    return groups


def _parts(
    table: Table,
    roles: Columns,
    values: dict[int, Floats],
    groups: dict[str, list[int]],
    running: bool,
) -> tuple[tuple[Part, ...], Findings]:
    parts, found, names = [], NOTHING, _severity_names(table, roles)
    if len(values) == 1 and len(blanks := np.flatnonzero(np.isnan(values[roles.counts[0]]))):
        places = some([table.place(int(row)).lower() for row in blanks])
        found = noted("blank", f"A blank count between others was read as no failures ({places}).")
    for column, own in values.items():
        for group, rows in groups.items():
            if running:
                own, dips = running_totals.without_slips(table, column, own, rows)
                found += dips
            parts.append(Part(group or names[column], column, own, tuple(rows), running))
    return tuple(parts), found


def _severity_names(table: Table, roles: Columns) -> dict[int, str]:
    """Beside "Critical open", the column "Critical found" is the severity Critical."""
    names = {column: table.names[column] for column in roles.counts}
    levels = {column: backlog_columns.level_in(name) for column, name in names.items()}
    paired = roles.backlog.open or roles.backlog.closed
    return levels if paired and len(set(levels.values()) - {""}) == len(names) else names


def _rows_to_come(whole: Table, read: Table, periods: Timeline) -> Table:
    """Those of `whole` that come after the last period that was `read`, oldest first."""
    lines = np.array(whole.lines)
    if periods.slots[0] > periods.slots[-1]:
        return whole.keep(np.flatnonzero(lines < read.lines[0])[::-1])
    return whole.keep(np.flatnonzero(lines > read.lines[-1]))

"""A tracker's export: one row for each issue, counted by its creation date."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from srgm_core.arrays import Ints
from srgm_core.bugs import NO_SEVERITY
from srgm_core.data import FailureData
from srgm_core.reading.cells import dates
from srgm_core.reading.cells.grid import as_csv, filled
from srgm_core.reading.layouts import exports, filters, tally, versions
from srgm_core.reading.layouts.exports import Fields
from srgm_core.reading.layouts.filters import Mask, Selection
from srgm_core.reading.layouts.findings import Findings, counted, some
from srgm_core.reading.layouts.table import Table
from srgm_core.reading.result import Reading
from srgm_core.validation import DataError

_USUAL_CAPS = {30: "the GitHub command", 500: "Redmine", 1000: "Jira"}
_MOST_SEVERITIES = 12
_LONG_SILENCE, _SUSPECT_SILENCE, _IMPOSSIBLE_SILENCE = 120, 270, 5 * 365


@dataclass(frozen=True)
class _Issues:
    table: Table
    created: int
    days: Ints
    selection: Selection
    exported: date | None
    """The last day on which anything changed: the export is no older."""


def read(table: Table, found: Findings) -> Reading:
    found.settle("layout", "issues")
    fields = exports.fields(table, found)
    table = _dated_rows(table, fields, found)
    essentials = _essentials(table, fields)
    table = _without_repeats(table, fields, found)
    cells = table.cells(fields.created)
    days, order, exported = _days(table, fields, found)
    found.settle("date_order", order)
    issues = _Issues(table, fields.created, days, Selection(table, fields, found), exported)
    _warn_of_partial_export(table, fields, found)
    own, before, names = _releases(issues, fields, found)
    applied = issues.selection.report(own)
    data = _count(issues, own, found)
    previous = None
    if before is not None and (before & issues.selection.counted).any():
        unbounded = replace(found.options, tested_from=None, tested_until=None)
        try:
            previous = _count(issues, before, Findings(unbounded))
        except DataError as error:
            found.notes.append(f"The previous release cannot be used. {error}")
    return found.reading(
        data,
        f"from {counted(len(cells), 'issue')} by their date under {table.names[fields.created]}",
        previous=previous,
        columns=table.names,
        versions=names,
        filters=applied,
        essentials=essentials,
    )


def _dated_rows(table: Table, fields: Fields, found: Findings) -> Table:
    """Footers and group headings have one cell. An issue without a date is an error."""
    cells = table.texts(fields.created)
    alone = len([name for name in table.headers if name]) <= 1
    undated = {row for row, cell in enumerate(cells) if not cell}
    if cells and not alone and not dates.is_date(cells[-1], serial=True):
        undated |= {len(cells) - 1} if len(filled(table.rows[-1])) == 1 else set()
    issues = sorted(row for row in undated if len(filled(table.rows[row])) > 2)
    if issues:
        raise DataError(
            f"{table.place(issues[0])} has no date under {table.names[fields.created]}. "
            "Enter the day on which it was created, or remove the row."
        )
    if len(undated) == len(cells):
        raise DataError("There are no issues with a creation date. Check the export's filter.")
    if skipped := [str(table.lines[row]) for row in sorted(undated) if filled(table.rows[row])]:
        found.notes.append(f"Rows without a date were skipped (row {some(skipped)}).")
    return table.keep(row for row in range(len(cells)) if row not in undated)


def _without_repeats(table: Table, fields: Fields, found: Findings) -> Table:
    """Exports that were joined may overlap."""
    if not fields.key:
        return table
    first: dict[object, int] = {}
    keys = zip(table.texts(fields.key[0]), table.texts(fields.created), strict=True)
    for row, key in enumerate(keys):
        first.setdefault(key if key[0] else row, row)
    if repeats := len(table.rows) - len(first):
        found.leave_out(f"{counted(repeats, 'row')} left out for repeating an issue")
    return table.keep(first.values())


def _days(table: Table, fields: Fields, found: Findings) -> tuple[Ints, str | None, date | None]:
    """The dates of the last change can settle the order of day and month."""
    cells = table.cells(fields.created)
    changed = [cell for column in fields.changed for cell in table.cells(column) if cell != ""]
    order = found.options.date_order
    try:
        days, order = dates.parse_column(cells + changed, lambda _: "", order)
    except DataError:
        days, order = dates.parse_column(cells, table.place, order)
    days = dates.unswapped((cells + changed)[: len(days)], days, found.notes)
    ordinals = np.array([day.toordinal() for day in days[: len(cells)]])
    return ordinals, order, max(days[len(cells) :], default=None)


def _essentials(table: Table, fields: Fields) -> bytes:
    kept = sorted(
        {
            fields.created,
            *fields.changed,
            *fields.key,
            *fields.types,
            *fields.labels,
            *fields.resolutions,
            *fields.severities,
            *fields.components,
            *fields.versions,
        }
    )
    header = [table.headers[column] or table.names[column] for column in kept]
    return as_csv([header, *zip(*(table.cells(column) for column in kept), strict=True)])


def _warn_of_partial_export(table: Table, fields: Fields, found: Findings) -> None:
    if tool := _USUAL_CAPS.get(len(table.rows)):
        found.notes.append(
            f"The export has exactly {len(table.rows):,} issues, where {tool} stops by default. "
            "Check that it is complete."
        )
    states = {name.lower() for column in fields.resolutions for name in table.texts(column)}
    if states - {""} in ({"open"}, {"opened"}):
        found.notes.append("Every issue is open. Export the closed ones too: they were failures.")


def _releases(
    issues: _Issues, fields: Fields, found: Findings
) -> tuple[Mask, Mask | None, tuple[str, ...]]:
    rows = filters.values(issues.table, (), fields.versions)
    first_seen = {name: None for row in np.argsort(issues.days) for name in rows[row] if name}
    names = versions.in_order(list(first_seen))
    everything = np.ones(len(rows), dtype=bool)
    if len(names) < 2 and not found.options.version:
        return everything, None, ()
    version, before = versions.choose(names, found, default="")
    own = filters.having(rows, version.__eq__) if version else everything
    if others := int(np.sum(~own)):
        found.leave_out(f"{counted(others, 'row')} left out for not being in version {version}")
    return own, filters.having(rows, before.__eq__) if before else None, tuple(names)


def _count(issues: _Issues, release: Mask, found: Findings) -> FailureData:
    options, days = found.options, issues.days
    first, last = options.tested_from or date.min, options.tested_until or date.max
    if first > last:
        raise DataError(f"Testing ends on {last}, before it starts on {first}. Correct the dates.")
    inside = (days >= first.toordinal()) & (days <= last.toordinal())
    if outside := int(np.sum(release & issues.selection.counted & ~inside)):
        found.leave_out(
            f"{counted(outside, 'row')} left out for lying outside the dates of testing"
        )
    spanning = release & inside & issues.selection.of_type
    if not spanning.any():
        raise DataError("No issue is left after the filters. Widen the version, type or dates.")
    _check_silences(issues, spanning, found)
    period = found.settle("period", "sprint" if options.sprint_days else "week")
    first = options.tested_from or date.fromordinal(int(days[spanning].min()))
    start = (
        first if period == "sprint" and options.tested_from else tally.period_start(first, period)
    )
    kept = release & inside & issues.selection.counted
    severities = np.array([row[0] or NO_SEVERITY for row in issues.selection.severities], object)
    names = sorted(set(severities[kept]))
    by_severity = {name: days[kept & (severities == name)] for name in names[:_MOST_SEVERITIES]}

    def until(day: date) -> FailureData:
        levels = by_severity if 1 < len(names) <= _MOST_SEVERITIES else {}
        return tally.count(days[kept], levels, start, day, period, options.sprint_days or 14)

    latest = date.fromordinal(int(days[spanning].max()))
    data = until(options.tested_until or latest)
    if not options.tested_until:
        found.notes.append(
            f"The last issue is from {dates.spelled(latest)}. If testing went on after that, say "
            f"until when: a quiet {period} leaves no rows."
        )
        known = max(issues.exported or latest, date.fromordinal(int(days.max())))
        while data.lengths[-1] < 1 and latest < known:
            latest = date.fromordinal(latest.toordinal() + 1)
            data = until(latest)
    if data.lengths[-1] < 1 and data.dates:
        found.notes.append(
            f"The last {period} is unfinished: it counts only up to {dates.spelled(data.dates[-1])}"
            ", so its low count is not taken for improvement."
        )
    return data


def _check_silences(issues: _Issues, spanning: Mask, found: Findings) -> None:
    """A mistyped year shows as a few issues far from all the others."""
    days = np.sort(issues.days[spanning])
    if len(days) < 2:
        return
    at = int(np.argmax(np.diff(days)))
    silence, early = int(days[at + 1] - days[at]), at + 1 <= len(days) / 2
    strays = min(at + 1, len(days) - at - 1)
    rest = int(days[-1] - days[0]) - silence
    suspect = silence > max(_SUSPECT_SILENCE, rest) and strays <= max(2, len(days) / 100)
    vouched = found.options.tested_from if early else found.options.tested_until
    if (silence > _IMPOSSIBLE_SILENCE or (suspect and len(days) > 5)) and not vouched:
        row = int(np.argmax(spanning & (issues.days == days[at if early else at + 1])))
        option = "from when (tested_from)" if early else "until when (tested_until)"
        raise issues.table.error(
            row,
            issues.created,
            f"lies {silence:,} days from the other issues. Correct the year, or say {option} "
            "testing ran",
        )
    if silence > _LONG_SILENCE:
        since = dates.spelled(date.fromordinal(days[at]))
        found.notes.append(
            f"No issue was created for {silence} days after {since}. Check the dates around it."
        )

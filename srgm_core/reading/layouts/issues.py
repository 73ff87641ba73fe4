"""A tracker's export: one row for each issue, counted by its creation date."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.bugs import NO_SEVERITY, Bugs
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import dates
from srgm_core.reading.layouts import issue_cells, issue_fields, issue_questions, tally, versions
from srgm_core.reading.layouts.closings import Closings
from srgm_core.reading.layouts.filters import Selection
from srgm_core.reading.layouts.findings import Findings, counted
from srgm_core.reading.layouts.issue_rows import Mask, Rows
from srgm_core.reading.layouts.table import Table
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Reading

_USUAL_CAPS = {
    500: "Redmine",
    1000: "Jira",
    10_000: "Jira Cloud or Bugzilla",
    20_000: "Azure DevOps",
}
_GITHUB_CAPS = {30: "GitHub", 100: "a page of GitHub's interface"}
_MOST_SEVERITIES = 12
_LONG_SILENCE, _SUSPECT_SILENCE, _IMPOSSIBLE_SILENCE = 120, 270, 5 * 365


@dataclass(frozen=True)
class _Issues:
    rows: Rows
    selection: Selection
    closings: Closings


def read(table: Table, found: Findings) -> Reading:
    found.settle("layout", "issues")
    table = issue_cells.plain(table, found.options)
    fields = issue_fields.find(table, found)
    found.table, found.roles = table, fields.roles()
    rows = Rows(table, fields, found)
    issues = _Issues(rows, Selection(rows, found), Closings(rows, found))
    _warn_of_partial_export(issues, found)
    own, before, names = _releases(rows, found)
    applied = issues.selection.report(own)
    until = found.settle("tested_until", rows.exported)
    data = _count(issues, own, until, found)
    inside = _while_testing(rows, found.options)
    rows.skip(own & ~inside, "outside the dates of testing")
    issue_questions.ask(rows, issues.selection, own & inside, found)
    known_until = until or issues.closings.last_known
    states = issues.closings.report(_listed_bugs(issues, own, known_until), known_until)
    previous = None
    if before is not None and (before & issues.selection.counted).any():
        unbounded = replace(found.options, tested_from=None, tested_until=None)
        try:
            previous = _count(issues, before, None, Findings(unbounded))
        except DataError as error:
            found.notes.append(f"The previous release cannot be used. {error}")
    size = counted(len(rows.found), "issue")
    return found.reading(
        data,
        f"from {size} by their date under {table.names[fields.created]}",
        previous=previous,
        columns=table.names,
        versions=names,
        filters=applied,
        essentials=rows.essentials,
        states=states,
    )


def _warn_of_partial_export(issues: _Issues, found: Findings) -> None:
    size, closings = issues.rows.listed, issues.closings
    # `srgm fetch` checks that it has every issue.
    fetched = "Fetched at" in issues.rows.table.headers
    caps = _USUAL_CAPS | (_GITHUB_CAPS if "number" in issues.rows.table.headers else {})
    if (tool := caps.get(size)) and not fetched:
        found.warn(
            f"The export has exactly {size:,} issues, where {tool} stops by default. "
            "Check that it is complete."
        )
    if closings.known and not closings.is_closed.any():
        found.warn("Every issue is open. Export the closed ones too: they were failures.")


def _releases(rows: Rows, found: Findings) -> tuple[Mask, Mask | None, tuple[str, ...]]:
    values = rows.values((), rows.fields.versions)
    by_age = dict.fromkeys(values.codes[np.argsort(rows.found, kind="stable")].tolist())
    first_seen = {name: None for code in by_age for name in values.distinct[code] if name}
    names = versions.in_order(list(first_seen))
    everything = np.ones(len(rows.found), dtype=bool)
    if len(names) < 2 and not found.options.version:
        return everything, None, ()
    version, before = versions.choose(names, found, default="")
    own = values.having(version.__eq__) if version else everything
    if others := int(np.sum(~own)):
        found.leave_out(f"{counted(others, 'row')} left out for not being in version {version}")
        rows.skip(~own, "another version")
    return own, values.having(before.__eq__) if before else None, tuple(names)


def _while_testing(rows: Rows, options: ReadOptions) -> Mask:
    first, last = options.tested_from or date.min, options.tested_until or date.max
    if first > last:
        raise DataError(f"Testing ends on {last}, before it starts on {first}. Correct the dates.")
    return (rows.found >= first.toordinal()) & (rows.found <= last.toordinal())


def _count(issues: _Issues, release: Mask, end: date | None, found: Findings) -> FailureData:
    options, days = found.options, issues.rows.found
    inside = _while_testing(issues.rows, options)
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
    severities = issues.selection.severities.each(lambda row: row[0] or NO_SEVERITY)
    names = sorted(set(severities[kept]))
    if names == [NO_SEVERITY] or len(names) > _MOST_SEVERITIES:
        names = []
    levels = {name: days[kept & (severities == name)] for name in names}

    def until(day: date) -> FailureData:
        return tally.count(days[kept], levels, start, day, period, options.sprint_days or 14)

    latest = date.fromordinal(int(days[spanning].max()))
    data = until(end or latest)
    if end and not options.tested_until and (quiet := (end - latest).days) > _LONG_SILENCE:
        found.warn(
            f"The last issue is from {dates.spelled(latest)}, and the {quiet:,} days from then to "
            "the export count as testing that found nothing. If testing ended earlier, say when."
        )
    if not end:
        found.notes.append(
            f"The last issue is from {dates.spelled(latest)}. If testing went on after that, say "
            f"until when: a quiet {period} leaves no rows."
        )
        while data.lengths[-1] < 1 and latest < issues.closings.last_known:
            latest = date.fromordinal(latest.toordinal() + 1)
            data = until(latest)
    if data.lengths[-1] < 1 and data.dates:
        found.notes.append(
            f"The last {period} is unfinished: it counts only up to {dates.spelled(data.dates[-1])}"
            ", so its low count is not taken for improvement."
        )
    return replace(data, bugs=_bugs(issues, release, end))


def _listed_bugs(issues: _Issues, release: Mask, until: date) -> Mask:
    """Those found before testing began are among them: they may still be open."""
    return release & issues.selection.counted & (issues.rows.found <= until.toordinal())


def _bugs(issues: _Issues, release: Mask, until: date | None) -> Bugs | None:
    rows, selection, closings = issues.rows, issues.selection, issues.closings
    if not closings.known:
        return None
    until = until or closings.last_known
    kept = _listed_bugs(issues, release, until)
    levels = selection.steps.get("severities")
    filtered = (
        [name or NO_SEVERITY for name in levels.values.names if not levels.keeps(name)]
        if levels
        else []
    )
    keys = np.array(rows.texts(rows.fields.key[0]), object)[kept] if rows.fields.key else None
    bugs = Bugs.of(
        rows.found[kept],
        closings.until(until)[kept],
        until,
        selection.severities.each(lambda row: row[0])[kept].tolist(),
        selection.components.each(lambda row: row[0])[kept].tolist(),
        None if keys is None else keys.tolist(),
        filtered,
    )
    return replace(bugs, unsure=closings.unsure(kept, until))


def _check_silences(issues: _Issues, spanning: Mask, found: Findings) -> None:
    """A mistyped year shows as a few issues far from all the others."""
    days = np.sort(issues.rows.found[spanning])
    if len(days) < 2:
        return
    at = int(np.argmax(np.diff(days)))
    silence, early = int(days[at + 1] - days[at]), at + 1 <= len(days) / 2
    strays = min(at + 1, len(days) - at - 1)
    rest = int(days[-1] - days[0]) - silence
    suspect = silence > max(_SUSPECT_SILENCE, rest) and strays <= max(2, len(days) / 100)
    vouched = found.options.tested_from if early else found.options.tested_until
    if (silence > _IMPOSSIBLE_SILENCE or (suspect and len(days) > 5)) and not vouched:
        row = int(np.argmax(spanning & (issues.rows.found == days[at if early else at + 1])))
        option = "from when (tested_from)" if early else "until when (tested_until)"
        raise issues.rows.table.error(
            row,
            issues.rows.fields.created,
            f"lies {silence:,} days from the other issues. Correct the year, or say {option} "
            "testing ran",
        )
    if silence > _LONG_SILENCE:
        since = dates.spelled(date.fromordinal(days[at]))
        found.notes.append(
            f"No issue was created for {silence} days after {since}. Check the dates around it."
        )

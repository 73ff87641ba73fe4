"""All that is guessed about an export, as one value."""

from dataclasses import dataclass
from datetime import date

from srgm_core.data import notes
from srgm_core.data.bugs import Mask
from srgm_core.data.validation import DataError
from srgm_core.reading import answers
from srgm_core.reading.detection.exports import (
    days,
    membership,
    questions,
    rows,
    selection,
    states,
    testing_days,
)
from srgm_core.reading.detection.exports.columns import fields, plain_values
from srgm_core.reading.detection.exports.days import Days
from srgm_core.reading.detection.exports.membership import Versions
from srgm_core.reading.detection.exports.rows import Rows, Unsure
from srgm_core.reading.detection.exports.selection import Selection
from srgm_core.reading.detection.exports.states import States
from srgm_core.reading.detection.exports.testing_days import Span
from srgm_core.reading.detection.read_only import ReadOnlyArrays
from srgm_core.reading.findings import NOTHING, Findings, given_roles, settled, warned
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table

_USUAL_CAPS = {
    500: "Redmine",
    1000: "Jira",
    10_000: "Jira Cloud or Bugzilla",
    20_000: "Azure DevOps",
}
_PAGES = {
    "number": {30: "GitHub", 100: "a page of GitHub's interface"},
    "iid": {20: "GitLab", 100: "a page of GitLab's interface"},
}
"""The sizes of a page, by a header that shows where the file came from."""


@dataclass(frozen=True)
class ExportPlan(ReadOnlyArrays):
    options: ReadOptions
    today: date
    listed: Rows
    """Every issue in the file."""
    pull_requests: Mask
    """Among `listed`."""
    rows: Rows
    """The others, of which all that follows speaks."""
    repeats: Mask
    days: Days
    states: States
    selection: Selection
    versions: Versions
    span: Span
    previous_span: Span | None
    unsure: tuple[Unsure, ...]
    findings: Findings

    @property
    def own(self) -> Mask:
        """The release's rows, with one for each issue."""
        return self.versions.found_in & ~self.repeats


def plan(table: Table, options: ReadOptions, today: date) -> ExportPlan:
    table = plain_values.rewritten(table, options)
    columns, of_columns = fields.find(table, options)
    listed, of_rows = rows.issues_of(table, columns, options)
    pull_requests = rows.pull_requests(listed, options)
    if pull_requests.all():
        raise DataError("The export holds only pull requests. Export the issues.")
    issues = listed.without(pull_requests)
    dated, of_days = days.read(issues, options, today)
    standing, of_states = states.judge(issues, dated, options)
    chosen, of_filters = selection.select(issues, standing, options)
    versions, of_versions = membership.by_version(issues, dated, standing.closed, options)
    levels, possible = chosen.severities.values.first, chosen.possible & versions.possible
    repeats, twice = membership.repeats(issues, dated, standing, levels, possible, options)
    own = versions.found_in & ~repeats
    bugs = chosen.types.mask & ~repeats
    testing, of_span = testing_days.of_release(issues, dated, own & bugs, options, today)
    previous = None
    if (versions.previous & chosen.counted).any():
        previous = testing_days.of_previous(issues, dated, versions.previous & bugs)
    found = settled(options, layout="issues", period="sprint" if options.sprint_days else "week")
    found += given_roles(columns.roles()) + of_columns + of_rows + of_days + of_states + of_filters
    found += _cut_at_a_cap(listed, options) + of_versions + of_span
    tested = own & testing.holds(dated.found)
    found += questions.about_bugs(issues, dated.found, chosen, tested, options)
    later = (dated.found > testing.known_until.toordinal()) & ~dated.from_the_future
    later &= (possible | issues.shifted) & ~standing.closed & ~repeats & standing.known
    found += questions.about_later_bugs(issues, later, testing.known_until, options)
    if standing.column and not standing.known:
        tally = tuple(pair for pair in standing.values.tally(own & chosen.counted) if pair[0])
        found += questions.about_states(standing.column, tally)
    if standing.known and not (standing.closed | standing.is_unsure).any():
        found += warned(
            "all_open", "Every issue is open. Export the closed ones too: they were failures."
        )
    of_steps = (each for step in chosen for each in step.unsure)
    unsure = (*standing.unsure, twice, *of_steps, *versions.unsure)
    return ExportPlan(
        options=options,
        today=today,
        listed=listed,
        pull_requests=pull_requests,
        rows=issues,
        repeats=repeats,
        days=dated,
        states=standing,
        selection=chosen,
        versions=versions,
        span=testing,
        previous_span=previous,
        unsure=unsure,
        findings=found,
    )


def _cut_at_a_cap(listed: Rows, options: ReadOptions) -> Findings:
    headers, size = listed.table.headers, len(listed)
    caps = _USUAL_CAPS.copy()
    for header in _PAGES.keys() & headers:
        caps |= _PAGES[header]
    # `srgm fetch` checks that it has every issue.
    if size not in caps or "Fetched at" in headers:
        return NOTHING
    text = f"The export has exactly {size:,} issues, where {caps[size]} stops by default."
    return answers.incomplete((notes.note(notes.EXPORT_CAP, text, rows=size),), options)

"""All that is guessed about an export, as one value."""

from dataclasses import dataclass
from datetime import date

from srgm_core.data import notes
from srgm_core.data.bugs import Mask
from srgm_core.data.validation import DataError
from srgm_core.reading import answers
from srgm_core.reading.detection.exports import questions, testing_days
from srgm_core.reading.detection.exports.columns import fields, plain_values
from srgm_core.reading.detection.exports.days import Days, read_days
from srgm_core.reading.detection.exports.membership import Versions, find_repeats, split_by_version
from srgm_core.reading.detection.exports.rows import Rows, Unsure, find_pull_requests, issues_of
from srgm_core.reading.detection.exports.selection import Selection, select
from srgm_core.reading.detection.exports.states import States, judge_states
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
    listed, of_rows = issues_of(table, columns, options)
    pull_requests = find_pull_requests(listed, options)
    if pull_requests.all():
        raise DataError("The export holds only pull requests. Export the issues.")
    rows = listed.without(pull_requests)

    days, of_days = read_days(rows, options, today)
    states, of_states = judge_states(rows, days, options)
    selection, of_filters = select(rows, states, options)
    versions, of_versions = split_by_version(rows, days, states.closed, options)
    levels, possible = selection.severities.values.first, selection.possible & versions.possible
    repeats, twice = find_repeats(rows, days, states, levels, possible, options)
    own, bugs = versions.found_in & ~repeats, selection.types.mask & ~repeats
    span, of_span = testing_days.of_release(rows, days, own & bugs, options, today)
    previous_span = None
    if (versions.previous & selection.counted).any():
        previous_span = testing_days.of_previous(rows, days, versions.previous & bugs)

    found = settled(options, layout="issues", period="sprint" if options.sprint_days else "week")
    found += given_roles(columns.roles()) + of_columns + of_rows + of_days + of_states + of_filters
    found += _cut_at_a_cap(listed, options) + of_versions + of_span
    tested = own & span.holds(days.found)
    found += questions.about_bugs(rows, days.found, selection, tested, options)
    later = (days.found > span.known_until.toordinal()) & ~days.from_the_future
    later &= (possible | rows.shifted) & ~states.closed & ~repeats & states.known
    found += questions.about_later_bugs(rows, later, span.known_until, options)
    found += questions.about_states(states, own & selection.counted)
    if states.known and not (states.closed | states.is_unsure).any():
        said = "Every issue is open. Export the closed ones too: they were failures."
        found += warned("all_open", said)
    by_filters = (each for step in selection for each in step.unsure)
    return ExportPlan(
        options=options,
        today=today,
        listed=listed,
        pull_requests=pull_requests,
        rows=rows,
        repeats=repeats,
        days=days,
        states=states,
        selection=selection,
        versions=versions,
        span=span,
        previous_span=previous_span,
        unsure=(*states.unsure, twice, *by_filters, *versions.unsure),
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

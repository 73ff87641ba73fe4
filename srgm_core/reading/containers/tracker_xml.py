"""The fields of trackers' XML exports, under the headers of a CSV export."""

from collections import defaultdict

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import tracker_words
from srgm_core.reading.cells.grid import Grid
from srgm_core.reading.containers import records

_JIRA = {
    "key": "Issue key",
    "summary": "Summary",
    "link": "URL",
    "assignee": "Assignee",
    "type": "Issue Type",
    "status": "Status",
    "statusCategory": "Status Category",
    "resolution": "Resolution",
    "priority": "Priority",
    "component": "Component/s",
    "version": "Affects Version/s",
    "fixVersion": "Fix Version/s",
    "labels/label": "Labels",
    "created": "Created",
    "updated": "Updated",
    "resolved": "Resolved",
}
_BUGZILLA = {
    "bug_id": "Bug ID",
    "short_desc": "Summary",
    "assigned_to": "Assignee",
    "bug_type": "Type",
    "bug_status": "Status",
    "resolution": "Resolution",
    "bug_severity": "Severity",
    "priority": "Priority",
    "product": "Product",
    "component": "Component",
    "version": "Version",
    "target_milestone": "Target Milestone",
    "creation_ts": "Created",
    "delta_ts": "Updated",
    "cf_last_resolved": "Resolved",
}
_MANTIS = {
    "id": "Id",
    "status": "Status",
    "resolution": "Resolution",
    "severity": "Severity",
    "priority": "Priority",
    "category": "Category",
    "version": "Version",
    "summary": "Summary",
    "handler": "Assignee",
    "date_submitted": "Created",
    "last_updated": "Updated",
}
_REDMINE = {
    "id": "Id",
    "subject": "Summary",
    "assigned_to": "Assignee",
    "tracker": "Tracker",
    "status": "Status",
    "priority": "Priority",
    "category": "Category",
    "fixed_version": "Target Version",
    "created_on": "Created",
    "updated_on": "Updated",
    "closed_on": "Closed",
}
FORMATS = {
    "mantis": (["mantis", "issue"], _MANTIS),
    "issues": (["issues", "issue"], _REDMINE),
    "rss": (["rss", "channel", "item"], _JIRA),
    "bugzilla": (["bugzilla", "bug"], _BUGZILLA),
}
_STATING_TOTALS = (["rss", "channel", "issue"], ["issues"])
_CUSTOM_NAME = "customfields/customfield/customfieldname"
_CUSTOM_VALUE = "customfields/customfield/customfieldvalues/customfieldvalue"


class Issues:
    """The parser's target. It keeps the fields that are analysed, and builds no tree."""

    def __init__(self, root: str) -> None:
        self.issue, self.headers = FORMATS[root]
        self.stated = 0
        self.issues: list[dict[str, list[str]]] = []
        self.path: list[str] = []
        self.pieces: list[str] = []
        self.custom = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.path.append(tag)
        self.pieces = [records.STATUS_CATEGORIES.get(attributes.get("key", ""), "")] * (
            tag == "statusCategory"
        )
        if self.headers is _REDMINE:
            self.pieces = [attributes.get("name", "")]
        limits.check_depth(len(self.path))
        total = attributes.get("total") or attributes.get("total_count", "")
        if self.path in _STATING_TOTALS and total.isdecimal():
            self.stated = int(total[:12])
        if self.path == self.issue:
            if "error" in attributes:
                raise DataError(
                    f"Bug {len(self.issues) + 1} of the export could not be shown "
                    f"({attributes['error'][:30]}). Sign in and export again, or leave it out."
                )
            self.issues.append(defaultdict(list))
            limits.check_issues(len(self.issues))

    def data(self, text: str) -> None:
        self.pieces.append(text)

    def end(self, _: str) -> None:
        if self.path[: len(self.issue)] == self.issue:
            place = "/".join(self.path[len(self.issue) :])
            if place == _CUSTOM_NAME:
                self.custom = "".join(self.pieces).strip()
            elif place == _CUSTOM_VALUE and tracker_words.SEVERITY.equal(self.custom):
                self.issues[-1]["Severity"].append("".join(self.pieces).strip())
            elif place in self.headers:
                self.issues[-1][self.headers[place]].append("".join(self.pieces).strip())
        self.path.pop()

    def are_dated(self) -> bool:
        return any("Created" in issue for issue in self.issues)

    def grid(self) -> Grid:
        """A field with several values repeats its header, as in Jira's CSV."""
        if not self.are_dated():
            raise DataError(
                "The XML has no issues with a creation date. Check the export's filter and fields."
            )
        widths: dict[str, int] = {}
        for issue in self.issues:
            for name, values in issue.items():
                widths[name] = max(widths.get(name, 0), len(values))
        limits.check_grid(len(self.issues), sum(widths.values()))
        rows = [[name for name, width in widths.items() for _ in range(width)]]
        for issue in self.issues:
            rows.append([])
            for name, width in widths.items():
                values = issue.get(name, [])
                rows[-1] += [*values, *[""] * (width - len(values))]
        size = len(self.issues)
        return Grid(rows, missing=records.missing(size, self.stated), is_whole=size == self.stated)

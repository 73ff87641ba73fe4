"""The fields of trackers' XML exports, under the headers of a CSV export."""

from collections import defaultdict
from xml.etree.ElementTree import Element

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
    "resolution": "Resolution",
    "priority": "Priority",
    "component": "Component/s",
    "version": "Affects Version/s",
    "fixVersion": "Fix Version/s",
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
    "mantis": ("issue", _MANTIS),
    "issues": ("issue", _REDMINE),
    "rss": ("channel/item", _JIRA),
    "bugzilla": ("bug", _BUGZILLA),
}
"""By the root's tag: where the issues are, and the header of each of their fields."""


def grid(root: Element) -> Grid | None:
    """None for any other XML. A field with several values repeats its header, as in Jira's CSV."""
    if root.tag not in FORMATS:
        return None
    path, headers = FORMATS[root.tag]
    listed = enumerate(root.iterfind(path), 1)
    issues = [_fields(issue, number, headers) for number, issue in listed]
    widths: dict[str, int] = {}
    for issue in issues:
        widths |= {name: len(own) for name, own in issue.items() if len(own) > widths.get(name, 0)}
    if "Created" not in widths:
        if root.tag == "issues":  # Other trackers than Redmine call their list so too.
            return None
        raise DataError(
            "The XML has no issues with a creation date. Check the export's filter and fields."
        )
    limits.check_grid(len(issues), sum(widths.values()))
    places = [(name, at) for name, width in widths.items() for at in range(width)]
    rows = [["".join(issue[name][at : at + 1]) for name, at in places] for issue in issues]
    size, stated = len(rows), _stated_total(root)
    header = [name for name, _ in places]
    return Grid([header, *rows], missing=records.missing(size, stated), is_whole=size == stated)


def _fields(issue: Element, number: int, headers: dict[str, str]) -> dict[str, list[str]]:
    if (error := issue.get("error")) is not None:
        raise DataError(
            f"Bug {number} of the export could not be shown ({error[:30]}). "
            "Sign in and export again, or leave it out."
        )
    fields: dict[str, list[str]] = defaultdict(list)
    for field in issue:
        if field.tag == "labels" and headers is _JIRA:
            fields["Labels"] += map(_text, field)
        elif field.tag == "statusCategory":
            category = records.STATUS_CATEGORIES.get(field.get("key", ""), "")
            fields["Status Category"].append(category)
        elif field.tag in headers:
            fields[headers[field.tag]].append(_text(field))
        for custom in field if field.tag == "customfields" else ():
            if tracker_words.SEVERITY.equal(custom.findtext("customfieldname", "")):
                fields["Severity"] += map(_text, custom.iter("customfieldvalue"))
    return fields


def _text(field: Element) -> str:
    """Redmine gives a state or a person as an attribute."""
    return (field.text or "").strip() or field.get("name", "")


def _stated_total(root: Element) -> int:
    for place in (root, *root.findall("channel/issue")):
        if (total := place.get("total") or place.get("total_count", "")).isdecimal():
            return int(total[:12])
    return 0

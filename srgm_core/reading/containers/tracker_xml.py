"""Trackers' XML exports to a grid with the headers of a CSV export."""

import re
from collections import defaultdict
from xml.etree.ElementTree import ParseError

from defusedxml.common import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import tracker_words
from srgm_core.reading.cells.grid import Grid

_JIRA = {
    "key": "Issue key",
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
    "date_submitted": "Created",
    "last_updated": "Updated",
}
_REDMINE = {
    "id": "Id",
    "tracker": "Tracker",
    "status": "Status",
    "priority": "Priority",
    "category": "Category",
    "fixed_version": "Target Version",
    "created_on": "Created",
    "updated_on": "Updated",
    "closed_on": "Closed",
}
_FORMATS = {
    "mantis": (["mantis", "issue"], _MANTIS),
    "issues": (["issues", "issue"], _REDMINE),
    "rss": (["rss", "channel", "item"], _JIRA),
    "bugzilla": (["bugzilla", "bug"], _BUGZILLA),
}
_CATEGORIES = {"new": "To Do", "indeterminate": "In Progress", "done": "Done"}
_CUSTOM_NAME = "customfields/customfield/customfieldname"
_CUSTOM_VALUE = "customfields/customfield/customfieldvalues/customfieldvalue"
_ROOT = re.compile(r"<([A-Za-z][\w:.-]*)")
_HEAD = 20_000
_DEEPEST = 100
# Trackers pass on control characters from descriptions, which XML forbids.
_FORBIDDEN = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*1?[\da-fA-F]|0*[12]?\d|0*3[01]);"
)


def _from_root(content: str) -> str | None:
    head = re.sub(r"(?s)<!--.*?(-->|$)", "", content[:_HEAD])
    root = _ROOT.search(head)
    return root[1] if root and root[1] in _FORMATS else None


def _bare(content: str) -> str:
    """Without the sentence that a browser shows above XML, and that is copied with it."""
    preface = re.match(r"[^<\n]{0,80}XML[^<\n]{0,200}\s*(?=<)", content)
    return content[preface.end() if preface else 0 :].lstrip()


def is_export(content: str) -> bool:
    return _bare(content[:_HEAD]).startswith("<") and _from_root(content) is not None


class _Issues:
    """The parser's target. It keeps the fields that are analysed, and builds no tree."""

    def __init__(self, issue: list[str], headers: dict[str, str]) -> None:
        self.issue, self.headers = issue, headers
        self.issues: list[dict[str, list[str]]] = []
        self.path: list[str] = []
        self.pieces: list[str] = []
        self.custom = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.path.append(tag)
        self.pieces = [_CATEGORIES.get(attributes.get("key", ""), "")] * (tag == "statusCategory")
        if self.headers is _REDMINE:
            self.pieces = [attributes.get("name", "")]
        if len(self.path) > _DEEPEST:
            raise DataError("The XML is nested too deeply to be an export. Export it again.")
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


def from_export(content: str) -> Grid:
    """Entities are refused, and a DTD is never fetched."""
    limits.check_tags(content.count("<") + content.count("&") + content.count("=") // 2)
    target = _Issues(*_FORMATS[_from_root(content) or "rss"])
    if "<!ATTLIST" in content[: content.find(f"<{target.issue[0]}")]:
        raise DataError("The XML declares its own attributes, as no export does. Export it again.")
    try:
        parser = DefusedXMLParser(target=target)
        parser.feed(_FORBIDDEN.sub(" ", _bare(content)))
        parser.close()
    except DefusedXmlException:
        raise DataError("The XML declares entities, as no export does. Export it again.") from None
    except ParseError as error:
        line, column = error.position
        raise DataError(
            f"The XML breaks off at line {line}, column {column + 1}. Export it again."
        ) from None
    return _grid(target.issues)


def _grid(issues: list[dict[str, list[str]]]) -> Grid:
    """A field with several values repeats its header, as in Jira's CSV."""
    if not any("Created" in issue for issue in issues):
        raise DataError(
            "The XML has no issues with a creation date. Check the export's filter and fields."
        )
    widths: dict[str, int] = {}
    for issue in issues:
        for name, values in issue.items():
            widths[name] = max(widths.get(name, 0), len(values))
    limits.check_grid(len(issues), sum(widths.values()))
    rows = [[name for name, width in widths.items() for _ in range(width)]]
    for issue in issues:
        rows.append([])
        for name, width in widths.items():
            values = issue.get(name, [])
            rows[-1] += [*values, *[""] * (width - len(values))]
    return Grid(rows)

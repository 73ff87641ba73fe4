"""XML to grids: trackers' exports, JUnit's results, and any other list of records."""

import re
from typing import Any
from xml.etree.ElementTree import ParseError

from defusedxml.common import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Book, Grid
from srgm_core.reading.containers import records, tracker_xml

_JUNIT = ("testsuites", "testsuite")
_ROOT = re.compile(r"<([A-Za-z][\w:.-]*)")
_HEAD = 20_000
_NAMED_BY_ATTRIBUTE = ("field", "column", "property", "attribute")
# Trackers pass on control characters from descriptions, which XML forbids.
_FORBIDDEN = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*1?[\da-fA-F]|0*[12]?\d|0*3[01]);"
)


def is_known(content: str) -> bool:
    return _root(content) in (*tracker_xml.FORMATS, *_JUNIT)


def is_xml(content: str) -> bool:
    whole = re.search(rf"</{re.escape(_root(content))}>\s*$", content[-200:])
    return content[:_HEAD].lstrip().startswith("<?xml") or whole is not None


def from_known(content: str) -> Book:
    root = _root(content)
    if root in _JUNIT:
        cases = _TestCases()
        _parse(content, cases)
        return Book.of(Grid(cases.rows))
    issues = tracker_xml.Issues(root)
    _parse(content, issues)
    # Other trackers call their list "issues" too.
    foreign = root == "issues" and not issues.are_dated()
    return from_records(content) if foreign else Book.of(issues.grid())


def from_records(content: str) -> Book:
    if _root(content).lower() == "html":
        raise DataError(
            "The file is a web page with no table, such as a sign-in page. Export the list again."
        )
    tree = _Tree()
    _parse(content, tree)
    if not tree.repeats:
        raise DataError("The XML holds no list of bugs, counts or tests. Export the list as CSV.")
    return records.as_book([tree.levels[0]])


def _root(content: str) -> str:
    head = re.sub(r"(?s)<!--.*?(-->|$)", "", _bare(content[:_HEAD]))
    root = _ROOT.search(head) if _bare(content[:_HEAD]).startswith("<") else None
    return root[1] if root else ""


def _bare(content: str) -> str:
    """Without the sentence that a browser shows above XML, and that is copied with it."""
    preface = re.match(r"[^<\n]{0,80}XML[^<\n]{0,200}\s*(?=<)", content)
    return content[preface.end() if preface else 0 :].lstrip()


def _parse(content: str, target: object) -> None:
    """Entities are refused, and a DTD is never fetched."""
    limits.check_tags(content.count("<") + content.count("&") + content.count("=") // 2)
    if "<!ATTLIST" in content[: content.find(f"<{_root(content)}")]:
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


class _TestCases:
    """The parser's target for JUnit: a row for each test case."""

    def __init__(self) -> None:
        self.rows = [["Suite", "Class", "Test name", "Result", "Executed on"]]
        self.suites = [("", "")]
        self.in_case = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _JUNIT:
            day = attributes.get("timestamp", self.suites[-1][1])
            self.suites.append((attributes.get("name", ""), day))
        elif tag == "testcase":
            (suite, day), self.in_case = self.suites[-1], True
            # GoogleTest marks a disabled test by an attribute alone.
            result = "Skipped" if attributes.get("status") in ("notrun", "disabled") else "Passed"
            name = attributes.get("name", "")
            self.rows.append([suite, attributes.get("classname", ""), name, result, day])
            limits.check_issues(len(self.rows))
        elif self.in_case and tag in ("failure", "error"):
            self.rows[-1][3] = "Failed"
        elif self.in_case and tag == "skipped" and self.rows[-1][3] == "Passed":
            self.rows[-1][3] = "Skipped"
        elif tag in ("failure", "error"):
            # A suite that broke down before its cases ran.
            self.rows.append([self.suites[-1][0], "", "", "Failed", self.suites[-1][1]])

    def end(self, tag: str) -> None:
        self.in_case = self.in_case and tag != "testcase"
        if tag in _JUNIT:
            self.suites.pop()


class _Tree:
    """The parser's target for any other XML: the objects and lists that JSON would have."""

    def __init__(self) -> None:
        self.levels: list[dict[str, Any]] = [{}]
        self.attributes: list[dict[str, str]] = []
        self.pieces: list[str] = []
        self.repeats = False

    def start(self, _: str, attributes: dict[str, str]) -> None:
        limits.check_depth(len(self.levels))
        self.levels.append({})
        self.attributes.append({_local(key): value for key, value in attributes.items()})
        self.pieces = []

    def data(self, text: str) -> None:
        self.pieces.append(text)

    def end(self, tag: str) -> None:
        children, attributes, name = self.levels.pop(), self.attributes.pop(), _local(tag)
        written = "" if children else "".join(self.pieces).strip()
        if name.lower() in _NAMED_BY_ATTRIBUTE:
            name = attributes.pop("name", name)
        value = written or (attributes | children)
        siblings = self.levels[-1]
        if name not in siblings:
            siblings[name] = value
        elif isinstance(siblings[name], list):
            siblings[name].append(value)
        else:
            siblings[name], self.repeats = [siblings[name], value], True


def _local(name: str) -> str:
    return name.rpartition("}")[2]

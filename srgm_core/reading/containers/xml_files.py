"""XML to grids: trackers' exports, JUnit's results, and any other list of records."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml.common import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import result_words
from srgm_core.reading.cells.grid import Book, Grid
from srgm_core.reading.containers import records, tracker_xml

_JUNIT = ("testsuites", "testsuite")
_JUNIT_HEADERS = ["Suite", "Class", "Test name", "Result", "Executed on"]
_ROOT = re.compile(r"<([A-Za-z][\w:.-]*)")
_HEAD = 20_000
_NAMED_BY_ATTRIBUTE = ("field", "column", "property", "attribute")
# Trackers pass on control characters from descriptions, which XML forbids.
_FORBIDDEN = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*1?[\da-fA-F]|0*[12]?\d|0*3[01]);"
)


def is_export(content: str) -> bool:
    """Such a file may have HTML tables in its descriptions, and is still no web page."""
    return _root(content) in (*tracker_xml.FORMATS, *_JUNIT)


def is_xml(content: str) -> bool:
    whole = re.search(rf"</{re.escape(_root(content))}>\s*$", content[-200:])
    return content[:_HEAD].lstrip().startswith("<?xml") or whole is not None


def from_xml(content: str) -> Book:
    if _root(content).lower() == "html":
        raise DataError(
            "The file is a web page with no table, such as a sign-in page. Export the list again."
        )
    root = _parse(content)
    if root.tag in _JUNIT:
        return Book.of(Grid([_JUNIT_HEADERS, *_test_cases(root, "", "")]))
    if grid := tracker_xml.grid(root):
        return Book.of(grid)
    if not any(len({_name(child) for child in parent}) < len(parent) for parent in root.iter()):
        raise DataError("The XML holds no list of bugs, counts or tests. Export the list as CSV.")
    return records.as_book([{_name(root): _as_record(root)}])


def _root(content: str) -> str:
    head = _bare(content[:_HEAD])
    root = head.startswith("<") and _ROOT.search(re.sub(r"(?s)<!--.*?(-->|$)", "", head))
    return root[1] if root else ""


def _bare(content: str) -> str:
    """Without the sentence that a browser shows above XML, and that is copied with it."""
    preface = re.match(r"[^<\n]{0,80}XML[^<\n]{0,200}\s*(?=<)", content)
    return content[preface.end() if preface else 0 :].lstrip()


def _parse(content: str) -> Element:
    """Entities are refused, and a DTD is never fetched."""
    limits.check_tags(content.count("<") + content.count("&") + content.count("=") // 2)
    if "<!ATTLIST" in content[: content.find(f"<{_root(content)}")]:
        raise DataError("The XML declares its own attributes, as no export does. Export it again.")
    try:
        parser = DefusedXMLParser(target=_TreeWithinLimits())
        parser.feed(_FORBIDDEN.sub(" ", _bare(content)))
        root: Element = parser.close()
    except DefusedXmlException:
        raise DataError("The XML declares entities, as no export does. Export it again.") from None
    except ParseError as error:
        line, column = error.position
        raise DataError(
            f"The XML breaks off at line {line}, column {column + 1}. Export it again."
        ) from None
    return root


class _TreeWithinLimits(TreeBuilder):
    depth = 0

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self.depth += 1
        limits.check_depth(self.depth)
        return super().start(tag, attributes)

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        element = super().end(tag)
        limits.check_issues(len(element))
        return element


def _test_cases(parent: Element, suite: str, day: str) -> Iterator[list[str]]:
    if parent.tag in _JUNIT:
        suite, day = parent.get("name", ""), parent.get("timestamp", day)
    if parent.tag == "testsuite" and _hides_a_failure(parent):
        yield [suite, "", "", "Failed", day]
    for child in parent:
        if child.tag == "testcase":
            yield [suite, child.get("classname", ""), child.get("name", ""), _result(child), day]
        elif child.tag in ("failure", "error"):
            # A suite that broke down before its cases ran.
            yield [suite, "", "", "Failed", day]
        else:
            yield from _test_cases(child, suite, day)


def _hides_a_failure(suite: Element) -> bool:
    """A suite that crashed may only count an error, with no case to show for it."""
    counts_some = any(suite.get(name, "").strip("0") for name in ("failures", "errors"))
    shown = {"failure", "error", "flakyFailure", "flakyError"}
    if not counts_some or any(inner.tag in shown for inner in suite.iter()):
        return False
    return "failed" not in (result_words.outcome(_result(case)) for case in suite.iter("testcase"))


def _result(case: Element) -> str:
    tags = {inner.tag for inner in case.iter()}
    if tags & {"failure", "error"}:
        return "Failed"
    # Some tools give the result in an attribute alone. GoogleTest's "run" says nothing more.
    status = case.get("status", "").strip()
    if "skipped" in tags or status in ("notrun", "disabled"):
        return "Skipped"
    return "Passed" if status in ("", "run") else status


def _as_record(element: Element) -> Any:
    """The text, or the objects and lists that JSON would have."""
    if not len(element) and (written := (element.text or "").strip()):
        return written
    children = defaultdict(list)
    for child in element:
        children[_name(child)].append(_as_record(child))
    record = {_local(key): value for key, value in element.items()}
    if _local(element.tag).lower() in _NAMED_BY_ATTRIBUTE:
        record.pop("name", None)
    return record | {name: own if own[1:] else own[0] for name, own in children.items()}


def _name(element: Element) -> str:
    tag = _local(element.tag)
    return element.get("name", tag) if tag.lower() in _NAMED_BY_ATTRIBUTE else tag


def _local(name: str) -> str:
    return name.rpartition("}")[2]

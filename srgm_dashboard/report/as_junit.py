"""The criteria as JUnit XML, which pipelines show as test results."""

from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from srgm_dashboard.present import formatting
from srgm_dashboard.present.meeting import figures
from srgm_dashboard.report import as_text, printable
from srgm_dashboard.report.contents import Report


class _Case(NamedTuple):
    name: str
    failure: str | None
    problem: str | None = None


def write(report: Report) -> bytes:
    headline = report.headline
    verdict = formatting.joined(f"{headline.label}.", headline.sentence, *report.objections)
    cases, name = _cases(report, verdict), printable.line(report.title)
    failures = sum(case.failure is not None for case in cases)
    totals = {"tests": str(len(cases)), "failures": str(failures), "errors": "0", "skipped": "0"}
    root = Element("testsuites", totals, name="Release criteria")
    suite = SubElement(root, "testsuite", totals, name=name)
    for case in cases:
        test = SubElement(
            suite, "testcase", classname=name, name=printable.line(case.name), time="0"
        )
        if case.failure is not None:
            failure = SubElement(test, "failure", message=printable.line(case.failure))
            failure.text = "\n".join(
                printable.line(text) for text in (case.problem, verdict) if text
            )
    SubElement(suite, "system-out").text = as_text.plain(report).decode()
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n"


def _cases(report: Report, verdict: str) -> list[_Case]:
    """A case fails unless its criterion holds today. All pass only if the gate does."""
    criteria, table = report.assessment.criteria, figures.criteria(report.release)
    if not criteria and report.objections:
        return [_Case("The data", formatting.joined(*report.objections))]
    gate_passes = report.assessment.outcome == "met" and not report.objections
    if not gate_passes and all(each.holds_today for each in criteria):
        return [_Case(row[0], verdict) for row in table.rows]
    return [
        _Case(row[0], None if each.holds_today else line, each.problem)
        for each, row, line in zip(criteria, table.rows, as_text.criteria_lines(table), strict=True)
    ]

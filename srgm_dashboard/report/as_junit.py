"""The criteria as JUnit XML, which pipelines show as test results."""

from collections.abc import Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from srgm_dashboard.present.meeting import figures
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report import as_text, contents, printable
from srgm_dashboard.report.occasion import PLAIN, Occasion


def write(release: Release, recorded: Sequence[Decision] = (), occasion: Occasion = PLAIN) -> bytes:
    """A case fails unless its criterion holds today. All pass only if the gate does."""
    said, assessment = (
        contents.answer(release, recorded, occasion),
        forecast_cache.assessment(release),
    )
    table = figures.criteria(release)
    fails = [not each.holds_today for each in assessment.criteria]
    gate_passes = assessment.outcome == "met" and not occasion.objections
    if not (gate_passes or any(fails)):
        fails = [True] * len(fails)
    verdict = " ".join([f"{said.headline.label}.", said.headline.sentence, *occasion.objections])
    totals = {"tests": str(len(fails)), "failures": str(sum(fails)), "errors": "0", "skipped": "0"}
    name = printable.line(said.title)
    root = Element("testsuites", totals, name="Release criteria")
    suite = SubElement(root, "testsuite", totals, name=name)
    for criterion, row, line, failed in zip(
        assessment.criteria, table.rows, as_text.criteria_lines(table), fails, strict=True
    ):
        case = SubElement(suite, "testcase", classname=name, name=printable.line(row[0]), time="0")
        if failed:
            message = line if not criterion.holds_today else verdict
            failure = SubElement(case, "failure", message=printable.line(message))
            failure.text = "\n".join(
                map(printable.line, filter(None, [criterion.problem, verdict]))
            )
    SubElement(suite, "system-out").text = as_text.plain(release, recorded, occasion).decode()
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n"

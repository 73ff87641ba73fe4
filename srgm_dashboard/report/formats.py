"""The forms that a report can take."""

from collections.abc import Callable
from typing import NamedTuple

from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.report import as_excel, as_html, as_json, as_junit, as_text
from srgm_dashboard.report.contents import Report


class Format(NamedTuple):
    label: str
    mime: str
    write: Callable[..., bytes]
    extension: str


def _slides(report: Report) -> bytes:
    # The library takes a tenth of a second to load, which the first verdict should not wait for.
    from srgm_dashboard.report import as_slides

    return as_slides.write(report)


_OFFICE = "application/vnd.openxmlformats-officedocument"
FORMATS = {
    "pptx": Format("PowerPoint slides", f"{_OFFICE}.presentationml.presentation", _slides, "pptx"),
    "html": Format("HTML, to read or print", "text/html", as_html.write, "html"),
    "xlsx": Format("Excel, the tables", f"{_OFFICE}.spreadsheetml.sheet", as_excel.write, "xlsx"),
    "json": Format("JSON, for programs", "application/json", as_json.write, "json"),
    "markdown": Format("Markdown, a few lines", "text/markdown", as_text.markdown, "md"),
    "text": Format("Plain text, a few lines", "text/plain", as_text.plain, "txt"),
    "junit": Format("JUnit XML, for a pipeline", "application/xml", as_junit.write, "xml"),
}


def file_name(release: Release, form: str) -> str:
    return f"{formatting.slug(release.name)}-report.{FORMATS[form].extension}"

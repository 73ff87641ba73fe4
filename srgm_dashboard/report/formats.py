"""The forms that a report can take."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report import as_excel, as_html, as_json, as_junit, as_text
from srgm_dashboard.report.occasion import PLAIN, Occasion


class Writer(Protocol):
    def __call__(
        self, release: Release, recorded: Sequence[Decision] = (), occasion: Occasion = PLAIN
    ) -> bytes: ...


class Format(NamedTuple):
    label: str
    mime: str
    write: Writer
    extension: str


def _slides(
    release: Release, recorded: Sequence[Decision] = (), occasion: Occasion = PLAIN
) -> bytes:
    # The library takes a tenth of a second to load, which the first verdict should not wait for.
    from srgm_dashboard.report import as_slides

    return as_slides.write(release, recorded, occasion)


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

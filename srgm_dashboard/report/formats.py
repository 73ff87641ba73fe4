"""The forms that a report can take."""

from collections.abc import Callable
from typing import NamedTuple

from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.report import as_excel, as_html, as_json


class Format(NamedTuple):
    label: str
    mime: str
    write: Callable[[Release], bytes]


FORMATS = {
    "html": Format("HTML, to read or print", "text/html", as_html.write),
    "xlsx": Format(
        "Excel, the tables",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        as_excel.write,
    ),
    "json": Format("JSON, for programs", "application/json", as_json.write),
}


def file_name(release: Release, extension: str) -> str:
    return f"{formatting.slug(release.name)}-report.{extension}"

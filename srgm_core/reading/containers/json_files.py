"""JSON to grids."""

import json
import re
from typing import Any

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Book
from srgm_core.reading.containers import records

_SAVED_RELEASES = re.compile(r'\s*\{.{0,200}?"format"\s*:\s*"srgm-releases"', re.DOTALL)
_REPORT = re.compile(r'\s*\{\s*"version"[^{]*"release".*?"verdict"', re.DOTALL)
_HEAD = 2_000


def is_json(content: str) -> bool:
    return re.match(r'\s*(\{\s*["}]|\[\s*([\[{\]]|[-\d.,\s]+\]\s*$))', content) is not None


def from_json(content: str) -> Book:
    if _SAVED_RELEASES.match(content[:_HEAD]):
        raise DataError(
            "This is srgm's own export of saved releases, not a file of failures. Load it with "
            "srgm import or on the page All releases, and use srgm report --saved NAME."
        )
    if _REPORT.match(content[:_HEAD]):
        raise DataError(
            "This is a report that srgm wrote, not a file of failures. Give the file of counts "
            "or bugs from which it was made."
        )
    limits.check_filled(sum(map(content.count, ",[{")))
    return records.as_book(_values(content))


def _values(content: str) -> list[Any]:
    """One value, or several in a row: JSON lines, or the pages of an API."""
    decoder, values, position = json.JSONDecoder(), [], 0
    visible = re.compile(r"\S")
    try:
        while start := visible.search(content, position):
            value, position = decoder.raw_decode(content, start.start())
            values.append(value)
            limits.check_issues(len(values))
    except json.JSONDecodeError as error:
        raise DataError(
            f"The JSON breaks off at line {error.lineno}, column {error.colno}. Export it again."
        ) from None
    except DataError:
        raise
    except (RecursionError, ValueError):
        raise DataError("The JSON is no list of issues or counts. Export it again.") from None
    return values

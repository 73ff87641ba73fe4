"""JSON and HTML to grids. Several trackers' "Excel" exports are HTML."""

import json
import re
from html.parser import HTMLParser
from typing import Any

from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Cell, Grid
from srgm_core.validation import DataError

_NAME_KEYS = ("name", "title", "value")


def is_json(content: str) -> bool:
    return re.match(r'\s*(\{\s*["}]|\[\s*([\[{\]]|[-\d.,\s]+\]\s*$))', content) is not None


def is_markup(content: str) -> bool:
    return content.lstrip().startswith("<") and "<table" in content.lower()


def from_json(content: str) -> Grid:
    records = [record for value in _values(content) for record in _records(value)]
    limits.check_issues(len(records))
    if not all(isinstance(record, dict) for record in records):
        rows = [record if isinstance(record, list) else [record] for record in records]
        return Grid([[_cell(value) for value in row] for row in rows])
    flat = [_flat(record) for record in records]
    names = list(dict.fromkeys(name for record in flat for name in record))
    limits.check_grid(len(flat), len(names))
    return Grid([names, *([_cell(record.get(name)) for name in names] for record in flat)])


def _values(content: str) -> list[Any]:
    """One value, or several in a row: JSON lines, or the pages of an API."""
    decoder, values, position = json.JSONDecoder(), [], 0
    visible = re.compile(r"\S")
    try:
        while start := visible.search(content, position):
            value, position = decoder.raw_decode(content, start.start())
            values.append(value)
    except json.JSONDecodeError as error:
        raise DataError(
            f"The JSON breaks off at line {error.lineno}, column {error.colno}. Export it again."
        ) from None
    except (RecursionError, ValueError):
        raise DataError("The JSON is no list of issues or counts. Export it again.") from None
    return values


def _records(value: Any) -> list[Any]:
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    lists = {name: item for name, item in value.items() if isinstance(item, list)}
    if not lists or any("creat" in name.lower() for name in value):
        return [value]
    longest = max(lists.values(), key=len)
    if all(isinstance(item, dict) for item in longest):
        return longest
    columns = {name: item for name, item in lists.items() if len(item) == len(longest)}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """Jira and Azure DevOps nest their fields; GitHub lists pull requests among its issues."""
    nested = record.get("fields")
    if isinstance(nested, dict):
        record = record | {name.rpartition(".")[2]: value for name, value in nested.items()}
    return record | {"labels": "pull request"} if record.get("pull_request") else record


def _cell(value: Any, depth: int = 0) -> Cell:
    if value is None or depth > 2:
        return ""
    if isinstance(value, dict):
        return _cell(next((value[key] for key in _NAME_KEYS if key in value), None), depth + 1)
    if isinstance(value, list):
        return ", ".join(str(_cell(item, depth + 1)) for item in value)
    if isinstance(value, float):
        return value
    return str(value).encode("utf-8", "replace").decode()


class _Tables(HTMLParser):
    """Also reads Excel 2003 XML, whose rows and cells differ only in name."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = [[]]
        self.in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "row"):
            self.rows.append([])
            self.in_cell = False
        elif tag in ("td", "th", "cell"):
            index = dict(attrs).get("ss:index") or ""
            skipped = int(index[:4]) - 1 - len(self.rows[-1]) if index.isdecimal() else 0
            self.rows[-1] += [""] * (1 + max(skipped, 0))
            self.in_cell = True

    def handle_endtag(self, tag: str) -> None:
        self.in_cell = self.in_cell and tag not in ("td", "th", "cell")

    def handle_data(self, data: str) -> None:
        if self.in_cell:
            self.rows[-1][-1] += data


def from_markup(content: str) -> Grid:
    tables = _Tables()
    try:
        tables.feed(content)
    except AssertionError:
        raise DataError("The HTML is damaged. Export the table as CSV.") from None
    limits.check_grid(len(tables.rows), max(map(len, tables.rows)))
    return Grid(tables.rows[1:])

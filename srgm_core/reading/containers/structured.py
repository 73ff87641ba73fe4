"""JSON to grids."""

import json
import re
from typing import Any

from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Cell, Grid
from srgm_core.validation import DataError

_NAME_KEYS = ("name", "title", "value")


def is_json(content: str) -> bool:
    return re.match(r'\s*(\{\s*["}]|\[\s*([\[{\]]|[-\d.,\s]+\]\s*$))', content) is not None


def from_json(content: str) -> Grid:
    limits.check_filled(sum(map(content.count, ",[{")))
    records = [record for value in _values(content) for record in _records(value)]
    limits.check_issues(len(records))
    if not all(isinstance(record, dict) for record in records):
        rows = [record if isinstance(record, list) else [record] for record in records]
        limits.check_grid(len(rows), max(map(len, rows)))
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
    return record | {"pull_request": "yes"} if record.get("pull_request") else record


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

"""JSON to grids."""

import json
import re
from typing import Any

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Cell, Grid

_NAME_KEYS = ("name", "title", "value", "nodes", "edges", "node")
_DEEPEST = 6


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


def _records(value: Any, depth: int = 0) -> list[Any]:
    if not isinstance(value, dict):
        if isinstance(value, list) and not depth and value and _is_page(value[0]):
            return [record for page in value for record in _records(page, 1)]
        return value if isinstance(value, list) else [value]
    lists = {name: item for name, item in value.items() if isinstance(item, list)}
    if _is_frame(value):
        rows = next(iter(value.values()))
        return [{name: column.get(row) for name, column in value.items()} for row in rows]
    if any("creat" in name.lower() for name in value):
        return [value]
    if not lists:
        # GraphQL wraps its list in an object for each step of the query.
        inner = [item for item in value.values() if isinstance(item, dict)]
        wrapped = len(inner) == 1 and len(value) <= 2 and depth < _DEEPEST
        return _records(inner[0], depth + 1) if wrapped else [value]
    longest = max(lists.values(), key=len)
    if all(isinstance(item, dict) for item in longest):
        return longest
    columns = {name: item for name, item in lists.items() if len(item) == len(longest)}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _is_frame(value: dict[str, Any]) -> bool:
    """pandas saves each column as an object, with the rows' numbers as its keys."""
    sizes = {len(own) if isinstance(own, dict) else 0 for own in value.values()}
    return (
        len(sizes) == 1 and 0 not in sizes and all(map(str.isdecimal, next(iter(value.values()))))
    )


def _is_page(value: Any) -> bool:
    """`gh api --paginate --slurp` lists the pages, each of which lists or wraps its issues."""
    if isinstance(value, list):
        return bool(value) and isinstance(value[0], dict)
    return isinstance(value, dict) and (
        isinstance(value.get("items"), list) or (set(value) == {"data"})
    )


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """Jira and Azure DevOps nest their fields; GitHub lists pull requests among its issues."""
    if isinstance(record.get("node"), dict):
        record = record["node"]
    for key in ("customFields", "custom_fields"):  # YouTrack keeps its type and state here.
        if isinstance(custom := record.get(key), list):
            fields = (own for own in custom if isinstance(own, dict) and "value" in own)
            record = {name: value for name, value in record.items() if name != "$type"}
            record = {str(own.get("name")): own["value"] for own in fields} | record | {key: None}
    nested = record.get("fields")
    if isinstance(nested, dict):
        record = record | {name.rpartition(".")[2]: value for name, value in nested.items()}
    return record | {"pull_request": "yes"} if record.get("pull_request") else record


def _cell(value: Any, depth: int = 0) -> Cell:
    if value is None or depth > _DEEPEST:
        return ""
    if isinstance(value, dict):
        return _cell(next((value[key] for key in _NAME_KEYS if key in value), None), depth + 1)
    if isinstance(value, list):
        return ", ".join(str(_cell(item, depth + 1)) for item in value)
    if isinstance(value, float):
        return value
    return str(value).encode("utf-8", "replace").decode()

"""Nested records, as JSON and XML hold them, to a grid for each list."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from srgm_core.data.notes import STATED_TOTAL, Note, note
from srgm_core.reading import limits
from srgm_core.reading.cells import count_words, tracker_words
from srgm_core.reading.cells.grid import Book, Cell, Grid

_NAME_KEYS = (
    "name",
    "title",
    "value",
    "nodes",
    "edges",
    "node",
    "displayName",
    "login",
    "username",
)
_DEEPEST = 6
STATUS_CATEGORIES = {"new": "To Do", "indeterminate": "In Progress", "done": "Done"}
_TOTAL = re.compile(r"(?i)(@odata\.|issues?_?)?count|total_?(count|results|matches|items|issues)?")
_NEXT_PAGE = re.compile(
    r"(?i)next(_?page(_?token)?|_?link)?|@odata\.nextLink|has_?(more|next_?page)|incomplete_results"
)
_ABOUT_PAGES = ("pageInfo", "meta", "paging", "pagination", "links")
_WRAPPERS = ("value", "data", "nodes", "edges")
_Listed = tuple[str, list[Any], dict[str, Any]]
"""A list's name, its records, and what stands beside it."""


def as_book(values: list[Any]) -> Book:
    """Several `values` are records, or pages whose lists run on."""
    lists: dict[str, list[Any]] = {}
    pages: dict[str, list[dict[str, Any]]] = {}
    for value in values:
        for name, records, beside in _lists(value):
            lists.setdefault(name, []).extend(records)
            pages.setdefault(name, []).append(beside)
    limits.check_sheets(len(lists))
    limits.check_issues(max(map(len, lists.values()), default=0))
    grids = {name: _with_stated_size(_grid(own), pages[name]) for name, own in lists.items() if own}
    if len(grids) < 2:
        return Book.of(next(iter(grids.values()), Grid([])))
    return Book(tuple(grids), {name: replace(grid, name=name) for name, grid in grids.items()})


def missing(rows: int, stated: int) -> tuple[Note, ...]:
    said = f"The file says that there are {stated:,} issues, but holds {rows:,}."
    return (note(STATED_TOTAL, said, stated=stated, rows=rows),) if stated > rows else ()


def _with_stated_size(grid: Grid, pages: list[dict[str, Any]]) -> Grid:
    """With what the pages say of their total, or of a further page."""
    totals = {
        (int(value), name.lower() != "count")
        for page in pages
        for name, value in page.items()
        if _TOTAL.fullmatch(name) and re.fullmatch(r"\d{1,12}", str(value))
    }
    goes_on = pages[-1].get("isLast") is False or any(
        _NEXT_PAGE.fullmatch(name) and value not in (None, False, "", "false")
        for name, value in pages[-1].items()
    )
    if not (totals or goes_on):
        return grid
    # Pages that were joined may overlap.
    rows = len(set(map(tuple, grid.rows[1:])))
    # A plain "count" may be that of the page alone.
    stated, of_all = max(totals, default=(0, False))
    said, whole = missing(rows, stated), of_all and rows == stated
    if goes_on and not (said or whole):
        more = f"The file says that more issues follow the {rows:,} that it holds."
        said = (note(STATED_TOTAL, more, rows=rows),)
    return replace(grid, missing=said, is_whole=whole)


def _lists(value: Any, name: str = "", depth: int = 0) -> Iterator[_Listed]:
    if isinstance(value, list) and not depth and value and _is_page(value[0]):
        yield from (listed for page in value for listed in _lists(page, name, 1))
    elif not isinstance(value, dict):
        yield name, value if isinstance(value, list) else [value], {}
    elif _is_frame(value):
        rows = next(iter(value.values()))
        yield name, [{key: column.get(row) for key, column in value.items()} for row in rows], {}
    elif not _is_record(value) and (inner := list(_lists_in(value, name, depth))):
        yield from inner
    else:
        yield name, [value], {}


def _lists_in(value: dict[str, Any], name: str, depth: int) -> Iterator[_Listed]:
    """GraphQL wraps its list in an object for each step of the query, and a dump has several."""
    lists = {key: item for key, item in value.items() if isinstance(item, list)}
    longest = max(lists.values(), key=len, default=[])
    named = any(_holds_records(item) and count_words.RECORDS.equal(k) for k, item in lists.items())
    if longest and not (named or _holds_records(longest)):
        yield name, _from_columns(lists, len(longest)), {}
        return
    beside = {key: item for key, item in value.items() if not isinstance(item, list | dict)}
    for key in _ABOUT_PAGES:
        beside |= value[key] if isinstance(value.get(key), dict) else {}
    for key, item in value.items() if depth < _DEEPEST else ():
        listing = count_words.RECORDS.equal(key)
        if key in lists and _holds_records(item) and _is_page(item[0]) and not listing:
            # Each project or milestone has a list of its own.
            yield from (listed for page in item for listed in _lists(page, "", depth + 1))
        elif key in lists and (
            _holds_records(item) or (not item and (listing or key in _WRAPPERS))
        ):
            yield name if name and len(lists) == 1 else key, item, beside
        elif not isinstance(item, dict) or key in _ABOUT_PAGES:
            continue
        elif _is_frame(item):
            yield from _lists(item, key, depth + 1)
        elif not _is_record(item):
            inner = _lists_in(item, key, depth + 1)
            yield from ((own, records, beside | near) for own, records, near in inner)
        elif not longest and len(value) <= 2:
            yield key, [item], beside


def _from_columns(lists: dict[str, list[Any]], size: int) -> list[Any]:
    """A list for each column; or the headers and the rows, as pandas can save them."""
    if "columns" in lists and "data" in lists:
        return [lists["columns"], *lists["data"]]
    columns = {key: item for key, item in lists.items() if len(item) == size}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _holds_records(items: list[Any]) -> bool:
    return bool(items) and all(isinstance(item, dict) for item in items)


def _is_record(value: dict[str, Any]) -> bool:
    """A dump may have a creation date too, but then it has a list of bugs or tests."""
    fields = value["fields"] if isinstance(value.get("fields"), dict) else value
    dated = any(
        ("creat" in key.lower() or tracker_words.CREATED.equal(key)) and not isinstance(item, list)
        for key, item in fields.items()
    )
    return dated and not any(
        (isinstance(item, list) or (isinstance(item, dict) and key.endswith("s")))
        and count_words.RECORDS.equal(key)
        for key, item in value.items()
    )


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
        any(isinstance(value.get(key), list) for key in ("items", "issues", "bugs"))
        or set(value) == {"data"}
    )


def _grid(records: list[Any]) -> Grid:
    if not _holds_records(records):
        rows = [record if isinstance(record, list) else [record] for record in records]
        limits.check_grid(len(rows), max(map(len, rows)))
        return Grid([[_cell(value) for value in row] for row in rows])
    flat = [_flat(record) for record in records]
    names = list(dict.fromkeys(name for record in flat for name in record))
    limits.check_grid(len(flat), len(names))
    return Grid([names, *([_cell(record.get(name)) for name in names] for record in flat)])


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
    if isinstance(state := record.get("status"), dict) and "statusCategory" in state:
        category = state["statusCategory"]
        named = str(category.get("key")) if isinstance(category, dict) else ""
        record = record | {"Status Category": STATUS_CATEGORIES.get(named)}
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

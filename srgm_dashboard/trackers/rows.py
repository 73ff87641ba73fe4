"""What a tracker yields: pages of rows, made from its JSON."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

Issue = Mapping[str, str]
"""One row of the file, by its headers.

Every tracker gives Key, Created, URL, Title and Assignee. The last two reach the file only where
the user keeps titles and owners.
"""


class Page(NamedTuple):
    issues: Sequence[Issue]
    total: int | None = None
    """Of all pages, where the tracker says."""


def text(value: Any, *path: str) -> str:
    """What lies at `path` in nested objects: blank if nothing, with commas if it is a list."""
    if isinstance(value, list):
        return ", ".join(filter(None, (text(item, *path) for item in value)))
    if isinstance(value, dict):
        return text(value.get(path[0]), *path[1:]) if path else ""
    return "" if value is None else " ".join(str(value).split())

"""What each tracker's module declares, and what it yields."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from srgm_dashboard.trackers.client import Client

Issue = Mapping[str, str]
"""One row of the file, by its headers. Key and Created are in every tracker's."""
KEY, CREATED = "Key", "Created"


class Page(NamedTuple):
    issues: Sequence[Issue]
    total: int | None = None
    """Of all pages, where the tracker says."""


@dataclass(frozen=True)
class Tracker:
    title: str
    headers: Callable[[str], Mapping[str, str]]
    """For every request, from the token, which may be empty."""
    read: Callable[[Client, str], Iterator[Page]]
    """Checks the query, then the sign-in, then yields every page."""
    example_url: str
    """Only ever shown. No address is called unless the user gave it."""
    example_query: str
    query_help: str
    token_help: str
    """Completes "Give ..."."""
    hides_issues: bool = True
    """Whether a caller without a token may get a part of the issues, and no error."""


def basic(credentials: str) -> str:
    return f"Basic {base64.b64encode(credentials.encode()).decode()}"


def text(value: Any, *path: str) -> str:
    """What lies at `path` in nested objects: blank if nothing, with commas if it is a list."""
    if isinstance(value, list):
        return ", ".join(filter(None, (text(item, *path) for item in value)))
    if isinstance(value, dict):
        return text(value.get(path[0]), *path[1:]) if path else ""
    return "" if value is None else " ".join(str(value).split())

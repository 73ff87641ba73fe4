"""What the store hands out."""

import sqlite3
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property

from srgm_core import FailureData
from srgm_core.reading import ReadOptions
from srgm_dashboard.release import Release
from srgm_dashboard.store import contents, documents
from srgm_dashboard.store.documents import MALFORMED, Json


@dataclass(frozen=True)
class Stored:
    id: str
    revision: int
    """Rises with every save."""
    release: Release
    version: int = 1
    """The number of its data's version."""
    damage: tuple[str, ...] = ()
    """What could not be read, and is not in `release`."""


@dataclass(frozen=True)
class _Outlined:
    packed: bytes | None = field(default=None, repr=False, compare=False, kw_only=True)

    @cached_property
    def outline(self) -> FailureData | None:
        """The data without its single bugs; None where it is damaged."""
        with suppress(*MALFORMED):
            return documents.outline(contents.unpack(self.packed or b""))
        return None


@dataclass(frozen=True)
class Entry(_Outlined):
    id: str
    product: str
    name: str
    saved_at: datetime
    revision: int
    data_saved_at: datetime
    """When its data last changed."""
    shipped: bool = False


@dataclass(frozen=True)
class Version(_Outlined):
    number: int
    saved_at: datetime
    file: str = ""
    """The name of the file that it was read from."""
    options: ReadOptions | None = None
    edited: bool = False
    digest: str = ""
    """Of what is kept of the file."""


@dataclass(frozen=True)
class Deleted:
    id: str
    product: str
    name: str
    deleted_at: datetime


@dataclass(frozen=True)
class Record:
    """What a meeting saw and decided. It never changes."""

    id: str
    saved_at: datetime
    version: int
    """The number of the data's version."""
    document: Json


def now() -> str:
    return written(datetime.now(UTC))


def written(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="milliseconds")


def time_of(row: sqlite3.Row | Json, column: str = "saved_at") -> datetime:
    """A damaged time is no reason to withhold the data: it reads as a day in 1970."""
    with suppress(*MALFORMED):
        return datetime.fromisoformat(row[column]).astimezone(UTC)
    return datetime(1970, 1, 2, tzinfo=UTC)

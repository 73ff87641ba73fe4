"""Saved releases, each with every version of its data."""

import json
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from srgm_core import DataError, FailureData
from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release, Source
from srgm_dashboard.store import database, documents
from srgm_dashboard.store.database import StoreError, transaction


class ConflictError(Exception):
    """The release was changed or deleted since it was loaded."""


@dataclass(frozen=True)
class Stored:
    id: str
    revision: int
    """Rises with every save."""
    release: Release


@dataclass(frozen=True)
class Entry:
    id: str
    product: str
    name: str
    size: str
    saved_at: datetime


@dataclass(frozen=True)
class Version:
    number: int
    size: str
    saved_at: datetime


@dataclass(frozen=True)
class Store:
    path: Path = field(default_factory=lambda: database.folder() / database.FILE_NAME)

    def entries(self) -> list[Entry]:
        """The latest first, without samples that were only tried."""
        with transaction(self.path) as db:
            rows = db.execute(
                "SELECT id, product, name, releases.saved_at, size, max(number) FROM releases "
                "JOIN versions ON release_id = id WHERE sample IS NULL "
                "GROUP BY id ORDER BY releases.saved_at DESC"
            ).fetchall()
        return [Entry(r["id"], r["product"], r["name"], r["size"], _time(r)) for r in rows]

    def revision(self, release_id: str) -> int | None:
        with transaction(self.path) as db:
            row = db.execute("SELECT revision FROM releases WHERE id = ?", [release_id]).fetchone()
        return row and row["revision"]

    def load(self, release_id: str) -> Stored | None:
        with transaction(self.path) as db:
            row = db.execute(
                "SELECT * FROM releases JOIN versions ON release_id = id WHERE id = ? "
                "ORDER BY number DESC LIMIT 1",
                [release_id],
            ).fetchone()
        if row is None:
            return None
        with _left_untouched("The saved release"):
            choices = documents.to_choices(json.loads(row["choices"]))
        release = Release(
            row["name"], *_content(row), row["sample"], product=row["product"], **choices
        )
        return Stored(release_id, row["revision"], release)

    def create(self, release: Release) -> Stored:
        release_id, now = new_id(), _now()
        with transaction(self.path, write=True) as db:
            insert_release(db, release_id, release, now)
            insert_version(db, release_id, release.full, release.source, now)
        return Stored(release_id, 1, release)

    def save(self, base: Stored, release: Release) -> Stored:
        """Replace `base`, unless someone else has done so first. Other data is a new version."""
        now = _now()
        with transaction(self.path, write=True) as db:
            changed = db.execute(
                "UPDATE releases SET product = ?, name = ?, sample = ?, choices = ?, saved_at = ?, "
                "revision = revision + 1 WHERE id = ? AND revision = ?",
                [*_columns(release), now, base.id, base.revision],
            )
            if not changed.rowcount:
                raise ConflictError
            if (release.full, release.source) != (base.release.full, base.release.source):
                insert_version(db, base.id, release.full, release.source, now)
        return Stored(base.id, base.revision + 1, release)

    def delete(self, release_id: str) -> None:
        with transaction(self.path, write=True) as db:
            db.execute("DELETE FROM releases WHERE id = ?", [release_id])

    def versions(self, release_id: str) -> list[Version]:
        """The latest first."""
        with transaction(self.path) as db:
            rows = db.execute(
                "SELECT number, size, saved_at FROM versions WHERE release_id = ? "
                "ORDER BY number DESC",
                [release_id],
            ).fetchall()
        return [Version(row["number"], row["size"], _time(row)) for row in rows]

    def version(self, release_id: str, number: int) -> tuple[FailureData, Source | None]:
        with transaction(self.path) as db:
            row = db.execute(
                "SELECT * FROM versions WHERE release_id = ? AND number = ?", [release_id, number]
            ).fetchone()
        if row is None:
            raise StoreError(f"Version {number} is no longer saved.")
        return _content(row)


def new_id() -> str:
    return secrets.token_hex(8)


def insert_release(db: sqlite3.Connection, release_id: str, release: Release, at: str) -> None:
    db.execute(
        "INSERT INTO releases (id, product, name, sample, choices, saved_at, revision) "
        "VALUES (?, ?, ?, ?, ?, ?, 1)",
        [release_id, *_columns(release), at],
    )


def insert_version(
    db: sqlite3.Connection, release_id: str, data: FailureData, source: Source | None, at: str
) -> None:
    content = [json.dumps(documents.of_data(data)), json.dumps(documents.of_source(source))]
    db.execute(
        "INSERT INTO versions (release_id, number, saved_at, size, data, source) "
        "SELECT ?, count(*) + 1, ?, ?, ?, ? FROM versions WHERE release_id = ?",
        [release_id, at, formatting.size(data), *content, release_id],
    )


def _columns(release: Release) -> list[Any]:
    choices = json.dumps(documents.of_choices(release))
    return [release.product, release.name, release.sample, choices]


def _content(row: sqlite3.Row) -> tuple[FailureData, Source | None]:
    with _left_untouched(f"Version {row['number']} of the saved release"):
        data = documents.to_data(json.loads(row["data"]))
        return data, documents.to_source(json.loads(row["source"]))


@contextmanager
def _left_untouched(what: str) -> Iterator[None]:
    try:
        with documents.checking(what):
            yield
    except DataError as error:
        raise StoreError(f"{error} It is left untouched.") from None


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")


def _time(row: sqlite3.Row) -> datetime:
    return datetime.fromisoformat(row["saved_at"])

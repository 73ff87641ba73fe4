"""Saved releases, each with every version of its data and the records of its meetings."""

import json
import secrets
import sqlite3
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from srgm_core import FailureData
from srgm_core.reading import ReadOptions
from srgm_dashboard.release import Release, Source
from srgm_dashboard.release.edits import titles
from srgm_dashboard.store import database, documents, forgetting, parts, rows
from srgm_dashboard.store.contents import InDatabase
from srgm_dashboard.store.database import StoreError, transaction
from srgm_dashboard.store.documents import MALFORMED, Json
from srgm_dashboard.store.parts import Damage
from srgm_dashboard.store.rows import Deleted, Entry, Record, Stored, Version

DAYS_RESTORABLE = 30
_WRITERS_KEPT = 10_000
_SHIPPED = "CASE WHEN json_valid(choices) THEN json_type(choices, '$.shipped') END IS 'object'"
_PACKED = "(SELECT CAST(packed AS BLOB) FROM contents WHERE digest = data) AS packed"


class ConflictError(Exception):
    """The release was changed or deleted since it was loaded."""


class DamagedError(StoreError):
    """No version of the release's data can be read."""


@dataclass(frozen=True)
class Store:
    path: Path = field(default_factory=lambda: database.folder() / database.FILE_NAME)

    def entries(self, shipped_in: str | None = None) -> list[Entry]:
        """The latest first, without samples that were only tried; or a product's shipped ones."""
        with transaction(self.path) as db:
            found = db.execute(
                "SELECT id, product, name, releases.saved_at, revision, "
                f"{_SHIPPED} AS shipped, "
                f"versions.saved_at AS data_saved_at, {_PACKED} FROM releases "
                "LEFT JOIN versions ON release_id = id "
                "AND number = (SELECT max(number) FROM versions WHERE release_id = id) "
                "WHERE deleted_at IS NULL "
                "AND (sample IS NULL OR shipped OR id IN (SELECT release_id FROM records)) "
                "AND (:product IS NULL OR (shipped AND product = :product)) "
                "ORDER BY releases.saved_at DESC",
                {"product": shipped_in},
            ).fetchall()
        return [
            Entry(
                row["id"],
                str(row["product"]),
                str(row["name"]),
                rows.time_of(row),
                row["revision"],
                rows.time_of(row, "data_saved_at"),
                bool(row["shipped"]),
                packed=row["packed"],
            )
            for row in found
        ]

    def revision(self, release_id: str, writer: str | None = None) -> int | None:
        """The latest revision, or the latest that `writer` saved."""
        query = "SELECT revision FROM releases WHERE id = ? AND deleted_at IS NULL"
        names = [release_id]
        if writer:
            query = "SELECT revision FROM writers WHERE release_id = ? AND writer = ?"
            names.append(writer)
        with transaction(self.path) as db:
            row = db.execute(query, names).fetchone()
        return row and row["revision"]

    def load(self, release_id: str) -> Stored | None:
        """The release with its latest data that can be read; None if it is absent or deleted."""
        with transaction(self.path) as db:
            row = db.execute("SELECT * FROM releases WHERE id = ?", [release_id]).fetchone()
            if row is None or row["deleted_at"]:
                return None
            contents, damage = InDatabase(db, release_id), Damage()
            for version in _versions(db, release_id):
                number = version["number"]
                if found := parts.version(version, contents, damage, f"Version {number}"):
                    break
            else:
                cause = damage[0] if damage else "Its data is missing."
                raise DamagedError(f"No version of {row['name']} can be read. {cause}")
            choices = parts.choices(row["choices"], contents, damage, "this release")
        name, product = str(row["name"]), str(row["product"])
        release = Release(name, *found, row["sample"], product=product, **choices)
        return Stored(release_id, row["revision"], release, number, tuple(damage))

    def create(self, release: Release, release_id: str = "", writer: str = "") -> Stored:
        release_id, now = release_id or new_id(), rows.now()
        with transaction(self.path, write=True) as db:
            if not db.execute(
                "INSERT OR IGNORE INTO releases VALUES (?, '', '', NULL, 0, '', '', NULL)",
                [release_id],
            ).rowcount:
                raise ConflictError
            _update(db, release_id, 0, release, now, writer)
            insert_version(db, release_id, None, release, now)
        return Stored(release_id, 1, release)

    def save(self, base: Stored, release: Release, writer: str = "") -> Stored:
        """Replace `base`, unless someone else has done so first. Other data is a new version.

        So is any save of a damaged release, which thereby leaves the damage behind.
        """
        now, version, old = rows.now(), base.version, base.release
        with transaction(self.path, write=True) as db:
            _update(db, base.id, base.revision, release, now, writer)
            if old.keeps_titles and not release.keeps_titles:
                forgetting.forget_titles(db, base.id)
                old = titles.without(old)
            if base.damage or (release.full, release.source) != (old.full, old.source):
                version = insert_version(db, base.id, old, release, now)
        return Stored(base.id, base.revision + 1, release, version)

    def forget_titles(self, product: str) -> None:
        """Erase titles and owners in all the product's releases, the deleted ones too."""
        with transaction(self.path, write=True) as db:
            for row in db.execute(
                "SELECT id FROM releases WHERE product = ?", [product]
            ).fetchall():
                if forgetting.forget_titles(db, row["id"]):
                    db.execute("UPDATE releases SET revision = revision + 1 WHERE id = ?", row)

    def delete(self, release_id: str) -> None:
        """It can be restored, whole, for `DAYS_RESTORABLE` days."""
        with transaction(self.path, write=True) as db:
            db.execute(
                "UPDATE releases SET deleted_at = ? WHERE id = ? AND deleted_at IS NULL",
                [rows.now(), release_id],
            )

    def restore(self, release_id: str) -> None:
        with transaction(self.path, write=True) as db:
            query = "UPDATE releases SET deleted_at = NULL WHERE id = ?"
            if not db.execute(query, [release_id]).rowcount:
                raise StoreError("It has been deleted for good.")

    def delete_for_good(self, release_id: str) -> None:
        """Only a deleted release: one that somebody has restored meanwhile stays."""
        with transaction(self.path, write=True) as db:
            db.execute("DELETE FROM releases WHERE id = ? AND deleted_at IS NOT NULL", [release_id])
            forgetting.drop_unused(db)

    def deleted(self) -> list[Deleted]:
        """The latest first. Asking, even as a viewer, removes those whose time is up."""
        with transaction(self.path) as db:
            query = "SELECT * FROM releases WHERE deleted_at IS NOT NULL ORDER BY deleted_at DESC"
            found = db.execute(query).fetchall()
        limit = rows.written(datetime.now(UTC) - timedelta(days=DAYS_RESTORABLE))
        if found and found[-1]["deleted_at"] < limit:
            with transaction(self.path, write=True, upkeep=True) as db:
                db.execute("DELETE FROM releases WHERE deleted_at < ?", [limit])
                forgetting.drop_unused(db)
        return [
            Deleted(
                row["id"], str(row["product"]), str(row["name"]), rows.time_of(row, "deleted_at")
            )
            for row in found
            if row["deleted_at"] >= limit
        ]

    def versions(self, release_id: str) -> list[Version]:
        """The latest first."""
        with transaction(self.path) as db:
            found = _versions(db, release_id, f"number, saved_at, source, {_PACKED}")
        return [_listed(row) for row in found]

    def version(self, release_id: str, number: int) -> tuple[FailureData, Source | None]:
        damage = Damage()
        with transaction(self.path) as db:
            row = db.execute(
                "SELECT * FROM versions WHERE release_id = ? AND number = ?", [release_id, number]
            ).fetchone()
            if row is None:
                raise StoreError(f"Version {number} is no longer saved.")
            found = parts.version(row, InDatabase(db, release_id), damage, f"Version {number}")
        if found is None:
            raise StoreError(f"{damage[0]} It is left untouched.")
        return found

    def add_record(
        self, release_id: str, document: Json, version: int | None = None, revision: int = 0
    ) -> Record:
        """`version` is that of the data which the record is about; by default the latest.

        With a `revision`, it is a ConflictError if the release has changed since.
        """
        record_id, now, text = new_id(), rows.now(), json.dumps(document, allow_nan=False)
        with transaction(self.path, write=True) as db:
            saved = [row["number"] for row in _versions(db, release_id, "number")]
            query = "SELECT revision FROM releases WHERE id = ? AND deleted_at IS NULL"
            if not (saved and (row := db.execute(query, [release_id]).fetchone())):
                raise StoreError("The release is not saved, so nothing can be recorded for it.")
            if revision and revision != row["revision"]:
                raise ConflictError
            version = version or saved[0]
            db.execute(
                "INSERT INTO records VALUES (?, ?, ?, ?, ?)",
                [release_id, record_id, now, version, text],
            )
            db.execute("DELETE FROM summaries WHERE release_id = ?", [release_id])
        return Record(record_id, rows.time_of({"saved_at": now}), version, json.loads(text))

    def records(self, release_id: str) -> list[Record]:
        """The oldest first. One that cannot be read is left out."""
        found = []
        with transaction(self.path) as db:
            query = "SELECT * FROM records WHERE release_id = ? ORDER BY saved_at, rowid"
            for row in db.execute(query, [release_id]):
                with suppress(*MALFORMED):
                    document = dict(json.loads(row["document"]))
                    found.append(Record(row["id"], rows.time_of(row), row["version"], document))
        return found

    def summaries(self, program: str) -> dict[str, Json]:
        """The summaries, by release, that are current and were made by this `program` version."""
        with transaction(self.path) as db:
            current = db.execute(
                "SELECT id, document FROM summaries JOIN releases ON release_id = id "
                "WHERE summaries.revision = releases.revision AND program = ?",
                [program],
            ).fetchall()
        found = {}
        for row in current:
            with suppress(*MALFORMED):
                found[row["id"]] = dict(json.loads(row["document"]))
        return found

    def keep_summaries(self, program: str, made: Sequence[tuple[str, int, Json]]) -> None:
        """Each is a release's id, its revision and its summary. Failing to save is no error."""
        if not made:
            return
        with suppress(StoreError), transaction(self.path, write=True, upkeep=True) as db:
            db.executemany(
                "INSERT OR REPLACE INTO summaries "
                "SELECT id, revision, ?, ? FROM releases WHERE id = ? AND revision = ?",
                [(program, json.dumps(document), *of) for *of, document in made],
            )


def new_id() -> str:
    return secrets.token_hex(8)


def insert_version(
    db: sqlite3.Connection, release_id: str, old: Release | None, new: Release, at: str
) -> int:
    contents = InDatabase(db, release_id)
    data, source = (documents.encode(value, contents) for value in (new.full, new.source))
    change = [
        contents.put(documents.as_bytes(parts.of_choices(release, contents))) if old else None
        for release in (old or new, new)
    ]
    number = 1 + max((row["number"] for row in _versions(db, release_id, "number")), default=0)
    db.execute(
        "INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?, ?)",
        [release_id, number, at, data, json.dumps(source), *change],
    )
    return number


def _update(
    db: sqlite3.Connection, release_id: str, revision: int, release: Release, at: str, writer: str
) -> None:
    if not db.execute(
        "UPDATE releases SET product = ?, name = ?, sample = ?, saved_at = ?, "
        "revision = revision + 1 WHERE id = ? AND revision = ? AND deleted_at IS NULL",
        [release.product, release.name, release.sample, at, release_id, revision],
    ).rowcount:
        raise ConflictError
    choices = json.dumps(parts.of_choices(release, InDatabase(db, release_id)))
    db.execute("UPDATE releases SET choices = ? WHERE id = ?", [choices, release_id])
    if writer:
        db.execute(
            "INSERT OR REPLACE INTO writers VALUES (?, ?, ?)", [release_id, writer, revision + 1]
        )
        db.execute(
            "DELETE FROM writers WHERE release_id = ? AND revision < ?",
            [release_id, revision - _WRITERS_KEPT],
        )


def _listed(row: sqlite3.Row) -> Version:
    version = Version(row["number"], rows.time_of(row), packed=row["packed"])
    with suppress(*MALFORMED):
        if source := json.loads(row["source"]):
            options, edited = ReadOptions.from_json(source["options"]), bool(source.get("edited"))
            file, digest = str(source["name"]), str(source["content"])
            return replace(version, file=file, options=options, edited=edited, digest=digest)
    return version


def _versions(db: sqlite3.Connection, release_id: str, columns: str = "*") -> list[sqlite3.Row]:
    query = f"SELECT {columns} FROM versions WHERE release_id = ? ORDER BY number DESC"
    return db.execute(query, [release_id]).fetchall()

"""Releases to and from one JSON file. What is damaged is left out and named; the rest goes."""

import base64
import json
import re
import sqlite3
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from srgm_core import DataError
from srgm_dashboard.store import documents, parts, rows, version_1
from srgm_dashboard.store.contents import Collecting, Contents, InDatabase, InMemory, digest_of
from srgm_dashboard.store.database import transaction
from srgm_dashboard.store.documents import MALFORMED, Json, plain
from srgm_dashboard.store.parts import Damage
from srgm_dashboard.store.releases import Store

FORMAT = "srgm-releases"
# Step n takes one exported release from version n + 1 to n + 2. Add steps; never change one.
UPGRADES: tuple[Callable[[Json, Contents], Json], ...] = (
    version_1.upgrade,
    lambda release, _: release,  # Version 3 only adds fields, each with a default.
)
_CHANGE = ("choices_before", "choices_after")


class Exported(NamedTuple):
    content: bytes
    releases: int
    skipped: tuple[str, ...]


@dataclass(frozen=True)
class Imported:
    added: int = 0
    already_here: int = 0
    copied: int = 0
    """Releases that differ from the saved one with their id, and were added beside it."""
    skipped: tuple[str, ...] = ()
    """What is damaged in the file, or was left out of it for that reason."""

    def __str__(self) -> str:
        new = self.added + self.copied
        words = [f"Imported {new:,} release{'' if new == 1 else 's'}."]
        if self.already_here:
            words.append(f"Already here: {self.already_here:,}.")
        if self.copied:
            words.append(f"Added beside a saved one that differs: {self.copied:,}.")
        return " ".join(words)


def exported(store: Store, release_ids: Sequence[str]) -> Exported:
    found, skipped = list[Json](), Damage()
    with transaction(store.path) as db:
        used = Collecting(InDatabase(db, ""))
        for release_id in release_ids:
            if (saved := _saved(db, release_id)) and not saved["deleted_at"]:
                with skipped.noting(f"The release {saved['name']}"):
                    found.append(_sound(saved, used, skipped))
    file = {
        "format": FORMAT,
        "version": len(UPGRADES) + 1,
        "skipped": skipped,
        "releases": found,
        "contents": {key: base64.b64encode(used.held[key]).decode() for key in sorted(used.held)},
    }
    return Exported(json.dumps(file).encode(), len(found), tuple(skipped))


def is_export(content: bytes) -> bool:
    """Also where a tool has sorted the keys, which puts the contents first."""
    marked = re.search(rb'"format"\s*:\s*"%s"' % FORMAT.encode(), content)
    return bool(marked and re.match(rb"(\xef\xbb\xbf)?\s*\{", content))


def import_file(store: Store, content: bytes) -> Imported:
    """Add all that is sound, in one transaction. Nothing that is saved is overwritten."""
    skipped = Damage()
    sound = _releases_in(content, skipped)
    if skipped and not sound:
        raise DataError(" ".join(skipped[:3]))
    with transaction(store.path, write=True) as db:
        outcomes = [_add(db, release, used) for release, used in sound]
    added, here, copied = map(outcomes.count, ("added", "already_here", "copied"))
    return Imported(added, here, copied, tuple(skipped))


def _releases_in(content: bytes, skipped: Damage) -> list[tuple[Json, Collecting]]:
    try:
        file = json.loads(content)
    except (ValueError, RecursionError):
        file = None
    if not isinstance(file, dict) or file.get("format") != FORMAT:
        raise DataError("This is not a whole export of releases. Export them again.")
    with documents.checking("The file"):
        version = plain(int, file["version"])
        documents.require(version >= 1, f"there is no version {version}")
    if version > len(UPGRADES) + 1:
        raise DataError("The file was exported by a newer version of this program. Upgrade first.")
    contents, sound = InMemory(), []
    with documents.checking("The file"):
        found = list(file["releases"])
        skipped += [f"Left out when exported: {plain(str, s)}" for s in file.get("skipped", [])]
        for digest, packed in file.get("contents", {}).items():
            # The part that misses it is the one to name.
            with suppress(*MALFORMED):
                contents.keep(digest, base64.b64decode(packed))
    for number, release in enumerate(found, 1):
        with skipped.noting(f"Release {number} in the file"):
            upgraded, used = release, Collecting(contents)
            for upgrade in UPGRADES[version - 1 :]:
                upgraded = upgrade(upgraded, contents)
            sound.append((_sound(upgraded, used, skipped), used))
    return sound


def _saved(db: sqlite3.Connection, release_id: str) -> Json | None:
    row = db.execute("SELECT * FROM releases WHERE id = ?", [release_id]).fetchone()
    if row is None:
        return None
    release = {**row, "name": str(row["name"]), "product": str(row["product"])}
    for table, order in (("versions", "number"), ("records", "saved_at, rowid")):
        query = f"SELECT * FROM {table} WHERE release_id = ? ORDER BY {order}"
        release[table] = [dict(each) for each in db.execute(query, [release_id])]
    return release


def _sound(release: Json, contents: Contents, damage: Damage) -> Json:
    """A release as it is exported: all of it that can be read back."""
    documents.require(bool(re.fullmatch("[0-9a-f]{16}", release["id"])), "its id is not ours")
    name, versions, records = plain(str, release["name"]), dict[int, Json](), dict[str, Json]()
    for place, version in enumerate(release["versions"], 1):
        with damage.noting(f"Version {place} of {name}"):
            if kept := _sound_version(version, contents, damage, name):
                versions[kept["number"]] = kept
    documents.require(bool(versions), "no version of its data can be read")
    for place, record in enumerate(release["records"], 1):
        with damage.noting(f"Record {place} of {name}"):
            records[plain(str, record["id"])] = {
                "id": record["id"],
                "saved_at": rows.written(rows.time_of(record)),
                "version": _number(record["version"]),
                "document": dict(parts.parsed(record["document"])),
            }
    choices = parts.choices(release["choices"], contents, damage, name)
    return {
        "id": release["id"],
        "product": plain(str, release["product"]),
        "name": name,
        "saved_at": rows.written(rows.time_of(release)),
        "choices": {key: parts.parsed(release["choices"])[key] for key in choices},
        "versions": [versions[number] for number in sorted(versions)],
        "records": list(records.values()),
    }


def _sound_version(version: Json, contents: Contents, damage: Damage, name: str) -> Json | None:
    number = _number(version["number"])
    found = parts.version(version, contents, damage, f"Version {number} of {name}")
    if found is None:
        return None
    change, harm = {key: version.get(key) for key in _CHANGE}, Damage()
    with harm.noting(f"The record of what version {number} of {name} cleared"):
        for digest in filter(None, change.values()):
            parts.choices(contents.get(digest), contents, harm, f"version {number} of {name}")
    damage += harm[:1]
    return {
        "number": number,
        "saved_at": rows.written(rows.time_of(version)),
        "data": version["data"],
        "source": found[1] and parts.parsed(version["source"]),
        **(dict.fromkeys(_CHANGE) if harm else change),
    }


def _number(stored: Any) -> int:
    documents.require(0 < plain(int, stored) < 2**31, f"there is no version {stored}")
    return int(stored)


def _add(db: sqlite3.Connection, release: Json, used: Collecting) -> str:
    outcome = "added"
    while saved := _saved(db, release["id"]):
        same = False
        with suppress(*MALFORMED):
            same = _sound(saved, InDatabase(db, release["id"]), Damage()) == release
        if same and saved["deleted_at"]:
            db.execute("UPDATE releases SET deleted_at = NULL WHERE id = ?", [release["id"]])
            return outcome
        if same:
            return "already_here"
        # The copy's id follows from its content, so that a second import finds it.
        name = release["name"] + (" (imported)" if outcome == "added" else "")
        release = release | {"id": digest_of(documents.as_bytes(release))[:16], "name": name}
        outcome = "copied"
    _insert(db, release, used)
    return outcome


def _insert(db: sqlite3.Connection, release: Json, used: Collecting) -> None:
    own = {"release_id": release["id"]}
    db.execute(
        "INSERT INTO releases VALUES (:id, :product, :name, NULL, 1, :saved_at, :choices, NULL)",
        release | {"choices": json.dumps(release["choices"])},
    )
    contents = InDatabase(db, release["id"])
    for digest in list(used.held):
        contents.put(used.get(digest))
    db.executemany(
        "INSERT INTO versions VALUES "
        "(:release_id, :number, :saved_at, :data, :source, :choices_before, :choices_after)",
        [each | own | {"source": json.dumps(each["source"])} for each in release["versions"]],
    )
    db.executemany(
        "INSERT INTO records VALUES (:release_id, :id, :saved_at, :version, :document)",
        [each | own | {"document": json.dumps(each["document"])} for each in release["records"]],
    )

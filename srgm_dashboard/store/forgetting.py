"""Take titles and owners out of every saved version, so that they are gone from the file."""

import json
import sqlite3
from contextlib import suppress

from srgm_core import FailureData
from srgm_dashboard.release import Source
from srgm_dashboard.release.edits import titles
from srgm_dashboard.release.value import without_titles
from srgm_dashboard.store import documents, parts
from srgm_dashboard.store.contents import InDatabase
from srgm_dashboard.store.documents import MALFORMED


def forget_titles(db: sqlite3.Connection, release_id: str) -> bool:
    """Tells whether there were any. `database.transaction` has SQLite overwrite what goes."""
    contents, titled, kept = InDatabase(db, release_id), set[str](), set[str]()
    query = "SELECT number, data, source FROM versions WHERE release_id = ?"
    for row in db.execute(query, [release_id]).fetchall():
        data, source = row["data"], row["source"]
        before = _digests(contents, data, source)
        # Each is cleared apart, so that damage to one does not leave the titles in the other.
        with suppress(*MALFORMED):
            held = documents.decode(FailureData, data, contents)
            if (bare := without_titles(held)) is not held:
                data = documents.encode(bare, contents)
        with suppress(*MALFORMED):
            file = documents.decode(Source | None, parts.parsed(source), contents)
            if file and file.options.titles:
                source = json.dumps(documents.encode(titles.stripped_source(file), contents))
        kept |= _digests(contents, data, source)
        if (data, source) != (row["data"], row["source"]):
            titled |= before
            db.execute(
                "UPDATE versions SET data = ?, source = ? WHERE release_id = ? AND number = ?",
                [data, source, release_id, row["number"]],
            )
    db.executemany(
        "DELETE FROM uses WHERE release_id = ? AND digest = ?",
        [(release_id, digest) for digest in titled - kept],
    )
    drop_unused(db)
    return bool(titled)


def drop_unused(db: sqlite3.Connection) -> None:
    db.execute("DELETE FROM contents WHERE digest NOT IN (SELECT digest FROM uses)")


def _digests(contents: InDatabase, data: str, source: str) -> set[str]:
    """Of a version's data, its bugs and its file."""
    found = {data}
    with suppress(*MALFORMED):
        found.add(json.loads(contents.get(data))["bugs"])
    with suppress(*MALFORMED):
        found.add(parts.parsed(source)["content"])
    return found

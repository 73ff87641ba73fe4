"""From format 1, in which every version held its own copy of the data and of the file.

What cannot be understood is carried over as it is, so that damage stays with its row.
"""

import base64
import json
import sqlite3
from typing import Any

from srgm_dashboard.store import contents as stored_contents
from srgm_dashboard.store.contents import Contents, InDatabase
from srgm_dashboard.store.documents import Json, as_bytes
from srgm_dashboard.store.trimming import Trimmer

_MALFORMED = (AttributeError, KeyError, RecursionError, TypeError, ValueError)


def move_contents(db: sqlite3.Connection) -> None:
    for release_id, choices in db.execute("SELECT id, choices FROM releases").fetchall():
        contents, trimmer = InDatabase(db, release_id), Trimmer()
        moved = json.dumps(_choices(_parsed(choices), contents))
        db.execute("UPDATE releases SET choices = ? WHERE id = ?", [moved, release_id])
        query = "SELECT * FROM versions_1 WHERE release_id = ? ORDER BY number"
        for row in db.execute(query, [release_id]):
            parsed = {name: _parsed(row[name]) for name in ("data", "source")}
            data = contents.put(as_bytes(parsed["data"]))
            source = json.dumps(_source(parsed, contents, trimmer))
            db.execute(
                "INSERT INTO versions VALUES (?, ?, ?, ?, ?, NULL, NULL)",
                [release_id, row["number"], row["saved_at"], data, source],
            )


def upgrade(release: Json, contents: Contents) -> Json:
    trimmer = Trimmer()
    versions = [
        _version(number, version, contents, trimmer)
        for number, version in enumerate(release["versions"], 1)
    ]
    choices = _choices(release.get("choices"), contents)
    return release | {"choices": choices, "versions": versions, "records": []}


def _version(number: int, version: Any, contents: Contents, trimmer: Trimmer) -> Any:
    try:
        data, source = contents.put(as_bytes(version["data"])), _source(version, contents, trimmer)
        return version | {"number": number, "data": data, "source": source}
    except _MALFORMED:
        return {"number": number}


def _choices(choices: Any, contents: Contents) -> Any:
    try:
        previous = choices["previous"]
        return choices | {"previous": previous | {"data": contents.put(as_bytes(previous["data"]))}}
    except _MALFORMED:
        return choices


def _source(version: Json, contents: Contents, trimmer: Trimmer) -> Any:
    source: Any = version.get("source")
    try:
        content = stored_contents.unpack(base64.b64decode(source["content"]))
        return source | {"content": contents.put(trimmer.kept(content, source, version["data"]))}
    except _MALFORMED:
        return source


def _parsed(text: Any) -> Any:
    try:
        return json.loads(text)
    except _MALFORMED:
        return str(text)

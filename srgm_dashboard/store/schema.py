"""The database's tables, as the steps that made them.

releases   Name, product, a revision that rises with each save, when it was deleted, and
           `choices`: the other fields of `Release` as JSON.
versions   The data, its source, and the choices just before and after the change.
contents   Files, data, bugs and earlier choices, compressed, each once under its SHA-256.
records    Decisions: an id, the time, the data's version and a JSON document.
uses       Which release uses which content. A content goes with the last one.
writers    The last revision that each tab saved, so that an interrupted tab knows its own save.
summaries  The cache of All releases, valid for one revision and one version of the program.

Exports hold the first four. The steps run in one transaction, after a copy of the file is made.
"""

import sqlite3
from collections.abc import Callable

from srgm_dashboard.store import version_1

# Step n takes the schema from version n to n + 1. Add steps; never change a released one.
MIGRATIONS: tuple[tuple[str | Callable[[sqlite3.Connection], None], ...], ...] = (
    (
        """CREATE TABLE releases (
            id TEXT PRIMARY KEY,
            product TEXT NOT NULL,
            name TEXT NOT NULL,
            sample TEXT,
            revision INTEGER NOT NULL,
            saved_at TEXT NOT NULL,
            choices TEXT NOT NULL
        )""",
        """CREATE TABLE versions (
            release_id TEXT NOT NULL REFERENCES releases (id) ON DELETE CASCADE,
            number INTEGER NOT NULL,
            saved_at TEXT NOT NULL,
            size TEXT NOT NULL,
            data TEXT NOT NULL,
            source TEXT NOT NULL,
            PRIMARY KEY (release_id, number)
        )""",
    ),
    (
        "ALTER TABLE versions RENAME TO versions_1",
        """CREATE TABLE versions (
            release_id TEXT NOT NULL REFERENCES releases (id) ON DELETE CASCADE,
            number INTEGER NOT NULL,
            saved_at TEXT NOT NULL,
            data TEXT NOT NULL,
            source TEXT NOT NULL,
            choices_before TEXT,
            choices_after TEXT,
            PRIMARY KEY (release_id, number)
        )""",
        "CREATE TABLE contents (digest TEXT PRIMARY KEY, packed BLOB NOT NULL)",
        """CREATE TABLE uses (
            release_id TEXT NOT NULL REFERENCES releases (id) ON DELETE CASCADE,
            digest TEXT NOT NULL,
            PRIMARY KEY (release_id, digest)
        )""",
        """CREATE TABLE records (
            release_id TEXT NOT NULL REFERENCES releases (id) ON DELETE CASCADE,
            id TEXT NOT NULL,
            saved_at TEXT NOT NULL,
            version INTEGER NOT NULL,
            document TEXT NOT NULL,
            PRIMARY KEY (release_id, id)
        )""",
        """CREATE TRIGGER records_never_change BEFORE UPDATE ON records
            BEGIN SELECT RAISE (ABORT, 'a record never changes'); END""",
        """CREATE TABLE writers (
            release_id TEXT NOT NULL REFERENCES releases (id) ON DELETE CASCADE,
            writer TEXT NOT NULL,
            revision INTEGER NOT NULL,
            PRIMARY KEY (release_id, writer)
        )""",
        """CREATE TABLE summaries (
            release_id TEXT PRIMARY KEY REFERENCES releases (id) ON DELETE CASCADE,
            revision INTEGER NOT NULL,
            program TEXT NOT NULL,
            document TEXT NOT NULL
        )""",
        version_1.move_contents,
        "DROP TABLE versions_1",
    ),
    (
        "ALTER TABLE releases ADD COLUMN deleted_at TEXT",
        "DELETE FROM summaries",
    ),
)

"""The database file: where it is, who may write to it, and transactions that never harm it."""

import os
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import platformdirs

from srgm_dashboard.store.schema import MIGRATIONS

FOLDER_VARIABLE = "SRGM_DATA_DIR"
FILE_NAME = "releases.sqlite"
APPLICATION_ID = int.from_bytes(b"SRGM")
BUSY_SECONDS = 5

_sound_as_of: dict[Path, tuple[int, int]] = {}
_migrating = threading.Lock()
_write_checks: set[Callable[[], bool]] = set()


class StoreError(Exception):
    """Why nothing can be saved or opened, and what to do about it."""


class ViewerError(StoreError):
    """A write by someone who may only look."""

    def __str__(self) -> str:
        return "You are signed in as a viewer, and cannot change what is saved."


def restrict_writing(allowed: Callable[[], bool]) -> None:
    """From now on every write in this process asks `allowed` first, whichever code makes it."""
    _write_checks.add(allowed)


def may_write() -> bool:
    return all(allowed() for allowed in tuple(_write_checks))


def folder() -> Path:
    chosen = os.environ.get(FOLDER_VARIABLE)
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("srgm", False)


@contextmanager
def transaction(
    path: Path, write: bool = False, upkeep: bool = False
) -> Iterator[sqlite3.Connection]:
    """Everything in the block is saved, or nothing is. Even a viewer's visit may do `upkeep`."""
    if write and not upkeep and not may_write():
        raise ViewerError
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with closing(
            sqlite3.connect(path, timeout=BUSY_SECONDS, isolation_level=None)
        ) as connection:
            connection.row_factory = sqlite3.Row
            connection.text_factory = lambda text: text.decode(errors="replace")
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA secure_delete = ON")
            _prepare(connection, path)
            connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield connection
            connection.execute("COMMIT")
        _sound_as_of[path] = _stamp(path)
    except OSError as error:
        raise _unusable(path, error.strerror or str(error)) from error
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_ERROR:
            raise _damaged(path) from error
        if error.sqlite_errorcode & 0xFF in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise _locked(path) from error
        raise _unusable(path, str(error)) from error
    except sqlite3.DatabaseError as error:
        raise _damaged(path) from error


def _prepare(connection: sqlite3.Connection, path: Path) -> None:
    # A migration may outlast BUSY_SECONDS, and other visitors should wait for it.
    while _migrating.locked():
        time.sleep(0.1)
    connection.execute("BEGIN")
    version, owner = _pragma(connection, "user_version"), _pragma(connection, "application_id")
    empty = not connection.execute("SELECT 1 FROM sqlite_master").fetchone()
    if owner != APPLICATION_ID and not empty:
        raise _damaged(path)
    if version > len(MIGRATIONS):
        raise StoreError(
            f"{path} was written by a newer version of this program, and is left untouched. "
            f"Upgrade, or set {FOLDER_VARIABLE} to another folder."
        )
    if _sound_as_of.get(path) != _stamp(path) and _pragma(connection, "quick_check") != "ok":
        raise _damaged(path)
    connection.execute("COMMIT")
    if version < len(MIGRATIONS):
        with _migrating:
            _migrate(connection, path)


def _migrate(connection: sqlite3.Connection, path: Path) -> None:
    connection.execute("BEGIN IMMEDIATE")
    # Another process may have got here first.
    version = _pragma(connection, "user_version")
    if 0 < version < len(MIGRATIONS):
        backup = path.with_suffix(f".version-{version}.sqlite")
        with closing(sqlite3.connect(path)) as old, closing(sqlite3.connect(backup)) as copy:
            old.backup(copy)
    for step in MIGRATIONS[version:]:
        for statement in step:
            if callable(statement):
                statement(connection)
            else:
                connection.execute(statement)
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {max(version, len(MIGRATIONS))}")
    connection.execute("COMMIT")
    # It only gives back the room of dropped tables, and cannot while another process reads.
    with suppress(sqlite3.OperationalError):
        connection.execute("VACUUM")


def _pragma(connection: sqlite3.Connection, name: str) -> Any:
    return connection.execute(f"PRAGMA {name}").fetchone()[0]


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size


def _unusable(path: Path, cause: str) -> StoreError:
    return StoreError(
        f"{path} cannot be written ({cause}). Set {FOLDER_VARIABLE} to a folder that can."
    )


def _locked(path: Path) -> StoreError:
    return StoreError(
        f"{path} is locked by another program, such as a backup or a database browser. "
        "Let that finish or close it, then try again."
    )


def _damaged(path: Path) -> StoreError:
    return StoreError(
        f"{path} is damaged or is not ours, and is left untouched. "
        "Restore it from a backup, or move it away to start afresh."
    )

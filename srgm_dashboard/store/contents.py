"""Large values, each kept once under the SHA-256 of its bytes: files, data and lists of bugs."""

import hashlib
import sqlite3
import zlib
from abc import ABC, abstractmethod

from srgm_core.reading import limits


class Contents(ABC):
    @abstractmethod
    def packed(self, digest: str) -> bytes | None: ...

    @abstractmethod
    def keep(self, digest: str, packed: bytes) -> None: ...

    def get(self, digest: str) -> bytes:
        packed = self.packed(digest)
        if packed is None:
            raise ValueError("a part of it is missing")
        content = unpack(packed)
        if digest_of(content) != digest:
            raise ValueError("a part of it is not what was saved")
        return content

    def put(self, content: bytes) -> str:
        """A damaged copy is replaced, so that uploading a file again mends all that use it."""
        digest = digest_of(content)
        try:
            self.get(digest)
        except ValueError:
            self.keep(digest, zlib.compress(content))
        return digest


class InMemory(Contents):
    def __init__(self) -> None:
        self.held: dict[str, bytes] = {}

    def packed(self, digest: str) -> bytes | None:
        return self.held.get(digest)

    def keep(self, digest: str, packed: bytes) -> None:
        self.held[digest] = packed


class InDatabase(Contents):
    """As one release sees them. A content goes when the last release that used it does."""

    def __init__(self, db: sqlite3.Connection, release_id: str) -> None:
        self.db, self.release_id = db, release_id

    def packed(self, digest: str) -> bytes | None:
        row = self.db.execute(
            "SELECT CAST(packed AS BLOB) FROM contents WHERE digest = ?", [digest]
        ).fetchone()
        return row and row[0]

    def keep(self, digest: str, packed: bytes) -> None:
        self.db.execute("INSERT OR REPLACE INTO contents VALUES (?, ?)", [digest, packed])

    def put(self, content: bytes) -> str:
        digest = super().put(content)
        self.db.execute("INSERT OR IGNORE INTO uses VALUES (?, ?)", [self.release_id, digest])
        return digest


class Collecting(InMemory):
    """Reads from other contents, and holds what was asked for."""

    def __init__(self, source: Contents) -> None:
        super().__init__()
        self.source = source

    def packed(self, digest: str) -> bytes | None:
        return self.source.packed(digest)

    def get(self, digest: str) -> bytes:
        content = super().get(digest)
        self.held[digest] = self.source.packed(digest) or b""
        return content


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def unpack(packed: bytes) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(packed, limits.MAX_UNPACKED_BYTES)
    except zlib.error:
        raise ValueError("a part of it cannot be unpacked") from None
    if not unpacker.eof:
        raise ValueError("a part of it is cut short, or too large")
    return content

"""What the commands write: files, and lines for the terminal."""

import os
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

from srgm_core import DataError
from srgm_dashboard.report import printable

BAD_INPUT = 2


def say(*lines: str) -> None:
    """To standard error. Users' text cannot steer the terminal, or start a line of its own."""
    print(*map(printable.line, lines), sep="\n", file=sys.stderr, flush=True)


def extension(place: str | None) -> str:
    return Path(place or "").suffix.lower().lstrip(".")


def deliver(place: str, content: bytes, inputs: Iterable[Path]) -> None:
    """To a file, or with "-" to standard output."""
    if place == "-":
        sys.stdout.buffer.write(content)
        sys.stdout.flush()
        return
    path = Path(place)
    if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
        raise DataError(f"{path} is an input, and would be lost. Choose another --output.")
    write_whole(path, content)
    say(f"Wrote {path}")


def write_whole(path: Path, content: bytes) -> None:
    """An earlier file stays whole until the new one is."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)
            return
        target = path.resolve()
        partial = target.with_name(f"{target.name}.{os.getpid()}.partial")
        try:
            partial.write_bytes(content)
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise DataError(f"{path} cannot be written: {error.strerror}. Check the path.") from None

"""What the commands write: files, and lines for the terminal."""

import os
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

from srgm_core import DataError
from srgm_dashboard.report import printable

SKIPPED, BAD_INPUT = 1, 2
"""Exit statuses: something damaged was left out; nothing was done."""


def say(*lines: str) -> None:
    """To standard error. Users' text cannot steer the terminal, or start a line of its own."""
    print(*map(printable.line, lines), sep="\n", file=sys.stderr, flush=True)


def extension(place: str | None) -> str:
    return Path(place or "").suffix.lower().lstrip(".")


def deliver(place: str, content: bytes, inputs: Iterable[Path]) -> None:
    """Write it and say so, but never over one of the inputs."""
    path, is_file = Path(place), place != "-"
    if is_file and path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
        raise DataError(f"{path} is an input, and would be lost. Choose another --output.")
    write(place, content)
    if is_file:
        say(f"Wrote {path}")


def write(place: str, content: bytes) -> None:
    """With "-" to standard output. An earlier file stays whole until the new one is."""
    if place == "-":
        sys.stdout.buffer.write(content)
        sys.stdout.flush()
        return
    path = Path(place)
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

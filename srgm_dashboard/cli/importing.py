"""`srgm import`: releases from an export of any size."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from srgm_core import DataError
from srgm_dashboard.cli.output import BAD_INPUT, SKIPPED, say
from srgm_dashboard.store import Store, StoreError, transfer


def main(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="srgm import",
        description="Add the releases of an export to the saved ones. None is overwritten. "
        "SRGM_DATA_DIR names the folder that they are saved in.",
        epilog="Exit status: 0 imported; 1 imported without what is damaged; 2 nothing imported.",
        allow_abbrev=False,
    )
    parser.add_argument("file", metavar="FILE", help="- for standard input")
    name = parser.parse_args(argv).file
    try:
        result = transfer.import_file(Store(), _content(name))
    except (DataError, StoreError) as error:
        say(f"srgm import: {error}")
        return BAD_INPUT
    lines = [f"Skipped: {sentence}" for sentence in result.skipped]
    say(*lines, str(result))
    return SKIPPED if result.skipped else 0


def _content(name: str) -> bytes:
    try:
        return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise DataError(f"{name} cannot be read: {error.strerror}. Check the path.") from None

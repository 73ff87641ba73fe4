"""`srgm export`: saved releases to one file, without a browser."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from srgm_core import DataError
from srgm_dashboard.cli.output import BAD_INPUT, SKIPPED, say, write
from srgm_dashboard.present import formatting
from srgm_dashboard.store import Store, StoreError, transfer


def main(argv: Sequence[str]) -> int:
    arguments, store = _parser().parse_args(argv), Store()
    output = arguments.output or arguments.file or "-"
    try:
        file = transfer.exported(store, _chosen(store, arguments.release, arguments.product))
        if Path(output).resolve() == store.path.resolve():
            raise DataError(f"{output} is the database itself. Give another file.")
        write(output, file.content)
    except (DataError, StoreError) as error:
        say(f"srgm export: {error}")
        return BAD_INPUT
    lines = [f"Skipped: {sentence}" for sentence in file.skipped]
    say(*lines, f"Exported {formatting.counted(file.releases, 'release')} from {store.path}.")
    return SKIPPED if file.skipped else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="srgm export",
        description="Write the saved releases, with their versions and records, to one JSON file. "
        "SRGM_DATA_DIR names the folder that they are saved in.",
        epilog="Exit status: 0 written; 1 written without what is damaged; 2 nothing written.",
        allow_abbrev=False,
    )
    place = parser.add_mutually_exclusive_group().add_argument
    place("file", nargs="?", metavar="FILE", help="default: standard output")
    place("-o", "--output", metavar="FILE", help="the same as FILE")
    parser.add_argument(
        "--release", action="append", default=[], metavar="NAME", help="a name or id; repeatable"
    )
    parser.add_argument("--product", metavar="NAME", help="only this product's releases")
    return parser


def _chosen(store: Store, names: list[str], product: str | None) -> list[str]:
    """An empty export is refused: in a nightly job it would replace a good backup."""
    if not store.path.exists() or not (entries := store.entries()):
        raise DataError(f"No release is saved in {store.path}. Check SRGM_DATA_DIR.")
    entries = [entry for entry in entries if product in (None, entry.product)]
    if not entries:
        raise DataError(f"No saved release belongs to the product {product!r}.")
    for name in names:
        if not any(name in (entry.id, entry.name) for entry in entries):
            raise DataError(f"No saved release has the name or id {name!r}.")
    return [entry.id for entry in entries if not names or {entry.id, entry.name} & set(names)]

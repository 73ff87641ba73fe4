"""`srgm status`: how every saved release stands."""

import argparse
from collections.abc import Sequence
from datetime import date

from srgm_core import DataError
from srgm_dashboard.cli import output
from srgm_dashboard.report import status, status_rows
from srgm_dashboard.store import Store, StoreError


def main(argv: Sequence[str]) -> int:
    arguments, store, today = _parser().parse_args(argv), Store(), date.today()
    extensions = {form.extension: name for name, form in status.FORMATS.items()}
    form = arguments.format or extensions.get(output.extension(arguments.output), "text")
    try:
        found = status_rows.standings(store, today) if store.path.exists() else []
        if arguments.product is not None:
            found = [each for each in found if each.product == arguments.product]
            if not found:
                raise DataError(f"No saved release belongs to the product {arguments.product!r}.")
        place = arguments.output or (f"all-releases.{form}" if form in ("html", "pptx") else "-")
        output.deliver(place, status.FORMATS[form].write(found, today), [store.path])
    except (DataError, StoreError) as error:
        output.say(f"srgm status: {error}")
        return output.BAD_INPUT
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="srgm status",
        description="Give each saved release's verdict and its reason, as All releases does. "
        "SRGM_DATA_DIR names the folder that they are saved in.",
        epilog="Exit status: 0 written; 2 nothing written; 3 srgm itself failed.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("--format", choices=list(status.FORMATS), help="default: by the extension, else text")
    add("-o", "--output", metavar="PATH", help="default: standard output, or all-releases.*")
    add("--product", metavar="NAME", help="only this product's releases")
    return parser

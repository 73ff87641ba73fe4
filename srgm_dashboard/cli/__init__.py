"""The `srgm` command. Alone it starts the dashboard; a first word names another command."""

import sys
import traceback
from collections.abc import Sequence
from importlib import import_module

COMMANDS = {
    "report": "report",
    "status": "status",
    "export": "export",
    "import": "importing",
    "fetch": "fetch",
}
"""Each command's module. Only the one in use is imported, so none pays for another's libraries."""
CRASHED = 3


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    module = COMMANDS[words.pop(0)] if words and words[0] in COMMANDS else "serve"
    try:
        return import_module(f"{__name__}.{module}").main(words)
    except Exception:  # noqa: BLE001 - Python would exit with 1, which says "not met" to a pipeline
        lines = [*traceback.format_exc().splitlines(), "srgm itself failed. This is no verdict."]
        for line in lines:
            print("".join(filter(str.isprintable, line)), file=sys.stderr)
        return CRASHED

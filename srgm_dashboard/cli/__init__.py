"""The `srgm` command. Alone it starts the dashboard; a first word names another command."""

import sys
from collections.abc import Sequence
from importlib import import_module

COMMANDS = {"report": "report", "export": "export", "import": "importing", "fetch": "fetch"}
"""Each command's module. Only the one in use is imported, so none pays for another's libraries."""


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    module = COMMANDS[words.pop(0)] if words and words[0] in COMMANDS else "serve"
    return import_module(f"{__name__}.{module}").main(words)

"""A line on standard error for each refused request, so that whoever runs the server sees why."""

import sys
import time
from functools import lru_cache

from starlette.types import Scope

from srgm_dashboard.server.settings import base_path

_LONGEST_PLACE, _LONGEST_LINE = 60, 500


def log(scope: Scope, reason: str) -> None:
    """Only the path's first part is named: the rest, like the query, can be a key to something."""
    path = scope.get("path", "").removeprefix(base_path())
    place = "/" + path.lstrip("/").partition("/")[0][:_LONGEST_PLACE]
    line = f"Refused {'a WebSocket' if scope['type'] == 'websocket' else place}: {reason}"
    printable = "".join(letter if letter.isprintable() else "?" for letter in line[:_LONGEST_LINE])
    _write_once(time.strftime("%Y-%m-%d %H:%M"), printable)


@lru_cache(maxsize=256)
def _write_once(minute: str, line: str) -> None:
    """A refused tab tries again every few seconds."""
    print(minute, line, file=sys.stderr, flush=True)

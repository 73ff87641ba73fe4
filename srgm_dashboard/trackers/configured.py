"""The connections in the settings file's [trackers] section."""

import os
from collections.abc import Mapping
from typing import Any

from srgm_dashboard.trackers.connection import Connection
from srgm_dashboard.trackers.errors import TrackerError
from srgm_dashboard.trackers.fetching import tracker_of

_KEYS = ("kind", "url", "token", "token_variable")


def connections(section: Mapping[str, Any]) -> dict[str, Connection]:
    """The connections by their names. A faulty entry is an error that names it."""
    found: dict[str, Connection] = {}
    for name, entry in section.items():
        try:
            connection = _connection(entry)
            for other, earlier in found.items():
                # A release keeps the address, by which it must find one token.
                if (earlier.kind, earlier.url) == (connection.kind, connection.url):
                    raise TrackerError(f"It has the address of [trackers.{other}]. Keep one.")
        except TrackerError as error:
            raise TrackerError(f"[trackers.{name}] in the settings file: {error}") from None
        found[name] = connection
    return found


def _connection(entry: object) -> Connection:
    if not isinstance(entry, Mapping):
        raise TrackerError("Make it a section, with kind, url and token in it.")
    if unknown := sorted(set(entry) - set(_KEYS)):
        raise TrackerError(f"It takes {', '.join(_KEYS)}, but not {', '.join(unknown)}.")
    if unquoted := [key for key, value in entry.items() if not isinstance(value, str)]:
        raise TrackerError(f"Put the value of {unquoted[0]} in quotes.")
    if missing := [key for key in ("kind", "url") if key not in entry]:
        raise TrackerError(f"It lacks {' and '.join(missing)}.")
    tracker_of(entry["kind"])
    if ("token" in entry) == ("token_variable" in entry):
        raise TrackerError('Give token or token_variable; token = "" for a public tracker.')
    token = entry["token"] if "token" in entry else os.environ.get(entry["token_variable"], "")
    if "token_variable" in entry and not token.strip():
        raise TrackerError(
            "The variable that token_variable names is not set. Set it, and restart."
        )
    return Connection(entry["kind"], entry["url"], token)

"""Take users' queries apart."""

import re
from collections.abc import Sequence
from urllib.parse import parse_qsl

from srgm_dashboard.trackers.errors import TrackerError

_QUOTED = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'"""
_STATES = ("state", "status_id")


def filters(text: str, known: Sequence[str]) -> dict[str, str]:
    """From "a=1&b=2". Trackers ignore a filter that they do not know, so that is refused here.

    In `known`, N stands for any number. No error repeats a value, which could be a token.
    """
    pattern = "|".join(re.escape(name).replace("N", r"\d+") for name in known)
    found: dict[str, str] = {}
    for name, value in parse_qsl(text, keep_blank_values=True):
        if name in _STATES:
            if value in ("all", "*"):
                continue
            raise TrackerError(
                f"Remove {name} from the query. Open and closed issues are both needed: "
                "each was a failure."
            )
        if not re.fullmatch(pattern, name):
            shown = f"The filter {name}" if value else "A part of the query"
            raise TrackerError(f"{shown} is not known. Use any of: {', '.join(known)}.")
        if name in found or not value:
            raise TrackerError(f"Give the filter {name} once in the query, and with a value.")
        found[name] = value
    return found


def split_at(query: str, keyword: str, quoted: str = _QUOTED) -> tuple[str, str | None]:
    """What stands before and after a keyword's pattern, where that is outside quotes."""
    for match in re.finditer(rf"{quoted}|\b({keyword})\b", query, re.IGNORECASE):
        if match[1]:
            return query[: match.start()].strip(), query[match.end() :].strip()
    return query.strip(), None

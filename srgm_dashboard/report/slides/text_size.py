"""How much room a text takes, in points. Only the program that shows a slide can measure it."""

import unicodedata
from bisect import bisect_right
from functools import cache

FONT = "Arial"
_LINE = 1.2
# Each letter's width in bold Arial, as a share of the font size, rounded up.
_WIDTHS = {
    " .,'ijlI/|": 0.28,
    "ft():;-!": 0.34,
    "r": 0.39,
    "0123456789aceksvxyz": 0.56,
    "bdghnopqu": 0.62,
    "mwMW%@": 0.98,
}


def width(text: str, size: float) -> float:
    return size * sum(map(_width_of, text))


def height(text: str, size: float, room: float) -> float:
    return _lines(text, size, room) * _LINE * size + 3


def shortened(text: str, size: float, room: float, most_lines: int) -> str:
    """Cut off with an ellipsis, if it would take more lines."""
    if _lines(text, size, room) <= most_lines:
        return text
    ends = range(1, len(text))
    fits = bisect_right(ends, most_lines, key=lambda end: _lines(f"{text[:end]}…", size, room))
    return f"{text[:fits].rstrip()}…"


def _lines(text: str, size: float, room: float) -> int:
    lines, used = 1, 0.0
    for word in text.split():
        own = width(word, size)
        if used and used + own > room:
            lines, used = lines + 1, 0.0
        broken, used = divmod(used + own, room)
        lines, used = lines + int(broken), used + width(" ", size)
    return lines


@cache
def _width_of(letter: str) -> float:
    if letter.isascii():
        return next((share for group, share in _WIDTHS.items() if letter in group), 0.78)
    return 1.25 if unicodedata.east_asian_width(letter) in "WF" else 0.85

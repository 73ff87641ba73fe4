"""Users' text without what would break a file or steer a terminal."""

import re

# Control characters, marks that reverse the direction of text, and what XML or UTF-8 cannot hold.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def lines(text: str) -> str:
    return _UNPRINTABLE.sub("", text)


def line(text: str) -> str:
    return lines(" ".join(text.split()))

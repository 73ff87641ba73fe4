"""What the headers of a count table mean. The words are in words/counts/."""

import re
from functools import lru_cache

from srgm_core.data.units import CLOCK_SECONDS
from srgm_core.reading.cells import tracker_words
from srgm_core.reading.cells.word_lists import fold, load

_LISTS = load("counts")

UNITS = {
    unit: _LISTS[unit]
    for unit in ("week", "day", "month", "quarter", "sprint", "hour", "minute", "second", "year")
}
PERIOD = _LISTS["period"]
TIME = _LISTS["time"]
LENGTH = _LISTS["length"]
DATE = _LISTS["date"]
ENDING = _LISTS["ending"]
STARTING = _LISTS["starting"]
FAILURE = _LISTS["failure"]
FOUND = _LISTS["found"]
COUNT = _LISTS["count"]
NOT_FOUND = _LISTS["not_found"]
CUMULATIVE = _LISTS["cumulative"]
PER_PERIOD = _LISTS["per_period"]
TOTAL = _LISTS["total"]
STATISTIC = _LISTS["statistic"]
EFFORT = _LISTS["effort"]
COVERAGE = _LISTS["coverage"]
LEVEL = _LISTS["level"]
OTHER_LEVEL = _LISTS["other_level"]
FAILURE_NUMBER = _LISTS["failure_number"]
BETWEEN = _LISTS["between"]
FAILURE_TIME = _LISTS["failure_time"]
CLOSED = _LISTS["closed"]
CLOSED_FOR_GOOD = _LISTS["closed_for_good"]
OPEN = _LISTS["open"]
REOPENED = _LISTS["reopened"]
SET_ASIDE = _LISTS["set_aside"]
FILLER = _LISTS["filler"]
ACTIVITY = _LISTS["activity"]
IDENTIFIER = _LISTS["identifier"]
END_OF_TEST = _LISTS["end_of_test"]
EVENT = _LISTS["event"]
EXAMPLE = _LISTS["example"]
PROMPT = _LISTS["prompt"]
ONE_FAILURE = _LISTS["one_failure"]
HISTORY = _LISTS["history"]
OCCURRENCE = _LISTS["occurrence"]
"""What is counted once, unlike a bug, which may be counted for as long as it is open."""
REMARK = _LISTS["remark"]
RECORDS = _LISTS["records"]
ANNEX = _LISTS["annex"]
"""What a tracker's dump lists beside its issues."""
NUMBERED_LEVEL = re.compile(r"(?:^| )(?:s|p|sev|severity|prio|priority|class|level) ?\d(?: |$)")
LEGEND = re.compile(
    r"(?im)^[#/% ]*(?:col(?:umn|onne|umna|una|onna)?|spalte|kolom)\.? ?(\d+) ?(?:[:=]|[-–] ) *"
)
"""The start of a line that says what a column holds, such as "Column 1: "."""
_HEADER_WORDS = (
    FAILURE,
    TOTAL,
    *UNITS.values(),
    tracker_words.CREATED,
    tracker_words.CHANGED,
    tracker_words.TITLE,
    tracker_words.TYPE,
    tracker_words.PRIORITY,
    tracker_words.BUG,
)


@lru_cache(maxsize=1024)
def unit_in(text: str) -> str | None:
    return next((unit for unit, words in UNITS.items() if words.within(text)), None)


def names_clock_unit(text: str) -> bool:
    """Hours, minutes or seconds."""
    return unit_in(text) in CLOCK_SECONDS


def names_clock(text: str) -> bool:
    return names_clock_unit(text) or TIME.within(text)


def names_sum(cell: str) -> bool:
    return TOTAL.within(cell) or STATISTIC.equal(cell) or cell in ("Σ", "∑")


def names_period(text: str) -> bool:
    return bool(unit_in(text)) or any(words.within(text) for words in (PERIOD, TIME, DATE))


def names_level(text: str) -> bool:
    return LEVEL.within(text) or NUMBERED_LEVEL.search(fold(text)) is not None


def names_count(text: str) -> bool:
    return any(words.within(text) for words in (FAILURE, FOUND, COUNT))


def known_words(text: str) -> int:
    """How many of the text's words beyond ASCII are in these lists."""
    foreign = {word for word in re.findall(r"[^\s,;|\"]+", text) if not word.isascii()}
    return sum(any(words.within(word) for words in _HEADER_WORDS) for word in foreign)

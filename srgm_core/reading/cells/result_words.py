"""What the headers and values of test results mean. The words are in words/results/."""

from srgm_core.reading.cells import count_words
from srgm_core.reading.cells.word_lists import fold, load

_LISTS = load("results")

TALLIES = {
    role: _LISTS[role] for role in ("not_run", "passed", "failed", "blocked", "run", "planned")
}
"""Of two in one header, as in "Total passed", the first in this order holds."""
TESTS = _LISTS["tests"]
RESULT = _LISTS["result"]
CASE = _LISTS["case"]
CASE_LIST = _LISTS["case_list"]
NAME = _LISTS["name"]
KEY = _LISTS["key"]
PLACE = _LISTS["place"]
SETTING = _LISTS["setting"]
EXECUTION = _LISTS["execution"]
TEST_RUN = _LISTS["test_run"]
WITHOUT_RETRIES = _LISTS["without_retries"]
"""Headers that only Allure writes."""
DAY = _LISTS["day"]
_NEUTRAL = (
    _LISTS["neutral"],
    count_words.CUMULATIVE,
    count_words.PER_PERIOD,
    count_words.TOTAL,
    count_words.FILLER,
    *(count_words.UNITS[unit] for unit in ("week", "day", "sprint")),
)
_OUTCOMES = (
    ("passed", TALLIES["passed"]),
    ("failed", TALLIES["failed"]),
    ("failed", _LISTS["failed_result"]),
    ("blocked", TALLIES["blocked"]),
    ("not_run", TALLIES["not_run"]),
    ("not_run", _LISTS["not_run_result"]),
)


def tally_in(header: str) -> str | None:
    """Which tests a column counts. "Planned hours" and "% passed" count none."""
    rest = fold(header)
    role = next((role for role, words in TALLIES.items() if words.within(rest)), None)
    if role is None or count_words.TOTAL.equal(header):
        return None
    for words in (TALLIES[role], *_NEUTRAL):
        rest = words.pattern.sub(" ", rest)
    return None if rest.strip() else role


def outcome(result: str) -> str:
    """Passed, failed, blocked, not_run or unknown. Only a whole known word is a pass."""
    known = (name for name, words in _OUTCOMES if words.equal(result))
    return next(known, "unknown") if result.strip(" -") else "not_run"

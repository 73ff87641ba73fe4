"""What a column of an export may hold, where its header is no known word."""

import re
from collections import Counter

from srgm_core.reading.cells import count_words
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.tables.table import Table

_FEW_VALUES, _LONGEST_VALUE = 12, 40
_ADDRESS = re.compile(r"\S+@\S+|\w+\.\w+")
_FLAGS = frozenset({"true", "false", "yes", "no", "y", "n", "0", "1"})
_PARTICLES = re.compile(r" (?:van|von|der|den|de|da|di|del|la|le|bin|al)(?= )")
_KEY = re.compile(r"[A-Z][A-Z\d_]*-\d+")
_EXPLAINED = (
    words.KEY,
    words.TITLE,
    words.OWNER,
    words.LABELS,
    words.STATUS_CATEGORY,
    words.PULL_REQUEST,
    words.AFFECTED_VERSION,
    words.VERSION,
    words.PLANNED_VERSION,
    words.REASON,
    *words.DESCRIBING,
)


def are_states(names: Counter[str]) -> bool:
    """Without a closed one, words such as Review and Test are as likely to be phases."""
    verdicts = list(map(words.means_closed, names))
    return True in verdicts and verdicts.count(None) < len(verdicts) / 2


def may_matter(header: str) -> bool:
    if words.CATEGORY.equal(header):
        return True
    if words.COMPONENT.equal(header) or any(kind.equal(header) for kind in _EXPLAINED):
        return False
    custom = re.fullmatch(r"Custom field \((.+)\)", header)
    if custom and (words.TYPE.equal(custom[1]) or words.RESOLUTION.equal(custom[1])):
        return True
    return not (words.UNRELATED.within(header) or "id" in fold(header).split())


def few_values(table: Table, column: int) -> Counter[str]:
    """The values of a column of repeated words; nothing for any other column."""
    if len(set(table.sample(column, 100))) > _FEW_VALUES:
        return Counter()
    tally = Counter(filter(None, table.texts(column)))
    if len(tally) > min(_FEW_VALUES, tally.total() / 2):
        return Counter()
    worded = all(len(name) <= _LONGEST_VALUE and re.search(r"[^\W\d]", name) for name in tally)
    header = table.headers[column]
    if {name.lower() for name in tally} <= _FLAGS:
        asks_if_bug = words.BUG.within(header) and not count_words.COUNT.within(header)
        return tally if asks_if_bug else Counter()
    return tally if worded else Counter()


def are_people(names: Counter[str], header: str) -> bool:
    own = [name for name in names if fold(name) not in ("unassigned", "nobody")]
    return all(map(_is_person, own)) and not words.TYPE.within(header)


def _is_person(name: str) -> bool:
    known = words.BUG.within(name) or words.OTHER_TYPE.within(name) or count_words.names_level(name)
    parts = _PARTICLES.sub("", name).split()
    capitals = (
        len(parts) > 1 and not any(part[0].islower() for part in parts) and not name.isupper()
    )
    full_name = capitals and not known and words.means_closed(name) is None
    return full_name or _ADDRESS.fullmatch(name) is not None


def holds_keys(table: Table, column: int) -> bool:
    cells = [str(cell) for cell in table.sample(column, 20)]
    unrelated = words.UNRELATED.within(table.headers[column])
    keyed = len(set(cells)) >= 0.9 * min(len(table.rows), 20) and all(map(_KEY.fullmatch, cells))
    return keyed and not unrelated

"""The order of severities, and the scales that trackers ship with."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache

NO_SEVERITY = "Not set"
_LEVELS = (
    "showstopper, show stopper, blocker, blocking, block, immediate, fatal, catastrophic, "
    "bloquant, bloquante, bloqueador, bloqueante, obstaculo, блокирующий, 致命, 致命的, 阻塞",
    "critical, highest, very high, urgent, crash, severe, grave, kritisch, hochste, sehr hoch, "
    "critique, critico, critica, urgente, travamento, критический, 严重, 紧急, 緊急, 最高",
    "major, high, serious, important, hoch, schwer, schwerwiegend, majeur, majeure, haute, "
    "mayor, grande, alta, alto, высокий, 重大, 重要, 主要, 高",
    "normal, medium, moderate, average, mittel, normale, moyenne, media, medio, средний, 一般, 中",
    "minor, low, niedrig, gering, geringfugig, leicht, mineur, mineure, basse, menor, baja, bajo, "
    "baixa, pequeno, leve, низкий, 軽微, 轻微, 次要, 低",
    "trivial, lowest, very low, cosmetic, tweak, text, niedrigste, unwesentlich, 最低",
    "enhancement, feature, wishlist, suggestion",
)
_UNSET = (
    NO_SEVERITY,
    "other",
    "none",
    "undefined",
    "unspecified",
    "unprioritized",
    "n/a",
    "--",
    "---",
)
_SCALES = (
    ("Blocker", "Critical", "Major", "Normal", "Minor", "Trivial", "Enhancement"),
    ("Highest", "High", "Medium", "Low", "Lowest"),
    ("Critical", "High", "Medium", "Low"),
    ("1 - Critical", "2 - High", "3 - Medium", "4 - Low"),
    ("Immediate", "Urgent", "High", "Normal", "Low"),
    ("Block", "Crash", "Major", "Minor", "Tweak", "Text", "Trivial", "Feature"),
)
_NUMBERED = re.compile(
    r"(p|s|sev|severity|prio|priority|level|class|)(?:(?<=\w)[ -])?(\d)(?!\d)\W*(.*)"
)
_NUMBERED_LEVELS = range(6)
_LAST_SERIOUS_LEVEL, _LAST_HIGH_LEVEL, _FIRST_LOW_LEVEL = 1, 2, 4


@lru_cache(maxsize=1024)
def plain(name: str) -> str:
    """A name without case, accents and spare spaces."""
    letters = unicodedata.normalize("NFKD", " ".join(name.casefold().split()))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def spelling(name: str) -> str:
    """What is left of a value without case, accents, spaces and dashes."""
    return re.sub(r"[\s_\u2010-\u2015\u200b-\u200f\ufeff-]+", "", plain(name))


_RANKS = {spelling(word): rank for rank, words in enumerate(_LEVELS) for word in words.split(", ")}
_SUPERLATIVES = frozenset({"highest", "hochste", "最高"})


def is_unset(name: str) -> bool:
    return plain(name) in map(plain, _UNSET)


def is_numbered(name: str) -> bool:
    return _NUMBERED.fullmatch(plain(name)) is not None


def word_of(name: str) -> str:
    """The "critical" of "1 - Critical"."""
    numbered = _NUMBERED.fullmatch(plain(name))
    return numbered[3].strip("() ") if numbered else plain(name)


def rank(name: str) -> float | None:
    """Lower is worse; None for a name that says nothing of its place."""
    if numbered := _NUMBERED.fullmatch(plain(name)):
        return int(numbered[2])
    return _RANKS.get(spelling(name))


def word_rank(name: str) -> int:
    """0 for Blocker and its kin, 1 for Critical, and so on; -1 if the name has no such word."""
    return _RANKS.get(spelling(word_of(name)), -1)


def worst_first(names: Iterable[str]) -> tuple[str, ...]:
    """Names of unknown rank follow the known ones, in the order given."""

    def place(name: str) -> tuple[bool, float]:
        known = rank(name)
        return is_unset(name), math.inf if known is None else known

    return tuple(sorted(dict.fromkeys(names), key=place))


def and_worse(name: str) -> str:
    """The name of a limit on this severity and all worse ones together."""
    return f"{name} and worse"


def serious(names: Iterable[str]) -> tuple[str, ...]:
    """Critical and worse; or, on a scale with nothing so bad, its worst level."""
    ranks = {name: known for name in worst_first(names) if (known := rank(name)) is not None}
    last = max(min(ranks.values(), default=0), _LAST_SERIOUS_LEVEL)
    return tuple(name for name, known in ranks.items() if known <= last)


def reach_the_bottom(names: Iterable[str]) -> bool:
    """Whether a list has one of the least severities, and so is likely a whole scale."""
    return any(
        is_unset(name)
        or (known := rank(name)) is None
        or known >= _FIRST_LOW_LEVEL - is_numbered(name)
        for name in names
    )


def unused_levels(names: Collection[str]) -> tuple[str, ...]:
    """The other levels of each standard scale that holds every one of `names`."""
    used = {plain(name) for name in names if not is_unset(name)}
    scales = list(_SCALES)
    for name in names:
        if (numbered := _NUMBERED.fullmatch(plain(name))) and not numbered[3]:
            scales.append(tuple(re.sub(r"\d", str(level), name) for level in _NUMBERED_LEVELS))
    fitting = [scale for scale in scales if used and used <= set(map(plain, scale))]
    return worst_first(name for scale in fitting for name in scale if plain(name) not in used)


def off_scale(of_all: Iterable[str], of_closed: Iterable[str]) -> set[str]:
    """The severities that have no sure place on the scale that most of these bugs use.

    Give one name for each bug. A scale of the team's own words is known by its closed bugs,
    since none of those is still waiting to be rated.
    """
    sizes, settled = Counter(of_all), set(of_closed)
    named = {name: size for name, size in sizes.most_common() if name and not is_unset(name)}
    families: Counter[str | None] = Counter()
    for name, size in named.items():
        families[_family(name)] += size
    family = max(families, key=lambda own: (families[own], own is not None), default=None)
    members = [name for name in named if _family(name) == family]
    if family is None:
        return set(sizes) - (settled & set(members))
    standard = max(
        ({spelling(level) for level in scale} for scale in _SCALES),
        key=lambda scale: sum(named[name] for name in members if spelling(name) in scale),
    )
    placed: list[str] = []
    for name in sorted(members, key=lambda name: spelling(name) not in standard):
        rivalled = any(_places(name) & _places(other) for other in placed)
        established = name in settled or is_numbered(name) or word_rank(name) > _LAST_HIGH_LEVEL
        if spelling(name) in standard or (established and not rivalled):
            placed.append(name)
    return set(sizes) - set(placed)


def could_be(name: str, level: str) -> bool:
    """Whether a severity that is off the scale might stand for `level`, which is on it.

    A known word is at most one step from its usual place, except that High tops some scales.
    A serious number outweighs a mild word beside it, as in "P0 low".
    """
    own, other = word_rank(name), word_rank(level)
    if own < 0 or other < 0 or (is_numbered(name) and (rank(name) or 0) <= _LAST_SERIOUS_LEVEL):
        return True
    return other <= own + 1 and (own <= _LAST_HIGH_LEVEL or other >= own - 1)


def _family(name: str) -> str | None:
    """ "p" for P1, "" for "1 - Critical", "words" for Critical; None for an unknown word."""
    if numbered := _NUMBERED.fullmatch(plain(name)):
        return numbered[1][:1]
    return None if rank(name) is None else "words"


def _places(name: str) -> set[float | None]:
    return {0, 1} if spelling(name) in _SUPERLATIVES else {rank(name)}

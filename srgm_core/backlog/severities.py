"""The order of severities, and the scales that trackers ship with."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache

from srgm_core.data.bugs import NO_SEVERITY

_LEVELS = (
    "showstopper, show stopper, blocker, blocking, block, immediate, fatal, catastrophic, "
    "bloquant, bloquante, bloqueador, bloqueante, блокирующий, 致命, 致命的, 阻塞",
    "critical, highest, very high, urgent, crash, severe, grave, kritisch, hochste, sehr hoch, "
    "critique, critico, critica, urgente, критический, 严重, 紧急, 緊急, 最高",
    "major, high, serious, important, hoch, schwer, schwerwiegend, majeur, majeure, haute, "
    "mayor, alta, alto, высокий, 重大, 重要, 主要, 高",
    "normal, medium, moderate, average, mittel, normale, moyenne, media, medio, средний, 一般, 中",
    "minor, low, niedrig, gering, geringfugig, leicht, mineur, mineure, basse, menor, baja, bajo, "
    "baixa, leve, низкий, 軽微, 轻微, 次要, 低",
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
_NUMBERED = re.compile(r"(p|s|sev|severity|prio|priority|level|class|) ?(\d)(?!\d)\W*(.*)")
_NUMBERED_LEVELS = range(6)
_LAST_SERIOUS_LEVEL, _FIRST_LOW_LEVEL = 1, 4


@lru_cache(maxsize=1024)
def plain(name: str) -> str:
    """A name without case, accents and spare spaces."""
    letters = unicodedata.normalize("NFKD", " ".join(name.casefold().split()))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


_RANKS = {plain(word): rank for rank, words in enumerate(_LEVELS) for word in words.split(", ")}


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
    return _RANKS.get(plain(name))


def word_rank(name: str) -> int:
    """0 for Blocker and its kin, 1 for Critical, and so on; -1 if the name has no such word."""
    return _RANKS.get(word_of(name), -1)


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

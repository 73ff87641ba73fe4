"""Single bugs, with the days on which each was found and closed."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from srgm_core.data.arrays import Ints, frozen
from srgm_core.data.validation import DataError

STILL_OPEN = date.max.toordinal() + 1
CLOSED_UNDATED = 0
NO_SEVERITY = "Not set"
# With more closings undated than this, the past numbers of open bugs are not known.
MOST_UNDATED_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class Bugs:
    """One entry a bug. Days are ordinals. Build it with `of`."""

    found: Ints
    closed: Ints
    """`STILL_OPEN`, or `CLOSED_UNDATED` where only the state is known."""
    severities: tuple[str, ...]
    components: tuple[str, ...]
    keys: tuple[str, ...]
    """Blank where the file has none."""
    known_until: date
    """The day of which the states speak. An export may be later than its last new bug."""
    waived: frozenset[str] = frozenset()
    filtered: tuple[str, ...] = ()
    """The severities that a filter removed. A limit on one of them cannot be judged."""
    unsure: int = 0
    """In a look back: bugs counted as open because their closing has no date."""

    @classmethod
    def of(
        cls,
        found: Sequence[int] | Ints,
        closed: Sequence[int] | Ints,
        known_until: date,
        severities: Sequence[str] | None = None,
        components: Sequence[str] | None = None,
        keys: Sequence[str] | None = None,
        filtered: Sequence[str] = (),
    ) -> Bugs:
        blank = [""] * len(found)
        severities, components, keys = (
            blank if texts is None else texts for texts in (severities, components, keys)
        )
        if len({len(each) for each in (found, closed, severities, components, keys)}) > 1:
            raise DataError("Give each bug one day found, day closed, severity, component and key.")
        opened, ended = (frozen(np.array(days, dtype=np.int64)) for days in (found, closed))
        if len(early := np.flatnonzero((ended < opened) & (ended != CLOSED_UNDATED))):
            raise DataError(f"Bug {keys[early[0]] or early[0] + 1} was closed before it was found.")
        levels = tuple(name or NO_SEVERITY for name in severities)
        texts = levels, tuple(components), tuple(keys)
        return cls(opened, ended, *texts, known_until, filtered=tuple(filtered))

    def as_of(self, day: date) -> Bugs:
        """What was known at the end of `day`. A closing with no date may have come later."""
        if day >= self.known_until:
            return self
        kept = np.flatnonzero(self.found <= day.toordinal())
        closed = self.closed[kept]
        later = (closed > day.toordinal()) | (closed == CLOSED_UNDATED)
        severities, components, keys = (
            tuple(texts[index] for index in kept)
            for texts in (self.severities, self.components, self.keys)
        )
        return replace(
            self,
            found=frozen(self.found[kept]),
            closed=frozen(np.where(later, STILL_OPEN, closed)),
            severities=severities,
            components=components,
            keys=keys,
            known_until=day,
            unsure=min(self.unsure + int((closed == CLOSED_UNDATED).sum()), int(later.sum())),
        )

    def waiving(self, keys: Collection[str]) -> Bugs:
        return replace(self, waived=frozenset(keys))

    @property
    def has_closing_dates(self) -> bool:
        undated = int((self.closed == CLOSED_UNDATED).sum()) + self.unsure
        closings = int((self.closed != STILL_OPEN).sum()) + self.unsure
        return undated <= MOST_UNDATED_SHARE * closings

    @cached_property
    def is_waived(self) -> NDArray[np.bool_]:
        wanted = {key.strip().casefold() for key in self.waived} - {""}
        if not wanted:
            return frozen(np.zeros(len(self), dtype=bool))
        return frozen(np.array([key.casefold() in wanted for key in self.keys], dtype=bool))

    @cached_property
    def fingerprint(self) -> str:
        marks = self.known_until, sorted(self.waived), self.filtered, self.unsure
        texts = self.severities, self.components, self.keys, marks
        days = self.found.tobytes() + self.closed.tobytes()
        return hashlib.sha256(days + repr(texts).encode()).hexdigest()

    def __len__(self) -> int:
        return len(self.found)

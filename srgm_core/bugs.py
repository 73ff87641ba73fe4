"""Single bugs, with the days on which each was found and closed."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from srgm_core.arrays import Ints, frozen
from srgm_core.validation import DataError

STILL_OPEN = date.max.toordinal() + 1
CLOSED_UNDATED = 0
NO_SEVERITY = "Not set"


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

    @classmethod
    def of(
        cls,
        found: Sequence[int] | Ints,
        closed: Sequence[int] | Ints,
        known_until: date,
        severities: Sequence[str] | None = None,
        components: Sequence[str] | None = None,
        keys: Sequence[str] | None = None,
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
        return cls(opened, ended, levels, tuple(components), tuple(keys), known_until)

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
        closed = frozen(np.where(later, STILL_OPEN, closed))
        return Bugs(
            frozen(self.found[kept]), closed, severities, components, keys, day, self.waived
        )

    def waiving(self, keys: Collection[str]) -> Bugs:
        return replace(self, waived=frozenset(keys))

    @cached_property
    def fingerprint(self) -> str:
        texts = self.severities, self.components, self.keys, self.known_until, sorted(self.waived)
        days = self.found.tobytes() + self.closed.tobytes()
        return hashlib.sha256(days + repr(texts).encode()).hexdigest()

    def __len__(self) -> int:
        return len(self.found)

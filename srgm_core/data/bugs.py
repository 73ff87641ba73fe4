"""Single bugs, with the days on which each was found and closed."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from srgm_core.data.arrays import Ints, frozen
from srgm_core.data.severities import NO_SEVERITY, could_be, off_scale, spelling
from srgm_core.data.validation import DataError

__all__ = ["CLOSED_UNDATED", "NO_SEVERITY", "STILL_OPEN", "Bug", "Bugs", "Doubt"]

STILL_OPEN = date.max.toordinal() + 1
CLOSED_UNDATED = 0
# With more closings undated than this, the past numbers of open bugs are not known.
MOST_UNDATED_SHARE = 0.1

_TEXTS = ("severities", "components", "keys")
_DETAILS = ("states", "links", "titles", "owners", "all_components")
_REASONS = {
    "state": "it is not known whether {value} means closed",
    "no_state": "it has a sign of being closed, but no state",
    "closing_date": "its dates do not show that it is closed",
    "states_disagree": "its states disagree",
    "repeated": "it is listed twice, and nothing says which row is later",
    "shifted": "its cells do not line up with the headers",
    "severity": "it is not known where {value} ranks",
    "no_severity": "it has no severity",
    "type": "it is not known whether {value} is a bug",
    "no_type": "nothing says whether it is a bug",
    "version": "it is not known whether {value} belongs to this release",
    "no_version": "it has no version",
    "new_severity": "the severity filter was set without {value} in sight",
    "new_component": "the component filter was set without {value} in sight",
}
Mask = NDArray[np.bool_]


class Doubt(NamedTuple):
    """Why a bug is unsure. It is held as open until the user says otherwise."""

    bug: int
    """Its index among the bugs. One bug may have several doubts."""
    reason: str
    """A code, such as "state" or "no_severity"."""
    value: str
    """What the user is asked about: a state, a severity, a type, or the bug's own key."""
    option: str
    """The reading option that settles it."""

    @property
    def of_severity(self) -> bool:
        """Whether it is the severity that is in doubt, and not whether the bug counts as open."""
        return self.option == "severity_as"

    @property
    def text(self) -> str:
        """A clause such as "it has no severity"."""
        return _REASONS[self.reason].format(value=f"“{self.value}”" if self.value else "a blank")


class Bug(NamedTuple):
    """One bug's texts. Each is blank where it is not known."""

    key: str
    severity: str
    component: str
    state: str
    link: str
    title: str
    owner: str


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
    states: tuple[str, ...] = ()
    """This and the next four have an entry for each bug, or are empty. `bug` reads either."""
    links: tuple[str, ...] = ()
    titles: tuple[str, ...] = ()
    owners: tuple[str, ...] = ()
    """Titles and owners are kept only if the user asks for them, and only for open bugs."""
    all_components: tuple[tuple[str, ...], ...] = ()
    """Empty unless some bug has several. `components` has the first of each."""
    unverified: tuple[int, ...] | None = None
    """The bugs, open or closed, whose fix awaits its check; None where the states do not tell."""
    doubts: tuple[Doubt, ...] = ()
    carried: tuple[int, ...] = ()
    """Bugs that count as open but are not among the failures, such as an earlier version's."""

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
        bugs = cls(opened, ended, *texts, known_until, filtered=tuple(filtered))
        return bugs.doubting_severities()

    def as_of(self, day: date) -> Bugs:
        """What was known at the end of `day`. A closing with no date may have come later."""
        if day >= self.known_until:
            return self
        known = self.only(self.found <= day.toordinal())
        undated = known.closed == CLOSED_UNDATED
        later = (known.closed > day.toordinal()) | undated
        closed_since = later & ~known.is_open
        states = (
            "" if ended else state for state, ended in zip(known.states, closed_since, strict=False)
        )
        return replace(
            known,
            closed=frozen(np.where(later, STILL_OPEN, known.closed)),
            known_until=day,
            unsure=min(self.unsure + int(undated.sum()), int(later.sum())),
            states=tuple(states),
            unverified=None,
            doubts=known._with_doubts(closed_since, self._unplaced),
        )

    def only(self, chosen: Mask) -> Bugs:
        """These bugs, with all that is known of them."""
        kept = np.flatnonzero(chosen).tolist()
        place = {old: new for new, old in enumerate(kept)}

        def moved(indices: Sequence[int]) -> tuple[int, ...]:
            return tuple(place[index] for index in indices if index in place)

        texts: dict[str, Any] = {
            name: tuple(map(own.__getitem__, kept))
            for name in (*_TEXTS, *_DETAILS)
            if (own := getattr(self, name))
        }
        return replace(
            self,
            found=frozen(self.found[chosen]),
            closed=frozen(self.closed[chosen]),
            unverified=None if self.unverified is None else moved(self.unverified),
            doubts=tuple(
                own._replace(bug=place[own.bug]) for own in self.doubts if own.bug in place
            ),
            carried=moved(self.carried),
            **texts,
        )

    def bug(self, index: int) -> Bug:
        details = self.states, self.links, self.titles, self.owners
        texts = self.keys, self.severities, self.components, *details
        return Bug(*(own[index] if own else "" for own in texts))

    def in_components(self, names: Collection[str]) -> Mask:
        """The bugs that have any of these among their components."""
        wanted = set(map(spelling, names))
        rows = self.all_components or [(name,) for name in self.components]
        verdicts = {row: not wanted.isdisjoint(map(spelling, row)) for row in set(rows)}
        return np.array([verdicts[row] for row in rows], dtype=bool)

    def doubts_about(self, levels: Collection[str] | None) -> tuple[Doubt, ...]:
        """The doubts that bear on a limit on these severities, or on all of them for None.

        Name the levels that no bug has had, too. A bug with none of these doubts either surely
        counts against the limit, or surely does not. Waived bugs have none.
        """
        open_doubts = [
            own for own in self.doubts if self.is_open[own.bug] and not self.is_waived[own.bug]
        ]
        if levels is None:
            return tuple(own for own in open_doubts if not own.of_severity)
        named = {own.bug for own in open_doubts if self.severities[own.bug] in levels}
        possible = {
            own.bug
            for own in open_doubts
            if own.reason == "shifted"
            or (own.of_severity and any(could_be(own.value, level) for level in levels))
        }
        return tuple(
            own
            for own in open_doubts
            if (not own.of_severity if own.bug in named else own.bug in possible)
        )

    def doubting_severities(self, settled: Collection[str] = ()) -> Bugs:
        """With a doubt for each open bug whose severity is off the scale, and not `settled`."""
        if set(self.severities) <= {NO_SEVERITY}:
            return self
        cleared = replace(self, doubts=tuple(own for own in self.doubts if not own.of_severity))
        doubts = cleared._with_doubts(self.is_open, self.off_scale - set(settled))
        return replace(self, doubts=doubts)

    def _with_doubts(self, chosen: Mask, unplaced: Collection[str]) -> tuple[Doubt, ...]:
        """The doubts, and one more for each chosen bug whose severity is `unplaced`."""
        doubts = list(self.doubts)
        for index in np.flatnonzero(chosen).tolist():
            if (name := self.severities[index]) in unplaced:
                reason, value = ("no_severity", "") if name == NO_SEVERITY else ("severity", name)
                doubts.append(Doubt(index, reason, value, "severity_as"))
        return tuple(sorted(doubts, key=lambda own: own.bug))

    @cached_property
    def off_scale(self) -> frozenset[str]:
        """The severities that have no sure place among the others."""
        return frozenset(off_scale(self.severities, compress(self.severities, ~self.is_open)))

    @cached_property
    def _unplaced(self) -> frozenset[str]:
        """Those off the scale, unless an open bug without a doubt shows that the user placed it."""
        if set(self.severities) <= {NO_SEVERITY}:
            return frozenset()
        doubted = {self.severities[own.bug] for own in self.doubts if own.of_severity}
        return self.off_scale - (set(compress(self.severities, self.is_open)) - doubted)

    def without_titles(self) -> Bugs:
        """The same bugs, without their titles and owners."""
        return replace(self, titles=(), owners=())

    @cached_property
    def is_open(self) -> Mask:
        """Unsure and waived bugs are among them."""
        return frozen(self.closed == STILL_OPEN)

    def waiving(self, keys: Collection[str]) -> Bugs:
        return replace(self, waived=frozenset(keys))

    @property
    def has_closing_dates(self) -> bool:
        undated = int((self.closed == CLOSED_UNDATED).sum()) + self.unsure
        closings = int((~self.is_open).sum()) + self.unsure
        return undated <= MOST_UNDATED_SHARE * closings

    @cached_property
    def is_waived(self) -> Mask:
        wanted = {key.strip().casefold() for key in self.waived} - {""}
        if not wanted:
            return frozen(np.zeros(len(self), dtype=bool))
        return frozen(np.array([key.casefold() in wanted for key in self.keys], dtype=bool))

    @cached_property
    def fingerprint(self) -> str:
        marks = self.known_until, sorted(self.waived), self.filtered, self.unsure
        texts: tuple[object, ...] = self.severities, self.components, self.keys, marks
        # Saved decisions hold fingerprints, so bugs without the later fields keep theirs.
        later = *(getattr(self, name) for name in _DETAILS), self.carried
        if (
            any(later)
            or self.unverified is not None
            or self.doubts != replace(self, doubts=()).doubting_severities().doubts
        ):
            texts += (*later, self.unverified, self.doubts)
        days = self.found.tobytes() + self.closed.tobytes()
        return hashlib.sha256(days + repr(texts).encode()).hexdigest()

    def __len__(self) -> int:
        return len(self.found)

"""Which severities the name of a limit covers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from srgm_core.data import ALL_SEVERITIES
from srgm_core.data import severities as order

_AND_WORSE = re.compile(r"(.+?)(?: (?:and|or) (?:worse|above|higher|up)|\s?\+)", re.IGNORECASE)
_ALL = (ALL_SEVERITIES, "all", "all severities", "total")


@dataclass(frozen=True)
class Scope:
    name: str
    """In the data's own spelling."""
    severities: tuple[str, ...] = ()
    """Those of the data that it covers."""
    unused: bool = False
    """Whether it also covers a level that no bug has had so far."""
    problem: str | None = None
    """A sentence on why it cannot be judged."""
    levels: tuple[str, ...] | None = field(default=None, compare=False)
    """Every level that it names, unused ones too; None where it is about all bugs."""


@dataclass(frozen=True)
class Levels:
    """What the data says about severities."""

    counted: tuple[str, ...]
    """Those whose open bugs are known, worst first."""
    unused: tuple[str, ...] = ()
    """Standard levels of the same scale that no bug has had."""
    filtered: tuple[str, ...] = ()
    """Those that a filter removed."""
    uncounted: tuple[str, ...] = ()
    """Those for which a table gives found bugs, but no open ones."""
    has_total: bool = True
    off_scale: tuple[str, ...] = ()
    """Those with no sure place among the others. Their open bugs are unsure until it is given."""

    @property
    def every(self) -> tuple[str, ...]:
        return (*self.counted, *self.filtered, *self.uncounted, *self.unused)

    def scope(self, name: str) -> Scope:
        """What a name covers, such as "Major", "Critical and worse", "Blocker + Major" or "all"."""
        if level := self._spelled(name):
            return self._covering(level, [level])
        if order.plain(name) in _ALL:
            if not self.has_total:
                given = ", ".join(self.counted)
                return Scope(ALL_SEVERITIES, problem=f"The data gives the open {given} bugs only.")
            return Scope(ALL_SEVERITIES, self.counted, unused=bool(self.unused))
        if group := _AND_WORSE.fullmatch(name.strip()):
            return self._down_to(name, group[1])
        parts = [self._spelled(part) for part in re.split("[+,]", name)]
        if len(parts) > 1 and all(parts):
            return self._covering(" + ".join(parts), parts)
        return self._unknown(name, name)

    def _spelled(self, name: str) -> str:
        """The level that `name` means; blank if there is none."""
        if name in self.every:
            return name
        wanted = order.spelling(name)
        for form in (order.plain, order.word_of):
            for level in self.every:
                if (own := order.spelling(form(level))) and wanted in (own, f"{own}s"):
                    return level
        return ""

    def _down_to(self, name: str, last: str) -> Scope:
        if not (level := self._spelled(last)):
            return self._unknown(name, last)
        ranks = {each: order.rank(each) for each in self.every if not order.is_unset(each)}
        bound = ranks.get(level)
        unplaced = [
            each for each, rank in ranks.items() if rank is None and each not in self.off_scale
        ]
        if bound is None or unplaced:
            return Scope(
                name,
                problem=f"It is not known where “{(unplaced or [level])[0]}” ranks. "
                "Name each severity, with + between them.",
            )
        covered = [each for each, rank in ranks.items() if rank is not None and rank <= bound]
        return self._covering(order.and_worse(level), covered)

    def _covering(self, name: str, levels: Sequence[str]) -> Scope:
        for level in levels:
            if level in self.filtered:
                return Scope(name, problem=f"A filter leaves out the bugs of severity “{level}”.")
            if level in self.uncounted:
                return Scope(name, problem=f"The data does not say how many “{level}” are open.")
        counted = tuple(level for level in self.counted if level in levels)
        unused = any(level in self.unused for level in levels)
        return Scope(name, counted, unused=unused, levels=tuple(levels))

    def _unknown(self, name: str, part: str) -> Scope:
        known = [level for level in self.counted if not order.is_unset(level)]
        if not known:
            return Scope(name, problem=f"The open bugs have no severities, so none is “{part}”.")
        spellings = {order.plain(level): level for level in self.every}
        near = get_close_matches(order.plain(part), spellings, 1, 0.75)
        hint = f"Did you mean “{spellings[near[0]]}”?" if near else f"It has {', '.join(known)}."
        return Scope(name, problem=f"The data has no severity “{part}”. {hint}")

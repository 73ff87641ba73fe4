"""What single bugs show beyond their number: ages, time to close, and components."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from srgm_core.backlog.ledger import Ledger, severity_rows
from srgm_core.data import severities as order
from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.bugs import CLOSED_UNDATED, Bugs

AGE_DAYS = (0, 7, 14, 28, 56, 112)
"""The age at which each class of `ages` begins."""
RECENT_DAYS = 28


@dataclass(frozen=True, eq=False)
class TimeToClose:
    """The Kaplan-Meier curve, in which a bug that is still open counts for as long as it was."""

    closed: int
    days: Ints
    share_closed: Floats
    """By the end of each of `days`."""

    def days_until(self, share: float) -> float:
        """The days in which this share of the bugs is closed; infinite if not seen yet."""
        reached = np.flatnonzero(self.share_closed >= share - 1e-12)
        return float(self.days[reached[0]]) if len(reached) else math.inf


class Component(NamedTuple):
    """Found and closed are of the last `RECENT_DAYS` days."""

    name: str
    open_serious: int
    open: int
    found: int
    found_before: int
    """Found in as many days before those."""
    change: int | None
    """The rise in open bugs over those days; None where closings have no dates."""


def counted_open(bugs: Bugs) -> np.ndarray:
    return bugs.is_open & ~bugs.is_waived


def ages_in_days(bugs: Bugs) -> Ints:
    return np.maximum(bugs.known_until.toordinal() - bugs.found, 0)


def ages(ledger: Ledger, bugs: Bugs) -> Ints:
    """Open bugs: a row for each severity, a column for each class of age."""
    table = np.zeros((len(ledger.severities), len(AGE_DAYS)), dtype=np.int64)
    classes = np.searchsorted(AGE_DAYS, ages_in_days(bugs), side="right") - 1
    np.add.at(table, (severity_rows(bugs, ledger.severities), classes), counted_open(bugs))
    return table


def time_to_close(bugs: Bugs, severity: str | None = None) -> TimeToClose | None:
    """None where closings have no dates."""
    if not bugs.has_closing_dates:
        return None
    chosen = bugs.closed != CLOSED_UNDATED
    if severity is not None:
        chosen &= np.array([name == severity for name in bugs.severities], dtype=bool)
    ended = ~bugs.is_open[chosen]
    lives = np.where(ended, (bugs.closed - bugs.found)[chosen], ages_in_days(bugs)[chosen])
    days, day_of = np.unique(lives, return_inverse=True)
    at_risk = np.cumsum(np.bincount(day_of, minlength=len(days))[::-1])[::-1]
    closings = np.bincount(day_of, ended, len(days))
    return TimeToClose(int(ended.sum()), days, 1 - np.cumprod(1 - closings / at_risk))


def components(ledger: Ledger, bugs: Bugs) -> list[Component]:
    """Ranked by open serious bugs, then by the rise in open ones. Empty if no bug names one."""
    if not any(bugs.components):
        return []
    names, rows = np.unique(np.array(bugs.components, dtype=object), return_inverse=True)
    worst = order.serious(ledger.severities)
    is_open, since = counted_open(bugs), bugs.known_until.toordinal() - RECENT_DAYS
    serious = np.array([name in worst for name in bugs.severities], dtype=bool)
    open_then = (bugs.found <= since) & (bugs.closed > since)
    open_then &= is_open | ~bugs.is_open
    before = (bugs.found <= since) & (bugs.found > since - RECENT_DAYS)
    columns = [
        np.bincount(rows[chosen], minlength=len(names)).tolist()
        for chosen in (is_open & serious, is_open, bugs.found > since, before, open_then)
    ]
    dated = bugs.has_closing_dates
    found = [
        Component(name, bad, now, new, earlier, now - then if dated else None)
        for name, bad, now, new, earlier, then in zip(names, *columns, strict=True)
    ]
    return sorted(found, key=lambda each: (-each.open_serious, -(each.change or 0), -each.open))

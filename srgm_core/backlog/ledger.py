"""The facts: how many bugs were found, closed and open in each period, by severity."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np

from srgm_core.backlog.scope import Levels, Scope
from srgm_core.data import ALL_SEVERITIES, FailureData
from srgm_core.data import severities as order
from srgm_core.data.arrays import Ints
from srgm_core.data.bugs import CLOSED_UNDATED, NO_SEVERITY, Bugs, Doubt
from srgm_core.data.validation import DataError

Severities = Scope | str | Iterable[str] | None
"""A severity, a group, several of them, or None for all."""


@dataclass(frozen=True, eq=False)
class Ledger:
    """Tables have a row for each severity, worst first. Waived bugs are not among the open."""

    data: FailureData
    levels: Levels
    time: float
    """The time, on the data's axis, of which `today` speaks. It need not be the data's end."""
    day: date | None
    outdated: bool
    """Whether failures were counted after the export, so that `today` is not current."""
    typed: int
    """The failures counted since the export."""
    open_today: Ints
    waived_today: Ints
    open_past: Ints
    """At the end of each period up to `time`. It has no columns if closings have no dates."""
    closed_past: Ints

    @property
    def severities(self) -> tuple[str, ...]:
        return self.levels.counted

    def scope(self, name: str) -> Scope:
        return self.levels.scope(name)

    def covering(self, severities: Severities) -> Scope:
        """The scope of some severities or groups together, or of all. Raises if one is unknown."""
        if isinstance(severities, Scope):
            scopes = [severities]
        elif severities is None or isinstance(severities, str):
            scopes = [self.scope(severities or ALL_SEVERITIES)]
        else:
            scopes = [self.scope(name) for name in severities]
        for scope in scopes:
            if scope.problem:
                raise DataError(scope.problem)
        return Scope(
            " + ".join(scope.name for scope in scopes),
            tuple(name for name in self.severities if any(name in s.severities for s in scopes)),
            unused=any(scope.unused for scope in scopes),
        )

    def rows(self, severities: Severities) -> list[int]:
        return [self.severities.index(name) for name in self.covering(severities).severities]

    def today(self, severities: Severities = None) -> int:
        return int(self.open_today[self.rows(severities)].sum())

    def waived(self, severities: Severities = None) -> int:
        return int(self.waived_today[self.rows(severities)].sum())

    def doubts(self, scope: Scope) -> tuple[Doubt, ...]:
        """The doubts about bugs that could count against a limit on this scope."""
        bugs = self.data.bugs
        return bugs.doubts_about(scope.levels) if bugs is not None else ()

    def history(self, severities: Severities = None) -> Ints:
        """Open at the end of the first, second and later periods, as far as that is known."""
        return self.open_past[self.rows(severities)].sum(axis=0)

    def closings(self, severities: Severities = None) -> Ints:
        """Closed in each period of `history`."""
        return self.closed_past[self.rows(severities)].sum(axis=0)

    def change(self, severities: Severities = None) -> int | None:
        """The rise in open bugs over the latest period; None if that is not known."""
        history, data = self.history(severities), self.data
        if self.outdated or len(history) < 2:
            return None
        before = history[-2]
        if self.time > data.end:
            before = self.recounted([self.time - data.period_length], severities)[0]
        return self.today(severities) - int(before)

    def recounted(self, times: Iterable[float], severities: Severities = None) -> Ints:
        """The open bugs at any times up to today, counted from the dates of single bugs."""
        bugs = self.data.bugs
        assert bugs is not None
        chosen = np.isin(severity_rows(bugs, self.severities), self.rows(severities))
        chosen &= ~(bugs.is_waived & bugs.is_open)
        found, closed = bugs.found[chosen], bugs.closed[chosen]
        days = [day.toordinal() for time in times if (day := self.data.date_at(time))]
        return np.array([((found <= day) & (closed > day)).sum() for day in days], dtype=np.int64)


def ledger_of(data: FailureData) -> Ledger | None:
    """None for data that does not say which bugs are closed."""
    if data.bugs is not None:
        return _of_bugs(data, data.bugs)
    return _of_totals(data) if data.open_counts else None


def severity_rows(bugs: Bugs, severities: tuple[str, ...]) -> Ints:
    rows = {name: row for row, name in enumerate(severities)}
    return np.array([rows[name] for name in bugs.severities], dtype=np.int64)


def _of_bugs(data: FailureData, bugs: Bugs) -> Ledger:
    assert data.dates is not None
    assert data.start_date is not None
    names = order.worst_first(sorted(set(bugs.severities))) or (NO_SEVERITY,)
    rows, waived = severity_rows(bugs, names), bugs.is_waived
    still_open, undated = bugs.is_open, bugs.closed == CLOSED_UNDATED
    until = _known_until(bugs.known_until, data.dates[-1])
    known = [day for day in data.dates if day <= until]
    if not bugs.has_closing_dates:
        known = []
    edges = np.array([data.start_date.toordinal() - 1, *(day.toordinal() for day in known)])

    def running(days: Ints, chosen: np.ndarray) -> Ints:
        table = np.zeros((len(names), len(edges) + 1), dtype=np.int64)
        np.add.at(table, (rows[chosen], np.searchsorted(edges, days[chosen])), 1)
        return table.cumsum(axis=1)[:, :-1]

    counted = ~undated & ~(waived & still_open)
    closed = running(bugs.closed, counted)
    typed = _typed_since(data, bugs)
    return Ledger(
        data=data,
        levels=_levels(bugs, names),
        time=data.time_at(until),
        day=bugs.known_until,
        outdated=until < data.dates[-1] or typed > 0,
        typed=typed,
        open_today=np.bincount(rows[still_open & ~waived], minlength=len(names)),
        waived_today=np.bincount(rows[still_open & waived], minlength=len(names)),
        open_past=(running(bugs.found, counted) - closed)[:, 1:],
        closed_past=np.diff(closed, axis=1),
    )


def _levels(bugs: Bugs, names: tuple[str, ...]) -> Levels:
    """One stray severity must not hide the scale that the others are on."""
    filtered = tuple(name for name in bugs.filtered if name not in names)
    strays = bugs.off_scale
    scale = order.unused_levels([*(name for name in names if name not in strays), *filtered])
    unused = tuple(name for name in scale if order.plain(name) not in map(order.plain, strays))
    return Levels(names, unused, filtered, off_scale=tuple(sorted(strays)))


def _known_until(exported: date, last_day: date) -> date:
    """An export made on a Friday speaks for its whole week."""
    if exported >= last_day:
        return exported
    working_days = np.busday_count(np.datetime64(exported) + 1, np.datetime64(last_day) + 1)
    return exported if working_days else last_day


def _typed_since(data: FailureData, bugs: Bugs) -> int:
    """Failures that the export does not hold, from the period in which it was made onward."""
    assert data.dates is not None
    assert data.start_date is not None
    period = min(bisect_left(data.dates, bugs.known_until), data.periods - 1)
    before = data.dates[period - 1].toordinal() if period else data.start_date.toordinal() - 1
    exported = np.delete(bugs.found, list(bugs.carried)) > before
    return max(int(data.period_counts[period:].sum() - exported.sum()), 0)


def _of_totals(data: FailureData) -> Ledger:
    columns = dict(data.open_counts)
    total = columns.pop(ALL_SEVERITIES, None)
    if total is not None:
        rest = np.maximum(total - sum(columns.values()), 0)
        if rest.any() or not columns:
            columns[NO_SEVERITY] = columns.get(NO_SEVERITY, 0) + rest
    names = order.worst_first(columns)
    uncounted = tuple(
        name for name, found in data.severities.items() if name not in columns and found.any()
    )
    has_total = (
        total is not None
        or any(order.is_unset(name) and name not in data.severities for name in names)
        or (not uncounted if data.severities else order.reach_the_bottom(names))
    )
    past = np.array([columns[name] for name in names])
    found = found_by_severity(data, names, past, whole=has_total)
    before = np.maximum(past[:, :1] - found[:, :1], 0)
    return Ledger(
        data=data,
        levels=Levels(names, uncounted=uncounted, has_total=has_total),
        time=data.end,
        day=data.dates[-1] if data.dates else None,
        outdated=False,
        typed=0,
        open_today=past[:, -1],
        waived_today=np.zeros(len(names), dtype=np.int64),
        open_past=past,
        closed_past=np.maximum(found - np.diff(past, prepend=before), 0),
    )


def found_by_severity(data: FailureData, names: tuple[str, ...], past: Ints, whole: bool) -> Ints:
    """The bugs found in each period, with a row for each of `names`.

    Where the table does not say, they are shared out by the rises in `past`, the open bugs.
    `whole` says that `names` cover all bugs.
    """
    found = np.zeros_like(past)
    unknown = [row for row, name in enumerate(names) if name not in data.severities]
    if whole and not unknown and NO_SEVERITY in names:
        unknown = [names.index(NO_SEVERITY)]
    for row, name in enumerate(names):
        if row not in unknown:
            found[row] = data.severities[name]
    rest = np.maximum(data.period_counts - found.sum(axis=0), 0)
    if whole and len(unknown) == 1:
        found[unknown] = rest
    elif unknown:
        rises = np.maximum(np.diff(past[unknown], prepend=0), 0)
        rises[:, 0] = np.minimum(rises[:, 0], rest[0])
        weight = rises.sum(axis=1) + 1.0
        # Some bugs come and go within a period; with severities missing, as many again are assumed.
        spare = np.maximum(rest - rises.sum(axis=0), 0)
        share = 1.0 if whole else min(rises.sum() / max(spare.sum(), 1), 1.0)
        shared = np.round(np.outer(share * weight / weight.sum(), np.cumsum(spare)))
        found[unknown] = rises + np.diff(shared.astype(np.int64), prepend=0)
    return found

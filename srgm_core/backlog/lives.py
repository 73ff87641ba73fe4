"""When bugs were found and closed, in working weeks from today. Totals get an assumed order."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from srgm_core.backlog.ledger import Ledger, found_by_severity, severity_rows
from srgm_core.backlog.tuning import AGE_BANDS
from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.bugs import CLOSED_UNDATED, Bugs

Clock = Callable[[Floats], Floats]
"""From times on the data's axis to working weeks after the ledger's own time."""

MOST_COHORTS = 120
INHERITED_AGE = 4.0
# Orders of closing for totals, as powers of the usual hazards: at 0, age does not matter.
AGE_POWERS, AGE_POWER_CHANCES = (1.0, 0.5, 0.0), (0.9, 0.05, 0.05)
CLOSING_SCATTER = 3.0
_BAND_EDGES = np.array([*AGE_BANDS, 1e9])
_GOLDEN = 0.6180339887
_SPEEDS = np.geomspace(0.001, 100, 161)


@dataclass(frozen=True, eq=False)
class Lives:
    """Each entry is a bug, or for totals some part of one period's bugs."""

    row: Ints
    found: Floats
    closed: Floats
    """Infinite while open."""
    weight: Floats


class _Totals(NamedTuple):
    """Tables have a row for each severity and a column for each period."""

    edges: Floats
    before: Ints
    found: Ints
    left: Ints


def cumulative_hazard(hazards: Floats, ages: Floats) -> Floats:
    """The hazard that a bug has been through by each of `ages`."""
    return np.interp(ages, _BAND_EDGES, np.append(0, np.cumsum(hazards * np.diff(_BAND_EDGES))))


def weeks_in_bands(ages: Floats) -> Floats:
    """The weeks that a bug has spent in each band of age: a row for each of `ages`."""
    return np.clip(ages[:, None] - AGE_BANDS, 0, np.diff(_BAND_EDGES))


def lives_of(ledger: Ledger, clock: Clock, hazards: Floats) -> Lives:
    if ledger.data.bugs is not None:
        return _of_bugs(ledger, ledger.data.bugs, clock, hazards)
    return _of_totals(ledger, clock, hazards)


def _of_bugs(ledger: Ledger, bugs: Bugs, clock: Clock, hazards: Floats) -> Lives:
    def weeks(days: Ints, part_of_day: float) -> Floats:
        return np.minimum(clock(ledger.data.times_at(days + part_of_day - 1)), 0)

    still_open, undated = bugs.is_open, bugs.closed == CLOSED_UNDATED
    found = weeks(bugs.found, 0.25)
    closed = weeks(np.where(still_open | undated, bugs.found, bugs.closed), 0.75)
    if undated.any():
        closed[undated] = found[undated] + _likely_lives(-found, still_open, hazards)[undated]
    rows = severity_rows(bugs, ledger.severities)
    closed[still_open] = np.inf
    return Lives(rows, found, closed, np.ones(len(bugs)))


def _likely_lives(ages: Floats, still_open: np.ndarray, hazards: Floats) -> Floats:
    """Guess how long bugs of these ages stayed open, at the pace that explains those left."""
    wear = cumulative_hazard(hazards, ages)
    left = [np.exp(-speed * wear).sum() for speed in _SPEEDS[::-1]]
    speed = np.interp(still_open.sum() + 0.5, left, _SPEEDS[::-1])
    spread = (0.5 + _GOLDEN * np.arange(len(ages))) % 1
    reached = -np.log1p(spread * np.expm1(-speed * wear)) / speed
    return np.interp(reached, cumulative_hazard(hazards, _BAND_EDGES), _BAND_EDGES)


def _of_totals(ledger: Ledger, clock: Clock, hazards: Floats) -> Lives:
    """Guess which bugs each period closed.

    If closings follow the new bugs, the young go first. If they follow the backlog, any do.
    """
    data, past = ledger.data, ledger.open_past
    found = found_by_severity(data, ledger.severities, past, ledger.levels.has_total)
    kept = np.unique(np.linspace(0, data.periods, MOST_COHORTS + 1).round().astype(np.int64))
    totals = _Totals(
        edges=clock(data.edges[kept]),
        before=np.maximum(past[:, 0] - found[:, 0], 0),
        found=np.add.reduceat(found, kept[:-1], axis=1),
        left=past[:, kept[1:] - 1],
    )
    together = _Totals(totals.edges, *(each.sum(axis=0, keepdims=True) for each in totals[1:]))
    fits = [_closed_in_order(together, hazards**power)[1] for power in AGE_POWERS]
    power = softmax(np.array(fits) / CLOSING_SCATTER + np.log(AGE_POWER_CHANCES)) @ AGE_POWERS
    return _closed_in_order(totals, hazards**power)[0]


def _closed_in_order(totals: _Totals, hazards: Floats) -> tuple[Lives, float]:
    """Share each period's closings out by these hazards. Also gives how well they foretell them."""
    edges = totals.edges
    # The first cohort is what was open before the data began.
    born = np.append(edges[0] - INHERITED_AGE, edges[:-1] + np.diff(edges) / 2)
    alive = np.zeros((len(totals.left), len(born)))
    alive[:, 0] = totals.before
    parts, fit = [], np.zeros(len(_SPEEDS))
    for period, (start, end) in enumerate(pairwise(edges)):
        left = totals.left[:, period]
        # More open than can be explained are reopened bugs, which count as new.
        alive[:, period + 1] = np.maximum(totals.found[:, period], left - alive.sum(axis=1))
        wear = cumulative_hazard(hazards, end - born) - cumulative_hazard(hazards, start - born)
        expected = -np.expm1(-np.outer(_SPEEDS, wear)) @ alive.sum(axis=0) + 1e-9
        fit += (alive.sum() - left.sum()) * np.log(expected) - expected
        staying = _thinned(alive, wear + 1e-9, left)
        parts.append((alive - staying, (np.maximum(start, born) + end) / 2))
        alive = staying
    parts.append((alive, np.full(len(born), np.inf)))
    weight = np.array([amounts for amounts, _ in parts])
    part, row, cohort = np.nonzero(weight > 1e-9)
    closed = np.array([times for _, times in parts])[part, cohort]
    lives = Lives(row, born[cohort], closed, weight[part, row, cohort])
    return lives, float(fit.max())


def _thinned(alive: Floats, wear: Floats, left: Ints) -> Floats:
    """Wear each row's cohorts down at the one speed that leaves `left` of them."""
    speed = np.zeros((len(alive), 1))
    for _ in range(8):
        staying = alive * np.exp(-speed * wear)
        total = staying.sum(axis=1, keepdims=True) + 1e-12
        slope = (staying * wear).sum(axis=1, keepdims=True) / total + 1e-12
        speed += np.maximum(np.log(total / np.maximum(left[:, None], 1e-3)), 0) / slope
    return staying * left[:, None] / total

"""What it would take to meet the criteria. Each answer assumes that the rest goes on as it has."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from srgm_core.backlog import Backlog, Scope
from srgm_core.backlog.futures import weeks_per_unit
from srgm_core.data.arrays import Ints
from srgm_core.data.bugs import STILL_OPEN
from srgm_core.release.assessment import Assessment
from srgm_core.release.criteria import holding, open_limits, periods_to

SLIPS = (1, 2, 4)
NEGLIGIBLE = 0.02


class Closings(NamedTuple):
    """Closings on top of those expected, of the bugs that the limits cover."""

    total: int
    per_week: float | None
    """None without a planned release ahead: then all of them are due today."""
    chance: float


class Slip(NamedTuple):
    weeks: int
    """Periods, for data whose unit is not one of the calendar."""
    time: float
    chance: float


class Waiving(NamedTuple):
    """The fewest of today's oldest bugs that reach the confidence, or else all that help."""

    keys: tuple[str, ...]
    chance: float
    enough: bool


@dataclass(frozen=True)
class Remedies:
    """Chances are of all criteria together, at the planned release or else today."""

    chance: float
    closings: Closings | None
    """None if none are needed, or if no number of them is enough."""
    best_by_closing: float
    """The chance if every limit on open bugs held: that of the rate and the ceiling."""
    slips: tuple[Slip, ...]
    waiving: Waiving | None
    without_waivers: float | None
    """The chance if the bugs that are waived now counted; None if none is."""


def what_would_it_take(assessment: Assessment) -> Remedies | None:
    """None if there is no criterion, or one that cannot be judged."""
    forecast, target, planned = assessment.forecast, assessment.target, assessment.planned
    if not target.is_set or assessment.unmatched:
        return None
    data, limits = forecast.data, open_limits(forecast, target)
    backlog = forecast.backlog if limits else None
    today = max(data.end, backlog.ledger.time) if backlog else data.end
    others = holding(forecast, replace(target, max_open=None), planned)
    chance = float(holding(forecast, target, planned).mean())
    times = {weeks: (planned or today) + weeks / weeks_per_unit(data) for weeks in SLIPS}
    slips = (Slip(n, at, float(holding(forecast, target, at).mean())) for n, at in times.items())
    result = Remedies(chance, None, float(others.mean()), tuple(slips), None, None)
    if backlog is None:
        return result
    case = _Case(backlog, limits, periods_to(forecast, planned), others, target.confidence)
    if any(backlog.ledger.waived(scope) for scope, _ in limits):
        result = replace(result, without_waivers=case.chance_waiving([]))
    if chance >= target.confidence:
        return result
    weeks = None if planned is None else (planned - today) * weeks_per_unit(data)
    return replace(result, closings=case.closings(weeks), waiving=case.waiving())


@dataclass(frozen=True, eq=False)
class _Case:
    backlog: Backlog
    limits: list[tuple[Scope, int]]
    ahead: float
    others: np.ndarray
    """Whether the rate and the ceiling hold, in each future."""
    confidence: float

    def closings(self, weeks: float | None) -> Closings | None:
        needed = np.where(self.others, self._excess(), np.inf)
        total = float(np.quantile(needed, self.confidence, method="inverted_cdf"))
        if not np.isfinite(total):
            return None
        return Closings(int(total), weeks and total / weeks, float((needed <= total).mean()))

    def _excess(self) -> Ints:
        """The fewest closings that meet all limits: one closing may serve several of them."""
        ledger = self.backlog.ledger
        parts = [Scope("", unused=True), *(Scope(name, (name,)) for name in ledger.severities)]
        closed: dict[Scope, Ints] = {}
        for scope, limit in sorted(self.limits, key=lambda each: len(each[0].severities)):
            within = [
                part
                for part in parts
                if (scope.unused if part.unused else part.name in scope.severities)
            ]
            left = [self.backlog.futures(self.ahead, part) - closed.get(part, 0) for part in within]
            over = np.maximum(sum(left) - limit, 0)
            for part, count in zip(within, left, strict=True):
                taken = np.minimum(over, count)
                closed[part], over = closed.get(part, 0) + taken, over - taken
        return sum(closed.values(), np.zeros(self.backlog.size, np.int64))

    def chance_waiving(self, keys: list[str]) -> float:
        backlog, holds = self.backlog.waiving(keys), self.others.copy()
        for scope, limit in self.limits:
            holds &= backlog.futures(self.ahead, scope) <= limit
        return float(holds.mean())

    def waiving(self) -> Waiving | None:
        bugs = self.backlog.ledger.data.bugs
        if bugs is None or not (keys := self._candidates()):
            return None
        best = self.chance_waiving([*bugs.waived, *keys])
        goal = self.confidence if best >= self.confidence else best - NEGLIGIBLE
        if self.chance_waiving([*bugs.waived]) >= goal:
            return None
        few, many = 0, len(keys)
        while many - few > 1:
            middle = (few + many) // 2
            chance = self.chance_waiving([*bugs.waived, *keys[:middle]])
            if chance >= goal:
                many, best = middle, chance
            else:
                few = middle
        return Waiving(tuple(keys[:many]), best, enough=best >= self.confidence)

    def _candidates(self) -> list[str]:
        """Open bugs under the limits in doubt, oldest first, from the limit most often missed."""
        bugs = self.backlog.ledger.data.bugs
        assert bugs is not None
        waivable = np.flatnonzero((bugs.closed == STILL_OPEN) & ~bugs.is_waived)
        waivable = waivable[np.argsort(bugs.found[waivable], kind="stable")]
        gains: dict[str, float] = {}
        for scope, limit in self.limits:
            over = np.sort(self.backlog.futures(self.ahead, scope) - limit)
            keys = [bugs.keys[i] for i in waivable if bugs.severities[i] in scope.severities]
            for taken, key in enumerate(filter(None, keys)):
                missed = 1 - np.searchsorted(over, taken, side="right") / len(over)
                if missed > 0:
                    gains[key] = max(gains.get(key, 0.0), float(missed))
                elif (over > 0).mean() > 1 - self.confidence:
                    gains.setdefault(key, 0.0)
        return sorted(gains, key=lambda key: -gains[key])

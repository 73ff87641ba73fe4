"""The single criteria of a target, and the futures in which they hold."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from srgm_core.backlog import Ledger, Scope, and_worse
from srgm_core.backlog import severities as order
from srgm_core.data import ALL_SEVERITIES
from srgm_core.forecasting import Forecast
from srgm_core.release.target import Target

Kind = Literal["open", "rate", "ceiling", "run", "passed", "unverified", "sign_offs"]
Holds = NDArray[np.bool_]

RANGE_PROBS = (0.05, 0.5, 0.95)
USUAL_SECOND_LIMIT = 10
_NO_CLOSINGS = "The data does not say which bugs are closed."


class Range(NamedTuple):
    """A median and its 90% range."""

    low: float
    middle: float
    high: float


@dataclass(frozen=True)
class Criterion:
    """One criterion's result. If it has a `problem`, it has no figures."""

    kind: Kind
    name: str
    """For open bugs the severity or group in the data's spelling, blank for all; else the kind."""
    limit: float
    today: float | None = None
    """Open bugs as counted; the middle of the rate; or that of the ceiling's failures to come."""
    change: float | None = None
    """Since the period before. `with_changes` gives it for the rate and the ceiling."""
    planned: Range | None = None
    """At the planned release, if that lies ahead. The ceiling's is always given."""
    chance_now: float | None = None
    chance_planned: float | None = None
    holds_today: bool = False
    scope: Scope | None = None
    waived: int = 0
    problem: str | None = None
    """A sentence on why it cannot be judged."""
    unsure: int = 0
    """How many of `today` are unsure bugs."""
    old: bool = False
    """Whether `today` is an old figure, which proves nothing about today."""

    @property
    def chance(self) -> float | None:
        """At the planned release, or else today."""
        return self.chance_now if self.chance_planned is None else self.chance_planned

    @property
    def unused(self) -> bool:
        """Whether it limits a standard severity that no bug has had so far."""
        return bool(self.scope and self.scope.unused and not self.scope.severities)


def criteria_of(forecast: Forecast, target: Target, planned: float | None) -> tuple[Criterion, ...]:
    """Limits on open bugs from the worst severity down, then the rate and the ceiling."""
    found = [
        _open(forecast, target, scope, limit, planned)
        for scope, limit in open_limits(forecast, target)
    ]
    return (*found, *_of_failures(forecast, target, planned))


def with_changes(now: Sequence[Criterion], before: Sequence[Criterion]) -> tuple[Criterion, ...]:
    """Fill in how the rate and the ceiling moved since an earlier assessment."""
    earlier: dict[Kind, float | None] = {
        each.kind: each.today for each in before if each.kind != "open"
    }
    return tuple(
        each
        if each.today is None or (was := earlier.get(each.kind)) is None
        else replace(each, change=each.today - was)
        for each in now
    )


def open_limits(forecast: Forecast, target: Target) -> list[tuple[Scope, int]]:
    if not target.open_limits:
        return []
    if forecast.backlog is None:
        return [(Scope(name, problem=_NO_CLOSINGS), n) for name, n in target.open_limits.items()]
    ledger = forecast.backlog.ledger

    def place(limit: tuple[Scope, int]) -> tuple[bool, bool, int, int]:
        scope = limit[0]
        rows = [] if scope.problem else ledger.rows(scope)
        return bool(scope.problem), not scope.name, max(rows, default=-1), len(rows)

    return sorted(((ledger.scope(name), n) for name, n in target.open_limits.items()), key=place)


def holding(forecast: Forecast, target: Target, time: float | None) -> Holds:
    """Whether each future meets all that can be judged, at `time` or today."""
    holds = forecast.within(
        rate=target.rate, time=time, ceiling=target.ceiling, periods=target.ceiling_periods
    )
    for scope, limit in open_limits(forecast, target):
        if forecast.backlog and not scope.problem:
            holds &= forecast.backlog.futures(periods_to(forecast, time), scope) <= limit
    return holds


def time_all_hold(
    forecast: Forecast, target: Target, chance: float, held_until: float | None = None
) -> float:
    """As `Forecast.time_to_reach`, for all criteria together."""
    data, hold = forecast.data, periods_to(forecast, held_until)
    # The rate is quick to judge, and where it falls short no bug need be simulated.
    parts = replace(target, max_open=None), target

    def reached(ahead: float) -> bool:
        time = data.end + ahead * data.period_length
        return all(holding(forecast, part, time).mean() >= chance for part in parts)

    steps = np.union1d(forecast.futures.steps, [hold]).tolist()
    first = steps.index(hold)
    if reached(hold):
        while first and reached(steps[first - 1]):
            first -= 1
    else:
        first = next((at for at in range(first + 1, len(steps)) if reached(steps[at])), -1)
        if first < 0:
            return math.inf
    early, late = steps[max(first - 1, 0)], steps[first]
    while early < (middle := math.floor((early + late + 1) / 2)) < late:
        early, late = (early, middle) if reached(middle) else (middle, late)
    known = forecast.backlog.ledger.time if late and target.open_limits and forecast.backlog else 0
    return max(float(data.end + late * data.period_length), known)


def usual_limits(ledger: Ledger) -> dict[str, int]:
    """Nothing serious open, and at most ten of the next severity; else ten in all."""
    ranked = [name for name in ledger.severities if order.rank(name) is not None]
    if not ranked:
        return {ALL_SEVERITIES: USUAL_SECOND_LIMIT} if ledger.levels.has_total else {}
    serious = order.serious([*ranked, *ledger.levels.unused])
    last = max(serious, key=lambda name: (order.rank(name), name in ranked))
    group = ledger.scope(and_worse(last))
    alone = group.problem or len(serious) == 1
    limits = dict.fromkeys(serious if alone else [group.name], 0)
    rest = [name for name in ranked if name not in serious]
    return limits | dict.fromkeys(rest[:1], USUAL_SECOND_LIMIT)


def periods_to(forecast: Forecast, time: float | None) -> float:
    data = forecast.data
    return 0.0 if time is None else max(round((time - data.end) / data.period_length, 9), 0.0)


def _open(
    forecast: Forecast, target: Target, scope: Scope, limit: int, planned: float | None
) -> Criterion:
    backlog = forecast.backlog
    if backlog is None or scope.problem:
        return Criterion("open", scope.name, limit, problem=scope.problem)
    ledger, now = backlog.ledger, float((backlog.futures(0, scope) <= limit).mean())
    result = Criterion(
        "open",
        scope.name,
        limit,
        today=ledger.today(scope),
        change=ledger.change(scope),
        chance_now=now,
        holds_today=not ledger.outdated and ledger.today(scope) <= limit,
        scope=scope,
        waived=ledger.waived(scope),
    )
    if planned is None:
        return result
    ahead = periods_to(forecast, planned)
    return replace(
        result,
        planned=Range(*backlog.quantiles(ahead, RANGE_PROBS, scope).tolist()),
        chance_planned=float((backlog.futures(ahead, scope) <= limit).mean()),
    )


def _of_failures(forecast: Forecast, target: Target, planned: float | None) -> Iterator[Criterion]:
    if target.rate is not None:
        now = forecast.chance_under(target.rate)
        result = Criterion(
            "rate",
            "rate",
            target.rate,
            today=float(forecast.rate_quantiles(0.5)),
            chance_now=now,
            holds_today=now >= target.confidence,
        )
        if planned is not None:
            later = Range(*forecast.rate_quantiles(RANGE_PROBS, planned).tolist())
            chance = forecast.chance_under(target.rate, planned)
            result = replace(result, planned=later, chance_planned=chance)
        yield result
    if target.ceiling is not None:
        now = forecast.chance_within(ceiling=target.ceiling, periods=target.ceiling_periods)
        coming = Range(*forecast.quantiles(target.ceiling_periods, RANGE_PROBS).tolist())
        yield Criterion(
            "ceiling",
            "ceiling",
            target.ceiling,
            today=coming.middle,
            planned=coming,
            chance_now=now,
            chance_planned=None if planned is None else now,
            holds_today=now >= target.confidence,
        )

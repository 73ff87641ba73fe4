"""The single criteria of a target: each one's limit, its figure today, and its chance."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from srgm_core.backlog import Backlog, Ledger, Scope, and_worse
from srgm_core.data import ALL_SEVERITIES
from srgm_core.data import severities as order
from srgm_core.data.arrays import Floats
from srgm_core.data.bugs import Doubt
from srgm_core.data.draws import quantiles
from srgm_core.forecasting import Forecast
from srgm_core.release.sign_offs import SignOff, missing
from srgm_core.release.target import Target

Kind = Literal["open", "rate", "ceiling", "run", "passed", "unverified", "sign_offs"]
Holds = NDArray[np.bool_]

COUNTED: tuple[Kind, ...] = ("open", "run", "passed")
"""Today's figure is a fact, and a later one is forecast."""
CHECKLIST: tuple[Kind, ...] = ("unverified", "sign_offs")
"""These are in the team's own hands, so they have no chance."""
AT_LEAST: tuple[Kind, ...] = ("run", "passed", "sign_offs")

RANGE_PROBS = (0.05, 0.5, 0.95)
USUAL_SECOND_LIMIT = 10
_NO_CLOSINGS = "The data does not say which bugs are closed."
_NO_TEST_FIGURE = {
    "run": "The data does not say how many tests are planned and how many have run.",
    "passed": "The data does not say how many of the tests run have passed.",
}
# 95 of 100 tests must reach 95%, whatever the division rounds to.
_ROUNDING = 1e-9


class Range(NamedTuple):
    """A median and its 90% range."""

    low: float
    middle: float
    high: float

    @classmethod
    def of(cls, futures: Floats) -> Range:
        return cls(*quantiles(futures, RANGE_PROBS).tolist())


@dataclass(frozen=True)
class Criterion:
    """One criterion's result. If it has a `problem`, it has no figures."""

    kind: Kind
    name: str
    """For open bugs the severity or group in the data's spelling, blank for all; else the kind."""
    limit: float
    """For tests a per cent, and for sign-offs the number of items."""
    today: float | None = None
    """As counted; or the middle of the rate, or of the ceiling's failures to come."""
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
    doubts: tuple[Doubt, ...] = ()
    """Why some of the bugs that `today` includes are unsure."""
    old: bool = False
    """Whether `today` is an old figure, which proves nothing about today."""
    unranked: int = 0
    """The unsure bugs whose severity is in doubt. They count in every future."""

    @property
    def unsure(self) -> int:
        """How many of `today` are unsure bugs."""
        return len({doubt.bug for doubt in self.doubts})

    @property
    def chance(self) -> float | None:
        """At the planned release, or else today."""
        return self.chance_now if self.chance_planned is None else self.chance_planned

    @property
    def unused(self) -> bool:
        """Whether it limits a standard severity that no bug has had so far."""
        return bool(self.scope and self.scope.unused and not self.scope.severities)

    @property
    def is_missed(self) -> bool:
        """Whether today's count is on the wrong side of the limit. A rate is no count."""
        counted = self.today is not None and self.kind in (*COUNTED, *CHECKLIST)
        return counted and not self.allows(np.array([self.today]))[0]

    def allows(self, figures: Floats) -> Holds:
        if self.kind in AT_LEAST:
            return figures >= self.limit - _ROUNDING
        return figures <= self.limit


def criteria_of(
    forecast: Forecast, target: Target, planned: float | None, sign_offs: Iterable[SignOff] = ()
) -> tuple[Criterion, ...]:
    """Limits on open bugs from the worst severity down, then failures, tests and the checklist."""
    counted = (
        *_open_limits(forecast, target),
        *_tests(forecast, target),
        *_checklist(forecast, target, sign_offs),
    )
    judged = [with_forecast(each, forecast, planned) for each in counted]
    return (
        *(each for each in judged if each.kind == "open"),
        *failure_criteria(forecast, target, planned),
        *(each for each in judged if each.kind != "open"),
    )


def with_forecast(
    criterion: Criterion, forecast: Forecast, planned: float | None, backlog: Backlog | None = None
) -> Criterion:
    """A counted criterion, with whether it holds and its chances today and at the release."""
    if criterion.problem:
        return criterion
    criterion = replace(criterion, holds_today=not (criterion.old or criterion.is_missed))
    if criterion.kind in CHECKLIST:
        return criterion
    now = criterion.allows(counts(criterion, forecast, None, backlog))
    criterion = replace(criterion, chance_now=float(now.mean()))
    if planned is None:
        return criterion
    later = counts(criterion, forecast, planned, backlog)
    chance = float(criterion.allows(later).mean())
    return replace(criterion, planned=Range.of(later), chance_planned=chance)


def counts(
    criterion: Criterion, forecast: Forecast, time: float | None, backlog: Backlog | None = None
) -> Floats:
    """A counted criterion's figure in each future, at `time` or today."""
    ahead = periods_to(forecast, time)
    if criterion.kind == "open":
        backlog = backlog or forecast.backlog
        assert backlog is not None
        return backlog.futures(ahead, criterion.scope).astype(float) + criterion.unranked
    tests = forecast.tests
    assert tests is not None
    shares = tests.share_run(ahead) if criterion.kind == "run" else tests.share_passed(ahead)
    assert shares is not None
    return 100 * shares


def with_changes(now: Sequence[Criterion], before: Sequence[Criterion]) -> tuple[Criterion, ...]:
    """Fill in how the rate and the ceiling moved since an earlier assessment."""
    earlier: dict[Kind, float | None] = {
        each.kind: each.today for each in before if each.kind in ("rate", "ceiling")
    }
    return tuple(
        each
        if each.today is None or (was := earlier.get(each.kind)) is None
        else replace(each, change=each.today - was)
        for each in now
    )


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


def _open_limits(forecast: Forecast, target: Target) -> list[Criterion]:
    limits = target.open_limits.items()
    if not limits or forecast.backlog is None:
        return [Criterion("open", name, most, problem=_NO_CLOSINGS) for name, most in limits]
    ledger = forecast.backlog.ledger

    def place(criterion: Criterion) -> tuple[bool, bool, int, int]:
        rows = ledger.rows(criterion.scope) if criterion.scope else []
        return bool(criterion.problem), not criterion.name, max(rows, default=-1), len(rows)

    return sorted((_open(ledger, ledger.scope(name), most) for name, most in limits), key=place)


def _open(ledger: Ledger, scope: Scope, limit: int) -> Criterion:
    if scope.problem:
        return Criterion("open", scope.name, limit, problem=scope.problem)
    bugs, doubts, unranked = ledger.data.bugs, ledger.doubts(scope), 0
    if bugs is not None:
        unranked = len({at for at, *_ in doubts if bugs.severities[at] not in scope.severities})
    return Criterion(
        "open",
        scope.name,
        limit,
        today=ledger.today(scope) + unranked,
        change=None if unranked else ledger.change(scope),
        scope=scope,
        waived=ledger.waived(scope),
        doubts=doubts,
        old=ledger.outdated,
        unranked=unranked,
    )


def _tests(forecast: Forecast, target: Target) -> Iterator[Criterion]:
    wanted: dict[Kind, float | None] = {"run": target.min_run, "passed": target.min_passed}
    for kind, least in wanted.items():
        if least is None:
            continue
        readings = [reading for _, reading in forecast.data.test_readings[-2:]]
        shares = [each.share_run if kind == "run" else each.share_passed for each in readings]
        if forecast.tests is None or not shares or (share := shares[-1]) is None:
            yield Criterion(kind, kind, least, problem=_NO_TEST_FIGURE[kind])
            continue
        before = shares[0] if len(shares) > 1 else None
        change = None if before is None else 100 * (share - before)
        yield Criterion(kind, kind, least, 100 * share, change, old=forecast.tests.outdated)


def _checklist(
    forecast: Forecast, target: Target, sign_offs: Iterable[SignOff]
) -> Iterator[Criterion]:
    if target.max_unverified is not None:
        yield _unverified(forecast, target.max_unverified)
    if items := len(target.sign_offs):
        signed = items - len(missing(target.sign_offs, sign_offs))
        yield Criterion("sign_offs", "sign_offs", items, signed)


def _unverified(forecast: Forecast, limit: int) -> Criterion:
    """The fixes to verify. A bug whose state is not understood may be one, so it counts."""
    bugs, backlog = forecast.data.bugs, forecast.backlog
    if bugs is None or backlog is None or bugs.unverified is None:
        problem = "The data does not tell a fixed bug from one whose fix was verified."
        return Criterion("unverified", "unverified", limit, problem=problem)
    doubts = tuple(doubt for doubt in bugs.doubts_about(None) if doubt.option == "state_as")
    waiting = len({*bugs.unverified, *(doubt.bug for doubt in doubts)})
    old = backlog.ledger.outdated
    return Criterion("unverified", "unverified", limit, waiting, doubts=doubts, old=old)


def failure_criteria(
    forecast: Forecast, target: Target, planned: float | None
) -> Iterator[Criterion]:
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

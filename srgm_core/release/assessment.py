"""The verdict on a target, with the figures it rests on. The rules are in docs/forecast.md."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from srgm_core.data import FailureData
from srgm_core.forecasting import Forecast
from srgm_core.reading import Question
from srgm_core.release.blocking import BlockingBug
from srgm_core.release.criteria import RANGE_PROBS as RANGE_PROBS
from srgm_core.release.criteria import Criterion, criteria_of, holding, time_all_hold
from srgm_core.release.criteria import Range as Range
from srgm_core.release.target import Target
from srgm_core.trend import Trend, laplace
from srgm_core.working_calendar import Calendar

Verdict = Literal["met", "on_track", "at_risk", "too_early"]
Caution = Literal["rising", "no_failures", "few_periods", "few_failures"]
OpenReason = Literal["over_limit", "may_not_last", "unmatched", "outdated"]
Doubt = Literal["unsure_bugs", "incomplete", "open_question", "misread"]
Outcome = Literal[
    "met", "on_track", "confirm_first", "not_met", "at_risk", "cannot_tell", "too_early"
]
Reason = (
    Caution
    | OpenReason
    | Doubt
    | Literal["old_tests", "pending", "pending_by_plan"]
    | Literal["holds_now", "holds_by_plan", "short_now", "short_by_plan", "no_target"]
)

NEXT_PERIODS = 4
# The least data on which the forecast has been measured.
FEWEST_PERIODS, FEWEST_FAILURES = 6, 10
# After this long, a scarcity of failures is itself evidence.
ENOUGH_QUIET_PERIODS = 12

GREEN: tuple[Outcome, ...] = ("met", "on_track")
_OUTCOMES: dict[Reason, Outcome | None] = {
    "no_target": None,
    "holds_now": "met",
    "holds_by_plan": "on_track",
    "pending_by_plan": "on_track",
    "unsure_bugs": "confirm_first",
    "incomplete": "confirm_first",
    "open_question": "confirm_first",
    "misread": "confirm_first",
    "over_limit": "not_met",
    "pending": "not_met",
    "rising": "at_risk",
    "short_now": "at_risk",
    "short_by_plan": "at_risk",
    "may_not_last": "at_risk",
    "unmatched": "cannot_tell",
    "outdated": "cannot_tell",
    "old_tests": "cannot_tell",
    "no_failures": "too_early",
    "few_periods": "too_early",
    "few_failures": "too_early",
}
_VERDICTS: dict[Outcome, Verdict] = {
    "met": "met",
    "on_track": "on_track",
    "confirm_first": "too_early",
    "not_met": "at_risk",
    "at_risk": "at_risk",
    "cannot_tell": "too_early",
    "too_early": "too_early",
}


class Arrival(NamedTuple):
    """When a target is reached, on the data's axis: `data.end` is now, infinity never."""

    earliest: float
    """With a 5% chance."""
    likely: float
    """With an even chance."""
    sure: float
    """With the confidence that the target asks for."""


@dataclass(frozen=True, eq=False)
class Assessment:
    """Rates are failures per `data.unit`. Chances are None where there is nothing to meet."""

    forecast: Forecast
    target: Target
    trend: Trend
    reason: Reason
    caution: Caution | None
    """Why no reassurance can be given, whatever the target."""
    planned: float | None
    """The planned release on the data's axis, if it lies ahead and a criterion looks to it."""
    chance_now: float | None
    """That all the criteria hold today."""
    chance_planned: float | None
    """That all hold at the planned release. Both chances leave out what is `unmatched`."""
    claimable_rate: float
    """The lowest target rate that holds today with the target's confidence."""
    rate_now: Range
    next_failures: Range
    """In the next `NEXT_PERIODS` periods."""
    arrival: Arrival | None
    """Of the rate alone."""
    criteria: tuple[Criterion, ...] = ()
    questions: tuple[Question, ...] = ()
    """What to ask now: only those whose answer decides a criterion or the verdict."""
    withheld_by: tuple[str, ...] = ()
    """Sentences on why the file may not be whole, where that keeps the verdict from green."""
    at_best: Outcome | None = None
    """Under "confirm_first": the outcome if every doubt falls the good way."""
    missing_sign_offs: tuple[str, ...] = ()
    tests_not_run: float | None = None
    """The per cent of the plan not run, if it is large, the rate holds and no criterion asks."""

    @property
    def outcome(self) -> Outcome | None:
        """The final verdict; None without a target."""
        return _OUTCOMES[self.reason] if self.target.is_set else None

    @property
    def is_green(self) -> bool:
        return self.outcome in GREEN

    @property
    def is_counted(self) -> bool:
        """Whether the verdict is a count of today's facts, with no chance to speak of."""
        only_facts = all(each.kind not in ("rate", "ceiling") for each in self.criteria)
        return self.outcome == "not_met" or (only_facts and self.outcome == "met")

    @property
    def quoted_chance(self) -> float | None:
        """The chance to show beside the verdict; None where any would argue with it."""
        if self.outcome == "met":
            return self.chance_planned if self.is_counted else self.chance
        doubted = self.reason == "rising" and (self.chance or 0) >= self.target.confidence
        return self.chance if self.outcome in ("on_track", "at_risk") and not doubted else None

    @cached_property
    def blocking(self) -> tuple[BlockingBug, ...]:
        """The open and unsure bugs that a limit covers, worst and oldest first."""
        return ()

    @property
    def unmatched(self) -> tuple[Criterion, ...]:
        """Limits that cannot be judged on this data. With one, nothing is met or on track."""
        return tuple(each for each in self.criteria if each.problem)

    @property
    def holding_back(self) -> Criterion | None:
        """The least likely criterion, if all together fall short of the confidence."""
        judged = [each for each in self.criteria if not each.problem]
        if not judged or (self.chance or 0) >= self.target.confidence:
            return None

        def standing(each: Criterion) -> tuple[float, float]:
            expected = each.planned.middle if each.planned else each.today or 0
            return each.chance or 0, (each.limit + 1) / (expected + 1)

        return min(judged, key=standing)

    @cached_property
    def all_hold(self) -> Arrival | None:
        """When all criteria hold together. It is worked out when first asked for."""
        if not self.target.is_set or self.unmatched:
            return None
        held_until = None if self.reason == "holds_now" else self.planned
        chances = (RANGE_PROBS[0], 0.5, self.target.confidence)
        return Arrival(*(time_all_hold(self.forecast, self.target, p, held_until) for p in chances))

    @property
    def data(self) -> FailureData:
        return self.forecast.data

    @property
    def verdict(self) -> Verdict | None:
        """`outcome` in four values: what is neither green nor red is "too_early"."""
        return self.outcome and _VERDICTS[self.outcome]

    @property
    def judged_at(self) -> float | None:
        """The time that `chance` speaks of; None for today."""
        return None if self.reason == "holds_now" else self.planned

    @property
    def chance(self) -> float | None:
        """The probability behind the verdict."""
        return self.chance_now if self.judged_at is None else self.chance_planned


def assess(forecast: Forecast, target: Target, trend: Trend | None = None) -> Assessment:
    """Judge a forecast against a target. `trend` is the Laplace test of the same data."""
    data = forecast.data
    trend = trend or laplace(data, calendar=forecast.calendar)
    caution = "rising" if trend.rising_since is not None else shortage(data, forecast.calendar)
    planned = _planned(forecast, target)
    criteria = criteria_of(forecast, target, planned)
    now = later = None
    if any(not each.problem for each in criteria):
        now = float(holding(forecast, target, None).mean())
        later = None if planned is None else float(holding(forecast, target, planned).mean())
    if target.open_limits:
        outdated = bool(forecast.backlog and forecast.backlog.ledger.outdated)
        reason = _open_reason(criteria, now, later, target.confidence, caution, outdated=outdated)
    else:
        reason = "no_target" if now is None else caution or _reason(now, later, target.confidence)
    return Assessment(
        forecast=forecast,
        target=target,
        trend=trend,
        reason=reason,
        caution=caution,
        planned=planned,
        chance_now=now,
        chance_planned=later,
        claimable_rate=float(forecast.rate_quantiles(target.confidence)),
        rate_now=Range(*forecast.rate_quantiles(RANGE_PROBS).tolist()),
        next_failures=Range(*forecast.quantiles(NEXT_PERIODS, RANGE_PROBS).tolist()),
        arrival=_arrival(forecast, target, planned),
        criteria=criteria,
    )


def shortage(data: FailureData, calendar: Calendar | None = None) -> Caution | None:
    """What the data lacks for a verdict."""
    if not data.total:
        return "no_failures"
    tested = periods_tested(data, calendar)
    if tested < FEWEST_PERIODS:
        return "few_periods"
    if data.total < FEWEST_FAILURES and tested < ENOUGH_QUIET_PERIODS:
        return "few_failures"
    return None


def periods_tested(data: FailureData, calendar: Calendar | None = None) -> int:
    """Periods from the first failure on, without those in which nothing was tested or found."""
    active = data.cumulative > 0
    active &= ((calendar or Calendar()).shares(data) > 0) | (data.period_counts > 0)
    if data.effort is not None and data.effort.any():
        active &= (data.effort > 0) | (data.period_counts > 0)
    return int(np.count_nonzero(active))


def _planned(forecast: Forecast, target: Target) -> float | None:
    if (target.rate is None and not target.open_limits) or target.planned_time is None:
        return None
    data = forecast.data
    time, today = target.planned_time - data.origin, data.end
    if target.open_limits and forecast.backlog:
        today = max(today, forecast.backlog.ledger.time)
    return time if time > today + 1e-9 * data.period_length else None


def _chance(forecast: Forecast, target: Target, time: float | None) -> float:
    return forecast.chance_within(
        rate=target.rate, time=time, ceiling=target.ceiling, periods=target.ceiling_periods
    )


def _reason(now: float, later: float | None, confidence: float) -> Reason:
    if now >= confidence:
        return "holds_now"
    if later is None:
        return "short_now"
    return "holds_by_plan" if later >= confidence else "short_by_plan"


def _open_reason(
    criteria: tuple[Criterion, ...],
    now: float | None,
    later: float | None,
    confidence: float,
    caution: Caution | None,
    *,
    outdated: bool,
) -> Reason:
    """Today's open bugs are a fact, so a caution counts only where the forecast does."""
    if now is None:
        return "unmatched"
    over = any(each.kind == "open" and (each.today or 0) > each.limit for each in criteria)
    only_facts = later is None and not outdated and all(each.kind == "open" for each in criteria)
    reason = _reason(now, later, confidence)
    if over and (later is None or caution not in (None, "rising")):
        return "over_limit"
    if caution and (caution == "no_failures" or not only_facts):
        return caution
    if reason == "holds_now" and later is not None and later < confidence:
        return "short_by_plan" if outdated else "may_not_last"
    if reason.startswith("holds") and any(each.problem for each in criteria):
        return "unmatched"
    if outdated and later is None:
        return "outdated"
    return "holds_by_plan" if outdated and reason == "holds_now" else reason


def _arrival(forecast: Forecast, target: Target, planned: float | None) -> Arrival | None:
    if target.rate is None:
        return None
    # A date before the planned one is named only if the chance lasts, so it fits the verdict.
    held_until = None if _chance(forecast, target, None) >= target.confidence else planned
    chances = (RANGE_PROBS[0], 0.5, target.confidence)
    return Arrival(*(forecast.time_to_reach(target.rate, p, held_until) for p in chances))

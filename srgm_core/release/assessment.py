"""The verdict on a target, with the figures it rests on. The rules are in docs/verdict.md."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from srgm_core.backlog import Backlog
from srgm_core.data import FailureData
from srgm_core.data.notes import SHIFTED_ROWS, WITHHOLDING, Note
from srgm_core.forecasting import Forecast
from srgm_core.reading import Question
from srgm_core.reading.answers import QUIET_END, question_about_note, questions_about
from srgm_core.reading.result import Answer
from srgm_core.release.blocking import BlockingBug, blocking_bugs
from srgm_core.release.chances import holding, planned_ahead, times_all_hold
from srgm_core.release.criteria import (
    AT_LEAST,
    CHECKLIST,
    Criterion,
    criteria_of,
    with_forecast,
)
from srgm_core.release.criteria import RANGE_PROBS as RANGE_PROBS
from srgm_core.release.criteria import Range as Range
from srgm_core.release.rules import GREEN, OUTCOMES, VERDICTS, Caution, Outcome, reason_for
from srgm_core.release.rules import Reason as Reason
from srgm_core.release.rules import Verdict as Verdict
from srgm_core.release.sign_offs import SignOff, missing
from srgm_core.release.target import Target
from srgm_core.trend import Trend, laplace
from srgm_core.working_calendar import Calendar

NEXT_PERIODS = 4
# The least data on which the forecast has been measured.
FEWEST_PERIODS, FEWEST_FAILURES = 6, 10
# After this long, a scarcity of failures is itself evidence.
ENOUGH_QUIET_PERIODS = 12
MUCH_NOT_RUN = 20
"""The per cent of a test plan that, if not run, puts a good rate in doubt."""
STALLED_SHARE = 0.5
"""Under this share of normal testing in the last `NEXT_PERIODS` periods, a test has stalled."""

_Value = TypeVar("_Value")


class Arrival(NamedTuple):
    """When a target is reached, on the data's axis: `data.end` is now, infinity never."""

    earliest: float
    """With a 5% chance."""
    likely: float
    """With an even chance."""
    sure: float
    """With the confidence that the target asks for."""


class OtherAnswer(NamedTuple):
    """An open question about the file, and an answer to it that leads to another verdict."""

    question: Question
    value: Answer
    answer: str
    """The label of that answer, such as "All of them"."""
    outcome: Outcome | None
    """None if there is none to give: under that answer the file is refused, for example."""

    @property
    def verdict(self) -> Verdict | None:
        return self.outcome and VERDICTS[self.outcome]


class _LazyField(cached_property[_Value]):
    """A field that is worked out when it is first read, unless the constructor was given it."""

    def __set__(self, instance: object, value: _Value) -> None:
        if value is not self:
            vars(instance)[str(self.attrname)] = value


def _arrival(assessment: Assessment) -> Arrival | None:
    forecast, target = assessment.forecast, assessment.target
    if target.rate is None:
        return None
    # A date before the planned one is named only if the chance lasts, so it fits the verdict.
    holds_now = holding(forecast, target, (), None).mean() >= target.confidence
    held_until = None if holds_now else assessment.planned
    chances = (RANGE_PROBS[0], 0.5, target.confidence)
    return Arrival(*(forecast.time_to_reach(target.rate, p, held_until) for p in chances))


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
    """That all hold at the planned release. Both leave out the checklist and the `unmatched`."""
    claimable_rate: float
    """The lowest target rate that holds today with the target's confidence."""
    rate_now: Range
    next_failures: Range
    """In the next `NEXT_PERIODS` periods."""
    arrival: _LazyField[Arrival | None] = _LazyField(_arrival)
    """When the rate alone is reached. It may need the far future, so it waits until it is read."""
    criteria: tuple[Criterion, ...] = ()
    sign_offs: tuple[SignOff, ...] = ()
    at_best: Outcome | None = None
    """Under "confirm_first": the outcome if every doubt falls the good way, if that is known."""
    withheld_by: tuple[str, ...] = ()
    """Sentences on why the file may not be whole, where that keeps the verdict from green."""
    _in_doubt: tuple[Criterion, ...] = ()
    """The criteria that unsure bugs decide."""
    _if_tested: Assessment | None = None
    """The green verdict that only the unconfirmed quiet end of an export withholds."""
    _asked: tuple[Question, ...] = ()
    _find_doubts: Callable[[], tuple[OtherAnswer, ...]] = field(default=tuple, repr=False)
    _open_questions: Callable[[], tuple[Question, ...]] = field(default=tuple, repr=False)

    @property
    def data(self) -> FailureData:
        return self.forecast.data

    @property
    def as_read(self) -> Assessment:
        """With every open question about the file answered as the reading assumed."""
        return self._if_tested or self

    @property
    def outcome(self) -> Outcome | None:
        """The final verdict; None without a target."""
        return OUTCOMES[self.reason]

    @property
    def verdict(self) -> Verdict | None:
        """`outcome` in four values: what is neither green nor red is "too_early"."""
        return self.outcome and VERDICTS[self.outcome]

    @property
    def is_green(self) -> bool:
        return self.outcome in GREEN

    @property
    def is_counted(self) -> bool:
        """Whether the verdict is a count of today's facts, with no chance to speak of."""
        only_facts = all(each.kind not in ("rate", "ceiling") for each in self.criteria)
        return self.outcome == "not_met" or (only_facts and self.outcome == "met")

    @property
    def judged_at(self) -> float | None:
        """The time that `chance` speaks of; None for today."""
        return None if self.reason == "holds_now" else self.planned

    @property
    def chance(self) -> float | None:
        """The probability behind the verdict."""
        return self.chance_now if self.judged_at is None else self.chance_planned

    @property
    def quoted_chance(self) -> float | None:
        """The chance to show beside the verdict; None where any would argue with it."""
        if self.outcome == "met":
            return self.chance_planned if self.is_counted else self.chance
        doubted = self.reason == "rising" and (self.chance or 0) >= self.target.confidence
        return self.chance if self.outcome in ("on_track", "at_risk") and not doubted else None

    @property
    def unmatched(self) -> tuple[Criterion, ...]:
        """Criteria that cannot be judged on this data. With one, nothing is met or on track."""
        return tuple(each for each in self.criteria if each.problem)

    @property
    def holding_back(self) -> Criterion | None:
        """The least likely criterion, if all together fall short of the confidence."""
        judged = [each for each in self.criteria if each.chance is not None]
        if not judged or (self.chance or 0) >= self.target.confidence:
            return None

        def standing(each: Criterion) -> tuple[float, float]:
            expected = each.planned.middle if each.planned else each.today or 0
            room = (each.limit + 1) / (expected + 1)
            return each.chance or 0, 1 / room if each.kind in AT_LEAST else room

        return min(judged, key=standing)

    @cached_property
    def all_hold(self) -> Arrival | None:
        """When all criteria with a chance hold together. It is worked out when first asked for."""
        if self.chance is None or self.unmatched:
            return None
        chances = (RANGE_PROBS[0], 0.5, self.target.confidence)
        times = times_all_hold(self.forecast, self.target, self.criteria, chances, self.judged_at)
        return Arrival(*times)

    @cached_property
    def blocking(self) -> tuple[BlockingBug, ...]:
        """The open and unsure bugs that a limit covers, worst and oldest first."""
        backlog = self.forecast.backlog if self.data.bugs else None
        return blocking_bugs(backlog.ledger, self.criteria) if backlog else ()

    @cached_property
    def to_confirm(self) -> tuple[BlockingBug, ...]:
        """The unsure bugs on which a criterion or the verdict hangs."""
        backlog = self.forecast.backlog if self._in_doubt else None
        covered = blocking_bugs(backlog.ledger, self._in_doubt) if backlog else ()
        return tuple(bug for bug in covered if bug.unsure)

    @cached_property
    def doubts(self) -> tuple[OtherAnswer, ...]:
        """The reading's open questions on which the verdict hangs. Only `judge` finds them."""
        return self._find_doubts()

    @property
    def questions(self) -> tuple[Question, ...]:
        """What to ask now: those that decide a criterion or the verdict, and what day it is."""
        if self.reason == "misread":
            return ()
        of_today = (each for each in self._open_questions() if each.option == "testing_went_on")
        decisive = (doubt.question for doubt in self.doubts)
        return tuple(dict.fromkeys([*self._asked, *decisive, *of_today]))

    @property
    def missing_sign_offs(self) -> tuple[str, ...]:
        return missing(self.target.sign_offs, self.sign_offs)

    @property
    def tests_not_run(self) -> float | None:
        """The per cent of the plan not run, if that is much and only the rate looks good."""
        rate_holds = any(each.kind == "rate" and each.holds_today for each in self.criteria)
        readings = self.data.test_readings
        if self.target.has_tests or self.caution or not (rate_holds and readings):
            return None
        latest = readings[-1][1]
        left = 100 * (latest.planned - latest.run) / latest.planned if latest.planned else 0
        return left if left >= MUCH_NOT_RUN else None

    @property
    def stalled(self) -> bool:
        """Whether so few tests were run lately that a fall in failures shows no growth."""
        shares = self.forecast.testing_shares
        return shares is not None and bool(np.mean(shares[-NEXT_PERIODS:]) < STALLED_SHARE)


def assess(
    forecast: Forecast,
    target: Target,
    trend: Trend | None = None,
    *,
    sign_offs: Iterable[SignOff] = (),
) -> Assessment:
    """Judge a forecast against a target. `trend` is the Laplace test of the same data.

    Unsure bugs count against every limit that they could break, and data that may not be whole is
    never green. `judge` also tries the other answers to the reading's open questions.
    """
    data, sign_offs = forecast.data, tuple(sign_offs)
    trend = trend or laplace(data, calendar=forecast.calendar)
    caution = "rising" if trend.rising_since is not None else shortage(data, forecast.calendar)
    planned = planned_ahead(forecast, target)
    criteria = criteria_of(forecast, target, planned, sign_offs)
    now, later = _chances(forecast, target, criteria, planned)
    assessment = Assessment(
        forecast=forecast,
        target=target,
        trend=trend,
        reason=reason_for(criteria, now, later, target.confidence, caution),
        caution=caution,
        planned=planned,
        chance_now=now,
        chance_planned=later,
        claimable_rate=float(forecast.rate_quantiles(target.confidence)),
        rate_now=Range(*forecast.rate_quantiles(RANGE_PROBS).tolist()),
        next_failures=Range(*forecast.quantiles(NEXT_PERIODS, RANGE_PROBS).tolist()),
        criteria=criteria,
        sign_offs=sign_offs,
    )
    if any(each.unsure for each in criteria):
        assessment = _with_unsure_bugs(assessment)
    return _unless_untested(withheld(assessment, data.coded_notes))


def withheld(assessment: Assessment, notes: Iterable[Note]) -> Assessment:
    """Not green, if one of the notes says that the file may not be whole."""
    against = [note for note in notes if note.code in WITHHOLDING]
    if not against or not (assessment.is_green or assessment.at_best in GREEN):
        return assessment
    said = tuple(note.text for note in against)
    if any(note.code == SHIFTED_ROWS for note in against):
        return replace(assessment, reason="misread", at_best=None, withheld_by=said, _in_doubt=())
    return replace(
        assessment,
        reason="incomplete" if assessment.is_green else assessment.reason,
        at_best=assessment.at_best or assessment.outcome,
        withheld_by=said,
        _asked=(*assessment._asked, *filter(None, map(question_about_note, against))),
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


def _chances(
    forecast: Forecast,
    target: Target,
    criteria: tuple[Criterion, ...],
    planned: float | None,
    backlog: Backlog | None = None,
) -> tuple[float | None, float | None]:
    if all(each.problem or each.kind in CHECKLIST for each in criteria):
        return None, None

    def at(time: float | None) -> float:
        return float(holding(forecast, target, criteria, time, backlog).mean())

    return at(None), None if planned is None else at(planned)


def _with_unsure_bugs(worst: Assessment) -> Assessment:
    """Judge again as if no unsure bug counted, and ask only where that makes a difference."""
    forecast, target, planned = worst.forecast, worst.target, worst.planned
    bugs = worst.data.bugs
    assert forecast.backlog is not None
    assert bugs is not None
    backlog = forecast.backlog.without(sorted({doubt.bug for doubt in bugs.doubts_about(None)}))

    def without_them(each: Criterion) -> Criterion:
        sure = replace(each, today=(each.today or 0) - each.unsure, doubts=(), unranked=0)
        return with_forecast(sure, forecast, planned, backlog)

    def standing(each: Criterion) -> tuple[bool, bool]:
        return each.is_missed, (each.chance or 0) >= target.confidence

    best = tuple(without_them(each) if each.unsure else each for each in worst.criteria)
    chances = _chances(forecast, target, best, planned, backlog)
    at_best = OUTCOMES[reason_for(best, *chances, target.confidence, worst.caution)]
    pairs = list(zip(worst.criteria, best, strict=True))
    decided = [each for each, sure in pairs if standing(each) != standing(sure)]
    if at_best != worst.outcome:
        decided = decided or [each for each, sure in pairs if each.chance != sure.chance]
        worst = replace(worst, reason="unsure_bugs", at_best=at_best)
    doubts = dict.fromkeys(doubt for each in decided for doubt in each.doubts)
    return replace(worst, _in_doubt=tuple(decided), _asked=questions_about(bugs, doubts))


def _unless_untested(assessment: Assessment) -> Assessment:
    """Not green, if it rests on quiet last weeks in which testing may not have gone on."""
    quiet = [note for note in assessment.data.coded_notes if note.code == QUIET_END]
    if not (quiet and assessment.is_green) or (assessment.is_counted and not assessment.planned):
        return assessment
    return replace(
        assessment,
        reason="open_question",
        at_best=assessment.outcome,
        _if_tested=assessment,
        _asked=(*assessment._asked, *filter(None, map(question_about_note, quiet))),
    )

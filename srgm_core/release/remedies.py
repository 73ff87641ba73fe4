"""What it would take to meet the criteria. Each answer assumes that the rest goes on as it has."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from srgm_core.backlog.futures import weeks_per_unit
from srgm_core.data import severities as order
from srgm_core.release.assessment import Assessment
from srgm_core.release.chances import holding, today_of
from srgm_core.release.criteria import counts
from srgm_core.release.sketches import UNCHANGED, Sketch, Trial, what_if

SLIPS = (1, 2, 4)
TESTING_PACES = (1.25, 1.5, 2.0)
NEGLIGIBLE = 0.02
LONGEST_WAIT = 26
"""In weeks. A longer wait is suggested only where nothing else would do."""
_LONGER_SLIPS = (*SLIPS, 8, 13)
_CRITICAL = 1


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
    """The fewest of today's oldest bugs that reach the confidence, or else all that help.

    None of them is a Blocker or a Critical, or could be one.
    """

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
    """The chance if every limit on open bugs held: that of the other criteria."""
    slips: tuple[Slip, ...]
    waiving: Waiving | None
    without_waivers: float | None
    """The chance if the bugs that are waived now counted; None if none is."""


def what_would_it_take(assessment: Assessment) -> Remedies | None:
    """None if no criterion has a chance, or if one cannot be judged."""
    if assessment.chance is None or assessment.unmatched:
        return None
    trial, chance = Trial.of(assessment, UNCHANGED), what_if(assessment).chance
    short = chance < assessment.target.confidence
    slips = ((weeks, what_if(assessment, _slipped(assessment, weeks))) for weeks in SLIPS)
    return Remedies(
        chance,
        _closings(trial) if short else None,
        float(trial.others_hold().mean()),
        tuple(Slip(weeks, at, each.chance) for weeks, each in slips if (at := each.time)),
        _waiving(assessment) if short else None,
        _without_waivers(assessment),
    )


def enough(assessment: Assessment) -> tuple[Sketch, ...]:
    """The smallest change of each kind that reaches the confidence, or else a combination.

    There are none where the chance is high enough already, or is not to be relied on.
    """
    confidence = assessment.target.confidence
    if assessment.chance is None or assessment.unmatched or assessment.is_green:
        return ()
    if what_if(assessment).chance >= confidence:
        return ()
    ways = (way(assessment) for way in (_by_closing, _by_testing, _by_waiting, _by_deferring))
    found = list(filter(None, ways))
    latest = _slipped(assessment, LONGEST_WAIT).planned_time or 0
    if within_reach := [way for way in found if (way.planned_time or 0) <= latest]:
        return tuple(within_reach)
    combined = None if assessment.caution else next(filter(None, _combined(assessment)), None)
    return (combined,) if combined else tuple(found)


def _combined(assessment: Assessment) -> Iterator[Sketch | None]:
    """Faster work before a later date, and a short slip before a long one."""
    paces = TESTING_PACES if assessment.target.has_tests else ()
    for start in (UNCHANGED, *(_slipped(assessment, weeks) for weeks in _LONGER_SLIPS)):
        yield _by_closing(assessment, start)
        yield _by_testing(assessment, start)
        yield from (_by_closing(assessment, replace(start, testing=pace)) for pace in paces)


def _by_closing(assessment: Assessment, sketch: Sketch = UNCHANGED) -> Sketch | None:
    trial = Trial.of(assessment, sketch)
    if (assessment.caution and not assessment.is_counted) or not (closings := _closings(trial)):
        return None
    each = closings.per_week or closings.total
    return replace(sketch, more_closings=each if each < 1 else math.ceil(round(each, 9)))


def _by_testing(assessment: Assessment, sketch: Sketch = UNCHANGED) -> Sketch | None:
    if assessment.caution or assessment.forecast.tests is None:
        return None
    faster = (replace(sketch, testing=pace) for pace in TESTING_PACES)
    confidence = assessment.target.confidence
    return next((each for each in faster if what_if(assessment, each).chance >= confidence), None)


def _by_waiting(assessment: Assessment) -> Sketch | None:
    if assessment.caution or assessment.all_hold is None:
        return None
    time = assessment.all_hold.sure
    later = today_of(assessment.forecast, assessment.target) < time < math.inf
    return Sketch(planned_time=assessment.data.origin + time) if later else None


def _by_deferring(assessment: Assessment) -> Sketch | None:
    if assessment.caution and not assessment.is_counted:
        return None
    waiving = _waiving(assessment)
    return Sketch(deferred=waiving.keys) if waiving and waiving.enough else None


def _slipped(assessment: Assessment, weeks: int) -> Sketch:
    data = assessment.data
    start = assessment.planned or today_of(assessment.forecast, assessment.target)
    return Sketch(planned_time=data.origin + start + weeks / weeks_per_unit(data))


def _closings(trial: Trial) -> Closings | None:
    needed, confidence = trial.closings_needed(), trial.assessment.target.confidence
    total = float(np.quantile(needed, confidence, method="inverted_cdf"))
    if not 0 < total < math.inf:
        return None
    weeks = trial.weeks
    return Closings(int(total), weeks and total / weeks, float((needed <= total).mean()))


def _without_waivers(assessment: Assessment) -> float | None:
    forecast, criteria = assessment.forecast, assessment.criteria
    if not (any(each.waived for each in criteria) and forecast.backlog):
        return None
    counted = forecast.backlog.waiving([])
    return float(holding(forecast, assessment.target, criteria, assessment.planned, counted).mean())


def _waiving(assessment: Assessment) -> Waiving | None:
    if not (keys := _waivable(assessment)):
        return None

    def chance(first: int) -> float:
        return what_if(assessment, Sketch(deferred=tuple(keys[:first]))).chance

    confidence, best = assessment.target.confidence, chance(len(keys))
    goal = confidence if best >= confidence else best - NEGLIGIBLE
    if chance(0) >= goal:
        return None
    few, many = 0, len(keys)
    while many - few > 1:
        middle = (few + many) // 2
        if (found := chance(middle)) >= goal:
            many, best = middle, found
        else:
            few = middle
    return Waiving(tuple(keys[:many]), best, enough=best >= confidence)


def _waivable(assessment: Assessment) -> list[str]:
    """Open bugs under the limits in doubt, oldest first, from the limit most often missed."""
    forecast, bugs = assessment.forecast, assessment.data.bugs
    if bugs is None or forecast.backlog is None:
        return []
    levels = forecast.backlog.ledger.levels
    serious = order.serious(levels.every)
    lesser = {
        name
        for name in levels.counted
        if order.rank(name) is not None and name not in (*serious, *levels.off_scale)
        if not 0 <= order.word_rank(name) <= _CRITICAL
    }
    oldest_first = sorted(assessment.blocking, key=lambda bug: -bug.age_days)
    waivable = [bug for bug in oldest_first if bug.key and bug.severity in lesser]
    gains: dict[str, float] = {}
    for limit in assessment.criteria:
        if limit.scope is None:
            continue
        over = np.sort(counts(limit, forecast, assessment.planned) - limit.limit)
        keys = [bug.key for bug in waivable if bug.severity in limit.scope.severities]
        for taken, key in enumerate(keys):
            missed = 1 - np.searchsorted(over, taken, side="right") / len(over)
            if missed > 0:
                gains[key] = max(gains.get(key, 0.0), float(missed))
            elif (over > 0).mean() > 1 - assessment.target.confidence:
                gains.setdefault(key, 0.0)
    return sorted(gains, key=lambda key: -gains[key])

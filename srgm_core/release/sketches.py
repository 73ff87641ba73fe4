"""The chances under a sketch of changes. They come from the same futures as the verdict."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from srgm_core.backlog import Backlog
from srgm_core.backlog.futures import weeks_per_unit
from srgm_core.data.arrays import Floats
from srgm_core.data.bugs import Bugs
from srgm_core.data.validation import DataError
from srgm_core.forecasting import Forecast
from srgm_core.release.assessment import Assessment
from srgm_core.release.chances import holding, planned_ahead, released_at, today_of
from srgm_core.release.closings import closing_more
from srgm_core.release.criteria import (
    Criterion,
    Holds,
    Range,
    counts,
    failure_criteria,
    periods_to,
)


@dataclass(frozen=True)
class Sketch:
    """Changes to try together. Whatever it does not name goes on as it has."""

    promised: tuple[str, ...] = ()
    """Keys of open bugs that will be closed by the release."""
    deferred: tuple[str, ...] = ()
    """Keys of open bugs that may stay open."""
    left_out: tuple[str, ...] = ()
    """Components whose bugs, open or to come, no longer count against the limits."""
    planned_time: float | None = None
    """Another day of release, on the user's own axis."""
    more_closings: float = 0
    """A week, on top of those expected. With no day of release ahead: in all, today."""
    fixing: float = 1
    testing: float = 1
    """The paces of fixing and of testing, as factors on today's."""

    def __post_init__(self) -> None:
        for name in ("promised", "deferred", "left_out"):
            given = getattr(self, name)
            object.__setattr__(self, name, (given,) if isinstance(given, str) else tuple(given))
        if not all(0 < pace < math.inf for pace in (self.fixing, self.testing)):
            raise DataError("A pace is a factor on today's. Give a number above zero.")
        if not 0 <= self.more_closings < math.inf:
            raise DataError(f"Cannot close {self.more_closings:g} more bugs. Give zero or more.")


UNCHANGED = Sketch()


class Prospect(NamedTuple):
    """One criterion on the day of release."""

    criterion: Criterion
    figure: Range
    chance: float


class Sketched(NamedTuple):
    time: float | None
    """The day of release on the data's axis; None for today."""
    prospects: tuple[Prospect, ...]
    """For each criterion that has a chance, in the assessment's order."""
    chance: float
    """That all of them hold."""


def what_if(assessment: Assessment, sketch: Sketch = UNCHANGED) -> Sketched:
    """Without a sketch: as things stand, at the planned release or else today."""
    trial = Trial.of(assessment, sketch)
    prospects, holds = [], trial.others_hold()
    for criterion, figures in trial.counted():
        allowed = criterion.allows(figures)
        holds &= allowed
        prospects.append(Prospect(criterion, Range.of(figures), float(allowed.mean())))
    for each in failure_criteria(trial.forecast, assessment.target, trial.time):
        figure = each.planned or Range(*assessment.rate_now)
        prospects.append(Prospect(each, figure, each.chance or 0.0))
    order = [(each.kind, each.name) for each in assessment.criteria]
    prospects.sort(key=lambda each: order.index((each.criterion.kind, each.criterion.name)))
    return Sketched(trial.time, tuple(prospects), float(holds.mean()))


@dataclass(frozen=True, eq=False)
class Trial:
    """The futures of an assessment, changed as a sketch says."""

    assessment: Assessment
    sketch: Sketch
    forecast: Forecast
    time: float | None
    backlog: Backlog | None
    limits: tuple[Criterion, ...]
    """Those on open bugs."""

    @classmethod
    def of(cls, assessment: Assessment, sketch: Sketch) -> Trial:
        forecast, time = assessment.forecast, assessment.planned
        if sketch.planned_time is not None:
            moved = replace(assessment.target, planned_time=sketch.planned_time)
            time = planned_ahead(forecast, moved)
            forecast = released_at(forecast, time)
        if sketch.testing != 1 or (forecast.tests and sketch.fixing != 1):
            forecast = forecast.at_testing_pace(sketch.testing)
        if forecast.tests and sketch.fixing != 1:
            forecast = replace(forecast, tests=forecast.tests.at_pace(fixing=sketch.fixing))
        limits = tuple(each for each in assessment.criteria if each.scope)
        backlog = forecast.backlog if limits else None
        if backlog and sketch.fixing != 1:
            backlog = backlog.at_pace(sketch.fixing)
        if backlog and (sketch.promised or sketch.deferred or sketch.left_out):
            backlog, limits = _without(backlog, limits, sketch)
        return cls(assessment, sketch, forecast, time, backlog, limits)

    @property
    def weeks(self) -> float | None:
        """The weeks to the release; or periods, if the data's unit is not one of the calendar."""
        today = today_of(self.forecast, self.assessment.target)
        return self.time and (self.time - today) * weeks_per_unit(self.forecast.data)

    def others_hold(self) -> Holds:
        """Whether each future meets all but the limits on open bugs."""
        others = [each for each in self.assessment.criteria if each.kind != "open"]
        return holding(self.forecast, self.assessment.target, others, self.time)

    def closings_needed(self) -> Floats:
        """The extra closings that meet all criteria in each future; infinite where none helps."""
        needed = closing_more(self.backlog, self.limits, self._ahead).needed if self.backlog else 0
        return np.where(self.others_hold(), needed, np.inf)

    def counted(self) -> Iterator[tuple[Criterion, Floats]]:
        """The limits on open bugs and the criteria for tests, with their figure in each future."""
        if self.backlog:
            more = math.floor(self.sketch.more_closings * (self.weeks or 1) + 1e-9)
            left = closing_more(self.backlog, self.limits, self._ahead, more).left
            yield from ((each, left[each.name]) for each in self.limits)
        for each in self.assessment.criteria:
            if each.kind in ("run", "passed") and not each.problem:
                yield each, counts(each, self.forecast, self.time)

    @property
    def _ahead(self) -> float:
        return periods_to(self.forecast, self.time)


def _without(
    backlog: Backlog, limits: tuple[Criterion, ...], sketch: Sketch
) -> tuple[Backlog, tuple[Criterion, ...]]:
    if (bugs := backlog.ledger.data.bugs) is None:
        raise DataError("Single bugs and components need an export of bugs.")
    gone = _open_with_keys(bugs, (*sketch.promised, *sketch.deferred))
    backlog = backlog.without(sorted(gone))
    if sketch.left_out:
        backlog = backlog.without_components(sketch.left_out)
        gone |= set(np.flatnonzero(bugs.in_components(sketch.left_out)).tolist())

    def narrowed(limit: Criterion) -> Criterion:
        assert limit.scope is not None
        doubted = {doubt.bug for doubt in limit.doubts} - gone
        named = limit.scope.severities
        return replace(limit, unranked=sum(bugs.severities[at] not in named for at in doubted))

    return backlog, tuple(map(narrowed, limits))


def _open_with_keys(bugs: Bugs, keys: Collection[str]) -> set[int]:
    places = {bugs.keys[at].casefold(): at for at in np.flatnonzero(bugs.is_open).tolist()}
    for key in keys:
        if not key or key.casefold() not in places:
            raise DataError(f"No open bug has the key “{key}”. Check it.")
    return {places[key.casefold()] for key in keys}

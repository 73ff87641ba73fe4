"""Tests planned, run and passed in each future of a forecast."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.data import TestReading
from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.draws import checked_factor, checked_periods, quantiles, rounded
from srgm_core.data.validation import DataError
from srgm_core.forecasting.paths import PATHS
from srgm_core.forecasting.progress.passing import Passing, draw_passing
from srgm_core.forecasting.progress.past import NEARLY_DONE, Past
from srgm_core.forecasting.progress.running import Running, draw_running
from srgm_core.forecasting.tuning import ProgressTuning

Figure = Literal["planned", "run", "passed", "share_run", "share_passed"]
# Over the time at the normal pace. What a longer stall brings is not found by the plan.
LONGEST_FINISH = 3.0
_SEED = 20011024


@dataclass(frozen=True, eq=False)
class TestFutures:
    """`periods` count from the end of the data. A figure that the readings lack is None.

    Up to the latest reading the answer is its fact, and old results are credited with no progress.
    """

    __test__ = False

    past: Past
    steps: Floats
    """Periods after the latest reading or the end of the data, whichever is later."""
    tuning: ProgressTuning = field(default_factory=ProgressTuning)
    testing: float = 1.0
    fixing: float = 1.0

    @property
    def latest(self) -> TestReading:
        return self.past.latest

    @property
    def time(self) -> float:
        """The time of the latest reading, on the data's axis."""
        return float(self.past.times[-1])

    @property
    def outdated(self) -> bool:
        """Whether the latest reading is more than a period older than the data's end."""
        return self.past.outdated

    def at_pace(self, testing: float = 1.0, fixing: float = 1.0) -> TestFutures:
        """The same futures, with tests run and failing ones fixed so many times as fast."""
        testing, fixing = checked_factor(testing), checked_factor(fixing)
        other = replace(self, testing=self.testing * testing, fixing=self.fixing * fixing)
        vars(other).update(_running=self._running, _passing=self._passing)
        return other

    def planned(self, periods: float) -> Floats | None:
        if self.latest.planned is None:
            return None
        return rounded(self._at(self._running.planned, periods))

    def run(self, periods: float) -> Floats:
        return rounded(self._at(self._run, periods))

    def passed(self, periods: float) -> Floats | None:
        if self.latest.passed is None:
            return None
        return np.maximum(self.run(periods) - rounded(self._at(self._failing, periods)), 0)

    def share_run(self, periods: float) -> Floats | None:
        planned = self.planned(periods)
        return None if planned is None or not planned.all() else self.run(periods) / planned

    def share_passed(self, periods: float) -> Floats | None:
        """Tests of unknown status count as failures until the rest of the plan has no room."""
        if (passed := self.passed(periods)) is None:
            return None
        tried, planned = self.run(periods) + self.latest.unknown, self.planned(periods)
        if planned is not None and self.latest.unknown <= (self.latest.to_run or 0):
            tried = np.minimum(tried, planned)
        return passed / np.maximum(tried, 1)

    def fan(self, figure: Figure, periods: ArrayLike, probs: ArrayLike) -> Floats:
        """A row of quantiles for each of `periods`."""
        rows = [getattr(self, figure)(ahead) for ahead in np.atleast_1d(periods).tolist()]
        if any(row is None for row in rows):
            raise DataError("The test figures do not say how many are planned, or have passed.")
        return quantiles(np.array(rows), np.atleast_1d(probs)).T

    def finished(self, probs: ArrayLike) -> Floats:
        """The whole periods until every planned test has run; infinite if beyond the horizon."""
        if self.latest.to_run == 0:
            return quantiles(np.zeros(1), probs)
        ahead = np.append(np.ceil(self._lead + self.steps - 1e-9), math.inf)
        return quantiles(ahead[self._finishing], probs)

    def effort_to_finish(self, other_testing: Floats) -> Floats:
        """The normal periods of testing until the plan is through, with other testing beside it."""
        own = (self.latest.to_run or 0) * self._worth
        taken = np.append(self.testing * self._worked, math.inf)[self._finishing]
        return own + other_testing * (np.clip(taken, own, LONGEST_FINISH * own) - own)

    def effort(self, periods: float) -> Floats:
        """The testing from the end of the data on, in normal periods."""
        return min(periods, self._lead) * self.past.shares[-1] + self._at(self._effort, periods)

    @cached_property
    def _lead(self) -> float:
        data = self.past.data
        return max(self.time - data.end, 0.0) / data.period_length

    @cached_property
    def _worked(self) -> Floats:
        data = self.past.data
        times = data.end + (self._lead + self.steps) * data.period_length
        worked = self.past.calendar.worked(data, times)
        return np.maximum.accumulate(worked - worked[0]) / data.period_length

    @cached_property
    def _running(self) -> Running:
        return draw_running(self.past, self._worked, PATHS, _random(0), self.tuning)

    @cached_property
    def _passing(self) -> Passing:
        return draw_passing(self.past, PATHS, _random(1), self.tuning)

    @cached_property
    def _run(self) -> Floats:
        return self._running.run(self.latest.run, self.testing)

    @cached_property
    def _finishing(self) -> Ints:
        """The first step at which every test has run, or else one past the last."""
        done = rounded(self._run) >= self._running.planned
        return np.where(done.any(axis=0), done.argmax(axis=0), len(self.steps))

    @cached_property
    def _failing(self) -> Floats:
        today = self.latest.run - (self.latest.passed or 0)
        return self._passing.failing(today, self._run, self._worked, self.fixing)

    @cached_property
    def _worth(self) -> Floats:
        """The normal periods of testing in one test still to run."""
        return _random(3).lognormal(0, self.tuning.yield_doubt, PATHS) / self.past.normal

    @cached_property
    def _effort(self) -> Floats:
        """The testing done by each step. Once the plan is through, it may stop, slow or go on."""
        done = self._run[1:] >= NEARLY_DONE * self._running.planned[1:]
        going_on = np.outer(self.testing * np.diff(self._worked), _random(2).uniform(size=PATHS))
        spent = np.maximum(np.diff(self._run, axis=0) * self._worth, done * going_on)
        return np.vstack([np.zeros(PATHS), spent.cumsum(axis=0)])

    def _at(self, table: Floats, periods: float) -> Floats:
        ahead = checked_periods(periods) - self._lead
        position = float(np.interp(ahead, self.steps, np.arange(len(self.steps))))
        row = min(int(position), len(self.steps) - 2)
        return table[row] + (position - row) * (table[row + 1] - table[row])


def _random(stream: int) -> np.random.Generator:
    return np.random.default_rng([_SEED, stream])

"""The predictive distribution, and the questions it answers."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from srgm_core.backlog import Backlog, backlog_of
from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.forecasting.pace import Pace
from srgm_core.forecasting.paths import Paths, Table
from srgm_core.working_calendar import Calendar


@dataclass(frozen=True, eq=False)
class Forecast:
    """Many possible futures of one test. Every answer is read from the same futures.

    `periods` count from the end of the data and are `data.period_length` long. A `time` is on the
    data's own axis, where now is `data.end`. Rates are failures per `data.unit` of normal
    testing, so no lull lowers them. Counts are those of the periods as they will be, lulls and all.
    """

    data: FailureData
    future_effort: float | None
    """The effort assumed for a normal future period; None for data without effort."""
    curve_weight: float
    """The share of the forecast that trusts the test to keep to one growth curve."""
    prior_weight: float
    """The share of the forecast that rests on the previous release's shape."""
    prior_unused: str | None
    """A sentence on why the previous release, if one was given, plays no part."""
    _paths: Paths
    calendar: Calendar = field(default_factory=Calendar)
    effort_plan: tuple[float | None, ...] = ()
    """The effort planned for each period to come; None where the normal effort is assumed."""
    _pace: Pace = field(default_factory=lambda: Pace(np.zeros(1), np.zeros(1)))
    _before_lull: Callable[[], Forecast] | None = None
    """Where the data ends in a lull: the forecast from the period before that began."""

    @property
    def futures(self) -> Paths:
        """The simulated futures, read-only. A column is the same future in every table."""
        return self._paths

    @property
    def horizon(self) -> int:
        """The periods that are modelled. Beyond them each future keeps its last rate."""
        return int(self._paths.steps[-1])

    def worked(self, periods: ArrayLike) -> Floats:
        """The periods of normal testing in the next `periods`, by the calendar and the plan."""
        return self._pace.worked(periods)

    def totals(self, periods: float) -> Floats:
        """The failures in the next `periods` periods, in each future."""
        return self._totals(float(self.worked(_checked_periods(periods))))

    def quantiles(self, periods: float, probs: ArrayLike) -> Floats:
        """The failures in the next `periods` periods, in total."""
        return _quantiles(self.totals(periods), probs)

    @cached_property
    def backlog(self) -> Backlog | None:
        """The open bugs in the same futures; None for data that does not say which are closed."""
        return backlog_of(self.data, self.totals, self.calendar)

    def open_quantiles(
        self, periods: float, probs: ArrayLike, severities: str | Iterable[str] | None = None
    ) -> Floats:
        """The bugs open in `periods` periods: all, or those of some severities together."""
        if self.backlog is None:
            raise DataError(
                "The data does not say which bugs are closed. "
                "Give an export with closing dates, or a column of closed or open bugs."
            )
        return self.backlog.quantiles(periods, probs, severities)

    def cumulative_fan(self, periods: ArrayLike, probs: ArrayLike) -> Floats:
        """All failures, with those found so far: a row for each of `periods`."""
        rows = [self.quantiles(ahead, probs) for ahead in np.atleast_1d(np.asarray(periods, float))]
        return self.data.total + np.array(rows)

    def period_fan(self, periods: ArrayLike, probs: ArrayLike) -> Floats:
        """The failures in single periods, of which the next is 1: a row for each of `periods`."""
        wanted = np.atleast_1d(np.asarray(periods, float))
        if not (np.isfinite(wanted) & (wanted >= 1)).all():
            raise DataError("Future periods are numbered from 1. Give numbers of 1 or more.")
        known = _quantiles(self._paths.singles, np.atleast_1d(np.asarray(probs, float)))
        steps = self._paths.steps
        # Between steps, a lull must neither be missed nor spread to its neighbours.
        there, here = (
            self.worked(at) - self.worked(np.maximum(at - 1, 0)) for at in (steps, wanted)
        )
        usable = (there > 0) | (steps == 0)
        normal = known[:, usable] / np.maximum(there[usable], 1e-12)
        return np.round([np.interp(wanted, steps[usable], row) * here for row in normal]).T

    def rate_fan(self, periods: ArrayLike, probs: ArrayLike) -> Floats:
        """`rate_quantiles` at each of `periods` from now, a row for each. It is smooth."""
        wanted = np.atleast_1d(np.asarray(periods, float))
        rates = np.array([self._rates(_checked_periods(ahead)) for ahead in wanted.tolist()])
        return _quantiles(rates, np.atleast_1d(np.asarray(probs, float))).T

    def rate_quantiles(self, probs: ArrayLike, time: float | None = None) -> Floats:
        """The underlying failure rate at `time`, or now."""
        return _quantiles(self._rates(self._periods_to(time)), probs)

    def chance_under(self, rate: float, time: float | None = None) -> float:
        """The chance that the underlying rate is at most `rate` at `time`, or now."""
        return self.chance_within(rate=rate, time=time)

    def chance_within(
        self,
        *,
        rate: float | None = None,
        time: float | None = None,
        ceiling: int | None = None,
        periods: float = 4,
    ) -> float:
        """The chance of both: at most `rate` at `time`, at most `ceiling` in the next `periods`."""
        return float(self.within(rate=rate, time=time, ceiling=ceiling, periods=periods).mean())

    def within(
        self,
        *,
        rate: float | None = None,
        time: float | None = None,
        ceiling: int | None = None,
        periods: float = 4,
    ) -> NDArray[np.bool_]:
        """Whether each future meets both. A lull does not help: it lengthens the `periods`."""
        holds = np.ones(self._paths.rates.shape[1], dtype=bool)
        if rate is not None:
            holds &= self._rates(self._periods_to(time)) <= _checked_rate(rate)
        if ceiling is not None:
            worked = max(_checked_periods(periods), float(self.worked(periods)))
            holds &= np.floor(self._totals(worked) * self._held_up) <= ceiling
        return holds

    def time_to_reach(self, rate: float, chance: float, held_until: float | None = None) -> float:
        """The first period end at which `chance_under(rate)` is at least `chance`.

        With `held_until`, the chance must also stay there up to that time, which is itself a
        candidate. The answer is `data.end` for now, and infinite for not within the horizon.
        """
        _checked_probs(chance)
        hold = self._periods_to(held_until)
        steps = np.union1d(self._paths.steps, [hold])

        def reached(ahead: float) -> bool:
            return bool((self._rates(ahead) <= _checked_rate(rate)).mean() >= chance)

        good = np.array([reached(ahead) for ahead in steps])
        lapses = np.flatnonzero(~good & (steps <= hold))
        good[: lapses[-1] if len(lapses) else 0] = False
        if not good.any():
            return math.inf
        first = int(good.argmax())
        early, late = float(steps[max(first - 1, 0)]), float(steps[first])
        while early < (middle := math.floor((early + late + 1) / 2)) < late:
            early, late = (early, middle) if reached(middle) else (middle, late)
        return self.data.end + late * self.data.period_length

    def _periods_to(self, time: float | None) -> float:
        if time is None:
            return 0.0
        ahead = (time - self.data.end) / self.data.period_length
        if not (math.isfinite(ahead) and ahead > -1e-9):
            raise DataError(
                f"Time {time:g} is not in the forecast, which starts at {self.data.end:g}."
            )
        return max(ahead, 0.0)

    @cached_property
    def _held_up(self) -> Floats | float:
        """A factor for each future, so that no claim is better than it was before the lull."""
        if self._before_lull is None:
            return 1.0
        now = np.maximum(self._paths.rates[0].astype(float), 1e-30)
        before = self._before_lull()
        earlier = np.sort(before._rates(0.0)) * self.data.period_length
        return np.maximum(earlier[now.argsort().argsort()] / now, 1.0)

    def _rates(self, ahead: float) -> Floats:
        before, after, share = self._around(self._paths.rates, float(self.worked(ahead)))
        return self._held_up * before ** (1 - share) * after**share / self.data.period_length

    def _totals(self, worked: float) -> Floats:
        before, after, share = self._around(self._paths.totals, worked)
        beyond = max(worked - self._paths.worked[-1], 0) * self._paths.rates[-1].astype(float)
        # A fixed offset for each future rounds without bias and keeps totals from falling.
        offsets = (np.arange(len(before)) * 0.6180339887 + 0.5) % 1 * 0.999
        return np.floor(before + share * (after - before) + beyond + offsets)

    def _around(self, table: Table, worked: float) -> tuple[Floats, Floats, float]:
        """The rows on either side of `worked`, and how far it lies between them."""
        steps = self._paths.worked
        position = float(np.interp(worked, steps, np.arange(len(steps))))
        row = min(int(position), len(steps) - 2)
        return table[row].astype(float), table[row + 1].astype(float), position - row


def _quantiles(values: Floats | Table, probs: ArrayLike) -> Floats:
    found = np.quantile(values, _checked_probs(probs), axis=-1, method="inverted_cdf")
    return found.astype(float)


def _checked_probs(probs: ArrayLike) -> Floats:
    checked = np.asarray(probs, dtype=float)
    if not ((checked > 0) & (checked < 1)).all():
        raise DataError(f"Probabilities must lie between 0 and 1, but got {checked.tolist()}.")
    return checked


def _checked_periods(periods: float) -> float:
    if not (math.isfinite(periods) and periods >= 0):
        raise DataError(f"Cannot forecast {periods:g} periods. Give a number, zero or more.")
    return periods


def _checked_rate(rate: float) -> float:
    if not rate >= 0:
        raise DataError(f"The rate is {rate:g}. Give a rate of zero or more.")
    return rate

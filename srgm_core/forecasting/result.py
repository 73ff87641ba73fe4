"""The predictive distribution, and the questions it answers."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from srgm_core.backlog import Backlog, backlog_of
from srgm_core.backlog.futures import Triage
from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.draws import (
    checked_factor,
    checked_periods,
    checked_probs,
    quantiles,
    rounded,
)
from srgm_core.data.validation import DataError
from srgm_core.forecasting.pace import Pace
from srgm_core.forecasting.paths import PATHS, Paths
from srgm_core.forecasting.progress import TestFutures
from srgm_core.forecasting.shipping import Basis, Shipping, of_severities, serious_levels
from srgm_core.forecasting.tuning import Tuning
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
    """Where the data ends in a lull or a stall: the forecast from before that began."""
    ships_at: float | None = None
    """The release day, on the user's own axis: `data.origin` plus the data's time."""
    tests: TestFutures | None = None
    """Tests run and passed in the same futures; None for data without test figures."""
    testing_shares: Floats | None = None
    """The testing in each past period over the normal, where the tests run are the clock."""
    _driven: bool = False
    """Whether the tests still to run are the effort plan."""
    _earlier: tuple[FailureData, ...] = ()
    _tuning: Tuning = field(default_factory=Tuning)
    _testing: float = 1.0
    _unchanged: Forecast | None = None
    """The forecast that this one varies. What that has learnt is not learnt again."""

    def shipping_at(self, time: float | None) -> Forecast:
        """The same futures with another release day, given as `ships_at` is."""
        day = self.data.shipped(time).shipped_at
        return replace(self, ships_at=day, _unchanged=self._unchanged or self)

    def at_testing_pace(self, factor: float) -> Forecast:
        """The same futures, with `factor` times as much testing in each period from now on."""
        return replace(
            self,
            tests=self.tests and self.tests.at_pace(testing=factor),
            _testing=self._testing * checked_factor(factor),
            _unchanged=self._unchanged or self,
        )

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
        if self._driven:
            return self._usual_pace.worked(periods)
        return self._testing * self._pace.worked(periods)

    def totals(self, periods: float) -> Floats:
        """The failures in the next `periods` periods, in each future."""
        worked = self._reached(checked_periods(periods))
        return rounded(self._paths.totals_after(worked) + self._run_up_adds(periods))

    def quantiles(self, periods: float, probs: ArrayLike) -> Floats:
        """The failures in the next `periods` periods, in total."""
        return quantiles(self.totals(periods), probs)

    def found_by_remaining_tests(self, probs: ArrayLike) -> Floats | None:
        """The failures that the tests still to run should find; None if that is not known."""
        if self.tests is None or not self.tests.latest.to_run or not self.tests.past.normal:
            return None
        worked = self.tests.effort_to_finish(self._paths.other_testing)
        return quantiles(rounded(self._paths.totals_after(worked)), probs)

    def totals_after_release(self, periods: float) -> Floats:
        """The bugs reported in the `periods` after the release, in each future.

        If the data says that it has shipped, those reported since are counted as they came.
        """
        data, shipping, day = self.data, self._shipping, self._day
        shipped = data.shipped_at is not None and data.shipped_at == self.ships_at
        first = min((self.ships_at or 0) - data.origin, day) if shipped else day
        last = first + checked_periods(periods) * data.period_length
        since = np.diff(np.interp([first, last], data.edges, np.append(0, data.cumulative)))[0]
        start = self._reached(self._periods_to(day))
        end = start + shipping.use(day, max(last, day))
        coming = self._paths.totals_after(end) - self._paths.totals_after(start)
        return rounded(since + coming * (shipping.after(day) if first == day else 1.0))

    def after_release(
        self, periods: float, probs: ArrayLike, severities: str | Iterable[str] | None = None
    ) -> Floats:
        """The bugs reported in the `periods` after the release: all, or some severities."""
        totals = self.totals_after_release(periods)
        if severities is None:
            return quantiles(totals, probs)
        names = [severities] if isinstance(severities, str) else list(severities)
        for name in names:
            if name not in (*self.data.severities, *serious_levels(self.data)):
                raise DataError(f"The data has no severity “{name}”.")
        return quantiles(of_severities(self.data, totals, names), probs)

    def serious_after_release(self, periods: float, probs: ArrayLike) -> Floats | None:
        """Those of `after_release` that are Critical or worse; None without ranked severities."""
        names = serious_levels(self.data)
        return self.after_release(periods, probs, names) if names else None

    @property
    def after_release_basis(self) -> Basis:
        return self._shipping.basis

    @cached_property
    def backlog(self) -> Backlog | None:
        """The open bugs in the same futures; None for data that does not say which are closed."""
        triage = Triage() if self.ships_at is None else self._shipping.triage(self._day)
        if self._unchanged is None:
            return backlog_of(self.data, self.totals, self.calendar, triage)
        backlog = self._unchanged.backlog
        return backlog and backlog.in_other_futures(self.totals, triage)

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
        probs = np.atleast_1d(np.asarray(probs, float))
        if self._driven or self._testing != 1 or self._run_up[2] != 1:
            singles = [self.totals(at) - self.totals(at - 1) for at in wanted.tolist()]
            return quantiles(np.array(singles), probs).T
        known = quantiles(self._paths.singles, probs)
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
        rates = np.array([self._rates(checked_periods(ahead)) for ahead in wanted.tolist()])
        return quantiles(rates, np.atleast_1d(np.asarray(probs, float))).T

    def rate_quantiles(self, probs: ArrayLike, time: float | None = None) -> Floats:
        """The underlying failure rate at `time`, or now."""
        return quantiles(self._rates(self._periods_to(time)), probs)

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
        holds = np.ones(PATHS, dtype=bool)
        if rate is not None:
            holds &= self._rates(self._periods_to(time)) <= _checked_rate(rate)
        if ceiling is not None:
            worked = np.maximum(checked_periods(periods), self._reached(periods))
            totals = rounded(self._paths.totals_after(worked) + self._run_up_adds(periods))
            holds &= np.floor(totals * self._held_up) <= ceiling
        return holds

    def time_to_reach(self, rate: float, chance: float, held_until: float | None = None) -> float:
        """The first period end at which `chance_under(rate)` is at least `chance`.

        With `held_until`, the chance must also stay there up to that time, which is itself a
        candidate. The answer is `data.end` for now, and infinite for not within the horizon.
        """
        checked_probs(chance)
        _checked_rate(rate)
        periods = self._paths.first_reached(
            lambda ahead: (self._rates(ahead) <= rate).mean() >= chance,
            self._periods_to(held_until),
        )
        return self.data.end + periods * self.data.period_length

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
        if self._unchanged is not None:
            return self._unchanged._held_up
        if self._before_lull is None:
            return 1.0
        now = np.maximum(self._paths.rates_after(0.0), 1e-30)
        before = self._before_lull()
        earlier = np.sort(before._rates(0.0)) * self.data.period_length
        return np.maximum(earlier[now.argsort().argsort()] / now, 1.0)

    def _rates(self, ahead: float) -> Floats:
        rates = self._paths.rates_after(self._reached(ahead))
        return self._held_up * rates / self.data.period_length

    def _reached(self, periods: float) -> Floats | float:
        """The periods of normal testing in the next `periods`: in each future, if tests decide."""
        worked = self._testing * float(self._pace.worked(periods))
        if not (self._driven and self.tests):
            return worked
        other = self._paths.other_testing
        return other * worked + (1 - other) * self.tests.effort(periods)

    def _run_up_adds(self, periods: float) -> Floats | float:
        """The failures that the run-up to the release adds to the next `periods`."""
        start, end, factor = self._run_up
        if factor == 1 or periods <= start:
            return 0.0
        first = self._paths.totals_after(self._reached(start))
        last = self._paths.totals_after(self._reached(min(periods, end)))
        return (factor - 1) * (last - first)

    @cached_property
    def _run_up(self) -> tuple[float, float, float]:
        """The run-up to the release: its start and end in periods ahead, and its factor on bugs."""
        if self.ships_at is None:
            return 0.0, 0.0, 1.0
        start, factor = self._shipping.run_up(self._day)
        return self._periods_to(start), self._periods_to(self._day), factor

    @property
    def _day(self) -> float:
        """The release on the data's axis: today, if no day is planned or that has passed."""
        data = self.data
        return data.end if self.ships_at is None else max(self.ships_at - data.origin, data.end)

    @cached_property
    def _shipping(self) -> Shipping:
        if self._unchanged is not None:
            return self._unchanged._shipping
        middle = self._paths.median_after
        planned = self._driven or self.future_effort is not None
        return Shipping(
            self.data, self._earlier, self.calendar, self._tuning, self.worked, middle, planned
        )

    @cached_property
    def _usual_pace(self) -> Pace:
        """The middle one of the futures' paces, where those differ."""
        steps = self._paths.steps
        return Pace(steps, np.median([self._reached(ahead) for ahead in steps.tolist()], axis=1))


def _checked_rate(rate: float) -> float:
    if not rate >= 0:
        raise DataError(f"The rate is {rate:g}. Give a rate of zero or more.")
    return rate

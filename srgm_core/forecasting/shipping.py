"""How bugs come around release day, learnt from the releases that have shipped.

For each of those, take the bugs in a stretch near its day over what the weeks before it would have
brought at their own rate. The forecast implies such a ratio too, and is moved toward theirs.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from srgm_core.backlog.futures import Triage, weeks_per_unit
from srgm_core.data import FailureData
from srgm_core.data import severities as order
from srgm_core.data.arrays import Floats
from srgm_core.data.units import convertible, time_ratio
from srgm_core.forecasting.history import has_effort
from srgm_core.forecasting.tuning import Tuning
from srgm_core.working_calendar import Calendar

RUN_UP_WEEKS, AFTER_WEEKS = 8.0, 12.0
# This close to the day, a release's own counts already show its run-up.
SHOWN_WEEKS = 4.0
# The usual run-up counts once for each doubling of the time to go beyond that.
MOST_DOUBLINGS = 2.0
MEMORY_WEEKS = 16.0
LEAST_WEEKS, LEAST_BUGS = 4.0, 5
LEVEL_WEEKS = 6.0
_WEEKS_AGO = np.arange(6 * MEMORY_WEEKS)
_SEED = 20050506


class Basis(NamedTuple):
    """What the forecast after release rests on. With neither, use is taken to be like testing."""

    releases: int
    """The product's earlier releases whose weeks after shipping are known."""
    public_tracker: bool
    """Whether the rise that public trackers show around release day is assumed too."""


class _Course(NamedTuple):
    """A release's bugs over time. Both functions take times on its own axis."""

    found: Callable[[Floats], Floats]
    worked: Callable[[Floats], Floats]
    week: float

    def surge(self, start: float, weeks: float, found: float | None = None) -> float:
        """The log of the bugs in `weeks` from `start`, over those at the rate before it."""
        before = np.maximum(start - self.week * _WEEKS_AGO, 0)
        weights = 0.5 ** (_WEEKS_AGO[:-1] / MEMORY_WEEKS)
        bugs, worked = (
            float(-np.diff(each(before)) @ weights) for each in (self.found, self.worked)
        )
        span = np.array([start, start + weeks * self.week])
        expected = (bugs + 0.5) / max(worked, self.week) * np.diff(self.worked(span))[0]
        found = float(np.diff(self.found(span))[0]) if found is None else found
        return math.log((found + 1) / (expected + 1))


@dataclass(frozen=True, eq=False)
class Shipping:
    """Factors on a forecast's counts. A `day` is a time on the data's axis, from its end on."""

    data: FailureData
    earlier: Sequence[FailureData]
    calendar: Calendar
    tuning: Tuning
    worked: Callable[[Floats], Floats]
    """The periods of normal testing in so many periods ahead."""
    middle: Callable[[Floats], Floats]
    """The forecast's middle total, after so many periods of normal testing."""
    planned: bool
    """Whether effort or tests say how much testing is to come, so no run-up need be guessed."""

    def run_up(self, day: float) -> tuple[float, float]:
        """The time from which bugs come faster or slower up to `day`, and by what factor."""
        lead = (day - self.data.end) / self._week
        # A distant day says that the work goes on, but nothing about the next few weeks.
        weeks = max(min(lead, RUN_UP_WEEKS), lead - SHOWN_WEEKS)
        start = day - weeks * self._week
        if self.planned or weeks <= 0:
            return day, 1.0
        ours = self._own.surge(start, weeks)
        errors = [
            course.surge(began, weeks) - ours
            for course, shipped, known in self._shipped
            if known >= 0 and (began := shipped - weeks * course.week) >= LEAST_WEEKS * course.week
        ]
        usual = self._usual * min(max(math.log2(lead / SHOWN_WEEKS), 0), MOST_DOUBLINGS)
        prior = self.tuning.run_up_prior
        return start, math.exp((sum(errors) + prior * usual) / (len(errors) + prior))

    def triage(self, day: float) -> Triage:
        factor = math.exp(self.tuning.triage * self._is_busy_tracker)
        return Triage(day - RUN_UP_WEEKS * self._week, day, factor)

    def after(self, day: float) -> float:
        """The factor on the bugs that testing would have found after `day`."""
        gaps, weights = [], []
        for course, shipped, known in self._shipped:
            if (weeks := min(known, AFTER_WEEKS)) >= 1:
                start = self.worked(np.array([self._ahead(day)]))[0]
                used = self.use(day, day + weeks * self._week)
                found = float(np.diff(self.middle(start + np.array([0, used])))[0])
                error = course.surge(shipped, weeks) - self._own.surge(day, weeks, found)
                gaps.append(error - self._usual)
                weights.append(weeks / AFTER_WEEKS)
        gap = float(np.average(gaps, weights=weights)) if gaps else 0.0
        # Use in the field differs from product to product, so a wide gap is soon believed.
        prior = self.tuning.after_prior / (1 + gap**2)
        return math.exp(self._usual + gap * sum(weights) / (sum(weights) + prior))

    def use(self, start: float, end: float) -> float:
        """The normal periods between two times. Customers keep the holidays, but no test plan."""
        worked = self._unmarked.worked(self.data, [start, end])
        return float(worked[1] - worked[0]) / self.data.period_length

    @property
    def basis(self) -> Basis:
        return Basis(sum(known >= 1 for _, _, known in self._shipped), self._is_busy_tracker)

    @property
    def _usual(self) -> float:
        return self.tuning.run_up * self._is_busy_tracker

    @cached_property
    def _is_busy_tracker(self) -> bool:
        """Whether the data is from a public tracker, which gets busier around release day.

        A closed test phase winds down instead. Counts, effort, tests or a long fall show one.
        """
        data = self.data
        if data.bugs is None or data.tests is not None or has_effort(data):
            return False
        width = min(LEVEL_WEEKS * self._week, data.end / 2)
        ends = np.append(data.ends[data.ends >= width], data.end)
        found, worked = (each(ends) - each(ends - width) for each in self._own[:2])
        rates = found / np.maximum(worked, width / 2)
        return bool(rates[-1] > rates.max() / 2)

    @cached_property
    def _week(self) -> float:
        return 1 / weeks_per_unit(self.data)

    @cached_property
    def _unmarked(self) -> Calendar:
        return replace(self.calendar, lulls=())

    @cached_property
    def _own(self) -> _Course:
        past = _course(self.data, self.calendar, self._week)

        def found(times: Floats) -> Floats:
            return past.found(times) + self.middle(self.worked(self._ahead(times)))

        return past._replace(found=found)

    @cached_property
    def _shipped(self) -> list[tuple[_Course, float, float]]:
        """Each earlier release with its day, and the weeks known after that."""
        shipped = []
        for release in self.earlier:
            if release.shipped_at is None or not convertible(release.unit, self.data.unit):
                continue
            week = self._week * time_ratio(self.data.unit, release.unit)
            course = _course(release, self._unmarked, week)
            day = release.shipped_at - release.origin
            if day >= LEAST_WEEKS * week and course.found(np.array(day)) >= LEAST_BUGS:
                # A day in the week after the last count still closes that count's run-up.
                known = (release.end - day) / week
                shipped.append((course, min(day, release.end), 0.0 if -1 < known < 0 else known))
        return shipped

    def _ahead(self, times: Floats | float) -> Floats:
        return np.maximum(times - self.data.end, 0) / self.data.period_length


def of_severities(data: FailureData, totals: Floats, names: Sequence[str]) -> Floats:
    """How many of each future's `totals` have these severities, going by the recent bugs."""
    weights = 0.5 ** ((data.end - data.ends) * weeks_per_unit(data) / MEMORY_WEEKS)
    recent = {
        name: weights @ counts
        for name, counts in data.severities.items()
        if name in names or not order.is_unset(name)
    }
    chosen = sum(count for name, count in recent.items() if name in names)
    random = np.random.default_rng(_SEED)
    shares = random.beta(chosen + 0.5, sum(recent.values()) - chosen + 0.5, len(totals))
    return random.binomial(totals.astype(np.int64), shares).astype(float)


def serious_levels(data: FailureData) -> tuple[str, ...]:
    """Critical and worse on the data's scale, used or not. Empty if no severity has a rank."""
    ranked = [name for name in data.severities if order.rank(name) is not None]
    return order.serious([*ranked, *order.unused_levels(ranked)])


def _course(data: FailureData, calendar: Calendar, week: float) -> _Course:
    found = np.append(0.0, data.cumulative)
    return _Course(
        lambda times: np.interp(times, data.edges, found),
        lambda times: calendar.worked(data, times),
        week,
    )

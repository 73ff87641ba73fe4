"""What the readings of a test plan say about the testing done so far."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_core.data import FailureData, TestReading
from srgm_core.data.arrays import Floats, frozen
from srgm_core.forecasting.history import RECENT_PERIODS
from srgm_core.working_calendar import Calendar

# From here on, testing is mostly retests and regression, which the count of tests run cannot show.
NEARLY_DONE = 0.95
# Readings closer together than this, in periods, are joined, so that a weekend is no stall.
SHORTEST_STRETCH = 0.75
LEAST_WORKED = 0.25


@dataclass(frozen=True, eq=False)
class Past:
    """The stretches between readings, from the start of testing. Times are on the data's axis."""

    data: FailureData
    calendar: Calendar
    times: Floats
    readings: tuple[TestReading, ...]
    start_known: bool
    """If not, the first reading is made up: nothing run when the failure data began."""

    @property
    def latest(self) -> TestReading:
        return self.readings[-1]

    @property
    def outdated(self) -> bool:
        return bool(self.data.end - self.times[-1] > self.data.period_length * (1 + 1e-9))

    @cached_property
    def ran(self) -> Floats:
        """Tests run for the first time in each stretch."""
        return np.maximum(np.diff([float(each.run) for each in self.readings]), 0)

    @cached_property
    def worked(self) -> Floats:
        """The length of each stretch, in periods without a lull."""
        worked = np.diff(self.calendar.worked(self.data, self.times)) / self.data.period_length
        return np.maximum(worked, LEAST_WORKED)

    @cached_property
    def weights(self) -> Floats:
        """The periods of evidence in each stretch. One with a made-up start is worth one."""
        weights = self.worked.copy()
        if not self.start_known:
            weights[0] = min(weights[0], 1.0)
        return weights

    @cached_property
    def paces(self) -> Floats:
        return self.ran / self.worked

    @cached_property
    def normal(self) -> float:
        """Tests in a normal period. Stalls are left out, or a long one would become the norm."""
        if not self.ran.any():
            return 0.0
        busy = self.paces >= np.average(self.paces, weights=self.weights) / 2
        recent = slice(-RECENT_PERIODS, None)
        return max(
            float(np.average(self.paces[part], weights=self.weights[part]))
            for part in (busy, recent)
        )

    @property
    def drives(self) -> bool:
        """Whether the tests still to run are most of the testing to come."""
        return self.normal > 0 and not _nearly_done(self.latest)

    @cached_property
    def shares(self) -> Floats:
        """The testing in each period over the normal. Where no reading tells, the calendar does."""
        data, usual = self.data, self.calendar.shares(self.data)
        first = 0 if self.start_known else 1
        if not self.normal or first == len(self.ran):
            return usual
        done = np.array([_nearly_done(each) for each in self.readings[1:]])
        testing = np.maximum(self.ran / self.normal, done * self.worked)[first:]
        times = self.times[first:]
        known = np.diff(np.interp(data.edges, times, np.append(0, np.cumsum(testing))))
        untold = data.lengths - np.diff(np.clip(data.edges, times[0], times[-1]))
        return frozen(((known * data.period_length + untold * usual) / data.lengths).round(9))

    @cached_property
    def vouched(self) -> Floats:
        """As `shares`, but nothing after old results: testing may have stopped with them."""
        if not (self.drives and self.outdated):
            return self.shares
        return np.where(self.data.edges[:-1] < self.times[-1], self.shares, 0.0)


def past_of(data: FailureData, calendar: Calendar) -> Past | None:
    if not data.test_readings:
        return None
    kept = [data.test_readings[-1]]
    for time, reading in reversed(data.test_readings[:-1]):
        if kept[-1][1].run and kept[-1][0] - time >= SHORTEST_STRETCH * data.period_length:
            kept.append((time, reading))
    time, first = kept[-1]
    start_known = not first.run and len(kept) > 1
    if not start_known:
        start = min(-max(data.origin, 0.0), time - data.period_length)
        start_known = time - start <= data.period_length * (1 + 1e-9)
        kept.append((start, TestReading(first.planned, 0, 0)))
    times, readings = zip(*reversed(kept), strict=True)
    return Past(data, calendar, frozen(np.array(times, float)), readings, start_known)


def _nearly_done(reading: TestReading) -> bool:
    return (reading.share_run or 0) >= NEARLY_DONE

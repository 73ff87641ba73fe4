"""When a release shipped, what was said of it on that day, and what has come since."""

import math
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from srgm_core import FailureData


class Expected(NamedTuple):
    """The bugs expected from shipping until some time after it, with their 90% range."""

    after: float
    """In days; for data without dates, in its own unit."""
    low: float
    middle: float
    high: float


@dataclass(frozen=True)
class Shipped:
    day: date | None = None
    time: float | None = None
    """In place of the day, for data without dates: on the user's own time axis."""
    outcome: str | None = None
    label: str = ""
    sentence: str = ""
    """The verdict, in the words that it had."""
    expected: tuple[Expected, ...] = ()
    """The forecast of that day, period by period."""
    waived: tuple[str, ...] = ()
    in_hindsight: bool = False
    """Whether the day was given once later data was in, and all this worked out as of then."""
    counted: tuple[str, ...] = ()
    """The filters of that day. With others, the forecast is of other bugs than those counted."""

    def time_on(self, data: FailureData) -> float | None:
        """On the user's own axis of `data`; None where it has no such time."""
        if self.day and data.start_date:
            time: float | None = round(data.origin + data.time_at(self.day), 9)
        else:
            time = self.time
        return time if time is not None and time > data.origin else None

    def span(self, data: FailureData, time: float) -> float:
        """From shipping to `time` on the data's axis, in the unit of `Expected.after`."""
        start = (self.time_on(data) or 0) - data.origin
        if self.day and data.start_date:
            return round(float(data.days_at(time) - data.days_at(start)), 6)
        return time - start

    def expected_after(self, span: float) -> Expected:
        """Between two periods' ends, the range is rounded outward."""
        after, *columns = np.array([(0, 0, 0, 0), *self.expected]).T
        low, middle, high = (round(float(np.interp(span, after, each)), 6) for each in columns)
        return Expected(span, math.floor(low), round(middle), math.ceil(high))


def found_until(data: FailureData, time: float) -> int:
    """Failures up to `time` on the data's axis. A count of a whole period is shared out evenly."""
    if data.times is not None:
        return int(np.searchsorted(data.times, time, side="right"))
    whole = int(np.searchsorted(data.ends, time + 1e-9))
    if whole == data.periods:
        return data.total
    before, count = int(data.period_counts[:whole].sum()), int(data.period_counts[whole])
    if (bugs := data.bugs) and data.start_date:
        found = np.delete(bugs.found, list(bugs.carried))
        days = data.start_date.toordinal() + data.days_at([*data.edges[whole : whole + 2], time])
        start, end, until = days.round(6)
        if np.count_nonzero((found >= start) & (found < end)) == count:
            return before + int(np.count_nonzero((found >= start) & (found < until)))
    return before + round(count * (time - data.edges[whole]) / data.lengths[whole])

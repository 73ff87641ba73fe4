"""The Laplace test: are failures becoming rarer, and since when?"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, frozen
from srgm_core.data.dispersion import Dispersion, around_smooth_trend
from srgm_core.trend.turning import LEVEL, Turn, foot, peak, rebound, stays_fallen, turn_within
from srgm_core.working_calendar import NO_LULLS, Calendar
from srgm_core.working_calendar.working_time import on_working_axis

Direction = Literal["growth", "decay", "none"]
CurveShape = Literal["concave", "s_shaped", "none"]

SHORTEST_STRETCH = 4


@dataclass(frozen=True, eq=False)
class Trend:
    """Periods are counted from 1. A negative factor means that failures are becoming rarer."""

    factors: Floats
    """The Laplace factor of the data up to each period, from the second on."""
    dispersion: Dispersion
    threshold: float
    """The size beyond which a factor is significant at 5%, widened by the dispersion."""
    textbook_threshold: float
    running_average: Floats
    """Failures per unit of time, from the start to the end of each period."""
    growing_since: int | None
    """The period from which the factor has stayed significantly negative."""
    rising_since: int | None
    """The start of the stretch, whole or recent, over which failures rise significantly.

    None once that rise has ended.
    """
    falling_since: int | None = None
    """The peak that failures have fallen from significantly. None while they are rising."""
    level_since: int | None = None
    """The end of a rise after which there has been no clear trend."""
    peak: int | None = None
    """The top of the latest rise or else of the whole test, significant or not."""
    calendar: Calendar = NO_LULLS

    @property
    def factor(self) -> float:
        return float(self.factors[-1]) if len(self.factors) else 0.0

    @property
    def direction(self) -> Direction:
        """The verdict on the data as a whole; `rising_since` also looks at the latest periods."""
        if abs(self.factor) <= self.threshold:
            return "none"
        return "growth" if self.factor < 0 else "decay"

    @property
    def is_falling(self) -> bool:
        """Over the whole test, or since a peak."""
        return self.direction == "growth" or self.falling_since is not None

    @property
    def shape(self) -> CurveShape:
        """The family of growth curves that this history suits."""
        if self.direction != "growth":
            return "none"
        return "s_shaped" if self.factors.max() > self.textbook_threshold else "concave"


def laplace(
    data: FailureData, overdispersion: bool = True, calendar: Calendar | None = None
) -> Trend:
    """Test for a trend in the failure rate, in equal or unequal periods or in exact times.

    A period counts for its share of normal testing. The default `calendar` has the year-end lull.
    """
    calendar = calendar or Calendar()
    data = on_working_axis(data, calendar)
    dispersion = around_smooth_trend(data) if overdispersion else Dispersion()
    threshold = dispersion.critical(LEVEL)
    factors = _factors(data)[1:]
    not_growing = np.flatnonzero(factors >= -threshold)
    growing = len(factors) > 0 and factors[-1] < -threshold
    since = int(not_growing[-1]) + 3 if len(not_growing) else 2
    rising_since, turn = _rise_or_turn(data, dispersion)
    first = rising_since or 1
    counts, lengths = data.period_counts[first - 1 :].astype(float), data.lengths[first - 1 :]
    top = peak(counts, lengths)
    if not (rising_since or turn) and (growing or stays_fallen(data, top, dispersion)):
        turn = Turn(top + 1, falling=True)
    return Trend(
        factors=frozen(factors),
        dispersion=dispersion,
        threshold=threshold,
        textbook_threshold=Dispersion().critical(LEVEL),
        running_average=frozen(data.cumulative / data.ends),
        growing_since=since if growing else None,
        rising_since=rising_since,
        falling_since=turn.period if turn and turn.falling else None,
        level_since=turn.period if turn and not turn.falling else None,
        peak=(turn.period if turn else first + top) if data.total else None,
        calendar=calendar,
    )


def _factors(data: FailureData) -> Floats:
    """How late the failures up to each period fell, in standard errors of a constant rate."""
    found, ends = data.cumulative, data.ends
    if data.times is None:
        middles = ends - data.lengths / 2
        summed = np.cumsum(data.period_counts * middles)
        variance = (ends**2 - np.cumsum(data.lengths**3) / ends) / 12
    else:
        summed = np.concatenate(([0.0], np.cumsum(data.times)))[found]
        variance = ends**2 / 12
        if data.total and data.times[-1] == data.end:
            # A test stopped at a failure: that failure's time was not free to fall anywhere.
            found = np.append(found[:-1], found[-1] - 1)
            summed[-1] -= data.end
    spread = np.sqrt(found * np.maximum(variance, 0))
    return np.divide(summed - found * ends / 2, spread, out=np.zeros(len(ends)), where=spread > 0)


def _rise_or_turn(data: FailureData, dispersion: Dispersion) -> tuple[int | None, Turn | None]:
    """The start of a rise that goes on, or else the latest end of one."""
    turns = []
    for first in _rises(data, dispersion):
        if (turn := turn_within(data, first, dispersion)) is None:
            return (1 if first == 1 else foot(data, first)), None
        turns.append(turn)
    return None, max(turns, default=None)


def _rises(data: FailureData, dispersion: Dispersion) -> Iterator[int]:
    """Try a rebound, the whole, then the last 4, 8, 16... periods, sharing out the 5% risk."""
    if trough := rebound(data, dispersion):
        yield trough
    if data.periods > 1 and _factors(data)[-1] > dispersion.critical(LEVEL):
        yield 1
    stretches = [
        n for n in SHORTEST_STRETCH * 2 ** np.arange(data.periods.bit_length()) if n < data.periods
    ]
    # A late surge is itself scatter around a smooth curve, and must not excuse itself.
    for length in stretches:
        first = data.periods - int(length) + 1
        factor = _factors(data.between(first, data.periods))[-1]
        if factor <= 0:
            continue
        scatter = dispersion.factor
        if dispersion.measured and (calm := data.periods - length // 2) >= 2 * SHORTEST_STRETCH:
            scatter = min(scatter, around_smooth_trend(data.up_to(int(calm))).factor)
        if factor / np.sqrt(scatter) > special.ndtri(1 - (1 - LEVEL) / 2 / len(stretches)):
            yield first

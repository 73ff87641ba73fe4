"""The data as the forecast reads it: counts on a test clock, in a bounded number of bins."""

import math
from dataclasses import dataclass

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.validation import DataError
from srgm_core.working_calendar import NO_LULLS, Calendar

MOST_BINS = 40
RECENT_PERIODS = 4
HEAD_START = 8
LEAST_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class History:
    """The clock is effort where that is known and working time otherwise, in usual periods."""

    edges: Floats
    counts: Ints
    tick: float
    """The effort or time in one usual period."""
    slack: Floats
    """The testing that each bin is thought to have lost to a lull, over that which it had."""

    @property
    def end(self) -> float:
        return float(self.edges[-1])

    @property
    def age(self) -> float:
        """The time scale on which change is expected. A young test is not about to end."""
        return self.end + HEAD_START


def has_effort(data: FailureData) -> bool:
    return data.effort is not None and bool(data.effort.any())


def history_of(
    data: FailureData,
    *,
    by_effort: bool,
    calendar: Calendar = NO_LULLS,
    power: float = 1.0,
    testing: Floats | None = None,
) -> History:
    """With `power` below 1, more effort in a period advances the clock less than in proportion.

    `testing` is each period's share of normal testing, where more is known than the calendar.
    """
    shares = np.ones(data.periods) if by_effort else calendar.shares(data)
    spent, tick = data.lengths * shares, data.period_length
    lost = np.where(spent > 0, data.lengths - spent, 0)
    if testing is not None:
        spent = data.lengths * testing
    if by_effort:
        assert data.effort is not None
        usual = data.lengths * float(data.effort.sum()) / data.end
        spent = usual * (data.effort / usual) ** power
        tick = data.period_length * float(data.effort.sum()) / data.end
    elif not spent.any():
        spent = data.lengths * LEAST_SHARE
    # What an idle period found is counted with the next one, or at the end with the one before.
    closing = np.flatnonzero(spent > 0)
    closing[-1] = data.periods - 1
    kept = np.append(0, closing + 1)[_bin_edges(len(closing))]
    spent, lost, counts = (
        np.add.reduceat(each, kept[:-1]) for each in (spent, lost, data.period_counts)
    )
    return History(np.append(0, np.cumsum(spent)) / tick, counts, tick, lost / spent)


def assumed_effort(
    data: FailureData, given: float | None, calendar: Calendar | None = None
) -> float | None:
    """The effort in a normal future period; None for data without effort."""
    if data.effort is None or not has_effort(data):
        if given is not None:
            raise DataError("A future effort was given, but the data has no effort to scale by.")
        return None
    if given is not None:
        if not (math.isfinite(given) and given > 0):
            raise DataError(f"The future effort is {given:g}. Give an effort above zero.")
        return float(given)
    # The larger of the two, so that winding the test down cannot meet a target by itself.
    return max(recent_and_overall_effort(data, calendar or Calendar()))


def recent_and_overall_effort(data: FailureData, calendar: Calendar) -> tuple[float, float]:
    """The effort in a period without a lull: lately, and over the whole test."""
    assert data.effort is not None
    worked = data.lengths * calendar.shares(data)
    if not (tested := worked > 0).any():
        tested, worked = ~tested, data.lengths
    recent = data.effort[tested][-RECENT_PERIODS:].sum() / worked[tested][-RECENT_PERIODS:].sum()
    overall = data.effort.sum() / worked.sum()
    return float(recent * data.period_length), float(overall * data.period_length)


def _bin_edges(periods: int) -> Ints:
    """Which period edges to keep. Recent periods stay apart and older ones are joined."""
    if periods <= MOST_BINS:
        return np.arange(periods + 1)
    steps = np.arange(MOST_BINS + 1)
    joined = np.round((periods - MOST_BINS) * (steps / MOST_BINS) ** 3).astype(np.int64)
    return (periods - steps - joined)[::-1]

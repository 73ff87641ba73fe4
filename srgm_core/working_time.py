"""Failure data with time counted in normal testing, so that a lull is not read as growth."""

from dataclasses import replace

import numpy as np

from srgm_core.arrays import frozen
from srgm_core.data import FailureData
from srgm_core.working_calendar import Calendar

# Periods must have a length, and keep their numbers.
IDLE_SHARE = 1e-3


def on_working_axis(data: FailureData, calendar: Calendar) -> FailureData:
    """The same periods, each as long as the testing that it had."""
    shares = calendar.shares(data)
    if (shares == 1).all():
        return data
    edges = np.append(0, np.cumsum(data.lengths * np.maximum(shares, IDLE_SHARE)))
    times = None if data.times is None else frozen(np.interp(data.times, data.edges, edges))
    return replace(data, ends=frozen(edges[1:]), times=times)

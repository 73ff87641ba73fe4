"""Failure data with time counted in normal testing, so that a lull shows no trend either way."""

from dataclasses import replace

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, frozen
from srgm_core.working_calendar.lulls import Calendar

# Periods must have a length, and keep their numbers.
IDLE_SHARE = 1e-3
NEIGHBOURS = 4
DEEPEST = 2.5
"""A lull may cost no testing at all, or this many times what the calendar says."""


def on_working_axis(data: FailureData, calendar: Calendar) -> FailureData:
    """The same periods, each as long as the testing that it had."""
    shares = calendar.shares(data)
    if (shares == 1).all():
        return data
    edges = np.append(0, np.cumsum(data.lengths * np.maximum(_seen(data, shares), IDLE_SHARE)))
    times = None if data.times is None else frozen(np.interp(data.times, data.edges, edges))
    return replace(data, ends=frozen(edges[1:]), times=times)


def _seen(data: FailureData, shares: Floats) -> Floats:
    """The share of testing in each lull, judged by its count beside the nearest normal periods."""
    seen, normal = shares.copy(), np.flatnonzero(shares == 1)
    if not len(normal):
        return seen
    counts = data.period_counts
    for index in np.flatnonzero(shares < 1).tolist():
        at = int(np.searchsorted(normal, index))
        first = max(min(at - NEIGHBOURS // 2, len(normal) - NEIGHBOURS), 0)
        near = normal[first : first + NEIGHBOURS]
        expected = counts[near].sum() / data.lengths[near].sum() * data.lengths[index]
        if expected or counts[index]:
            share = counts[index] / expected if expected else 1.0
            seen[index] = min(max(share, 1 - DEEPEST * (1 - shares[index])), 1.0)
    return seen

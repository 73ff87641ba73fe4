"""A release's planned effort: pairs of a period's end, on the user's axis, and its effort."""

import math

import numpy as np

from srgm_core import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.forecasting.history import has_effort

Plan = tuple[tuple[float, float], ...]

MOST_PERIODS = 520


def ahead_of(data: FailureData, plan: Plan) -> tuple[float | None, ...]:
    """The effort in each period after the data, as the forecast takes it; None where unplanned."""
    if not (plan and has_effort(data)):
        return ()
    length, now = data.period_length, data.origin + data.end
    ends, efforts = np.array(plan).T
    periods = min(math.ceil((ends.max() - now) / length - 1e-9), MOST_PERIODS)
    edges = now + length * np.arange(max(periods, 0) + 1)
    return tuple(spread_over(edges, ends - length, ends, efforts))


def spread_over(edges: Floats, starts: Floats, ends: Floats, efforts: Floats) -> list[float | None]:
    """The efforts in other periods. One that is planned for under half its length is unplanned."""
    overlap = np.minimum(edges[1:, None], ends) - np.maximum(edges[:-1, None], starts)
    covered = np.maximum(overlap, 0) / np.diff(edges)[:, None]
    spent = covered @ (efforts / (ends - starts)) * np.diff(edges)
    return [
        round(effort / share, 9) if share >= 0.5 - 1e-9 else None
        for effort, share in zip(spent.tolist(), covered.sum(axis=1).tolist(), strict=True)
    ]


def with_effort(plan: Plan, end: float, effort: float | None) -> Plan:
    """The plan with one period set, or cleared by None."""
    others = [pair for pair in plan if not math.isclose(pair[0], end)]
    return tuple(sorted(others if effort is None else [*others, (end, float(effort))]))

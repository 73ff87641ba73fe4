"""Graphical fits: scales on which a model is a straight line (Xie et al.; Malaiya, example 4)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, frozen

FEWEST_POINTS = 3


@dataclass(frozen=True, eq=False)
class StraightLine:
    x: Floats
    y: Floats
    intercept: float
    slope: float
    r_squared: float
    params: Mapping[str, float]
    """The model's a and b, as read off the line."""
    left_out: int
    """Points with no failures, which have no logarithm."""


def duane_line(data: FailureData) -> StraightLine | None:
    """ln m against ln t. None where there are too few points."""
    return _cumulative_line(data, np.log)


def log_power_line(data: FailureData) -> StraightLine | None:
    """ln m against ln ln(1 + t)."""
    return _cumulative_line(data, lambda times: np.log(np.log1p(times)))


def log_intensity_line(data: FailureData) -> StraightLine | None:
    """ln(failures per unit of time) against each period's midpoint: the Goel-Okumoto model."""

    def params(intercept: float, slope: float) -> Mapping[str, float]:
        falls = slope * data.end < -1e-9
        return {"a": _exp(intercept) / -slope if falls else math.inf, "b": -slope}

    return _line(data.ends - data.lengths / 2, data.period_counts / data.lengths, params)


def time_to_intensity(line: StraightLine, target: float) -> float:
    """Where a log-intensity line falls to `target`; infinite if it does not fall."""
    if math.isinf(line.params["a"]):
        return math.inf
    return max((math.log(target) - line.intercept) / line.slope, 0.0)


def _cumulative_line(data: FailureData, scale: Callable[[Floats], Floats]) -> StraightLine | None:
    times, found = data.ends, data.cumulative
    if data.times is not None:
        times, found = data.times, np.arange(1, data.total + 1)
    later = times > 0
    return _line(scale(times[later]), found[later], lambda c, b: {"a": _exp(c), "b": b})


def _line(
    x: Floats, values: np.ndarray, params: Callable[[float, float], Mapping[str, float]]
) -> StraightLine | None:
    kept = values > 0
    x, y = x[kept], np.log(values[kept])
    if len(np.unique(x)) < FEWEST_POINTS:
        return None
    slope = float(np.cov(x, y, bias=True)[0, 1] / x.var())
    intercept = float(y.mean() - slope * x.mean())
    explained = float(slope**2 * x.var() / y.var()) if np.ptp(y) > 1e-12 else math.nan
    left_out = int((~kept).sum())
    return StraightLine(
        frozen(x), frozen(y), intercept, slope, explained, params(intercept, slope), left_out
    )


def _exp(value: float) -> float:
    return math.exp(min(value, 700))

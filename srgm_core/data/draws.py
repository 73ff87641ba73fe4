"""Rounding and quantiles of one value for each simulated future, and checks on what is asked."""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError


def rounded(counts: Floats) -> Floats:
    """A fixed offset for each future rounds without bias, and keeps a total from falling."""
    return np.floor(counts + _offsets(counts.shape[-1]))


@cache
def _offsets(futures: int) -> Floats:
    return (np.arange(futures) * 0.6180339887 + 0.5) % 1 * 0.999


def quantiles(values: NDArray[np.number], probs: ArrayLike) -> Floats:
    found = np.quantile(values, checked_probs(probs), axis=-1, method="inverted_cdf")
    return found.astype(float)


def checked_probs(probs: ArrayLike) -> Floats:
    checked = np.asarray(probs, dtype=float)
    if not ((checked > 0) & (checked < 1)).all():
        raise DataError(f"Probabilities must lie between 0 and 1, but got {checked.tolist()}.")
    return checked


def checked_periods(periods: float) -> float:
    if not (math.isfinite(periods) and periods >= 0):
        raise DataError(f"Cannot forecast {periods:g} periods. Give a number, zero or more.")
    return periods


def checked_factor(factor: float) -> float:
    if not (math.isfinite(factor) and factor >= 0):
        raise DataError(f"The pace is {factor:g} times the usual. Give a number, zero or more.")
    return factor

"""Checks on the numbers that make up failure data."""

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.data.arrays import Floats, Ints, frozen

MAX_COUNT = 10**12


class DataError(ValueError):
    """Data that cannot be used. The message names the place, the cause and the remedy."""


def amounts(values: ArrayLike, what: str, size: int | None = None, item: str = "Period") -> Floats:
    """Return `values` as finite numbers of zero or more."""
    cells = np.asarray(values, dtype=object)
    if cells.ndim != 1:
        raise DataError(f"The {what} must be a flat list of numbers.")
    if size is not None and len(cells) != size:
        raise DataError(f"There are {size} periods but {len(cells)} values for the {what}.")
    numbers = np.empty(len(cells))
    for index, cell in enumerate(cells):
        try:
            numbers[index] = cell
        except (TypeError, ValueError, OverflowError):
            raise DataError(
                f"{item} {index + 1}: the {what} {cell!r} is not a number. Enter a number."
            ) from None
    if len(missing := np.flatnonzero(~np.isfinite(numbers))):
        raise DataError(f"{item} {missing[0] + 1}: the {what} is missing. Enter a number.")
    if len(negative := np.flatnonzero(numbers < 0)):
        raise DataError(
            f"{item} {negative[0] + 1}: the {what} {numbers[negative[0]]:g} is negative. "
            "Enter zero or more."
        )
    return frozen(numbers)


def whole_counts(values: ArrayLike, what: str, size: int | None = None) -> Ints:
    numbers = amounts(values, what, size)
    if len(broken := np.flatnonzero(numbers != np.round(numbers))):
        raise DataError(
            f"Period {broken[0] + 1}: the {what} {numbers[broken[0]]:g} is not a whole number. "
            "Enter the number of failures."
        )
    if len(huge := np.flatnonzero(numbers > MAX_COUNT)):
        raise DataError(f"Period {huge[0] + 1}: the {what} is over {MAX_COUNT:,}. Check the value.")
    return frozen(numbers.astype(np.int64))


def period_ends(values: ArrayLike, size: int) -> Floats:
    ends = amounts(values, "end time", size)
    if len(stuck := np.flatnonzero(np.diff(ends, prepend=0.0) <= 0)):
        raise DataError(
            f"Period {stuck[0] + 1} ends at {ends[stuck[0]]:g}, which is not after its start. "
            "End times must rise from zero."
        )
    return ends


def failure_times(values: ArrayLike) -> Floats:
    times = amounts(values, "time", item="Failure")
    if len(back := np.flatnonzero(np.diff(times) < 0)):
        raise DataError(
            f"Failure {back[0] + 2}: the time {times[back[0] + 1]:g} is before the one above it. "
            "Give times since the start of the test, in order."
        )
    return times


def coverage_shares(values: ArrayLike, size: int) -> Floats:
    shares = amounts(values, "coverage", size)
    if len(over := np.flatnonzero(shares > 1)):
        raise DataError(
            f"Period {over[0] + 1}: the coverage {shares[over[0]]:g} is over 1. "
            "Give it as a share between 0 and 1."
        )
    return shares

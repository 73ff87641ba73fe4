"""Checks on single figures. Each returns its value, or raises an error that names `what`."""

import math

from srgm_core.data.validation import DataError

# Within these, no product or quotient of a few figures can overflow.
LARGEST, SMALLEST = 1e15, 1e-15


def not_negative(value: float, what: str) -> float:
    if math.isnan(value):
        raise DataError(f"{what} is missing. Enter a number.")
    if value < 0:
        raise DataError(f"{what} cannot be negative. Enter zero or more.")
    if value > LARGEST or 0 < value < SMALLEST:
        size = "large" if value > 1 else "small"
        raise DataError(f"{what} is too {size} to be real. Check the value and its unit.")
    return value


def positive(value: float, what: str) -> float:
    if value <= 0:
        raise DataError(f"{what} must be above zero. Enter a positive number.")
    return not_negative(value, what)


def whole(value: float, what: str) -> int:
    if not_negative(value, what) != round(value):
        raise DataError(f"{what} must be a whole number. Round it.")
    return round(value)


def within(value: float, what: str, low: float, high: float) -> float:
    if value < low or value > high:
        raise DataError(f"{what} must be from {low:g} to {high:g}. Enter a value in that range.")
    return not_negative(value, what)


def probability(value: float, what: str) -> float:
    return within(value, what, 0, 1)


def at_least(value: float, what: str, least: float, other: str) -> float:
    if positive(value, what) < least * (1 - 1e-12):
        raise DataError(f"{what} is less than {other}. Correct one of them.")
    return value

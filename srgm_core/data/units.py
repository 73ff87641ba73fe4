"""Units of time."""

from types import MappingProxyType

_DAY = 86_400
SECONDS = MappingProxyType(
    {
        "second": 1,
        "minute": 60,
        "hour": 3600,
        "day": _DAY,
        "week": 7 * _DAY,
        "month": 365.25 / 12 * _DAY,
        "quarter": 365.25 / 4 * _DAY,
        "year": 365.25 * _DAY,
    }
)
CLOCK_SECONDS = MappingProxyType({unit: SECONDS[unit] for unit in ("second", "minute", "hour")})
"""The units in which execution time is measured, and not the calendar."""
MONTHS = MappingProxyType({"month": 1, "quarter": 3})


def convertible(unit: str, other: str) -> bool:
    return unit == other or {unit, other} <= SECONDS.keys()


def time_ratio(unit: str, other: str) -> float:
    """How many `other`s make one `unit`. Units of no fixed length are taken to be alike."""
    return SECONDS[unit] / SECONDS[other] if unit in SECONDS and other in SECONDS else 1.0

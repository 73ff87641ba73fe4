"""Rates, chances and dates as the meeting says them, rounded so that they never contradict."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from srgm_core import FailureData
from srgm_core.release import Assessment, Criterion, Range, Target
from srgm_dashboard.present import formatting

SHARES = ("run", "passed")
"""The kinds of criterion whose figures are per cents."""
_LEAST_RATE = 0.01


def in_mtbf(data: FailureData, target: Target) -> bool:
    return data.times is not None if target.as_mtbf is None else target.as_mtbf


def span(data: FailureData, periods: int) -> str:
    """What follows "the next": "week" or "4 weeks"."""
    return formatting.periods(data, periods).removeprefix("1 ")


def length(data: FailureData, amount: float) -> str:
    """Such as "4 weeks", or "27 days" where the last week is not over."""
    if data.unit == "week" and data.start_date and abs(amount - round(amount)) > 1e-6:
        return formatting.counted(round(7 * amount), "day")
    return formatting.counted(amount, data.unit, 2)


def rate_title(data: FailureData, target: Target) -> str:
    if in_mtbf(data, target):
        return f"MTBF in {formatting.plural(data.unit)}"
    return f"Failures {formatting.each_period(data)}"


def shown_rate(data: FailureData, target: Target, rate: float) -> float:
    """A rate per unit of time in the user's terms: an MTBF, or failures a period."""
    if in_mtbf(data, target):
        return 1 / rate if rate else math.inf
    return rate * data.period_length


def rate_from_shown(data: FailureData, target: Target, shown: float) -> float:
    return 1 / shown if in_mtbf(data, target) else shown / data.period_length


def target_rate(data: FailureData, target: Target) -> str:
    """Such as "1 failure a week" or "an MTBF of 40 hours"."""
    assert target.rate is not None
    shown = shown_rate(data, target, target.rate)
    if in_mtbf(data, target):
        return f"an MTBF of {formatting.counted(shown, data.unit, 4)}"
    return formatting.rate(data, target.rate, 4)


def _claimable(assessment: Assessment, time: float | None = None) -> float:
    """The claim in the user's terms, rounded to the safe side: as a target, it would hold."""
    data, target = assessment.data, assessment.target
    rate = float(assessment.forecast.rate_quantiles(target.confidence, time))
    shown = shown_rate(data, target, rate)
    return _two_digits(shown, ROUND_FLOOR if in_mtbf(data, target) else ROUND_CEILING)


def claim(assessment: Assessment, time: float | None = None) -> str:
    """Such as "the rate is at most 2.4 failures a week", today or at `time`."""
    data, value = assessment.data, _claimable(assessment, time)
    if in_mtbf(data, assessment.target):
        return f"the MTBF is at least {formatting.counted(value, data.unit)}"
    most = formatting.counted(value, "failure")
    return f"the rate is at most {most} {formatting.each_period(data)}"


def short_claim(assessment: Assessment, time: float | None = None) -> str:
    """Such as "at most 2.4 a week" or "an MTBF of 40 or more"."""
    data, value = assessment.data, formatting.number(_claimable(assessment, time))
    if in_mtbf(data, assessment.target):
        return f"an MTBF of {value} or more"
    return f"at most {value} {formatting.each_period(data)}"


def rate_range(data: FailureData, target: Target, rates: Range) -> tuple[str, str]:
    """The median and the range. The range is rounded outward, so it holds any claim up to 95%."""
    low, middle, high = sorted(shown_rate(data, target, rate) for rate in rates)
    low, high = _two_digits(low, ROUND_FLOOR), _two_digits(high, ROUND_CEILING)
    rounded = formatting.number(_two_digits(middle), 2)
    if in_mtbf(data, target):
        return rounded, formatting.between(low, high)
    value = f"under {_LEAST_RATE}" if middle < _LEAST_RATE else rounded
    return value, formatting.between(low if low >= _LEAST_RATE else 0, high)


def with_rate_range(data: FailureData, target: Target, rates: Range) -> str:
    middle, spread = rate_range(data, target, rates)
    return f"{middle} ({spread})"


def count(value: float) -> str:
    """A forecast count. Beyond a thousand, its last digits mean nothing."""
    return formatting.rough(value, 3)


def count_range(counts: Range) -> str:
    return f"{count(counts.low)} to {count(counts.high)}" if counts.high else "0"


def with_range(counts: Range) -> str:
    return f"{count(counts.middle)} ({count_range(counts)})"


def percent(chance: float, target: Target) -> str:
    """Rounded down, so that a chance short of the confidence never reads as equal to it."""
    if not 0.01 <= chance <= 0.99:
        return formatting.percent(chance)
    whole = math.floor(100 * chance + 1e-9)
    would_read_as_short = whole / 100 < target.confidence <= chance
    return formatting.confidence(target.confidence) if would_read_as_short else f"{whole}%"


def share(per_cent: float, limit: float = 100) -> str:
    """Of tests. Rounded down, so that it never reads as a limit that it falls short of."""
    whole = math.floor(per_cent + 1e-9)
    return share_asked(limit) if whole < limit <= per_cent + 1e-9 else f"{whole}%"


def share_asked(limit: float) -> str:
    return f"{limit:g}%"


def with_share_range(shares: Range, limit: float) -> str:
    """Such as "97% (94 to 100)"."""
    low, middle, high = (share(each, limit) for each in shares)
    if low == high:
        return middle
    return f"{middle} ({low.removesuffix('%')} to {high.removesuffix('%')})"


def limit(assessment: Assessment, criterion: Criterion) -> str:
    """A criterion's limit, in the terms in which the user gave it."""
    if criterion.kind == "rate":
        return formatting.number(shown_rate(assessment.data, assessment.target, criterion.limit), 4)
    if criterion.kind in SHARES:
        return share_asked(criterion.limit)
    return f"{criterion.limit:,.0f}"


def a_chance(chance: float, target: Target) -> str:
    """Such as "an 85% chance" or "over a 99% chance"."""
    *qualifier, figure = percent(chance, target).split()
    article = "an" if figure.startswith(("8", "11", "18")) else "a"
    return " ".join([*qualifier, article, figure, "chance"])


def when(data: FailureData, time: float) -> str:
    """A time to come, as a day where the data has dates: "30 Aug" or "week 34"."""
    own = formatting.number(data.origin + time, 4)
    return formatting.day(data, time) or f"{data.unit} {own}"


def roughly_when(data: FailureData, time: float) -> str:
    """A middle value, which is not sure to the day: "mid Aug" or "about week 34"."""
    day, exact = data.date_at(time), when(data, time)
    if day is None and data.period_length != 1:
        return f"{formatting.rough(data.origin + time, 3)} {formatting.plural(data.unit)}"
    if day is None or data.unit == "day":
        return f"about {exact}"
    return f"{('early', 'mid', 'late', 'late')[(day.day - 1) // 10]} {exact.partition(' ')[2]}"


def is_named(data: FailureData, time: float) -> bool:
    """Whether a time is near enough to be given as a date."""
    return time <= data.end + formatting.horizon(data)


def reach(data: FailureData) -> str:
    """How far ahead dates are named: "104 weeks"."""
    return formatting.counted(formatting.horizon(data), data.unit)


def rounded_up(value: float) -> float:
    return _two_digits(value, ROUND_CEILING)


def _two_digits(value: float, rounding: str | None = None) -> float:
    if not (math.isfinite(value) and value > 0):
        return value
    exact = Decimal(repr(float(value)))
    return float(exact.quantize(Decimal(1).scaleb(exact.adjusted() - 1), rounding))

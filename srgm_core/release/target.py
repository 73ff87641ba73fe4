"""What a release must reach, and by when."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real

from srgm_core.data import FailureData
from srgm_core.data.validation import DataError
from srgm_core.release.limits import OpenLimits

FURTHEST_PERIODS = 1000


@dataclass(frozen=True)
class Target:
    """The release criteria. Without any, there is no verdict."""

    rate: float | None = None
    """The highest acceptable failure rate, per unit of the data's time. An MTBF is 1 / rate."""
    ceiling: int | None = None
    """The most failures acceptable in the next `ceiling_periods` periods."""
    ceiling_periods: int = 4
    planned_time: float | None = None
    """The planned release, on the user's own time axis: `data.origin` plus the data's time."""
    confidence: float = 0.9
    """The chance with which the criteria must hold."""
    as_mtbf: bool | None = None
    """Whether to speak of the rate as an MTBF. By default that is done for exact failure times."""
    max_open: Mapping[str, int] | int | None = None
    """The most open bugs of a severity or a group, such as {"Critical and worse": 0, "Major": 10}.

    A bare number limits all severities together, and is kept under the name "".
    """
    min_run: float | None = None
    """The least share of the planned tests that must have run, in per cent."""
    min_passed: float | None = None
    """The least share of the tests run that must have passed, in per cent."""
    max_unverified: int | None = None
    """The most bugs that may be fixed but not yet verified."""
    sign_offs: tuple[str, ...] = ()
    """What somebody must sign off, such as "Security review"."""

    def __post_init__(self) -> None:
        if self.max_open is not None:
            object.__setattr__(self, "max_open", OpenLimits(self.max_open) or None)
        object.__setattr__(self, "sign_offs", _items(self.sign_offs))
        for name, share in (("run", self.min_run), ("passed", self.min_passed)):
            if share is not None and not (isinstance(share, Real) and 0 < share <= 100):
                raise DataError(
                    f"The share of tests {name} is {share}. Give a per cent above 0, up to 100."
                )
        if self.max_unverified is not None and not (
            isinstance(self.max_unverified, Integral) and self.max_unverified >= 0
        ):
            raise DataError(
                f"The limit on fixes not yet verified is {self.max_unverified}. "
                "Give a whole number, zero or more."
            )
        if self.rate is not None and not (math.isfinite(self.rate) and self.rate > 0):
            raise DataError(f"The target rate is {self.rate:g}. Give a rate above zero.")
        if self.ceiling is not None and not (
            isinstance(self.ceiling, Integral) and self.ceiling >= 0
        ):
            raise DataError(f"The ceiling is {self.ceiling}. Give a whole number, zero or more.")
        if not (isinstance(self.ceiling_periods, Integral) and self.ceiling_periods >= 1):
            raise DataError(
                f"The ceiling covers {self.ceiling_periods} periods. "
                "Give a whole number, one or more."
            )
        if self.planned_time is not None and not math.isfinite(self.planned_time):
            raise DataError("The planned release is not a time. Give a date or a period number.")
        if not 0.5 <= self.confidence <= 0.99:
            raise DataError(
                f"The confidence is {self.confidence:g}. Give a value from 0.5 to 0.99."
            )

    @property
    def is_set(self) -> bool:
        limits = self.rate, self.ceiling, self.max_open, self.max_unverified
        return any(each is not None for each in limits) or self.has_tests or bool(self.sign_offs)

    @property
    def has_tests(self) -> bool:
        return self.min_run is not None or self.min_passed is not None

    @property
    def open_limits(self) -> Mapping[str, int]:
        return self.max_open if isinstance(self.max_open, Mapping) else {}


def checked_planned_time(data: FailureData, time: float) -> float:
    """A planned release on the user's axis. It may have passed, but not before the test began."""
    last = data.origin + data.end + FURTHEST_PERIODS * data.period_length
    if not data.origin < time <= last:
        day = data.date_at(time - data.origin) if time > last and math.isfinite(time) else None
        when = "before the test began" if time <= data.origin else "too far ahead"
        named = f", {day}," if day else "" if data.dates else f", {data.unit} {time:.10g},"
        raise DataError(f"The planned release{named} lies {when}. Check it.")
    return time


def _items(given: Iterable[str] | str) -> tuple[str, ...]:
    """Without blanks, and each once in any letter case."""
    items: dict[str, str] = {}
    for item in [given] if isinstance(given, str) else given:
        if not isinstance(item, str):
            raise DataError(f"{item!r} is not the name of a sign-off. Give it as text.")
        if name := " ".join(item.split()):
            items.setdefault(name.casefold(), name)
    return tuple(items.values())

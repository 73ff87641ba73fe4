"""When testing runs at its normal pace, and when it does not."""

from dataclasses import dataclass
from typing import NamedTuple


class Lull(NamedTuple):
    """A stretch that the user marked, on their own time axis: `data.origin` plus the data's."""

    start: float
    end: float
    share: float
    """Of normal testing; 0 is idle."""


@dataclass(frozen=True)
class Calendar:
    year_end: bool = True
    """Whether data with dates has a lull around New Year."""
    country: str | None = None
    """Whose public holidays are kept, as an ISO 3166 code."""
    lulls: tuple[Lull, ...] = ()

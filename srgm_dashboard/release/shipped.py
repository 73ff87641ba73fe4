"""When a release shipped, and what was said of it on that day."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from srgm_core import FailureData


class Expected(NamedTuple):
    """The bugs expected from shipping until some time after it, with their 90% range."""

    after: float
    """In days; for data without dates, in its own unit."""
    low: float
    middle: float
    high: float


@dataclass(frozen=True)
class Shipped:
    day: date | None = None
    time: float | None = None
    """In place of the day, for data without dates: on the user's own time axis."""
    outcome: str | None = None
    label: str = ""
    sentence: str = ""
    """The verdict, in the words that it had."""
    expected: tuple[Expected, ...] = ()
    """The forecast of that day, period by period. Empty where none could be made."""
    waived: tuple[str, ...] = ()
    in_hindsight: bool = False
    """Whether the day was given once later data was in, and all this worked out as of then."""

    def time_on(self, data: FailureData) -> float | None:
        """On the user's own axis of `data`; None where it has no such time."""
        if self.day and data.start_date:
            time: float | None = data.origin + data.time_at(self.day)
        else:
            time = self.time
        return time if time is not None and time > data.origin else None

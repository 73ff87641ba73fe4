"""What a report must know beside the release and its decisions."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Occasion:
    last_changed: date | None = None
    """When the saved data last changed, which is all that dates undated counts."""
    warnings: tuple[str, ...] = ()
    objections: tuple[str, ...] = ()
    """Why a pipeline's gate fails, whatever the verdict."""
    today: date | None = None
    """None is the day on which the report is written."""

    @property
    def day(self) -> date:
        return self.today or date.today()


PLAIN = Occasion()

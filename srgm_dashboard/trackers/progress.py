"""How far a fetch has come."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    read: int = 0
    total: int | None = None
    """None where the tracker does not say."""
    waiting: float = 0.0
    """Seconds until the next request."""

    @property
    def share(self) -> float:
        return min(1.0, self.read / self.total) if self.total else 0.0

    def __str__(self) -> str:
        of = f" of {self.total:,}" if self.total else ""
        done = f"Issues read: {self.read:,}{of}" if self.read else "Asking the tracker"
        return f"{done}. It is busy; waiting {math.ceil(self.waiting)} s" if self.waiting else done

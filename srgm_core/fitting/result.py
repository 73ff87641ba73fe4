"""The result of fitting one model to one data set."""

import math
from dataclasses import dataclass

from srgm_core import intervals
from srgm_core.fitting.fitted import Fitted, Status

__all__ = ["Fit", "Status"]


@dataclass(frozen=True, eq=False)
class Fit(Fitted):
    """The estimates of `Fitted`, and how far they may be off."""

    def interval(
        self,
        name: str,
        level: float = 0.95,
        method: intervals.IntervalMethod = "profile",
        overdispersion: bool = True,
        *,
        prior_uncertainty: bool = False,
    ) -> tuple[float, float]:
        """Bound a parameter, `total_faults`, `remaining_faults` or `intensity` (now).

        An end that the data does not bound is infinite. `prior_uncertainty` allows for the error
        in a shape taken from a previous release, which Xie's own interval leaves out.
        """
        quantity = intervals.named(name, self.model)
        if not self.curve:
            return math.nan, math.nan
        spread = intervals.uncertainty(self, level, method, overdispersion, prior_uncertainty)
        return spread.interval(quantity)

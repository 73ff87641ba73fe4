"""Defects and test time, before any failure is seen (Malaiya's overview)."""

from dataclasses import dataclass

from srgm_core.studies.planning import growth
from srgm_core.studies.planning.density import Estimate
from srgm_core.studies.planning.growth import Exponential, Goal, Logarithmic, Outcome


@dataclass(frozen=True)
class Plan:
    estimate: Estimate
    rate: float
    """At which each defect is found. Times are in this rate's unit."""
    goal: Goal

    @property
    def curves(self) -> list[Exponential]:
        """For the low and the high estimate."""
        return [Exponential(defects, self.rate) for defects in self.estimate.defects]

    @property
    def middle(self) -> Exponential:
        return Exponential(sum(self.estimate.defects) / 2, self.rate)

    @property
    def times(self) -> list[float]:
        """The testing that the goal takes, for the low and the high estimate."""
        return [self.reach(curve).time for curve in self.curves]

    def reach(self, curve: Exponential | Logarithmic) -> Outcome:
        return growth.reach(curve, self.goal, self.estimate.kloc)

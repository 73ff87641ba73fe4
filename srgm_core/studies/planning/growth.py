"""Growth curves from static figures, and the test time that they give to a target."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from srgm_core.data import FailureData, checks
from srgm_core.data.arrays import Floats

TYPICAL_EXPOSURE = (1e-7, 10e-7)
USUALLY_LEFT = 0.1
"""The share of the faults that Malaiya et al. take to be left when a test ends."""


@dataclass(frozen=True)
class Exponential:
    """m(t) = beta0 (1 - exp(-beta1 t)): `beta0` defects, each found at the rate `beta1`."""

    beta0: float
    beta1: float

    def mean(self, t: ArrayLike) -> Floats:
        return -self.beta0 * np.expm1(-self.beta1 * np.asarray(t, float))

    def intensity(self, t: ArrayLike) -> Floats:
        return self.beta0 * self.beta1 * np.exp(-self.beta1 * np.asarray(t, float))

    def time_to_remaining(self, defects: float) -> float:
        return max(math.log(self.beta0 / defects), 0.0) / self.beta1

    def time_to_intensity(self, target: float) -> float:
        return self.time_to_remaining(target / self.beta1)

    def logarithmic(self, left: float = USUALLY_LEFT) -> Logarithmic:
        """The curve that agrees with this one over a test that leaves the share `left`.

        By then both have found as many defects, and both rates have fallen by the same factor.
        """
        fall = -math.log(left)
        return Logarithmic(
            self.beta0 * (1 - left) / fall, self.beta1 * (1 / left - 1) / fall, self.beta0
        )


@dataclass(frozen=True)
class Logarithmic:
    """m(t) = beta0 ln(1 + beta1 t), which holds until it has found all the `defects`."""

    beta0: float
    beta1: float
    defects: float

    def mean(self, t: ArrayLike) -> Floats:
        return self.beta0 * np.log1p(self.beta1 * np.asarray(t, float))

    def intensity(self, t: ArrayLike) -> Floats:
        return self.beta0 * self.beta1 / (1 + self.beta1 * np.asarray(t, float))

    def time_to_remaining(self, defects: float) -> float:
        return math.expm1(max(self.defects - defects, 0.0) / self.beta0) / self.beta1

    def time_to_intensity(self, target: float) -> float:
        return max(self.beta0 / target - 1 / self.beta1, 0.0)


@dataclass(frozen=True)
class Goal:
    """Defects per thousand lines, or a failure intensity or mean time to failure in the field."""

    kind: Literal["density", "intensity", "mttf"]
    value: float
    acceleration: float = 1.0
    """How many times faster failures come in test than in the field."""

    def __post_init__(self) -> None:
        checks.positive(self.value, "The target")
        checks.positive(self.acceleration, "The acceleration factor")

    @property
    def test_intensity(self) -> float | None:
        """Eq. 4. A density sets no intensity."""
        if self.kind == "density":
            return None
        return self.acceleration * (self.value if self.kind == "intensity" else 1 / self.value)


@dataclass(frozen=True)
class Outcome:
    """The state of a test when it reaches its goal."""

    time: float
    remaining: float
    """Negative where a logarithmic curve has run past the defects that there are."""
    test_intensity: float
    field_intensity: float


def reach(curve: Exponential | Logarithmic, goal: Goal, kloc: float) -> Outcome:
    if (target := goal.test_intensity) is None:
        time = curve.time_to_remaining(goal.value * kloc)
    else:
        time = curve.time_to_intensity(target)
    intensity = float(curve.intensity(time))
    if isinstance(curve, Exponential):
        remaining = intensity / curve.beta1
    else:
        remaining = curve.defects - float(curve.mean(time))
    return Outcome(time, remaining, intensity, intensity / goal.acceleration)


def linear_time(instructions: float, speed: float) -> float:
    """T_L: the CPU seconds to run each object instruction once, at `speed` of them a second."""
    return checks.positive(instructions, "The size") / checks.positive(speed, "The execution rate")


def rate_from_exposure(exposure: float, kloc: float, expansion: float, speed: float) -> float:
    """Eq. 8: beta1 per CPU second. `expansion` is object instructions per source line."""
    instructions = 1000 * checks.positive(kloc, "The size") * checks.positive(expansion, "Q")
    return checks.positive(exposure, "K") / linear_time(instructions, speed)


def rate_from_past(past_rate: float, past_kloc: float, kloc: float) -> float:
    """beta1 times size is constant in one test environment. The time unit is the past project's."""
    work = checks.positive(past_rate, "The past rate") * checks.positive(past_kloc, "The past size")
    return work / checks.positive(kloc, "The size")


def fitted_pace(plan: Exponential, data: FailureData) -> float:
    """The plan's time per unit of the data's time that fits best, with its defects held fixed."""
    checks.positive(data.total, "The number of failures")
    starts, lengths = data.edges[:-1] / data.end, data.lengths / data.end

    def cost(log_decay: float) -> float:
        decay = math.exp(log_decay)
        log_shares = np.log(-np.expm1(-decay * lengths)) - decay * starts
        return -plan.beta0 * math.expm1(-decay) - float(data.period_counts @ log_shares)

    # The likelihood can have two peaks, so a grid picks one before it is polished.
    grid = np.linspace(-40, 5, 181)
    best = grid[np.argmin([cost(point) for point in grid])]
    polished = optimize.minimize_scalar(cost, bounds=(best - 0.25, best + 0.25), method="bounded")
    return math.exp(polished.x) / data.end / plan.beta1

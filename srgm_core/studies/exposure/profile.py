"""K over time under random testing, from a detectability profile (eqs. 18 to 23)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from srgm_core.data import checks
from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.studies.planning.growth import USUALLY_LEFT


def checked_class(detectability: float, faults: float) -> tuple[float, float]:
    checks.probability(checks.positive(detectability, "The chance"), "The chance")
    return detectability, checks.positive(faults, "The number of faults")


@dataclass(frozen=True)
class Profile:
    """Classes of faults. Time is in the unit of `linear_time`."""

    detectabilities: tuple[float, ...]
    """The chance that one random input exposes a fault of each class."""
    faults: tuple[float, ...]
    linear_time: float
    """T_L: the time to run each instruction once."""
    structure: float = 1.0
    """F: the time that one input takes, over T_L."""

    def __post_init__(self) -> None:
        for chance, faults in zip(self.detectabilities, self.faults, strict=True):
            checked_class(chance, faults)
        if not self.faults:
            raise DataError("The profile is empty. Add at least one class of faults.")
        checks.positive(self.linear_time, "The linear execution time")
        checks.positive(self.structure, "The ratio F")

    def exposure(self, t: ArrayLike) -> Floats:
        """Eq. 18, each class weighted by its number of faults."""
        weights = special.softmax(self._log_remaining(t), axis=-1)
        return weights @ np.array(self.detectabilities) / self.structure

    def remaining(self, t: ArrayLike) -> Floats:
        return np.exp(self._log_remaining(t)).sum(axis=-1)

    @property
    def initial(self) -> float:
        return float(self.exposure(0.0))

    @cached_property
    def test_times(self) -> Floats:
        """Times evenly spaced in logs, from before K moves until nine faults in ten are found."""
        fall, faults = -math.log(USUALLY_LEFT), sum(self.faults)
        fastest, slowest = self._hazards.max(), self._hazards.min()
        log_end = optimize.brentq(
            lambda log_t: self.remaining(math.exp(log_t)) / faults - USUALLY_LEFT,
            math.log(fall / fastest) - 1,
            math.log(fall / slowest) + 1,
        )
        return np.geomspace(0.01 / fastest, math.exp(log_end), 120)

    @cached_property
    def decline(self) -> float:
        """The a of K(0) / (1 + at), by least squares on ln K over `test_times`."""
        times = self.test_times
        fall = np.log(self.initial / self.exposure(times))
        if fall[-1] < 1e-9:
            return 0.0
        best = optimize.minimize_scalar(
            lambda log_a: np.sum((np.log1p(math.exp(log_a) * times) - fall) ** 2),
            bounds=(math.log(1e-10 / times[-1]), math.log(1e3 / times[0])),
            method="bounded",
        )
        return math.exp(best.x)

    def approximation(self, t: ArrayLike) -> Floats:
        """Eq. 22."""
        return self.initial / (1 + self.decline * np.asarray(t, float))

    @property
    def worst_error(self) -> float:
        """The largest factor between K and its approximation over `test_times`."""
        ratio = self.approximation(self.test_times) / self.exposure(self.test_times)
        return float(np.maximum(ratio, 1 / ratio).max())

    @property
    def _hazards(self) -> Floats:
        return np.array(self.detectabilities) / (self.structure * self.linear_time)

    def _log_remaining(self, t: ArrayLike) -> Floats:
        return np.log(self.faults) - np.multiply.outer(np.asarray(t, float), self._hazards)

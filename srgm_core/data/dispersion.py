"""How much more the counts scatter than a Poisson process would."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.failures import FailureData

SIGNIFICANCE = 0.05
LEAST_EXPECTED = 1.0
PERIODS_PER_TERM = 4
HIGHEST_DEGREE = 3


@dataclass(frozen=True)
class Dispersion:
    """Variance over mean, never below 1. The default is plain Poisson scatter, taken as known."""

    factor: float = 1.0
    freedom: float = math.inf

    @property
    def measured(self) -> bool:
        return math.isfinite(self.freedom)

    def critical(self, level: float) -> float:
        """The two-sided bound in Poisson standard errors. Student's t allows for the estimate."""
        if self.freedom < 1:
            return math.inf
        return float(special.stdtrit(self.freedom, (1 + level) / 2)) * math.sqrt(self.factor)

    def p_value(self, ratio: float, parameters: int) -> float:
        """The p-value of `ratio`, twice the log-likelihood gained by so many more parameters."""
        if not self.measured:
            return float(special.chdtrc(parameters, ratio / self.factor))
        return float(special.fdtrc(parameters, self.freedom, ratio / self.factor / parameters))

    def pooled_with(self, other: "Dispersion") -> "Dispersion":
        """Borrow from another release's scatter, but never to look calmer than this one is."""
        freedom = self.freedom + other.freedom
        pooled = (self.factor * self.freedom + other.factor * other.freedom) / max(freedom, 1)
        return Dispersion(max(pooled, self.factor), freedom)

    def effective(self, level: float) -> float:
        """The factor which, were it known exactly, would give the same bound."""
        return (self.critical(level) / Dispersion().critical(level)) ** 2


def pearson(counts: Ints, expected: Floats, parameters: int) -> Dispersion:
    """Pearson's chi-square per degree of freedom.

    Neighbours are pooled until one failure is expected: otherwise a single late failure,
    where the curve expects almost none, would decide the result.
    """
    if len(counts) <= parameters:
        return Dispersion(1.0, 0)
    starts, pooled = [0], 0.0
    for index, mean in enumerate(expected.tolist()):
        if pooled >= LEAST_EXPECTED:
            starts.append(index)
            pooled = 0.0
        pooled += mean
    if pooled < LEAST_EXPECTED and len(starts) > 1:
        starts.pop()
    seen, means = np.add.reduceat(counts, starts), np.add.reduceat(expected, starts)
    chi_square = float(np.sum((seen - means) ** 2 / np.maximum(means, 1e-12)))
    factor = chi_square / max(len(starts) - parameters, 1)
    return Dispersion(max(factor, 1.0), len(counts) - parameters)


def around_smooth_trend(data: FailureData) -> Dispersion:
    """The scatter around a low polynomial in the log rate, so that growth is not called noise."""
    if data.total == 0 or data.periods < 3:
        return Dispersion()
    degree = int(np.clip(data.periods // PERIODS_PER_TERM, 1, HIGHEST_DEGREE))
    position = 2 * (data.ends - data.lengths / 2) / data.end - 1
    design = np.polynomial.legendre.legvander(position, degree)
    counts = data.period_counts
    expected = (counts + data.total * data.lengths / data.end) / 2
    for _ in range(30):
        weight = np.sqrt(expected)
        working = np.log(expected / data.lengths) + (counts - expected) / expected
        terms = np.linalg.lstsq(design * weight[:, None], working * weight)[0]
        updated = np.exp(np.clip(design @ terms + np.log(data.lengths), -20, 40))
        settled = (np.abs(updated - expected) <= 1e-5 * (1 + expected)).all()
        expected = updated
        if settled:
            break
    return pearson(counts, expected, degree + 1)

"""Faults found as a random process: N(t) = a (1 - exp(-B(t) - sigma W(t))), Kapur's eq. 2.6."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.data.arrays import Floats
from srgm_core.fitting.result import Fit

FEWEST_LEFT = 5
"""With fewer faults left, ln(1 - N/a) jumps with every single failure."""
FEWEST_STEPS = 3


@dataclass(frozen=True, eq=False)
class Process:
    """B(t) is whatever gives the process this `mean`, so the noise leaves the fit as it is."""

    total: float
    mean: Callable[[ArrayLike], Floats]
    sigma: float

    def variance(self, times: ArrayLike) -> Floats:
        return (self.total - self.mean(times)) ** 2 * np.expm1(self.sigma**2 * np.asarray(times))

    def paths(self, times: Floats, count: int, random: np.random.Generator) -> Floats:
        """(count, times), exact at rising `times`. A path can dip."""
        steps = np.sqrt(np.diff(times, prepend=0.0)) * random.standard_normal((count, len(times)))
        factor = np.exp(-self.sigma * np.cumsum(steps, axis=1) - self.sigma**2 * times / 2)
        return self.total - (self.total - self.mean(times)) * factor


def noise(
    times: Floats, found: ArrayLike, expected: Floats, total: float, fitted: int = 0
) -> float:
    """Sigma, from the steps of -ln(1 - N/a) about the mean's. NaN where there are too few."""
    left, expected_left = total - np.append(0.0, found), total - np.append(0.0, expected)
    usable = int(np.cumprod((left >= FEWEST_LEFT) & (expected_left >= FEWEST_LEFT)).sum())
    if not math.isfinite(total) or usable - 1 - fitted < FEWEST_STEPS:
        return math.nan
    steps = np.diff(np.log(expected_left[:usable] / left[:usable]))
    lengths = np.diff(np.append(0.0, times)[:usable])
    return math.sqrt(float(np.sum(steps**2 / lengths)) / (usable - 1 - fitted))


def process_of(fit: Fit) -> Process | None:
    """The fit's mean, with the noise of its own data. None where that cannot be measured."""
    data, total = fit.data, fit.total_faults
    if not math.isfinite(total):
        return None
    sigma = noise(data.ends, data.cumulative, fit.mean(data.ends), total, fit.parameter_count)
    return None if math.isnan(sigma) else Process(total, fit.mean, sigma)


def summed_paths(processes: Sequence[Process], times: Floats, count: int, seed: int = 1) -> Floats:
    """Paths of the sum of independent processes."""
    random = np.random.default_rng(seed)
    return np.sum([process.paths(times, count, random) for process in processes], axis=0)

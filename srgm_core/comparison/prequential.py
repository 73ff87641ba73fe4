"""How well a model foretold each next failure time, from the failures before it alone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy  # loads scipy.stats, which is slow to import, only on first use

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, Ints, frozen
from srgm_core.data.dispersion import SIGNIFICANCE
from srgm_core.data.validation import DataError
from srgm_core.fitting.estimate import fit_first_failures
from srgm_core.models.declaration import Model

FEWEST_KNOWN = 5
FEWEST_STEPS = 5
MOST_STEPS = 120


@dataclass(frozen=True, eq=False)
class Prequential:
    """One entry for each failure that was foretold; NaN where the model could not be fitted."""

    failures: Ints
    """Their numbers, counted from 1."""
    hazards: Floats
    """-ln(1 - u)."""
    log_densities: Floats

    @property
    def missed(self) -> int:
        """How many of the failures the model could not foretell."""
        return int(np.isnan(self.hazards).sum())

    @property
    def u(self) -> Floats:
        """The chance that the model gave to a gap as short as the real one. Uniform, if right."""
        return -np.expm1(-self.hazards[~np.isnan(self.hazards)])

    @property
    def y(self) -> Floats:
        """The running share of the summed hazards. Uniform, unless the model's bias drifts."""
        sums = np.cumsum(self.hazards[np.isfinite(self.hazards)])
        return sums / sums[-1] if len(sums) and sums[-1] else sums

    @property
    def u_distance(self) -> float:
        return max(_sides(self.u))

    @property
    def y_distance(self) -> float:
        return max(_sides(self.y))

    @property
    def optimistic(self) -> bool:
        """Whether the u-plot strays furthest above the diagonal: failures came too soon."""
        above, below = _sides(self.u)
        return above > below

    @property
    def biased(self) -> bool:
        return _beyond_chance(self.u_distance, len(self.u))

    @property
    def drifts(self) -> bool:
        return _beyond_chance(self.y_distance, len(self.y))

    @property
    def log_likelihood(self) -> float:
        """Prequential. NaN with a step missed, and -inf if a failure was thought impossible."""
        return float(self.log_densities.sum())


def steps(data: FailureData, first: int | None = None) -> list[int]:
    """The failures to foretell: those after the first quarter, thinned evenly if they are many."""
    if data.times is None:
        raise DataError("Foretelling each next failure needs exact failure times, not counts.")
    first = max(data.total // 4 + 1, FEWEST_KNOWN) + 1 if first is None else first
    if first < 2 or data.total - first + 1 < FEWEST_STEPS:
        raise DataError(
            f"Foretelling each next failure needs at least {max(first, 2) + FEWEST_STEPS - 1} "
            f"failures, and the data has {data.total}."
        )
    return np.unique(np.linspace(first, data.total, MOST_STEPS).round().astype(int)).tolist()


def prequential(data: FailureData, model: str | Model, first: int | None = None) -> Prequential:
    """Fit by maximum likelihood to the failures before each one, from number `first` on."""
    numbers = np.array(steps(data, first))
    assert data.times is not None
    known, gaps = numbers - 1, np.diff(data.times)[numbers - 2]
    hazards, log_rates = np.full((2, len(numbers)), np.nan)
    # Failures that all came at time 0 span no time to fit.
    usable = np.flatnonzero(data.times[known - 1] > 0)
    fits = fit_first_failures(data, model, known[usable].tolist())
    for step, fit in zip(usable, fits, strict=True):
        hazards[step], log_rates[step] = fit.next_gap.at(gaps[step])
    return Prequential(frozen(numbers), frozen(hazards), frozen(log_rates - hazards))


def shared_scores(results: Sequence[Prequential]) -> Floats:
    """Each one's prequential log-likelihood over the steps that all could make, to compare them.

    NaN for a model that missed most steps, which would otherwise leave the others none.
    """
    densities = np.array([result.log_densities for result in results])
    able = np.isnan(densities).mean(axis=1) < 0.5
    shared = ~np.isnan(densities[able]).any(axis=0)
    return np.where(able & shared.any(), densities[:, shared].sum(axis=1), np.nan)


def _sides(values: Floats) -> tuple[float, float]:
    """How far the values' distribution strays above the diagonal, and below it."""
    if not len(values):
        return math.nan, math.nan
    gaps = np.arange(1, len(values) + 1) / len(values) - np.sort(values)
    return float(gaps.max()), float((1 / len(values) - gaps).max())


def _beyond_chance(distance: float, size: int) -> bool:
    return size > 0 and bool(scipy.stats.kstwo.sf(distance, size) < SIGNIFICANCE)

"""Which activities, and which hazard, the data supports."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import special

from srgm_core.covariates.hazards import HAZARDS
from srgm_core.covariates.model import CovariateFit, fit, paces
from srgm_core.data import FailureData
from srgm_core.data.validation import DataError

MOST_FOR_EVERY_SUBSET = 4
PERIODS_PER_PARAMETER = 2


@dataclass(frozen=True)
class Selection:
    fits: tuple[CovariateFit, ...]
    """The best first, by AIC with the log-likelihood divided by `dispersion`."""
    weights: tuple[float, ...]
    dispersion: float

    @property
    def best(self) -> CovariateFit:
        return self.fits[0]

    def support(self, name: str) -> float:
        """The weight of the models in which more of this activity finds more."""
        pairs = zip(self.fits, self.weights, strict=True)
        return sum(weight for each, weight in pairs if each.betas.get(name, 0) > 0)


def varying(data: FailureData) -> list[str]:
    """An activity that never changes cannot be told from the hazard itself."""
    return [name for name, own in paces(data).items() if np.ptp(own) > 1e-9 * own.max()]


def select(
    data: FailureData, hazards: Sequence[str] = tuple(HAZARDS), overdispersion: bool = True
) -> Selection:
    """Rank each hazard with every subset of the covariates; beyond four, add them one by one."""
    if data.periods < (needed := 3 * PERIODS_PER_PARAMETER):
        raise DataError(
            f"Telling kinds of testing apart needs {needed} periods, and there are {data.periods}."
        )
    fits = [each for hazard in hazards for each in _candidates(data, hazard)]
    factor = min(fits, key=lambda each: each.aic).dispersion.factor if overdispersion else 1.0
    scores = np.array([2 * f.parameter_count - 2 * f.log_likelihood / factor for f in fits])
    order, weights = np.argsort(scores.round(3), kind="stable"), special.softmax(-scores / 2)
    return Selection(tuple(fits[i] for i in order), tuple(weights[order].tolist()), factor)


def _candidates(data: FailureData, hazard: str) -> Iterator[CovariateFit]:
    names = varying(data)
    room = data.periods // PERIODS_PER_PARAMETER - 1 - len(HAZARDS[hazard].parameters)
    smaller: CovariateFit | None = None
    for size in range(min(room, len(names)) + 1):
        if smaller is None or len(names) <= MOST_FOR_EVERY_SUBSET:
            subsets = list(combinations(names, size))
        else:
            subsets = [(*smaller.betas, name) for name in names if name not in smaller.betas]
        fits = [fit(data, hazard, subset) for subset in subsets]
        yield from fits
        best = max(fits, key=lambda each: each.log_likelihood)
        if len(names) > MOST_FOR_EVERY_SUBSET and smaller and best.aic > smaller.aic:
            return
        smaller = best

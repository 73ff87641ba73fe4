"""The discrete Cox model: a fault survives period i with chance (1 - h_i) ** exp(beta . x_i)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np
from scipy import special

from srgm_core.covariates.hazards import HAZARDS, Hazard
from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, frozen
from srgm_core.data.dispersion import Dispersion, pearson
from srgm_core.data.validation import DataError
from srgm_core.fitting.optimizer import polish

NO_BOUND = 100
"""A total of this many times the failures found is only where the search stopped."""
STRONGEST = 20.0
"""The search's limit on ln(effect) of an activity's busiest period."""
STARTS = 3


@dataclass(frozen=True, eq=False)
class CovariateFit:
    data: FailureData = field(repr=False)
    hazard: Hazard = field(repr=False)
    params: Mapping[str, float]
    """The hazard's own."""
    betas: Mapping[str, float]
    """For each activity in the model, ln of what one unit of it multiplies the hazard rate by."""
    expected_counts: Floats = field(repr=False)
    log_likelihood: float
    undetected: float = field(repr=False)
    """The curve's own count of what is left, for predictions. Show `remaining_faults`."""

    @property
    def parameter_count(self) -> int:
        return 1 + len(self.params) + len(self.betas)

    @property
    def aic(self) -> float:
        return 2 * self.parameter_count - 2 * self.log_likelihood

    @property
    def remaining_faults(self) -> float:
        return self.undetected if self.undetected < NO_BOUND * self.data.total else math.inf

    @property
    def total_faults(self) -> float:
        """Omega."""
        return self.data.total + self.remaining_faults

    @property
    def dispersion(self) -> Dispersion:
        return pearson(self.data.period_counts, self.expected_counts, self.parameter_count)

    @property
    def next_rate(self) -> float:
        """-ln(1 - h) in the next period."""
        middle = self.data.end / self.data.period_length + 1
        return float(self.hazard.rate(np.float64(middle), *self.params.values()))

    def next_period(self, amounts: Mapping[str, float]) -> float:
        """The failures expected in the next period with these amounts. The total is held fixed."""
        effect = sum(beta * amounts.get(name, 0.0) for name, beta in self.betas.items())
        return self.undetected * -math.expm1(-self.next_rate * math.exp(min(effect, 700)))


def paces(data: FailureData) -> dict[str, Floats]:
    """Each activity's amounts per usual period, so that an unfinished week is no idle one."""
    return {name: own * data.period_length / data.lengths for name, own in data.covariates.items()}


def fit(
    data: FailureData, hazard: str = "geometric", covariates: Sequence[str] | None = None
) -> CovariateFit:
    """By maximum likelihood, with these of the data's covariates or else all of them."""
    names = list(data.covariates if covariates is None else covariates)
    if hazard not in HAZARDS:
        raise ValueError(f"There is no hazard {hazard!r}. Choose from: {', '.join(HAZARDS)}.")
    if unknown := [name for name in names if name not in data.covariates]:
        known = ", ".join(data.covariates) or "none"
        raise DataError(f"The data has no covariate {unknown[0]!r}. It has: {known}.")
    if data.total == 0:
        raise DataError("No failure has been seen, so there is no curve to fit.")
    if data.periods < (needed := 1 + len(HAZARDS[hazard].parameters) + len(names)):
        raise DataError(f"It needs at least {needed} periods, and the data has {data.periods}.")
    return _Search(data, HAZARDS[hazard], names).best()


class _Search:
    """A position holds the hazard's parameters, then the betas of amounts scaled to at most 1."""

    def __init__(self, data: FailureData, hazard: Hazard, names: list[str]) -> None:
        self.data, self.hazard, self.names = data, hazard, names
        self.size = len(hazard.parameters)
        known = paces(data)
        amounts = np.array([known[name] for name in names]).reshape(len(names), data.periods)
        self.scales = np.where(amounts.any(axis=1), amounts.max(axis=1), 1.0)
        self.amounts = amounts / self.scales[:, None]
        self.numbers = np.maximum(data.ends / data.period_length, 1)

    def best(self) -> CovariateFit:
        reach = np.array(
            [each.reach for each in self.hazard.parameters] + [STRONGEST] * len(self.names)
        )
        with np.errstate(all="ignore"):
            starts = self._starts()
            rows = np.zeros(len(starts), dtype=np.int64)
            ends = polish(lambda positions, _: self._loss(positions), (-reach, reach), starts, rows)
            return self._result(ends.position[ends.loss.argmin()])

    def _starts(self) -> Floats:
        """The best of a grid, with the betas at zero and at a log-linear regression's."""
        design = np.column_stack((np.ones(self.data.periods), self.numbers, self.amounts.T))
        logs = np.log((self.data.period_counts + 0.5) / self.data.lengths)
        rough = np.clip(np.linalg.lstsq(design, logs)[0][2:], -3, 3)
        shapes = product(*(each.starts for each in self.hazard.parameters))
        grid = np.unique([[*s, *b] for s, b in product(shapes, (0 * rough, rough))], axis=0)
        return grid[np.argsort(self._loss(grid))[:STARTS]]

    def _values(self, positions: Floats) -> list[Floats]:
        return [
            each.value(positions[..., i, None]) for i, each in enumerate(self.hazard.parameters)
        ]

    def _log_shares(self, positions: Floats) -> tuple[Floats, Floats]:
        """ln of each period's share of the failures so far, and of what is left against those."""
        rates = self.hazard.rate(self.numbers, *self._values(positions))
        rates = rates * self.data.lengths / self.data.period_length
        rates = np.clip(rates * np.exp(positions[..., self.size :] @ self.amounts), 1e-300, 1e6)
        spent = np.cumsum(rates, axis=-1)
        found = np.log(-np.expm1(-spent[..., -1:]))
        return np.log(-np.expm1(-rates)) - (spent - rates) - found, -spent[..., -1:] - found

    def _loss(self, positions: Floats) -> Floats:
        return np.nan_to_num(-self._log_shares(positions)[0] @ self.data.period_counts, nan=1e30)

    def _result(self, position: Floats) -> CovariateFit:
        counts, total = self.data.period_counts, self.data.total
        shares, left = self._log_shares(position)
        constant = total * (math.log(total) - 1) - special.gammaln(counts + 1).sum()
        values = zip(self.hazard.parameters, self._values(position), strict=True)
        betas = position[self.size :] / self.scales
        return CovariateFit(
            self.data,
            self.hazard,
            {each.name: float(value[0]) for each, value in values},
            dict(zip(self.names, betas.tolist(), strict=True)),
            frozen(total * np.exp(shares)),
            float(shares @ counts + constant),
            float(total * np.exp(left[0])),
        )

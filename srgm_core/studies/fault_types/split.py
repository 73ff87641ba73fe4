"""Each type's own curve: estimated from the total, or fitted to the counts of that type."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.fitting.curve import instants
from srgm_core.fitting.estimate import fit as fit_model
from srgm_core.fitting.objectives import Method
from srgm_core.fitting.result import Fit
from srgm_core.models.fault_types import TYPES, one_type, progress


@dataclass(frozen=True, eq=False)
class Part:
    """The faults of one type."""

    name: str
    total: float
    """Infinite where the data sets no bound, and NaN where the type cannot be fitted."""
    mean: Callable[[ArrayLike], Floats]
    end: float
    fit: Fit | None = None
    """The fit to this type's own counts, if there are any."""

    @property
    def remaining(self) -> float:
        return self.fit.remaining_faults if self.fit else self.total - float(self.mean(self.end))

    def mtbf(self, times: ArrayLike) -> Floats:
        """Instantaneous: 1 / (dE[N]/dt). NaN where the mean does not rise."""
        start, stop = instants(np.asarray(times, float), self.end)
        return _ratio(stop - start, self.mean(stop) - self.mean(start))

    def cumulative_mtbf(self, times: ArrayLike) -> Floats:
        return _ratio(np.asarray(times, float), self.mean(times))


def from_total(fit: Fit) -> list[Part]:
    """The types that a fit of one of the three models implies; none where it cannot tell."""
    p = fit.params
    present = [i for i in (1, 2, 3) if p[f"p{i}"] != 0]
    needed = ["a", *(f"{name}{i}" for name in ("p", "b", "sigma") for i in present)]
    if not np.isfinite([p.get(name, 0.0) for name in needed]).all():
        return []
    if present != [1] and not math.isfinite(p.get("beta", 0.0)):
        return []

    def part(i: int) -> Part:
        total, drag = p["a"] * p[f"p{i}"], p.get(f"sigma{i}", 0.0) ** 2 / 2
        form = np.array([p[f"b{i}"], p.get("beta", 0.0), drag])
        return Part(
            TYPES[i - 1],
            total,
            lambda t: total * progress(i, np.asarray(t, float), *form)[0],
            fit.data.end,
        )

    return [part(i) for i in present]


def from_counts(
    data: FailureData, severities: Mapping[str, Sequence[str]], learning: bool, method: Method
) -> list[Part]:
    """`severities` lists, for each type, the severities of `data` that belong to it."""
    parts = []
    for stages, name in enumerate(TYPES, start=1):
        counts = np.sum([data.severities[each] for each in severities.get(name, ())], axis=0)
        if np.any(counts):
            own = replace(data, counts=counts, severities={})
            fit = fit_model(own, one_type(stages, learning), method)
            parts.append(Part(name, fit.total_faults, fit.mean, data.end, fit))
    return parts


def shares(parts: Sequence[Part]) -> list[float]:
    """Of all faults, found or not; NaN while any type has no total."""
    whole = sum(part.total for part in parts)
    return [part.total / whole if math.isfinite(whole) else math.nan for part in parts]


def _ratio(above: Floats, below: Floats) -> Floats:
    return above / np.where(below > 1e-12, below, np.nan)

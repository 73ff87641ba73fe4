"""Each type's own curve: estimated from the total, or fitted to the counts of that type."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.data import FailureData, severities
from srgm_core.data.arrays import Floats
from srgm_core.fitting.curve import instants
from srgm_core.fitting.estimate import fit as fit_model
from srgm_core.fitting.objectives import Method
from srgm_core.fitting.result import Fit
from srgm_core.intervals import Spread, uncertainty
from srgm_core.models.fault_types import MODELS, TYPES, one_type, progress
from srgm_core.studies.fault_types.process import Process, process_of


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


@dataclass(frozen=True, eq=False)
class Split:
    data: FailureData
    parts: list[Part]
    """Empty where the data cannot tell the types apart."""
    total_fit: Fit | None
    """The fit to the total; None where the parts have their own counts."""

    @property
    def fits(self) -> list[Fit]:
        return [self.total_fit] if self.total_fit else [p.fit for p in self.parts if p.fit]

    @cached_property
    def processes(self) -> list[Process]:
        """Empty unless the noise of every part can be measured."""
        found = [each for fit in self.fits if (each := process_of(fit))]
        return found if len(found) == len(self.fits) else []

    def remaining(self, spread: Callable[[Fit], Spread] = uncertainty) -> tuple[float, float]:
        """The range of the faults left in all types together, if the model is right.

        The types are independent, so on each side their margins add as squares.
        """
        if not self.fits or not all(math.isfinite(fit.remaining_faults) for fit in self.fits):
            return 0.0, math.inf
        left = np.array([fit.remaining_faults for fit in self.fits])
        ends = np.array([spread(fit).remaining for fit in self.fits])
        down, up = np.sqrt(((ends - left[:, None]) ** 2).sum(axis=0))
        return float(max(np.floor(left.sum() - down), 0)), float(np.ceil(left.sum() + up))


def split_by_type(
    data: FailureData,
    model: str = "erlang_logistic",
    method: Method = "mle",
    types: Mapping[str, str] | None = None,
) -> Split:
    """Simple, hard and complex faults, by the model `erlang`, `erlang_logistic` or `sde`.

    `types` gives the type of each severity; by default the worse ones are taken as the harder.
    Without severities, or with an empty `types`, the split is estimated from the total.
    """
    if model not in (known := [each.id for each in MODELS]):
        raise ValueError(f"There is no model of fault types {model!r}. Choose from: {known}.")
    types = likely_types(data.severities) if types is None else types
    if not types:
        fit = fit_model(data, model, method)
        return Split(data, from_total(fit), fit)
    if set(types) != set(data.severities) or not set(types.values()) <= set(TYPES):
        raise ValueError(f"Give each of {list(data.severities)} one of the types {list(TYPES)}.")
    groups = {name: [each for each in types if types[each] == name] for name in TYPES}
    return Split(data, from_counts(data, groups, model != "erlang", method), None)


def likely_types(names: Iterable[str]) -> dict[str, str]:
    """The worst third of the severities are complex, and the least third simple."""
    ranks = {name: severities.rank(name) for name in names}
    levels = sorted({rank for rank in ranks.values() if rank is not None})

    def type_of(name: str, rank: float | None) -> str:
        if severities.plain(name) in TYPES:
            return severities.plain(name)
        if rank is None or len(levels) == 1:
            return "hard"
        thirds, last = 3 * levels.index(rank), len(levels) - 1
        return "complex" if thirds < last else "simple" if thirds > 2 * last else "hard"

    return {name: type_of(name, rank) for name, rank in ranks.items()}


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
    data: FailureData, groups: Mapping[str, Sequence[str]], learning: bool, method: Method
) -> list[Part]:
    """`groups` lists, for each type, the severities of `data` that belong to it."""
    parts = []
    for stages, name in enumerate(TYPES, start=1):
        counts = np.sum([data.severities[each] for each in groups.get(name, ())], axis=0)
        if np.any(counts):
            own = replace(data, counts=counts, severities={})
            fit = fit_model(own, one_type(stages, learning), method)
            parts.append(Part(name, fit.total_faults, fit.mean, data.end, fit))
    return parts


def shares(parts: Sequence[Part]) -> list[float]:
    """Each type's share of all faults, found or not; NaN while any type has no total."""
    whole = sum(part.total for part in parts)
    return [part.total / whole if math.isfinite(whole) else math.nan for part in parts]


def _ratio(above: Floats, below: Floats) -> Floats:
    return above / np.where(below > 1e-12, below, np.nan)

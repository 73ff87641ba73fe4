"""The curve and the likelihood of a model of the gaps between failures."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, Ints
from srgm_core.fitting.curve import NO_BOUND, Curve, instants
from srgm_core.fitting.objectives import Method
from srgm_core.models.declaration import Model
from srgm_core.models.gaps import GapModel

MOST_UNPOOLED = 600
_LENGTHS = 5
"""Classes of length for each factor of e in a gap."""
_CELLS_AT_ONCE = 30_000


def gaps_of(data: FailureData) -> Floats:
    """The gaps, and then the wait since the last failure, all in mean gaps."""
    assert data.times is not None
    return np.diff(data.times, prepend=0.0, append=data.end) * data.total / data.end


def hazards(
    model: Model, shape: list[Floats], n: int, index: np.ndarray, age: Floats
) -> tuple[Floats, Floats]:
    """For a size of 1: the log of the rate at `age` into gap `index`, and its integral to there."""
    assert isinstance(model, GapModel)
    level = model.log_level(index, n, *shape)
    if model.doubt is None:
        return level, np.exp(level) * age
    doubt = model.doubt(*shape)
    fall = np.log1p(doubt * np.exp(level) * age)
    return level - fall, fall / doubt


@dataclass(frozen=True, eq=False)
class GapObjective:
    """As for counts, the best size is the one that expects as many failures as were seen."""

    method: ClassVar[Method] = "mle"
    gaps: Floats
    """(problems, failures + 1), or gaps that stand in for pools of them, and then the last wait."""
    pools: tuple[Floats, Floats] | None = None
    """For each of `gaps`, the mean number of the gaps that it stands for, and how many they are."""

    def loss(self, model: Model, position: Floats, rows: Ints) -> Floats:
        """The log-likelihood of a constant rate, less this shape's."""
        at_once, shapes = _CELLS_AT_ONCE // self.gaps.shape[1] + 1, position.shape[1]
        problems, loss = at_once // max(shapes, 1) + 1, np.empty((len(rows), shapes))
        for row, first in product(range(0, len(rows), problems), range(0, shapes, at_once)):
            part = slice(row, row + problems), slice(first, first + at_once)
            with np.errstate(all="ignore"):
                rates, area = self.sums(model, position[part], rows[part[0], None])
                loss[part] = self._n * np.log(area / self._n) - rates
        return np.where(np.isfinite(loss), loss, np.inf)

    def sums(self, model: Model, position: Floats, rows: Ints | int) -> tuple[Floats, Floats]:
        """For a size of 1: the sum of the log rates at the failures, and the failures expected."""
        index, weights = np.arange(1.0, self._n + 2), np.ones(self._n + 1)
        if self.pools:
            index, weights = (each[rows] for each in self.pools)
        shape = model.shape_values(position[..., None, :])
        rates, areas = hazards(model, shape, self._n, index, self.gaps[rows])
        return _weighted(rates[..., :-1], weights[..., :-1]), _weighted(areas, weights)

    @property
    def _n(self) -> int:
        return int(self.pools[0][0, -1] if self.pools else self.gaps.shape[1]) - 1


def _weighted(values: Floats, weights: Floats) -> Floats:
    return np.einsum("...i,...i->...", values, weights)


def bounded_objective(gaps: Floats, model: GapModel) -> GapObjective:
    """For `gaps` (problems, failures + 1). Many are pooled, so that the cost stops growing.

    A pool holds neighbouring gaps of like length. Stretches of neighbours are short at both ends,
    where a rate changes most from one failure to the next.
    """
    n = gaps.shape[1] - 1
    if n < MOST_UNPOOLED:
        return GapObjective(gaps)
    stretches = 20 if model.doubt else 150
    steps = np.geomspace(1, n / 2, stretches)
    marks = np.unique(np.concatenate((steps, n - steps, np.linspace(0, n, stretches))))
    stretch = np.unique(np.searchsorted(marks, np.arange(1, n + 1)), return_inverse=True)[1]
    pools = [_pools(own[:-1], stretch, by_length=bool(model.doubt)) for own in gaps]
    # A problem with fewer pools is filled up with ones that hold no gap.
    table = np.tile([[[0.0]], [[1.0]], [[0.0]]], (len(gaps), max(p.shape[1] for p in pools) + 1))
    for row, own in enumerate(pools):
        table[:, row, : own.shape[1]] = own
    table[0, :, -1], table[1, :, -1], table[2, :, -1] = gaps[:, -1], n + 1, 1
    return GapObjective(table[0], (table[1], table[2]))


def _pools(gaps: Floats, stretch: Ints, by_length: bool) -> Floats:
    """Three rows: each pool's gap, its mean number and its size.

    Where the rate is constant within a gap, only the sum of the gaps matters. Otherwise their
    spread does too, so a pool becomes two halves, a standard deviation either side of its mean.
    """
    pool = stretch
    if by_length:
        usual = (np.bincount(stretch, gaps) / np.bincount(stretch))[stretch] + 1e-300
        length = (_LENGTHS * np.log1p(gaps / usual)).astype(int)
        pool = stretch * (length.max() + 1) + length
    sizes = np.bincount(pool)
    mean, square, index = (
        np.bincount(pool, values)[sizes > 0] / sizes[sizes > 0]
        for values in (gaps, gaps**2, np.arange(1, len(gaps) + 1))
    )
    if not by_length:
        return np.array([mean, index, sizes])
    spread = np.minimum(np.sqrt(np.maximum(square - mean**2, 0)), mean)
    return np.hstack([[mean + side * spread, index, sizes[sizes > 0] / 2] for side in (-1, 1)])


@dataclass(frozen=True, eq=False)
class GapCurve(Curve):
    """Up to `end`, the rate is the one that held given the failures before it, and the mean is its
    integral. Beyond `end` they are what to expect given all the failures. `span` is the mean gap.
    """

    model: GapModel
    gaps: Floats
    stand_in: GapObjective | None = None
    """The gaps by which `found` is measured, if not `gaps` themselves."""

    def between(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        start, stop = np.broadcast_arrays(np.asarray(start, float), np.asarray(stop, float))
        times = np.concatenate((np.atleast_1d(start), np.atleast_1d(stop)), axis=-1)
        early, late = np.split(self._before(times) + self._after(times), 2, axis=-1)
        return late - early if stop.ndim else (late - early)[..., 0][()]

    def intensity(self, time: ArrayLike) -> Floats:
        """At the time of a failure, the rate just before it; at `end`, the rate from then on."""
        times = np.atleast_1d(np.asarray(time, float))
        index, age = self._place(times)
        start, stop = instants(times, self.end)
        start = np.maximum(start, self.end)
        with np.errstate(all="ignore"):
            seen = self._size * np.exp(self._hazards(index, age)[0]) / self.span
            expected = (self._after(stop) - self._after(start)) / (stop - start)
        rate = np.where(times > self.end, expected, seen)
        return rate if np.ndim(time) else rate[..., 0][()]

    def next_gap(self, wait: ArrayLike) -> tuple[Floats, Floats]:
        waits = np.append(0.0, wait) / self.span
        rates, areas = self._hazards(np.array(self._n + 1), self.gaps[-1] + waits)
        rates = np.broadcast_to(rates + np.log(self._size / self.span), (areas * self._size).shape)
        shape = (*rates.shape[:-1], *np.shape(wait))
        hazard = self._size * (areas[..., 1:] - areas[..., :1])
        return hazard.reshape(shape)[()], rates[..., 1:].reshape(shape)[()]

    def log_likelihood(self, data: FailureData) -> float:
        rates = self._hazards(np.arange(1, self._n + 1), self.gaps[:-1])[0]
        return float((rates + np.log(self._size / self.span)).sum() - self.found)

    def remaining(self, time: float | None = None) -> Floats:
        if not self.model.bounded:
            return super().remaining(time)
        ever = self._after(np.array([np.inf]))[..., 0]
        left = ever - (0 if time is None else self.between(self.end, time))
        return np.where(ever < NO_BOUND * self._n, left, np.inf)

    @property
    def total(self) -> Floats:
        return self._n + self.remaining()

    def parameters(self) -> dict[str, Floats]:
        shape = self.model.shape_values(self.position)
        found = dict(self.model.report(self._size[..., 0], self._n, self.span, *shape))
        return {**found, "N": self.total} if self.model.bounded else found

    @cached_property
    def areas(self) -> Floats:
        """(..., gaps): the failures expected in each gap, for a size of 1."""
        return self._hazards(np.arange(1, self._n + 2), self.gaps)[1]

    @property
    def _n(self) -> int:
        return len(self.gaps) - 1

    @cached_property
    def _size(self) -> Floats:
        seen = self.stand_in or GapObjective(self.gaps[None])
        with np.errstate(all="ignore"):
            return (self.found / seen.sums(self.model, self.position, 0)[1])[..., None]

    def _hazards(self, index: np.ndarray, age: Floats) -> tuple[Floats, Floats]:
        shape = self.model.shape_values(self.position[..., None, :])
        with np.errstate(all="ignore"):
            return hazards(self.model, shape, self._n, index, age)

    def _place(self, times: Floats) -> tuple[Ints, Floats]:
        """The gap in which each time falls, and how far into it. Later times count as `end`."""
        starts = np.append(0.0, np.cumsum(self.gaps[:-1]))
        moment = np.minimum(times, self.end) / self.span
        index = np.searchsorted(starts[1:], moment * (1 - 1e-12)) + 1
        index = np.where(times >= self.end, self._n + 1, index)
        return index, np.maximum(moment - starts[index - 1], 0)

    def _before(self, times: Floats) -> Floats:
        """From `end` back to each time, so not above zero."""
        if (times >= self.end).all():
            return np.zeros(1)
        index, age = self._place(times)
        area = self._hazards(index, age)[1]
        rest = np.cumsum(self.areas[..., ::-1], axis=-1)[..., ::-1]
        rest = np.broadcast_to(rest, (*area.shape[:-1], self._n + 1))
        index = np.broadcast_to(index - 1, area.shape)
        return self._size * (area - np.take_along_axis(rest, index, axis=-1))

    def _after(self, times: Floats) -> Floats:
        shape = self.model.shape_values(self.position[..., None, :])
        wait = np.maximum(times - self.end, 0) / self.span
        with np.errstate(all="ignore"):
            return self.model.ahead(wait, self.gaps[-1], self._size, self._n, *shape)

"""Profile likelihood: a quantity's extremes over all curves that the data does not reject.

That is the same interval as profiling the quantity, and one search serves every quantity.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.fitting.curve import Curve
from srgm_core.intervals import evolution
from srgm_core.intervals.ascent import Ascent
from srgm_core.intervals.edges import EDGE_EFFECT, beyond_the_edge
from srgm_core.intervals.likelihood import Likelihood, likelihood_of
from srgm_core.intervals.quantities import Quantity
from srgm_core.intervals.spread import IntervalMethod, Spread

CLIMBERS = 4
"""For each end of an interval, with a slow model."""

Reading = Callable[[Curve], Floats]
"""(..., columns): several numbers from each curve in a batch."""


@dataclass(frozen=True, eq=False)
class Profile(Spread):
    method: ClassVar[IntervalMethod] = "profile"

    def bounds(self, quantity: Quantity) -> tuple[Floats, Floats]:
        if quantity.parameter:
            column = list(self.fit.model.meanings).index(quantity.parameter)
            low, high = self._parameter_bounds[:, column]
            return low, high
        shape = np.shape(quantity.of(self.likelihood.best))

        def read(curve: Curve) -> Floats:
            return np.reshape(quantity.of(curve), (*np.shape(curve.found), -1))

        # For a row of numbers, the curves that bound its middle and its end serve the rest.
        size = int(np.prod(shape))
        low, high = self._ends(read, sorted({size // 2, size - 1}))[0]
        return low.reshape(shape)[()], high.reshape(shape)[()]

    @cached_property
    def likelihood(self) -> Likelihood:
        return likelihood_of(self.fit, self.prior_uncertainty)

    @cached_property
    def _limit(self) -> float:
        return self.dispersion.critical(self.level) ** 2 / 2

    @cached_property
    def _region(self) -> tuple[Floats, Floats]:
        """Shapes spread over the region, and the log-likelihood that each has to spare."""
        shapes = self.likelihood.best.position[None]
        if self.likelihood.shape is not None:
            shapes = evolution.populate(self.fit.model, shapes[0], self._inside)
        return shapes, self._allowance(shapes)

    @cached_property
    def _parameter_bounds(self) -> Floats:
        """(2, parameters). They come from one formula, so one search serves them all."""
        model = self.fit.model

        def read(curve: Curve) -> Floats:
            found = curve.parameters()
            values = np.broadcast_arrays(curve.found, *(found[name] for name in model.meanings))
            return np.stack(values[1:], axis=-1)

        ends, shapes = self._ends(read, list(range(len(model.meanings))))
        if self.likelihood.shape is None:
            return ends
        drawn_in = np.clip(shapes, *model.inner_box)
        values = self._values(read, shapes, self._allowance(shapes))
        reached = np.isclose(values, ends[:, None], EDGE_EFFECT, 0)
        doubtful = np.isfinite(ends) & ~reached[:, (drawn_in == shapes).all(axis=1)].any(axis=1)
        doubtful &= ends != 0
        if not doubtful.any():
            return ends
        pool = np.concatenate((drawn_in, np.clip(self._region[0], *model.inner_box)))
        goals = np.flatnonzero(doubtful)
        inner = self._extremes(read, goals, pool, self._allowance(pool), model.inner_box)[0]
        unchecked = self._values(read, drawn_in, self._allowance(shapes))
        inner = np.where(np.isnan(inner), _envelope(unchecked), inner)
        return np.where(doubtful, beyond_the_edge(ends, inner, np.array([[-1], [1]])), ends)

    def _ends(self, read: Reading, columns: list[int]) -> tuple[Floats, Floats]:
        shapes, allowance = self._region
        width = read(self.likelihood.best).shape[-1]
        goals = np.array([*columns, *(width + column for column in columns)])
        return self._extremes(read, goals, shapes, allowance, self.fit.model.box)

    def _extremes(
        self,
        read: Reading,
        goals: np.ndarray,
        shapes: Floats,
        allowance: Floats,
        box: tuple[Floats, Floats],
    ) -> tuple[Floats, Floats]:
        """Each column's least and most, and the shapes that were found for the `goals`.

        The goals are numbered through the columns' low ends, and then through their high ends.
        """

        def heights(values: Floats) -> Floats:
            return np.fmax(np.hstack((-values[0], values[1]))[:, goals], -np.inf)

        def score(shapes: Floats) -> Floats:
            return heights(self._values(read, shapes, self._allowance(shapes)))

        values = self._values(read, shapes, allowance)
        found = shapes[heights(values).argmax(axis=0)]
        if self.likelihood.shape is not None and self.fit.model.slow:
            climbed = self._climb(read, goals, shapes, values, heights(values), box)
            found = np.vstack((found, climbed))
        elif self.likelihood.shape is not None:
            found = evolution.evolve(shapes, heights(values), score, box)
        values = np.concatenate((values, self._values(read, found, self._allowance(found))), axis=1)
        return _envelope(values), found

    def _climb(
        self,
        read: Reading,
        goals: np.ndarray,
        shapes: Floats,
        values: Floats,
        heights: Floats,
        box: tuple[Floats, Floats],
    ) -> Floats:
        usual = np.ma.median(np.ma.masked_invalid(np.abs(values[0])), axis=0).filled(1) / 3 + 1e-12

        def scaled(curve: Curve) -> Floats:
            levels = np.arcsinh(read(curve) / usual)
            return np.concatenate((-levels, levels), axis=-1)[..., goals]

        open_goals = np.flatnonzero(heights.max(axis=0) < np.inf)
        if not len(open_goals):
            return shapes[:0]
        starts = np.concatenate([_far_apart(shapes, heights[:, goal]) for goal in open_goals])
        ascent = Ascent(self.likelihood, self._limit, scaled)
        return ascent.summits(starts, np.repeat(open_goals, CLIMBERS), box)

    def _allowance(self, shapes: Floats) -> Floats:
        return self._limit - self.likelihood.shortfall(shapes)

    def _inside(self, shapes: Floats) -> Floats:
        shapes = np.clip(shapes, *self.fit.model.box)
        return shapes[self._allowance(shapes) >= 0]

    def _values(self, read: Reading, shapes: Floats, allowance: Floats) -> Floats:
        """(2, shapes, columns): the least and the most over the sizes that each shape allows."""
        inside = allowance >= 0
        # The first shape always goes along, so that the batch is never empty.
        kept = np.append(0, np.flatnonzero(inside))
        sizes = self.likelihood.sizes(np.maximum(allowance[kept], 0))
        small, large = read(self.likelihood.curves(shapes[kept], sizes))[:, 1:]
        values = np.full((2, len(shapes), small.shape[-1]), np.nan)
        values[:, inside] = np.fmin(small, large), np.fmax(small, large)
        return values


def _envelope(values: Floats) -> Floats:
    return np.array([np.fmin.reduce(values[0]), np.fmax.reduce(values[1])])


def _far_apart(shapes: Floats, heights: Floats) -> Floats:
    """The highest shape, and others from the higher half that may lead up different hills."""
    high = shapes[np.argsort(-heights, kind="stable")[: len(shapes) // 2 + 1]]
    scaled = high / (np.ptp(shapes, axis=0) + 1e-12)
    chosen, distance = [0], np.full(len(high), np.inf)
    for _ in range(CLIMBERS - 1):
        distance = np.minimum(distance, np.linalg.norm(scaled - scaled[chosen[-1]], axis=1))
        chosen.append(int(distance.argmax()))
    return high[chosen]

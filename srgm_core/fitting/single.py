"""The commonest search, made quick: one series of counts, by likelihood, on at most two axes."""

import math

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, Ints
from srgm_core.fitting.boundary import FAR_OFF, FLAT
from srgm_core.fitting.descent import Spot, descend
from srgm_core.fitting.objectives import DEEPEST_LEVEL
from srgm_core.fitting.optimizer import grid, valleys
from srgm_core.models.declaration import AT_EDGE, Model

_EVER = np.array([0.0, 1.0, np.inf])
_FEW_IDLE = 8


def suits(data: FailureData, model: Model, method: str) -> bool:
    return method == "mle" and data.times is None and len(model.axes) <= 2


class Counts:
    """`Objective.loss` for one problem, reading the curve only around the cells with failures."""

    def __init__(self, edges: Floats, counts: Ints) -> None:
        self._span = edges[-1:]
        self._spots: dict[Model, Spot | None] = {}
        (busy,) = counts.nonzero()
        # The whole test is one more cell, whose weight turns the others' rises into shares.
        pairs, self._weights = np.empty((2, len(busy) + 1), dtype=np.intp), np.empty(len(busy) + 1)
        pairs[0, :-1], pairs[1, :-1], pairs[0, -1], pairs[1, -1] = busy, busy + 1, 0, len(counts)
        self.total = float(sum(counts.tolist()))
        self._weights[:-1], self._weights[-1] = -counts.take(busy), self.total
        if len(busy) < len(counts) - _FEW_IDLE:
            needed = np.zeros(len(edges), dtype=bool)
            needed[pairs] = True
            edges, pairs = edges[needed], needed.cumsum()[pairs] - 1
        self._edges, self._starts, self._stops = edges / self._span, pairs[0], pairs[1]

    def search(self, model: Model) -> Spot | None:
        """The optimum; None where this search does not come to rest, and a slower one must."""
        if model not in self._spots:
            with np.errstate(all="ignore"):
                self._spots[model] = self._search(model)
        return self._spots[model]

    def plain_optimum(self, model: Model) -> tuple[Floats, dict[str, float]] | None:
        """The position and the parameters, where no edge or limit is anywhere near."""
        spot = self.search(model)
        if spot is None or not model.axes:
            return None
        position = spot[1 : 1 + len(model.axes)]
        bend = spot.dxx
        if len(position) == 2:
            bend = (spot.dxx + spot.dyy) / 2 - math.hypot((spot.dxx - spot.dyy) / 2, spot.dxy)
        placed = list(zip(model.axes, position, strict=True))
        if bend < FLAT or not all(a.low + AT_EDGE < x < a.high - AT_EDGE for a, x in placed):
            return None
        with np.errstate(all="ignore"):
            shape = [axis.value(np.array(x)) for axis, x in placed]
            zero, now, ever = model.log_level(_EVER, self._span, *shape).tolist()
            growth = (_rise(zero, ever) if model.bounded else 0.0) - _rise(zero, now)
            if model.bounded and not growth < math.log(FAR_OFF):
                return None
            params = model.report(self.total * np.exp(growth), self._span[0], *shape)
        return np.array(position), {name: float(value) for name, value in params.items()}

    def _losses(self, model: Model, position: Floats) -> Floats:
        """For positions (axes, points, 1). Invalid is infinite or NaN."""
        shape = [axis.value(position[i]) for i, axis in enumerate(model.axes)]
        levels = model.log_level(self._edges, self._span, *shape)
        start, stop = levels.take(self._starts, -1), levels.take(self._stops, -1)
        upper = np.maximum(start, stop)
        rises = np.log(-np.expm1(np.minimum(start, stop) - upper)) + upper
        losses = rises.dot(self._weights)
        if model.axes and min(upper[:, -1].tolist()) > DEEPEST_LEVEL:
            return losses
        return np.where(upper[..., -1] > DEEPEST_LEVEL, losses, np.inf)

    def _search(self, model: Model) -> Spot | None:
        def scores(position: Floats) -> list[float]:
            return self._losses(model, position).tolist()

        if not model.axes:
            return Spot(min(math.inf, float(self._losses(model, np.zeros(0)))), 0.0, 0.0)
        if model.guess:
            middles = (self._edges.take(self._starts) + self._edges.take(self._stops))[:-1] / 2
            start = model.guess(middles, self._weights[:-1] / -self.total)
            spot, at_rest = descend(scores, model.axes, start)
            if at_rest:
                return spot
        points, shape = grid(model.axes)
        heights = np.fmin(self._losses(model, points.T[..., None]), np.inf)
        (chosen,) = valleys(heights, shape).nonzero()
        starts = points[chosen[heights[chosen].argsort()[: model.starts]]].tolist()
        found = [descend(scores, model.axes, start) for start in starts]
        spot, at_rest = min(found, default=(Spot(math.inf, 0.0, 0.0), False))
        return spot if at_rest else None


def _rise(first: float, second: float) -> float:
    """`curve.log_gap` for two numbers."""
    share = -math.expm1(-abs(first - second))
    return max(first, second) + math.log(share) if share > 0 else math.nan

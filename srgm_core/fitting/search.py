"""Search a model and its limits on a batch of problems, and say what each search came to."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import inf, nan

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.fitting import boundary, obstacles
from srgm_core.fitting.curve import Clock, Curve
from srgm_core.fitting.gap_curve import GapCurve, GapObjective, gaps_of
from srgm_core.fitting.objectives import Method, Objective
from srgm_core.fitting.optimizer import Optimum, minimise, polish
from srgm_core.fitting.result import Fit
from srgm_core.fitting.single import Counts
from srgm_core.models.declaration import Model
from srgm_core.models.gaps import GapModel

AS_GOOD = 1e-4
"""A simpler curve within this much log-likelihood of the best is the best."""
STILL_RISING = 0.1
"""A log-likelihood that gains this much on the last step to an edge has no maximum."""

Search = tuple[Optimum, list[Curve]]


@dataclass(frozen=True)
class Batch:
    """One problem for each of `cuts`: the data as it stood at some period."""

    cuts: Sequence[FailureData]
    clock: Clock
    objective: Objective | GapObjective
    rough: Objective | None = None
    """A cheaper stand-in on which to search, leaving the true objective only the last steps."""
    counts: Counts | None = None
    """The same objective in a quicker form, where it has one."""

    def fits(self, model: Model) -> list[Fit]:
        method = self.objective.method
        optimum, curves = own = self._search(model)
        inside = [boundary.is_interior(*row) for row in zip(curves, optimum.curvature, strict=True)]
        doubtful = [
            not within or (model.bounded and curve.total > boundary.FAR_OFF * curve.found)
            for within, curve in zip(inside, curves, strict=True)
        ]
        limits = [self._search(limit.model) for limit in model.limits] if any(doubtful) else []
        fits = []
        for row, (data, searched) in enumerate(zip(self.cuts, curves, strict=True)):
            searches = [*limits, own] if doubtful[row] else [own]
            best = min(found.loss[row] for found, _ in searches)
            found, options = next(s for s in searches if s[0].loss[row] <= best + AS_GOOD)
            curve = options[row]
            if best == inf:
                fits.append(failed(data, model, method, "No such curve fits."))
            elif inside[row] and curve is searched:
                params = parameters(model, curve)
                fits.append(Fit(data, model, method, "converged", params, "", curve, curve))
            elif data.times is not None and method == "mle" and self._runs_away(curve, row):
                fits.append(failed(data, model, method, obstacles.NO_MAXIMUM))
            else:
                params, message = _at_limit(data, model, curve, found.curvature[row])
                fits.append(Fit(data, model, method, "boundary", params, message, curve, searched))
        return fits

    def _runs_away(self, curve: Curve, row: int) -> bool:
        """Whether the likelihood still rises at the edge of the search, as exact times allow."""
        model = curve.model
        if not model.axes or not boundary.at_open_edge(model, curve.position).any():
            return False
        loss, rows = partial(self.objective.loss, model), np.array([row])
        within = polish(
            loss, model.inner_box, np.clip(curve.position[None], *model.inner_box), rows
        )
        return bool(within.loss[0] - loss(curve.position[None, None], rows)[0, 0] > STILL_RISING)

    def _search(self, model: Model) -> Search:
        if isinstance(self.objective, GapObjective):
            return _search_gaps(self.cuts[0], model, self.objective)
        loss = partial(self.objective.loss, model)
        if self.counts and (spot := self.counts.search(model)):
            size = len(model.axes)
            curvature = np.array([[[spot.dxx, spot.dxy], [spot.dxy, spot.dyy]]])[:, :size, :size]
            optimum = Optimum(np.array([spot[1 : 1 + size]]), np.array([spot.loss]), curvature)
        elif self.rough and model.axes:
            start = minimise(partial(self.rough.loss, model), model.axes, 1, model.starts)
            optimum = polish(loss, model.box, start.position, np.zeros(1, dtype=np.int64))
        else:
            optimum = minimise(loss, model.axes, len(self.cuts), model.starts)
        found = self.objective.found(model, optimum.position)
        return optimum, [
            Curve(model, self.clock, float(span), position, cut.end, amplitude)
            for cut, span, position, amplitude in zip(
                self.cuts, self.objective.spans, optimum.position, found, strict=True
            )
        ]


def _search_gaps(data: FailureData, model: Model, objective: GapObjective) -> Search:
    found, end = np.asarray(float(data.total)), data.end
    if not isinstance(model, GapModel):
        # Their only limit is a constant rate, from which their loss is measured.
        level = Optimum(np.zeros((1, 0)), np.zeros(1), np.zeros((1, 0, 0)))
        return level, [Curve(model, np.asarray, end, level.position[0], end, found)]
    optimum = minimise(partial(objective.loss, model), model.axes, 1, model.starts)
    position, gaps = optimum.position[0], gaps_of(data)
    return optimum, [GapCurve(model, np.asarray, end / data.total, position, end, found, gaps)]


def _at_limit(
    data: FailureData, model: Model, curve: Curve, curvature: Floats
) -> tuple[dict[str, float], str]:
    params = parameters(model, curve, curvature)
    if data.times is None and np.count_nonzero(data.period_counts) <= len(curve.model.axes):
        return (
            dict.fromkeys(params, nan) | boundary.total_alone(model, curve),
            "No finite estimate: the failures fall in too few periods to show a shape.",
        )
    return params, boundary.explain(model, curve)


def parameters(model: Model, curve: Curve, curvature: Floats | None = None) -> dict[str, float]:
    """The parameters of `model`, of which `curve` may be a limit."""
    if curvature is None or not curve.model.axes:
        params = {name: float(value) for name, value in curve.parameters().items()}
    else:
        params = boundary.settled_parameters(curve, curvature)
    limit = next((limit for limit in model.limits if limit.model is curve.model), None)
    return dict(limit.parameters(params)) if limit else params


def failed(data: FailureData, model: Model, method: Method, message: str) -> Fit:
    return Fit(data, model, method, "failed", dict.fromkeys(model.meanings, nan), message)

"""The likelihood behind Wald and profile intervals. It splits into a shape and a size."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import special

from srgm_core.data.arrays import Floats
from srgm_core.fitting import objectives, obstacles
from srgm_core.fitting.curve import Curve
from srgm_core.fitting.fitted import Fitted
from srgm_core.fitting.gap_curve import GapCurve, GapObjective, bounded_objective
from srgm_core.fitting.objectives import Objective
from srgm_core.fitting.optimizer import minimise, polish

MOST_EXACT_TIMES = 300


@dataclass(frozen=True, eq=False)
class Likelihood:
    best: Curve
    """The most likely curve, whose size is the failures found."""
    shape: Objective | GapObjective | None
    """None where the shape is taken as known."""
    curvature: Floats
    least_loss: float = 0.0

    def curves(self, position: Floats, found: Floats) -> Curve:
        return replace(self.best, position=position, found=found)

    def shortfall(self, positions: Floats) -> Floats:
        """The log-likelihood that each shape gives away."""
        if self.shape is None:
            return np.zeros(len(positions))
        loss = self.shape.loss(self.best.model, positions[None], np.zeros(1, dtype=np.int64))[0]
        return np.maximum(loss - self.least_loss, 0)

    def sizes(self, allowance: Floats) -> Floats:
        """The smallest and the largest size that give away `allowance`, as two rows."""
        spare = allowance / self.best.found
        argument = -np.exp(-1 - np.clip(spare, 1e-6, 600))
        exact = [-special.lambertw(argument, branch).real for branch in (0, -1)]
        # Lambert's function loses its digits at the branch point.
        near = 1 + np.array([[-1], [1]]) * np.sqrt(2 * spare) + 2 * spare / 3
        return self.best.found * np.where(spare < 1e-6, near, exact)


def likelihood_of(fit: Fitted, prior_uncertainty: bool) -> Likelihood:
    """The shape's likelihood is that of the data it came from: this release, or the previous."""
    assert fit.searched is not None
    best = replace(fit.searched, found=np.asarray(float(fit.data.total)))
    if fit.prior and not prior_uncertainty:
        return Likelihood(best, None, np.zeros((0, 0)))
    shape, model = _objective(fit.prior or fit), fit.model
    if isinstance(best, GapCurve) and isinstance(shape, GapObjective):
        best = replace(best, stand_in=shape)
    loss = partial(shape.loss, model)
    if fit.method == "mle":
        optimum = polish(loss, model.box, best.position[None], np.zeros(1, dtype=np.int64))
    else:
        optimum = minimise(loss, model.axes, 1, model.starts)
    best = replace(best, position=optimum.position[0])
    return Likelihood(best, shape, optimum.curvature[0], float(optimum.loss[0]))


def _objective(fit: Fitted) -> Objective | GapObjective:
    assert fit.searched is not None
    if isinstance(fit.searched, GapCurve):
        return bounded_objective(fit.searched.gaps[None], fit.searched.model)
    exact = obstacles.has_likelihood(fit.data, fit.model, fit.searched.clock)
    few = fit.data.times is not None and fit.data.total <= MOST_EXACT_TIMES
    data = fit.data if exact and few else objectives.finely_grouped(fit.data)
    objective = objectives.of_data(data, fit.searched.clock, "mle")
    if fit.model.clock != "effort":
        return objective
    # Least squares accepts failures in a period without effort: they join the next with effort.
    busy = np.flatnonzero(np.diff(objective.edges) > 0)
    counts = np.zeros_like(objective.counts)
    counts[0, busy] = np.diff(data.cumulative[[*busy[:-1], -1]], prepend=0)
    return replace(objective, counts=counts)

"""Wald intervals: the estimate, give or take standard errors from the likelihood's curvature."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag

from srgm_core.data.arrays import Floats
from srgm_core.fitting.boundary import is_interior
from srgm_core.fitting.curve import Curve
from srgm_core.intervals.profile import Profile
from srgm_core.intervals.quantities import Quantity

STEP = 0.005
"""For the slopes, in standard errors."""


@dataclass(frozen=True, eq=False)
class Wald(Profile):
    """Where a quantity has no finite estimate or slope, its bounds are the profile's."""

    method = "wald"

    @property
    def applies(self) -> bool:
        """Curvature means nothing at a limit of the model."""
        known = self.likelihood
        return known.shape is None or is_interior(known.best, known.curvature)

    def standard_error(self, quantity: Quantity) -> Floats:
        """Under plain Poisson scatter."""
        ahead, behind = quantity.of(self._neighbours)
        return np.sqrt((((ahead - behind) / (2 * STEP)) ** 2).sum(axis=0))

    def bounds(self, quantity: Quantity) -> tuple[Floats, Floats]:
        centre = quantity.of(self.likelihood.best)
        margin = self.dispersion.critical(self.level) * self.standard_error(quantity)
        if not np.isfinite(centre + margin).all():
            return super().bounds(quantity)
        if quantity.logarithmic:
            factor = np.exp(np.where(centre > 0, margin / centre, 0))
            return centre / factor, centre * factor
        return centre - margin, centre + margin

    @cached_property
    def _neighbours(self) -> Curve:
        """(2, directions): a step each way along every independent direction of error."""
        best = self.likelihood.best
        shape_errors = np.zeros((0, len(best.position)))
        if self.likelihood.shape is not None:
            bends, directions = np.linalg.eigh(self.likelihood.curvature)
            shape_errors = (directions / np.sqrt(bends)).T
        steps = STEP * np.multiply.outer([1, -1], block_diag(shape_errors, np.sqrt(best.found)))
        return self.likelihood.curves(best.position + steps[..., :-1], best.found + steps[..., -1])

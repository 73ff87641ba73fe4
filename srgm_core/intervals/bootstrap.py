"""Percentiles over simulated repeats of the test."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.fitting.curve import NO_BOUND, Curve
from srgm_core.fitting.resampling import SEED, repeat
from srgm_core.intervals.edges import beyond_the_edge
from srgm_core.intervals.quantities import Quantity
from srgm_core.intervals.spread import Spread
from srgm_core.models.gaps import GapModel

REPEATS = 400
SLOW_REPEATS = 80


@dataclass(frozen=True, eq=False)
class Bootstrap(Spread):
    method = "bootstrap"

    def bounds(self, quantity: Quantity) -> tuple[Floats, Floats]:
        values, tail = quantity.of(self._curves), (1 - self.level) / 2
        if quantity.parameter:
            drawn_in = np.clip(self._curves.position, *self.fit.model.inner_box)
            inner = quantity.of(replace(self._curves, position=drawn_in))
            values = beyond_the_edge(values, inner, np.sign(values - inner))
        # A repeat that gives no number counts against us on both sides.
        unknown = np.isnan(values)
        low = np.quantile(np.where(unknown, -np.inf, values), tail, axis=0, method="lower")
        high = np.quantile(np.where(unknown, np.inf, values), 1 - tail, axis=0, method="higher")
        if quantity.parameter and high > NO_BOUND * np.median(np.abs(values)):
            high = np.full_like(high, np.inf)
        return low, high

    @cached_property
    def _curves(self) -> Curve:
        scatter = self.dispersion.effective(self.level)
        repeats = SLOW_REPEATS if self.fit.model.slow else REPEATS
        if isinstance(self.fit.model, GapModel) and self.fit.model.doubt:
            return self._widened(repeat(self.fit, 1.0, repeats).curves, np.sqrt(scatter))
        curves = repeat(self.fit, scatter, repeats).curves
        if self.fit.prior is None or not self.prior_uncertainty:
            return curves
        shapes = repeat(self.fit.prior, scatter, repeats, SEED + 1).curves
        return replace(curves, position=shapes.position)

    def _widened(self, curves: Curve, factor: float) -> Curve:
        """Each repeat, `factor` times as far from the fit.

        For a model that estimates how uneven the gaps are. Drawing them more unevenly would move
        that estimate to one side, and not widen it.
        """
        best = self.fit.searched
        assert best is not None
        position = best.position + factor * (curves.position - best.position)
        found = best.found * (curves.found / best.found) ** factor
        return replace(curves, position=np.clip(position, *self.fit.model.box), found=found)

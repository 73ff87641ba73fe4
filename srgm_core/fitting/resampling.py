"""Simulated repeats of a test, each refitted: the parametric bootstrap."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.fitting import objectives
from srgm_core.fitting.curve import Curve
from srgm_core.fitting.fitted import Fitted
from srgm_core.fitting.gap_curve import GapCurve, bounded_objective
from srgm_core.fitting.optimizer import minimise, polish

CELLS_FOR_TIMES = 40
SEED = 1


@dataclass(frozen=True, eq=False)
class Repeats:
    ends: Floats
    counts: Floats
    """(repeats, cells)"""
    curves: Curve
    own_means: Floats | None = None
    """Where the mean depends on the failures drawn, and not on the estimates alone."""

    @property
    def means(self) -> Floats:
        """(repeats, cells): the failures that each refit expects by each of `ends`."""
        return self.curves.mean(self.ends) if self.own_means is None else self.own_means


def scattered_counts(random: np.random.Generator, means: Floats, dispersion: float) -> Floats:
    """Counts whose variance is `dispersion` times their mean: Poisson, or negative binomial."""
    if dispersion > 1 + 1e-9:
        means = random.gamma(means / (dispersion - 1), dispersion - 1)
    return random.poisson(np.minimum(means, 1e15)).astype(float)


def repeat(fit: Fitted, dispersion: float, repeats: int, seed: int = SEED) -> Repeats:
    """Draw counts from the fitted curve, and fit each draw as the data was fitted."""
    assert fit.searched is not None
    model, cells = fit.model, objectives.finely_grouped(fit.data, CELLS_FOR_TIMES)
    if isinstance(fit.searched, GapCurve):
        return _repeat_gaps(fit.searched, cells.ends, dispersion, repeats, seed)
    means = np.maximum(fit.between(cells.edges[:-1], cells.ends), 0)
    counts = scattered_counts(np.random.default_rng(seed), np.tile(means, (repeats, 1)), dispersion)
    one = objectives.of_data(cells, fit.searched.clock, fit.method)
    spans = np.full(repeats, fit.searched.span)
    objective = replace(one, counts=counts, ends=np.repeat(one.ends, repeats), spans=spans)
    loss = partial(objective.loss, model)
    position = np.tile(fit.searched.position, (repeats, 1))
    if fit.prior is None and (fit.status == "converged" or model.slow):
        position = polish(loss, model.box, position, np.arange(repeats)).position
    elif fit.prior is None:
        # A search that starts on a limit's flat ridge may never leave it.
        position = minimise(loss, model.axes, repeats, starts=1).position
    found = objective.found(model, position)
    return Repeats(cells.ends, counts, replace(fit.searched, position=position, found=found))


def _repeat_gaps(
    curve: GapCurve, ends: Floats, dispersion: float, repeats: int, seed: int
) -> Repeats:
    """Draw as many gaps as were seen. The wait since the last failure stays as it is."""
    model, n = curve.model, len(curve.gaps) - 1
    shape, size = model.shape_values(curve.position), curve.found / curve.areas.sum()
    areas = np.random.default_rng(seed).gamma(1 / dispersion, dispersion, (repeats, n)) / size
    if model.doubt:
        doubt = model.doubt(*shape)
        areas = np.expm1(np.minimum(doubt * areas, 100)) / doubt
    drawn = areas / np.exp(model.log_level(np.arange(1, n + 1), n, *shape))
    drawn = np.column_stack((drawn, np.full(repeats, curve.gaps[-1])))
    lengths = drawn.sum(axis=1) / n
    gaps = drawn / lengths[:, None]
    starts = np.tile(curve.position, (repeats, 1))
    loss = partial(bounded_objective(gaps, model).loss, model)
    position = polish(loss, model.box, starts, np.arange(repeats)).position
    own = [replace(curve, position=p, gaps=g) for p, g in zip(position, gaps, strict=True)]
    seen = [np.searchsorted(np.cumsum(g[:-1]), ends / curve.span * (1 + 1e-9)) for g in gaps]
    # Each repeat's estimates, applied to the failures that were really seen.
    sizes = n / np.array([each.areas.sum() for each in own]) / lengths
    if model.doubt:
        position[:, 0] = np.log1p(model.doubt(*model.shape_values(position)) / lengths)
    curves = replace(curve, position=position)
    curves = replace(curves, found=sizes * curves.areas.sum(axis=-1))
    counts = np.diff(seen, prepend=0).astype(float)
    return Repeats(ends, counts, curves, np.array([each.mean(ends) for each in own]))

"""Simulated repeats of a test, each refitted: the parametric bootstrap."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.fitting import objectives
from srgm_core.fitting.curve import Curve
from srgm_core.fitting.fitted import Fitted
from srgm_core.fitting.optimizer import minimise, polish

CELLS_FOR_TIMES = 40
SEED = 1


@dataclass(frozen=True, eq=False)
class Repeats:
    ends: Floats
    counts: Floats
    """(repeats, cells)"""
    curves: Curve


def scattered_counts(random: np.random.Generator, means: Floats, dispersion: float) -> Floats:
    """Counts whose variance is `dispersion` times their mean: Poisson, or negative binomial."""
    if dispersion > 1 + 1e-9:
        means = random.gamma(means / (dispersion - 1), dispersion - 1)
    return random.poisson(np.minimum(means, 1e15)).astype(float)


def repeat(fit: Fitted, dispersion: float, repeats: int, seed: int = SEED) -> Repeats:
    """Draw counts from the fitted curve, and fit each draw as the data was fitted."""
    assert fit.searched is not None
    model, cells = fit.model, objectives.finely_grouped(fit.data, CELLS_FOR_TIMES)
    means = np.maximum(fit.between(cells.edges[:-1], cells.ends), 0)
    counts = scattered_counts(np.random.default_rng(seed), np.tile(means, (repeats, 1)), dispersion)
    one = objectives.of_data(cells, fit.searched.clock, fit.method)
    spans = np.full(repeats, fit.searched.span)
    objective = replace(one, counts=counts, ends=np.repeat(one.ends, repeats), spans=spans)
    loss = partial(objective.loss, model)
    position = np.tile(fit.searched.position, (repeats, 1))
    if fit.prior is None and (fit.status == "converged" or model.slow):
        position = polish(loss, model.axes, position, np.arange(repeats)).position
    elif fit.prior is None:
        # A search that starts on a limit's flat ridge may never leave it.
        position = minimise(loss, model.axes, repeats, starts=1).position
    found = objective.found(model, position)
    return Repeats(cells.ends, counts, replace(fit.searched, position=position, found=found))

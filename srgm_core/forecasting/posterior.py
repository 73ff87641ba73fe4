"""Weigh each curve and each kind of noise by how well it foretold every period in turn.

The rate is a curve times a level. The level has a gamma distribution, which each count sharpens
and drift blurs again. Without scatter and drift this is the exact Poisson posterior.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, softmax

from srgm_core.data.arrays import Floats
from srgm_core.forecasting.history import History
from srgm_core.forecasting.regimes import Regime

VAGUE_SHAPE = 0.25


@dataclass(frozen=True, eq=False)
class Posterior:
    """Tables have a row for each variant of the noise and a column for each curve."""

    regime: Regime
    log_evidence: float
    weight: Floats
    failures: Floats
    """The gamma shape of today's level: the failures that still bear on it."""
    exposure: Floats
    """The gamma rate of today's level."""


def weigh(history: History, regime: Regime) -> Posterior:
    areas = regime.curves.areas(history.edges)
    # A fresh level is vague and centred on the data's average, which favours no curve's height.
    vague_exposure = VAGUE_SHAPE * areas.sum(axis=0) / (history.counts.sum() + 1)
    score = np.zeros((len(regime.scatter), len(regime.curves)))
    failures, exposure = score + VAGUE_SHAPE, score + vague_exposure
    bins = zip(history.counts, areas, np.diff(history.edges), history.slack, strict=True)
    for index, (count, area, length, slack) in enumerate(bins):
        fresh = regime.break_ago == len(areas) - index
        failures[fresh], exposure[fresh] = VAGUE_SHAPE, vague_exposure
        burst = regime.scatter[:, None] ** 2 / max(length, 1.0) + (regime.lull_doubt * slack) ** 2
        half_step = regime.drift**2 * length / 2
        failures, exposure = _blur(failures, exposure, half_step)
        size = failures / (1 + burst * (1 + failures))
        score += _log_chance(count, failures / exposure * area, size)
        trust = 1 / (1 + burst * (failures + count) / (exposure + area) * area)
        failures, exposure = _blur(failures + trust * count, exposure + trust * area, half_step)
    log_prior = np.log(regime.curves.weight)
    by_noise = np.logaddexp.reduce(score + log_prior, axis=1) + np.log(regime.weight)
    weight = softmax(by_noise)[:, None] * softmax(regime.curve_trust * score + log_prior, axis=1)
    evidence = float(np.logaddexp.reduce(by_noise))
    return Posterior(regime, evidence, weight, failures + regime.spare_failures, exposure)


def _blur(failures: Floats, exposure: Floats, variance: float) -> tuple[Floats, Floats]:
    """Add to the level's relative variance, and keep its mean."""
    kept = 1 / (1 + failures * variance)
    return failures * kept, exposure * kept


def _log_chance(count: int, mean: Floats, size: Floats) -> Floats:
    """The negative binomial log-probability, without the term in the count alone."""
    chance = -size * np.log1p(mean / size)
    if count:
        chance += gammaln(size + count) - gammaln(size) - count * np.log1p(size / mean)
    return chance

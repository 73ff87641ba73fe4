"""How closely one fit follows its data (Kapur et al., section 4; Kuo et al., section IV)."""

import math
from dataclasses import dataclass

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.fitting.objectives import finely_grouped
from srgm_core.fitting.resampling import CELLS_FOR_TIMES, repeat
from srgm_core.fitting.result import Fit

KS_REPEATS = 199
SLOW_KS_REPEATS = 39


@dataclass(frozen=True)
class Criteria:
    """NaN marks what the data is too short for. Errors are observed less fitted, cumulatively."""

    log_likelihood: float
    aic: float
    aicc: float
    bic: float
    mse: float
    r_squared: float
    bias: float
    variation: float
    rmspe: float
    ks_distance: float


def criteria(fit: Fit) -> Criteria:
    """The sample size is the number of periods, or of exact failure times."""
    errors, parameters = fit.residuals, fit.parameter_count
    if fit.curve is None:
        return Criteria(*[math.nan] * len(Criteria.__dataclass_fields__))
    size = len(errors)
    seen = fit.data.cumulative if fit.data.times is None else np.arange(1, size + 1)
    spare = size - parameters - 1
    variation = float(errors.std(ddof=1)) if size > 1 else math.nan
    return Criteria(
        log_likelihood=fit.log_likelihood,
        aic=fit.aic,
        aicc=fit.aic + 2 * parameters * (parameters + 1) / spare if spare > 0 else math.nan,
        bic=parameters * math.log(size) - 2 * fit.log_likelihood,
        mse=fit.mse,
        r_squared=1 - fit.mse / float(seen.var()) if seen.var() else math.nan,
        bias=float(errors.mean()),
        variation=variation,
        rmspe=math.hypot(errors.mean(), variation),
        ks_distance=ks_distance(fit),
    )


def accuracy_of_estimation(fit: Fit, eventual_total: float, earlier: int = 0) -> float:
    """The error of the estimated total, as a share of the total that was found in the end.

    `earlier` failures came before a late start, so they are in that total and not in the fit's.
    """
    return abs(eventual_total - earlier - fit.total_faults) / eventual_total


def ks_distance(fit: Fit) -> float:
    """The widest gap between the observed and the fitted share of the failures so far."""
    data = fit.data
    if fit.curve is None:
        return math.nan
    if data.times is None:
        return float(_widest_gap(data.period_counts, fit.mean(data.ends)))
    gaps = fit.mean(data.times) / fit.mean(data.end) - np.arange(data.total) / data.total
    return float(np.maximum(gaps, 1 / data.total - gaps).max())


def ks_p_value(fit: Fit, dispersion: float = 1.0) -> float:
    """How often the model's own data, refitted, leaves a gap as wide. Tables do not hold here."""
    cells = finely_grouped(fit.data, CELLS_FOR_TIMES)
    if fit.curve is None or cells.periods <= fit.parameter_count:
        return math.nan
    repeats = repeat(fit, dispersion, SLOW_KS_REPEATS if fit.model.slow else KS_REPEATS)
    with np.errstate(all="ignore"):
        gaps = _widest_gap(repeats.counts, repeats.means)
    gaps = gaps[np.isfinite(gaps)]
    seen = _widest_gap(cells.period_counts, fit.mean(cells.ends))
    return float((1 + (gaps >= seen - 1e-6).sum()) / (1 + len(gaps)))


def _widest_gap(counts: np.ndarray, fitted: Floats) -> Floats:
    found = np.cumsum(counts, axis=-1)
    return np.abs(found / found[..., -1:] - fitted / fitted[..., -1:]).max(axis=-1)

"""How well a model, fitted to the data up to an earlier period, foresaw the rest."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from srgm_core import models
from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, Ints, frozen
from srgm_core.fitting.estimate import fit_history
from srgm_core.fitting.objectives import Method, finely_grouped
from srgm_core.fitting.result import Fit
from srgm_core.models.declaration import Model

HELD_BACK_SHARE = 0.2
EARLIEST_SHARE = 0.2
MOST_CHECKPOINTS = 24


@dataclass(frozen=True, eq=False)
class RelativeErrors:
    periods: Ints
    """The last period that each fit saw."""
    errors: Floats
    """(predicted - actual) / actual, for the count at the end; NaN where the fit failed."""


def relative_errors(
    data: FailureData, model: str | Model, method: Method = "mle", *, effort_curve: str = "observed"
) -> RelativeErrors:
    """Kuo et al., eq. 36."""
    periods = data.checkpoints(MOST_CHECKPOINTS, math.ceil(EARLIEST_SHARE * data.periods))
    fits = earlier_fits(data, model, method, periods, effort_curve)
    predicted = np.array([fit.mean(data.end) for fit in fits], dtype=float)
    return RelativeErrors(frozen(np.array(periods)), frozen(predicted / max(data.total, 1) - 1))


def held_back_periods(data: FailureData) -> int:
    return max(round(HELD_BACK_SHARE * data.periods), 1)


def held_back_error(
    data: FailureData, model: str | Model, method: Method = "mle", *, effort_curve: str = "observed"
) -> float:
    """Predicted less actual failures in the final periods, by a fit that did not see them."""
    cut = data.periods - held_back_periods(data)
    if cut < 1:
        return math.nan
    (fit,) = earlier_fits(data, model, method, [cut], effort_curve)
    return float(fit.between(data.ends[cut - 1], data.end) - data.period_counts[cut:].sum())


def earlier_fits(
    data: FailureData, model: str | Model, method: Method, periods: Sequence[int], effort_curve: str
) -> list[Fit]:
    """Exact times in narrow cells give the same likelihood fits, all in one batch."""
    by_failure = models.lookup(model).clock == "failures"
    if data.times is not None and method == "mle" and periods and not by_failure:
        cells = finely_grouped(data)
        periods = (np.searchsorted(cells.ends, data.ends[np.array(periods) - 1]) + 1).tolist()
        data = cells
    return fit_history(data, model, method, periods, effort_curve=effort_curve)

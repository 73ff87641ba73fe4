"""How a model, fitted to the failures so far, foresaw the gap to the next one."""

from collections.abc import Sequence

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.fitting.estimate import fit_first_failures
from srgm_core.models.declaration import Model


def next_gaps(data: FailureData, model: str | Model, known: Sequence[int]) -> tuple[Floats, Floats]:
    """For each k in `known`, fit to the first k failures and judge gap k + 1 by that fit.

    Gives the cumulative hazard over the gap, -ln(1 - F), and the logarithm of the failure rate at
    its end. The log density is the second less the first. Both are NaN where there is no fit.
    """
    if data.times is None:
        raise ValueError("Gaps between failures need exact failure times, not counts.")
    if not all(1 <= k < data.total for k in known):
        raise ValueError(f"The failures known must number from 1 to {data.total - 1}.")
    gaps = np.diff(data.times)
    usable = [k for k in known if data.times[k - 1] > 0]
    fits = dict(zip(usable, fit_first_failures(data, model, usable), strict=True))
    rows = [fits[k].next_gap.at(gaps[k - 1]) if k in fits else (np.nan, np.nan) for k in known]
    hazards, log_rates = np.array(rows, dtype=float).reshape(-1, 2).T
    return hazards, log_rates

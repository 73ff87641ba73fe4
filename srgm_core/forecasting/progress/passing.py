"""Draw how many tests are failing in each future.

A test fails its first run with some chance, a failing one is fixed and passes its retest at some
rate, and a passing one may break again. The readings weigh every combination of the three.
"""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from scipy.special import expit, softmax

from srgm_core.data.arrays import Floats
from srgm_core.forecasting.paths import resample
from srgm_core.forecasting.progress.past import Past
from srgm_core.forecasting.tuning import ProgressTuning

_FIRST_FAILURE = expit(np.linspace(-6, 2.5, 44))
_MENDING = np.append(0, np.geomspace(0.02, 1.0, 15))
_BREAKING = {0.0: 0.7, 0.002: 0.15, 0.008: 0.1, 0.03: 0.05}
_SCATTERS = (1.0, 4.0, 16.0)
_GRID = np.array(list(product(_FIRST_FAILURE, _MENDING, _BREAKING, _SCATTERS))).T
_LOG_PRIOR = (
    np.log([_BREAKING[rate] for rate in _GRID[2]])
    + np.log(_GRID[0] * (1 - _GRID[0])) / 2
    # Many teams retest nothing until the plan has been run through.
    + np.where(_GRID[1] == 0, np.log(3), 0)
)
MOST_STRETCHES = 26


@dataclass(frozen=True, eq=False)
class Passing:
    """One value for each future. Rates are per period."""

    first_failure: Floats
    mending: Floats
    breaking: Floats
    scatter: Floats
    """The variance of the count, over that of independent tests."""
    luck: Floats
    """Standard normal, and the same at every step."""

    def failing(self, today: float, run: Floats, worked: Floats, fixing: float) -> Floats:
        """How many of the tests `run` fail at each step, with fixes `fixing` times as fast."""
        mean, variance = np.zeros((2, *run.shape))
        mean[0] = today
        for last, periods in enumerate(np.diff(worked)):
            rates = self.first_failure, fixing * self.mending, self.breaking
            ran = run[last + 1] - run[last]
            mean[last + 1], added, staying = _step(mean[last], run[last], ran, periods, *rates)
            variance[last + 1] = variance[last] * staying**2 + added
        return np.clip(mean + self.luck * np.sqrt(self.scatter * variance), 0, run)


def draw_passing(
    past: Past, size: int, random: np.random.Generator, tuning: ProgressTuning
) -> Passing:
    told = [at for at, each in enumerate(past.readings) if each.passed is not None]
    told = told[-MOST_STRETCHES - 1 :]
    clock = np.append(0, past.worked.cumsum())
    score = np.zeros(_GRID.shape[1])
    for before, after in pairwise(told):
        was, now = past.readings[before], past.readings[after]
        if now.run < was.run:
            continue
        failing, periods = was.run - (was.passed or 0), clock[after] - clock[before]
        mean, variance, _ = _step(failing, was.run, now.run - was.run, periods, *_GRID[:3])
        # The grid is coarse, so a large plan must not be fitted to the last test.
        variance = _GRID[3] * variance + (0.03 * mean) ** 2 + 0.1
        misfit = (now.run - (now.passed or 0) - mean) ** 2 / variance + np.log(variance)
        score -= misfit / 2 * 0.5 ** ((clock[-1] - clock[after]) / tuning.passing_memory)
    chosen = random.permutation(resample(softmax(score + _LOG_PRIOR), size))
    first, mending, breaking, scatter = _GRID[:, chosen]
    first_change, mending_change = np.exp(tuning.passing_doubt * random.standard_normal((2, size)))
    odds = first / (1 - first) * first_change
    luck = random.standard_normal(size)
    return Passing(odds / (1 + odds), mending * mending_change, breaking, scatter, luck)


def _step(
    failing: Floats | float,
    run: Floats | float,
    ran: Floats | float,
    periods: float,
    first_failure: Floats,
    mending: Floats,
    breaking: Floats,
) -> tuple[Floats, Floats, Floats]:
    """The mean and variance of the tests failing `periods` later, and the share that still do."""
    wear = np.maximum((mending + breaking) * periods, 1e-9)
    staying, unmended = np.exp(-wear), -np.expm1(-wear) / wear
    fresh = first_failure * unmended
    broken = breaking * periods * unmended * (run + ran / 2)
    mean = failing * staying + ran * fresh + broken
    return mean, failing * staying * (1 - staying) + ran * fresh * (1 - fresh) + broken, staying

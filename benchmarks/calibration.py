"""Do statements about the rate and the date come true as often as they claim? Simulated data."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats

import srgm_core as srgm
from srgm_core import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.fitting.resampling import scattered_counts

AHEAD, LATER = 104, 8
WORLDS = {"clean": (1.0, 0.0), "scattered": (3.0, 0.0), "drifting": (3.0, 0.15)}
"""Variance over mean of the counts, and the weekly standard deviation of the log level."""
SHAPES = (
    stats.gamma(1),
    stats.gamma(2),
    stats.weibull_min(0.8),
    stats.lognorm(0.8),
    stats.fisk(1.5),
)


def simulate(world: str, count: int, seed: int = 0) -> Iterator[tuple[FailureData, Floats]]:
    """Each test's data, and its true rate at the end of this and every later week."""
    random, (scatter, drift) = np.random.default_rng(seed), WORLDS[world]
    for index in range(count):
        shape, weeks = SHAPES[index % len(SHAPES)], int(random.integers(10, 41))
        total = np.exp(random.uniform(np.log(150), np.log(1500)))
        step = shape.ppf(random.uniform(0.5, 0.95)) / weeks
        times = step * np.arange(weeks + AHEAD + 1)
        level = total * np.exp(np.cumsum(drift * random.standard_normal(len(times))))
        means = np.sqrt(level[1:] * level[:-1]) * np.diff(shape.cdf(times))
        counts = scattered_counts(random, means[:weeks], scatter)
        yield FailureData.from_counts(counts), level[weeks:] * step * shape.pdf(times[weeks:])


def outcomes(world: str, count: int) -> pd.Series:
    rows = []
    for data, rates in simulate(world, count):
        forecast, row = srgm.forecast(data), {}
        for chance in (0.5, 0.9):
            row[f"{chance:.0%} now"] = rates[0] <= forecast.rate_quantiles(chance)
            later = forecast.rate_quantiles(chance, data.end + LATER)
            row[f"{chance:.0%} in {LATER} weeks"] = rates[LATER] <= later
            target = float(forecast.rate_quantiles(0.5)) / 2
            weeks = forecast.time_to_reach(target, chance) - data.end
            row[f"{chance:.0%} date"] = rates[int(weeks)] <= target if weeks <= AHEAD else np.nan
        rows.append(row)
    return pd.DataFrame(rows).astype(float).mean()


def measure(count: int = 400) -> pd.DataFrame:
    return pd.DataFrame({world: outcomes(world, count) for world in WORLDS}).T

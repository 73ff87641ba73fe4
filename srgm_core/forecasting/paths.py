"""Draw possible futures from the posterior: a rate path each, and the failures it brings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from srgm_core.data.arrays import Floats, Ints, frozen
from srgm_core.forecasting.clocks import Clock
from srgm_core.forecasting.posterior import Posterior

PATHS = 4000
SINGLE_STEPS = 13
STEP_GROWTH = 1.15
TAIL_DEGREES = 5
WIND_DOWN_PERIODS = 2.0
_SEED = 20240229
_LARGEST_MEAN = 1e15

Table = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Paths:
    """Tables have a row for each step and a column for each future. Step 0 is now."""

    steps: Floats
    """Periods ahead: one at a time at first, then in growing strides."""
    worked: Floats
    """Periods of normal testing from now up to the step."""
    rates: Table
    """Failures in a period of normal testing."""
    totals: Table
    """Failures from now up to the step."""
    singles: Table
    """Failures in the one period that ends at the step."""
    other_testing: Floats
    """For each future, the share of its failures that do not depend on the planned tests."""


def steps_up_to(periods: float) -> Floats:
    steps = [0.0]
    while steps[-1] < periods:
        last = steps[-1]
        steps.append(last + 1 if last < SINGLE_STEPS else round(last * STEP_GROWTH))
    return frozen(np.array(steps))


def resample(weight: Floats, count: int) -> Ints:
    """Indices in proportion to their weights, without sampling noise."""
    shares = np.cumsum(weight)
    return np.searchsorted(shares, (np.arange(count) + 0.5) / count * shares[-1])


def draw(accounts: Sequence[tuple[Clock, Posterior]], shares: Floats, steps: Floats) -> Paths:
    """Futures from each account by its share. Fewer steps give the same first rows."""
    counts = np.bincount(resample(shares, PATHS), minlength=len(shares))
    parts = [
        _draw_regime(*account, count, steps, np.random.default_rng([_SEED, index]))
        for index, (account, count) in enumerate(zip(accounts, counts.tolist(), strict=True))
        if count
    ]
    rates, totals, singles = (frozen(np.hstack(tables)) for tables in zip(*parts, strict=True))
    other = frozen(np.repeat([clock.other_testing for clock, _ in accounts], counts))
    return Paths(steps, frozen(accounts[0][0].pace.worked(steps)), rates, totals, singles, other)


def _draw_regime(
    clock: Clock, posterior: Posterior, count: int, steps: Floats, random: np.random.Generator
) -> tuple[Table, Table, Table]:
    history, speed, pace = clock.history, clock.speed, clock.pace
    regime = posterior.regime
    noise, curve = np.divmod(resample(posterior.weight.ravel(), count), len(regime.curves))
    level = random.gamma(posterior.failures[noise, curve]) / posterior.exposure[noise, curve]
    level *= np.exp(regime.level_doubt * random.standard_normal(count))
    burst = np.maximum(regime.scatter[noise] ** 2, 1e-9)
    drift = regime.future_drift * np.sqrt(
        (TAIL_DEGREES - 2) / random.chisquare(TAIL_DEGREES, count)
    )
    # Mostly small and sometimes large, so the upper end of a range hardly relies on it.
    fall = regime.wind_down * random.exponential(size=count)

    worked = pace.worked(steps)
    ahead, last_period = speed * worked, worked - pace.worked(np.maximum(steps - 1, 0))
    heights = regime.curves.rates(history.end + ahead) * speed
    areas = regime.curves.areas(history.end + ahead)
    # Drift slows as the test ages, or a young test's far future would be boundless.
    ageing = np.diff(np.log(history.age + ahead))
    falling = -np.diff(np.exp(-ahead / WIND_DOWN_PERIODS))
    doubts = clock.doubt[np.minimum(steps.astype(int), len(clock.doubt) - 1)]
    keenness = random.spawn(1)[0].standard_normal(count)

    def failures(mean: Floats, periods: float, doubt: float) -> Ints:
        mean = mean * np.exp(doubt * keenness) if doubt else mean
        size = max(periods * speed, 1.0) / burst
        return random.poisson(np.minimum(mean * random.gamma(size) / size, _LARGEST_MEAN))

    rates, totals, singles = (np.zeros((len(steps), count), np.float32) for _ in range(3))
    rates[0] = level * heights[0, curve]
    for last, stride in enumerate(np.diff(steps)):
        step, doubt = last + 1, doubts[last]
        wander = drift * np.sqrt(ageing[last]) * random.standard_normal(count)
        change = np.exp(wander - fall * falling[last])
        found = failures(
            level * np.sqrt(change) * areas[last, curve], worked[step] - worked[last], doubt
        )
        level = level * change
        rates[step] = np.minimum(level * heights[step, curve], _LARGEST_MEAN)
        totals[step] = totals[last] + found
        share = last_period[step]
        singles[step] = (
            found if stride == 1 else failures(share * rates[step].astype(float), share, doubt)
        )
    return rates, totals, singles

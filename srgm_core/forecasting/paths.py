"""Draw possible futures from the posterior: a rate path each, and the failures it brings."""

import math
from collections.abc import Callable, Iterator, Sequence
from threading import Lock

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
Account = tuple[Clock, Posterior]


class Paths:
    """The futures. Tables have a row for each step and a column for each future. Step 0 is now.

    Rows are drawn in order, when they are first needed, so a question about the next weeks does
    not pay for the years after them. The numbers do not depend on what was asked first.
    """

    steps: Floats
    """Periods ahead: one at a time at first, then in growing strides."""
    worked: Floats
    """Periods of normal testing from now up to the step."""
    other_testing: Floats
    """For each future, the share of its failures that do not depend on the planned tests."""

    def __init__(self, accounts: Sequence[Account], shares: Floats, steps: Floats) -> None:
        """Each account gets its share of the futures."""
        counts = np.bincount(resample(shares, PATHS), minlength=len(shares))
        clocks = [clock for clock, _ in accounts]
        self.steps, self.worked = steps, frozen(clocks[0].pace.worked(steps))
        self.other_testing = frozen(np.repeat([clock.other_testing for clock in clocks], counts))
        self._arguments = accounts, shares, steps
        self._walks = [
            _walk(*account, count, steps, np.random.default_rng([_SEED, index]))
            for index, (account, count) in enumerate(zip(accounts, counts.tolist(), strict=True))
            if count
        ]
        self._rates, self._totals, self._singles = np.zeros((3, len(steps), PATHS), np.float32)
        self._medians = np.zeros(len(steps))
        self._rows_drawn, self._drawing = 0, Lock()

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """A walk that is under way cannot be pickled, so a copy draws the same rows again."""
        return Paths, self._arguments

    @property
    def rates(self) -> Table:
        """Failures in a period of normal testing."""
        return self._whole(self._rates)

    @property
    def totals(self) -> Table:
        """Failures from now up to the step."""
        return self._whole(self._totals)

    @property
    def singles(self) -> Table:
        """Failures in the one period that ends at the step."""
        return self._whole(self._singles)

    def rates_after(self, worked: Floats | float) -> Floats:
        """Each future's rate after so many periods of normal testing."""
        before, after, share = self._around(self._rates, worked)
        return before ** (1 - share) * after**share

    def totals_after(self, worked: Floats | float) -> Floats:
        """Each future's failures in so many periods of normal testing, not yet in whole numbers."""
        before, after, share = self._around(self._totals, worked)
        totals = before + share * (after - before)
        if (beyond := np.maximum(worked - self.worked[-1], 0)).any():
            totals += beyond * self.rates[-1].astype(float)
        return totals

    def median_after(self, worked: Floats) -> Floats:
        """The middle one of the futures' totals, for each of `worked`."""
        self._draw_past(worked)
        return np.interp(worked, self.worked, self._medians)

    def first_reached(self, reached: Callable[[float], bool], held_until: float) -> float:
        """The fewest whole periods ahead at which `reached` is true; infinite if it never is.

        A time before `held_until` counts only if it stays true up to then.
        """
        steps = np.union1d(self.steps, [held_until]).tolist()
        first = steps.index(held_until)
        if reached(held_until):
            while first and reached(steps[first - 1]):
                first -= 1
        else:
            first = next((at for at in range(first + 1, len(steps)) if reached(steps[at])), -1)
            if first < 0:
                return math.inf
        early, late = steps[max(first - 1, 0)], steps[first]
        while early < (middle := math.floor((early + late + 1) / 2)) < late:
            early, late = (early, middle) if reached(middle) else (middle, late)
        return float(late)

    def _whole(self, table: Table) -> Table:
        self._draw_past(math.inf)
        return frozen(table.view())

    def _around(self, table: Table, worked: Floats | float) -> tuple[Floats, Floats, Floats]:
        """The rows on either side of `worked`, and how far it lies between them."""
        self._draw_past(worked)
        position = np.interp(worked, self.worked, np.arange(len(self.steps)))
        row = np.minimum(position.astype(int), len(self.steps) - 2)
        each = np.arange(PATHS) if np.ndim(row) else slice(None)
        return table[row, each].astype(float), table[row + 1, each].astype(float), position - row

    def _draw_past(self, worked: Floats | float) -> None:
        """Up to the first row that lies beyond all of `worked`."""
        furthest = np.asarray(worked).max()
        with self._drawing:
            while (row := self._rows_drawn) < len(self.steps):
                if row and self.worked[row - 1] > furthest:
                    return
                drawn = np.hstack([next(walk) for walk in self._walks])
                self._rates[row], self._totals[row], self._singles[row] = drawn
                self._medians[row] = np.median(self._totals[row])
                self._rows_drawn += 1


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


def _walk(
    clock: Clock, posterior: Posterior, count: int, steps: Floats, random: np.random.Generator
) -> Iterator[Table]:
    """For each step in turn: the rates, totals and singles of `count` futures."""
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
    used, curve = np.unique(curve, return_inverse=True)
    curves = regime.curves.pick(used)
    heights, areas = curves.rates(history.end + ahead) * speed, curves.areas(history.end + ahead)
    # Drift slows as the test ages, or a young test's far future would be boundless.
    ageing = np.diff(np.log(history.age + ahead))
    falling = -np.diff(np.exp(-ahead / WIND_DOWN_PERIODS))
    doubts = clock.doubt[np.minimum(steps.astype(int), len(clock.doubt) - 1)]
    keenness = random.spawn(1)[0].standard_normal(count)

    def failures(mean: Floats, periods: float, doubt: float) -> Ints:
        mean = mean * np.exp(doubt * keenness) if doubt else mean
        size = max(periods * speed, 1.0) / burst
        return random.poisson(np.minimum(mean * random.gamma(size) / size, _LARGEST_MEAN))

    totals = np.zeros(count, np.float32)
    yield np.array([level * heights[0, curve], totals, totals], np.float32)
    for last, stride in enumerate(np.diff(steps)):
        step, doubt = last + 1, doubts[last]
        wander = drift * np.sqrt(ageing[last]) * random.standard_normal(count)
        change = np.exp(wander - fall * falling[last])
        found = failures(
            level * np.sqrt(change) * areas[last, curve], worked[step] - worked[last], doubt
        )
        level = level * change
        rates = np.minimum(level * heights[step, curve], _LARGEST_MEAN).astype(np.float32)
        totals = (totals + found).astype(np.float32)
        share = last_period[step]
        singles = found if stride == 1 else failures(share * rates.astype(float), share, doubt)
        yield np.array([rates, totals, singles], np.float32)

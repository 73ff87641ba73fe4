"""Close the bugs of each simulated future: today's open ones, and the new ones that it brings."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.backlog import severities as order
from srgm_core.backlog.closing import Closing, estimate, experience_of
from srgm_core.backlog.ledger import Ledger, Severities, found_by_severity, ledger_of
from srgm_core.backlog.lives import Lives, lives_of
from srgm_core.backlog.tuning import AGE_BANDS, Tuning
from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.units import SECONDS
from srgm_core.data.validation import DataError
from srgm_core.working_calendar import Calendar

TAIL_DEGREES = 5
AGE_GROUPS = (1.0, 4.0, 12.0)
# How far each band of age follows the pace of old bugs.
_OLDNESS = np.array([0, 0, 0.1, 0.3, 0.6, 0.85, 1, 1])
_MOST_REMEMBERED = 256
_SEED = 20150830


@dataclass(frozen=True, eq=False)
class _Draws:
    """What differs between futures. The last severity stands for any that has had no bug yet."""

    hazards: Floats
    """Bands of age by futures."""
    speeds: Floats
    shares: Floats
    """Severities by futures."""


@dataclass(frozen=True, eq=False)
class Backlog:
    """The open bugs in each future of a forecast. Nothing is simulated until it is asked for.

    `periods` count from the end of the data. Up to the ledger's own time, the answer is its fact.
    """

    ledger: Ledger
    new_bugs: Callable[[float], Floats]
    """For each future, the bugs found in so many periods from the end of the data."""
    calendar: Calendar
    tuning: Tuning = field(default_factory=Tuning)
    _remembered: dict[tuple[float, int], Ints] = field(default_factory=dict, init=False, repr=False)

    def quantiles(self, periods: float, probs: ArrayLike, severities: Severities = None) -> Floats:
        wanted = np.asarray(probs, dtype=float)
        if not ((wanted > 0) & (wanted < 1)).all():
            raise DataError(f"Probabilities must lie between 0 and 1, but got {wanted.tolist()}.")
        found = np.quantile(self.futures(periods, severities), wanted, method="inverted_cdf")
        return found.astype(float)

    def fan(self, periods: ArrayLike, probs: ArrayLike, severities: Severities = None) -> Floats:
        """A row of quantiles for each of `periods`."""
        ahead = np.atleast_1d(np.asarray(periods, float))
        return np.array([self.quantiles(each, probs, severities) for each in ahead])

    def futures(self, periods: float, severities: Severities = None) -> Ints:
        """The open bugs in each future."""
        if not (math.isfinite(periods) and periods >= 0):
            raise DataError(f"Cannot forecast {periods:g} periods. Give a number, zero or more.")
        scope = self.ledger.covering(severities)
        if not self.is_ahead(periods):
            return np.full(self.size, self.ledger.today(scope))
        rows = self.ledger.rows(scope) + [len(self.ledger.severities)] * scope.unused
        total, arrivals = np.zeros(self.size, np.int64), None
        for row in rows:
            if (left := self._remembered.get((periods, row))) is None:
                arrivals = arrivals or self._arrivals(periods)
                left = self._old_left(periods, row) + self._new_left(*arrivals, row)
                self._remember(periods, row, left)
            total += left
        return total

    def is_ahead(self, periods: float) -> bool:
        return self.ledger.outdated or periods > self._known_ahead + 1e-9

    def waiving(self, keys: Iterable[str]) -> Backlog:
        """The same futures, with these bugs waived and no others."""
        ledger = ledger_of(self.ledger.data.waiving(list(keys)))
        assert ledger is not None
        waived = replace(self, ledger=ledger)
        # A waiver changes what counts, not how bugs are closed, so that need not be learnt again.
        vars(waived).update(closing=self.closing, _draws=self._draws)
        return waived

    @cached_property
    def size(self) -> int:
        return len(self.new_bugs(0.0))

    @cached_property
    def lives(self) -> Lives:
        return lives_of(self.ledger, self._clock, np.array(self.tuning.hazards))

    @cached_property
    def closing(self) -> Closing:
        names, worst = self.ledger.severities, dict(enumerate(self.tuning.worst_speeds))
        usual = [worst.get(order.word_rank(name), 1.0) for name in names]
        past = experience_of(self.lives, len(names) + 1)
        return estimate(past, np.array([*usual, 1.0]), self.tuning)

    @cached_property
    def _known_ahead(self) -> float:
        data = self.ledger.data
        return (self.ledger.time - data.end) / data.period_length

    def _clock(self, times: Floats) -> Floats:
        data, times = self.ledger.data, np.append(times, self.ledger.time)
        worked = times - self.tuning.lull_effect * (times - self.calendar.worked(data, times))
        return (worked[:-1] - worked[-1]) * weeks_per_unit(data)

    @cached_property
    def _draws(self) -> _Draws:
        closing, tuning, size = self.closing, self.tuning, self.size
        random = np.random.default_rng(_SEED)

        def around_one(evidence: Floats | float, shape: tuple[int, ...]) -> Floats:
            return random.gamma(evidence, size=shape) / evidence

        pace = tuning.pace_doubt * random.standard_t(TAIL_DEGREES, size)
        old = tuning.old_doubt * random.standard_t(TAIL_DEGREES, size) + tuning.old_lean
        hazards = closing.hazards[:, None] * np.exp(pace + _OLDNESS[:, None] * old)
        shape = len(closing.speeds), size
        speeds = closing.speeds[:, None] * around_one(closing.speed_evidence[:, None], shape)
        speeds *= np.exp(tuning.severity_doubt * random.standard_normal(shape))
        found = closing.found.copy()
        if not self.ledger.levels.unused:
            found[-1] = self._found_elsewhere(found[:-1].sum())
        shares = random.gamma(found[:, None], size=shape) + 1e-300
        hazards *= around_one(closing.pace_evidence, (size,))
        return _Draws(hazards, speeds, shares / shares.sum(axis=0))

    def _found_elsewhere(self, counted: float) -> float:
        """New bugs of the severities that a table gives no open numbers for."""
        data, levels = self.ledger.data, self.ledger.levels
        if levels.has_total:
            return 0.0
        own = found_by_severity(data, levels.counted, self.ledger.open_past, whole=False).sum()
        return counted * max(data.total - int(own), 0) / max(int(own), 1)

    def _remember(self, periods: float, row: int, left: Ints) -> None:
        if len(self._remembered) >= _MOST_REMEMBERED:
            self._remembered.clear()
        self._remembered[periods, row] = left.astype(np.min_scalar_type(-left.max() - 1))

    def _time(self, periods: float) -> float:
        data = self.ledger.data
        return max(data.end + periods * data.period_length, self.ledger.time)

    def _old_left(self, periods: float, row: int) -> Ints:
        """Bugs of about one age share their mean chance, so the work does not grow with them."""
        lives, draws = self.lives, self._draws
        chosen = (lives.row == row) & np.isinf(lives.closed) & ~lives.waived
        youngest_first = np.argsort(-lives.found[chosen], kind="stable")
        ages, weights = -lives.found[chosen][youngest_first], lives.weight[chosen][youngest_first]
        weeks = float(self._clock(np.array([self._time(periods)]))[0])
        spent = _in_bands(ages + weeks) - _in_bands(ages)
        running = np.append(0, np.cumsum(weights))
        bounds = [0, *np.searchsorted(ages, AGE_GROUPS), len(ages)]
        left = np.zeros(self.size, np.int64)
        for group, (first, last) in enumerate(pairwise(bounds)):
            if count := round(running[last]) - round(running[first]):
                usual = np.average(spent[first:last], axis=0, weights=weights[first:last])
                staying = np.exp(-draws.speeds[row] * (usual @ draws.hazards))
                left += np.random.default_rng([_SEED, row, group]).binomial(count, staying)
        return left

    def _new_left(self, arrived: Floats, spent: Floats, row: int) -> Ints:
        draws = self._draws
        staying = np.exp(-draws.speeds[row] * (spent @ draws.hazards))
        total = arrived.sum(axis=0)
        chance = draws.shares[row] * (arrived * staying).sum(axis=0) / np.maximum(total, 1)
        random = np.random.default_rng([_SEED, row, len(AGE_GROUPS) + 1])
        return random.binomial(total.astype(np.int64), np.minimum(chance, 1))

    def _arrivals(self, periods: float) -> tuple[Floats, Floats]:
        """New bugs by how long before `periods` they come, and their weeks in each band by then."""
        data, end = self.ledger.data, self._time(periods)
        back = np.array(AGE_BANDS) / weeks_per_unit(data)
        times = np.unique(np.maximum(np.append(end - back, -np.inf), self.ledger.time))
        totals = np.array([self._found_by(time) for time in times])
        ages = self._clock(times[-1:]) - self._clock((times[:-1] + times[1:]) / 2)
        arrived = np.diff(totals, axis=0)
        if self.ledger.typed and self.ledger.time >= data.end:
            arrived = np.vstack([arrived, np.full(self.size, self.ledger.typed)])
            ages = np.append(ages, self._clock(times[-1:]))
        return arrived, _in_bands(ages)

    def _found_by(self, time: float) -> Floats:
        """Less those found by the end of the data. Typed ones come evenly up to that end."""
        data, ledger = self.ledger.data, self.ledger
        if time >= data.end:
            return self.new_bugs((time - data.end) / data.period_length)
        return np.full(
            self.size, round(ledger.typed * (time - data.end) / (data.end - ledger.time))
        )


def backlog_of(
    data: FailureData,
    new_bugs: Callable[[float], Floats],
    calendar: Calendar,
) -> Backlog | None:
    """None for data that does not say which bugs are closed."""
    ledger = ledger_of(data)
    return None if ledger is None else Backlog(ledger, new_bugs, calendar)


def _in_bands(ages: Floats) -> Floats:
    """The weeks spent in each band by each of `ages`."""
    return np.clip(ages[:, None] - AGE_BANDS, 0, np.diff([*AGE_BANDS, np.inf]))


def has_weeks(data: FailureData) -> bool:
    """Whether the data's time is that of the calendar."""
    return bool(data.dates) or SECONDS.get(data.unit, 0) >= SECONDS["day"]


def weeks_per_unit(data: FailureData) -> float:
    """Where the calendar time is not known, a period is taken for a week."""
    if SECONDS.get(data.unit, 0) >= SECONDS["day"]:
        return SECONDS[data.unit] / SECONDS["week"]
    if data.dates:
        return float(data.days_at(data.end)) / data.end / 7
    return 1 / data.period_length

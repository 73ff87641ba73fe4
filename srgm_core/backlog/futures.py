"""Close the bugs of each simulated future: today's open ones, and the new ones that it brings."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.backlog.capacity import Queue, left_in_queue, shared_out, weigh_queue
from srgm_core.backlog.closing import Closing, estimate, experience_of
from srgm_core.backlog.ledger import Ledger, Severities, found_by_severity, ledger_of
from srgm_core.backlog.lives import Lives, lives_of, weeks_in_bands
from srgm_core.backlog.tuning import AGE_BANDS, Tuning
from srgm_core.data import FailureData
from srgm_core.data import severities as order
from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.draws import checked_factor, checked_periods, quantiles, rounded
from srgm_core.data.units import SECONDS
from srgm_core.working_calendar import Calendar

TAIL_DEGREES = 5
AGE_GROUPS = (1.0, 4.0, 12.0)
# How far each band of age follows the pace of old bugs.
_OLDNESS = np.array([0, 0, 0.1, 0.3, 0.6, 0.85, 1, 1])
_MOST_REMEMBERED = 64
QUEUE_STRETCHES, LEAST_QUEUE_CHANCE = 40, 0.01
_SEED = 20150830


class Triage(NamedTuple):
    """Between two times, Blockers and Criticals are closed `factor` times as fast.

    The other bugs wait for them, and are slower by as much.
    """

    start: float = 0.0
    end: float = 0.0
    factor: float = 1.0


@dataclass(frozen=True, eq=False)
class _Draws:
    """What differs between futures. The last severity stands for any that has had no bug yet."""

    hazards: Floats
    """Bands of age by futures."""
    speeds: Floats
    shares: Floats
    """Severities by futures."""
    queued: Ints
    """The futures in which the team works through a queue."""
    capacities: Floats
    """In each of those, the closings in a working week."""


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
    pace: float = 1.0
    """Bugs are closed so many times as fast as they have been."""
    dropped: frozenset[int] = frozenset()
    """The indices of open bugs that do not count, beside the waived ones."""
    dropped_components: frozenset[str] = frozenset()
    triage: Triage = field(default_factory=Triage)
    _remembered: dict[float, dict[int, Ints]] = field(default_factory=dict, init=False, repr=False)

    def quantiles(self, periods: float, probs: ArrayLike, severities: Severities = None) -> Floats:
        return quantiles(self.futures(periods, severities), probs)

    def fan(self, periods: ArrayLike, probs: ArrayLike, severities: Severities = None) -> Floats:
        """A row of quantiles for each of `periods`."""
        ahead = np.atleast_1d(np.asarray(periods, float))
        return np.array([self.quantiles(each, probs, severities) for each in ahead])

    def futures(self, periods: float, severities: Severities = None) -> Ints:
        """The open bugs in each future."""
        checked_periods(periods)
        scope = self.ledger.covering(severities)
        if not self.is_ahead(periods):
            return np.full(self.size, self.ledger.today(scope))
        rows = self.ledger.rows(scope) + [len(self.ledger.severities)] * scope.unused
        known = self._remembered.get(periods, {})
        if missing := [row for row in rows if row not in known]:
            known = known | self._left(periods, missing)
            if len(self._remembered) >= _MOST_REMEMBERED:
                self._remembered.clear()
            self._remembered[periods] = known
        return sum((known[row] for row in rows), np.zeros(self.size, np.int64))

    def is_ahead(self, periods: float) -> bool:
        return self.ledger.outdated or periods > self._known_ahead + 1e-9

    def waiving(self, keys: Iterable[str]) -> Backlog:
        """The same futures, with these bugs waived and no others."""
        ledger = ledger_of(self.ledger.data.waiving(list(keys)))
        assert ledger is not None
        return self._varied(ledger=ledger, dropped=frozenset()).without(self.dropped)

    def without(self, indices: Iterable[int]) -> Backlog:
        """The same futures, in which these of the data's bugs do not count, today or later."""
        more = [index for index in set(map(int, indices)) if self._counted[index]]
        gone = np.bincount(self.lives.row[more], minlength=len(self.ledger.severities))
        ledger = replace(self.ledger, open_today=self.ledger.open_today - gone)
        return self._varied(ledger=ledger, dropped=self.dropped.union(more))

    def without_components(self, names: Collection[str]) -> Backlog:
        """The same futures, less these components' open bugs and their share of the new ones."""
        if (bugs := self.ledger.data.bugs) is None or not names:
            return self
        fewer = self._varied(dropped_components=self.dropped_components.union(names))
        return fewer.without(np.flatnonzero(bugs.in_components(names)).tolist())

    def at_pace(self, factor: float) -> Backlog:
        """The same futures, with bugs closed `factor` times as fast."""
        return self._varied(pace=self.pace * checked_factor(factor))

    def in_other_futures(self, new_bugs: Callable[[float], Floats], triage: Triage) -> Backlog:
        return self._varied(new_bugs=new_bugs, triage=triage)

    def _varied(self, **changes: Any) -> Backlog:
        """A copy with these changes, which keeps what was learnt about how bugs are closed."""
        varied = replace(self, **changes)
        learnt = ("size", "lives", "closing", "queue", "_draws")
        vars(varied).update({name: getattr(self, name) for name in learnt})
        return varied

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
    def queue(self) -> Queue | None:
        """Whether the team works through a queue; None where too few closings have a date."""
        data = self.ledger.data
        if data.bugs is not None and not data.bugs.has_closing_dates:
            return None
        step = 1 / weeks_per_unit(data)
        if data.bugs is None:
            step = data.period_length * max(round(step / data.period_length), 1)
        times = np.unique(np.maximum(self.ledger.time - step * np.arange(QUEUE_STRETCHES + 1), 0))
        return weigh_queue(self.lives, self._clock(times), data.bugs is not None, self.tuning)

    @cached_property
    def _counted(self) -> np.ndarray:
        """Which of the lives are open today, and count."""
        counted, bugs = np.isinf(self.lives.closed), self.ledger.data.bugs
        counted[list(self.dropped)] = False
        return counted if bugs is None else counted & ~bugs.is_waived

    @cached_property
    def _shares(self) -> Floats:
        """Each severity's share of the new bugs, less those of the components left out."""
        lives, bugs, shares = self.lives, self.ledger.data.bugs, self._draws.shares
        if not bugs or not self.dropped_components:
            return shares
        recent = 0.5 ** (-lives.found / self.tuning.share_memory)
        kept = recent * ~bugs.in_components(self.dropped_components)
        own, every = (np.bincount(lives.row, each, len(shares)) for each in (kept, recent))
        # A severity with few bugs borrows the share that these components have of all bugs.
        return shares * ((own + kept.sum() / recent.sum()) / (every + 1))[:, None]

    @cached_property
    def _known_ahead(self) -> float:
        data = self.ledger.data
        return (self.ledger.time - data.end) / data.period_length

    def _clock(self, times: Floats) -> Floats:
        """From times on the data's axis to working weeks after the ledger's own time."""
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
        queued, capacities = np.empty(0, np.int64), np.empty(0)
        if (queue := self.queue) and queue.chance >= LEAST_QUEUE_CHANCE:
            queued = random.permutation(size)[: round(queue.chance * size)]
            capacities = random.choice(queue.capacities, len(queued), p=queue.weights)
            change = tuning.capacity_doubt * random.standard_t(TAIL_DEGREES, len(queued))
            capacities *= np.exp(change)
        return _Draws(hazards, speeds, shares / shares.sum(axis=0), queued, capacities)

    def _found_elsewhere(self, counted: float) -> float:
        """New bugs of the severities that a table gives no open numbers for."""
        data, levels = self.ledger.data, self.ledger.levels
        if levels.has_total:
            return 0.0
        own = found_by_severity(data, levels.counted, self.ledger.open_past, whole=False).sum()
        return counted * max(data.total - int(own), 0) / max(int(own), 1)

    def _left(self, periods: float, rows: Sequence[int]) -> dict[int, Ints]:
        """The open bugs of these severities in each future; in a queue, of all that share it."""
        (arrived, spent), speeds = self._arrivals(periods), self._speeds(periods)
        if len(queued := self._draws.queued):
            rows = range(len(speeds))
        left = np.array([self._old_left(periods, row, speeds[row]) for row in rows])
        left += [self._new_left(arrived, spent, row, speeds[row]) for row in rows]
        if len(queued):
            left[:, queued] = self._as_a_queue(periods, left[:, queued])
        return dict(zip(rows, left.astype(np.min_scalar_type(-left.max() - 1)), strict=True))

    def _speeds(self, periods: float) -> Floats:
        (start, end, factor), now, then = self.triage, self.ledger.time, self._time(periods)
        share = max(min(end, then) - max(start, now), 0) / max(then - now, 1e-9)
        serious = [order.word_rank(name) in (0, 1) for name in (*self.ledger.severities, "")]
        change = np.where(serious, factor, 1 / factor) ** share
        return self.pace * change[:, None] * self._draws.speeds

    def _as_a_queue(self, periods: float, by_chance: Ints) -> Ints:
        """The queue decides how many bugs are left, and `by_chance` of which severities."""
        draws, random = self._draws, np.random.default_rng([_SEED, _SEED])
        today, shares = np.append(self.ledger.open_today, 0), self._shares[:, draws.queued]
        times = np.linspace(self.ledger.time, self._time(periods), 5)
        arrived = np.diff([self._found_by(time)[draws.queued] for time in times], axis=0)
        arrived[0] += self.ledger.typed * (self.ledger.time >= self.ledger.data.end)
        usual = np.outer(np.diff(self._clock(times)), self.pace * draws.capacities)
        closable = np.maximum(usual + np.sqrt(usual) * random.standard_normal(usual.shape), 0)
        wanted = left_in_queue(int(today.sum()), arrived * shares.sum(axis=0), closable)
        most = rounded(today[:, None] + shares * arrived.sum(axis=0))
        exact = shared_out(wanted, by_chance, most, draws.speeds[:, draws.queued])
        return np.floor(exact + random.uniform(size=exact.shape)).astype(np.int64)

    def _time(self, periods: float) -> float:
        data = self.ledger.data
        return max(data.end + periods * data.period_length, self.ledger.time)

    def _old_left(self, periods: float, row: int, speed: Floats) -> Ints:
        """Today's bugs that stay open. Those of about one age are drawn together, for speed."""
        lives, draws = self.lives, self._draws
        chosen = (lives.row == row) & self._counted
        youngest_first = np.argsort(-lives.found[chosen], kind="stable")
        ages, weights = -lives.found[chosen][youngest_first], lives.weight[chosen][youngest_first]
        weeks = float(self._clock(np.array([self._time(periods)]))[0])
        spent = weeks_in_bands(ages + weeks) - weeks_in_bands(ages)
        running = np.append(0, np.cumsum(weights))
        bounds = [0, *np.searchsorted(ages, AGE_GROUPS), len(ages)]
        left = np.zeros(self.size, np.int64)
        for group, (first, last) in enumerate(pairwise(bounds)):
            if count := round(running[last]) - round(running[first]):
                usual = np.average(spent[first:last], axis=0, weights=weights[first:last])
                staying = np.exp(-speed * (usual @ draws.hazards))
                left += np.random.default_rng([_SEED, row, group]).binomial(count, staying)
        return left

    def _new_left(self, arrived: Floats, spent: Floats, row: int, speed: Floats) -> Ints:
        """The new bugs of one severity that stay open."""
        draws = self._draws
        staying = np.exp(-speed * (spent @ draws.hazards))
        total = arrived.sum(axis=0)
        chance = self._shares[row] * (arrived * staying).sum(axis=0) / np.maximum(total, 1)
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
        return arrived, weeks_in_bands(ages)

    def _found_by(self, time: float) -> Floats:
        """The bugs found from the end of the data to `time`; negative for an earlier time.

        Those typed since the export are taken to have come evenly.
        """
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
    triage: Triage | None = None,
) -> Backlog | None:
    """None for data that does not say which bugs are closed."""
    ledger = ledger_of(data)
    if ledger is None:
        return None
    return Backlog(ledger, new_bugs, calendar, triage=triage or Triage())


def has_weeks(data: FailureData) -> bool:
    """Whether the data's time is that of the calendar."""
    return bool(data.dates) or SECONDS.get(data.unit, 0) >= SECONDS["day"]


def weeks_per_unit(data: FailureData) -> float:
    """The weeks in one unit of the data's time. If that is unknown, a period is a week."""
    if SECONDS.get(data.unit, 0) >= SECONDS["day"]:
        return SECONDS[data.unit] / SECONDS["week"]
    if data.dates:
        return float(data.days_at(data.end)) / data.end / 7
    return 1 / data.period_length

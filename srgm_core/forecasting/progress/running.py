"""Draw how fast each future runs its tests, and how its plan grows."""

from dataclasses import dataclass

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.forecasting.progress.past import Past
from srgm_core.forecasting.tuning import ProgressTuning

# A lone reading does not say when testing began, so its pace may be far off.
UNKNOWN_START_DOUBT = 0.5
SCATTER_PRIOR_PERIODS, STALL_PRIOR_PERIODS = 2.0, 16.0
STALL_LASTING, STALL_PACE = 0.5, 0.1


@dataclass(frozen=True, eq=False)
class Running:
    """Tables have a row for each step and a column for each future."""

    capacity: Floats
    """The tests that could be run by then, if none were hard to get at."""
    planned: Floats
    """Infinite without a plan."""
    tail: Floats
    """For each future, how many of the last tests go slowly."""
    tail_speed: Floats

    def run(self, today: int, pace: float) -> Floats:
        """The tests run by each step, at `pace` times the usual."""
        capacity = pace * self.capacity
        easy = np.minimum(capacity, np.maximum(self.planned - self.tail - today, 0))
        run = today + easy + (capacity - easy) * self.tail_speed
        return np.minimum(run, self.planned)


def draw_running(
    past: Past, worked: Floats, size: int, random: np.random.Generator, tuning: ProgressTuning
) -> Running:
    """`worked` is the periods without a lull from now up to each step."""
    plan, tail, speed = (np.random.default_rng(seed) for seed in random.integers(2**32, size=3))
    latest = past.latest
    last = tail.uniform(0, tuning.longest_tail, size) * (latest.planned or 0)
    to_run = latest.to_run or 0
    # Where the tail has begun, the recent pace already shows it.
    last = np.maximum(np.where(last < to_run, last, 0), min(latest.blocked, to_run))
    return Running(
        capacity=_capacity(past, worked, size, speed, tuning),
        planned=_planned(past, worked, size, plan, tuning),
        tail=last,
        tail_speed=tuning.slowest_tail ** tail.uniform(size=size),
    )


def _capacity(
    past: Past, worked: Floats, size: int, random: np.random.Generator, tuning: ProgressTuning
) -> Floats:
    """Each future remembers more or less of the past, so a stall may end or may last."""
    memories = np.geomspace(*tuning.memories, 12)
    weights = _recency(past, memories) * past.weights
    weights /= weights.sum(axis=1, keepdims=True)
    scatter = _scatter(past, tuning)
    chosen = random.integers(len(memories), size=size)
    error = scatter**2 * (weights**2 / past.weights).sum(axis=1) + tuning.pace_doubt**2
    level = (weights @ past.paces)[chosen]
    if not past.start_known:
        error += (UNKNOWN_START_DOUBT * weights[:, 0]) ** 2
        level += weights[chosen, 0] * (_first_pace(past, size, random) - past.paces[0])
    level *= _around_one(error[chosen], size, random)
    capacity, stalled = np.zeros((len(worked), size)), np.zeros(size, bool)
    ageing = np.diff(np.log(past.weights.sum() + worked + 1))
    coming = -np.diff(0.5 ** (worked / tuning.change_memory))
    rises = np.outer(coming, _change_to_come(past, size, random, tuning))
    stalling = _stalling(past, tuning)
    for step, periods in enumerate(np.diff(worked)):
        wander = tuning.pace_drift * np.sqrt(ageing[step]) * random.standard_normal(size)
        change = np.exp(wander + rises[step])
        burst = _around_one(scatter**2 / max(periods, 1.0), size, random)
        stalled = random.uniform(size=size) < np.where(stalled, STALL_LASTING, stalling)
        able = level * np.sqrt(change) * burst * np.where(stalled, STALL_PACE, 1 + stalling)
        capacity[step + 1] = capacity[step] + able * periods
        level = level * change
    return capacity


def _first_pace(past: Past, size: int, random: np.random.Generator) -> Floats:
    """The plan began with the failure data in half of the futures, and later in the rest."""
    longest = past.worked[0]
    share = np.minimum(random.uniform(0, 2, size), 1)
    return past.ran[0] / np.maximum(share * longest, min(longest, 1.0))


def _change_to_come(
    past: Past, size: int, random: np.random.Generator, tuning: ProgressTuning
) -> Floats:
    """The change in log pace: a trend may go on, and a pace far too slow may be a warm-up."""
    if not past.normal:
        return np.zeros(size)
    weights = (
        _recency(past, np.array([tuning.change_memory / 2, tuning.memories[-1]])) * past.weights
    )
    lately, longer = weights @ past.paces / weights.sum(axis=1) + STALL_PACE * past.normal
    needed = (past.latest.to_run or 0) / max(past.worked.sum(), tuning.usual_length)
    signs = np.log([lately / longer, max(needed / past.normal, 1)])
    # Half of the futures ignore each sign.
    return (signs * tuning.most_change) @ np.maximum(random.uniform(-1, 1, (2, size)), 0)


def _stalling(past: Past, tuning: ProgressTuning) -> float:
    """The chance that a stall begins in a period, going by how often the pace has collapsed."""
    collapses = (past.paces[1:] < past.paces[:-1] / 4) & (past.paces[:-1] > past.normal / 4)
    periods = past.weights.sum() + STALL_PRIOR_PERIODS
    return float(collapses.sum() + tuning.stall_chance * STALL_PRIOR_PERIODS) / periods


def _scatter(past: Past, tuning: ProgressTuning) -> float:
    """The coefficient of variation of one period's pace, from the changes between neighbours."""
    weights = _recency(past, np.array([tuning.memories[-1]]))[0]
    mean = np.average(past.paces, weights=weights * past.weights)
    if not mean:
        return tuning.usual_scatter
    changes = np.diff(past.paces / mean) ** 2 / (1 / past.weights[1:] + 1 / past.weights[:-1])
    total = weights[1:] @ changes + SCATTER_PRIOR_PERIODS * tuning.usual_scatter**2
    return float(np.sqrt(total / (weights[1:].sum() + SCATTER_PRIOR_PERIODS)))


def _planned(
    past: Past, worked: Floats, size: int, random: np.random.Generator, tuning: ProgressTuning
) -> Floats:
    """A plan that has been growing goes on, by more or by less, and dies down."""
    if (today := past.latest.planned) is None:
        return np.full((len(worked), size), np.inf)
    sizes = np.array([each.planned or np.nan for each in past.readings], float)
    added = np.nan_to_num(np.maximum(np.diff(sizes), 0))
    weights = _recency(past, np.array([tuning.growth_memory]))[0]
    # The first stretch starts with the plan as first seen, so it cannot show any growth.
    growth = (weights @ added) / max(weights[1:] @ past.worked[1:], 1.0)
    lasting = tuning.growth_memory / np.log(2)
    ahead = -lasting * np.expm1(-worked / lasting)
    return today + np.round(growth * np.outer(ahead, random.exponential(size=size)))


def _recency(past: Past, memories: Floats) -> Floats:
    """Weights that fade with age: a row for each half-life, a column for each stretch."""
    ago = past.worked[::-1].cumsum()[::-1] - past.worked
    return 0.5 ** (ago / memories[:, None])


def _around_one(variance: Floats | float, size: int, random: np.random.Generator) -> Floats:
    return random.gamma(1 / variance, size=size) * variance

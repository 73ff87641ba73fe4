"""Whether this team works through a queue: so many bugs a week, however many are open.

The usual account is that each bug has its own chance of being closed. Both accounts foretell each
recent week's closings from the bugs that were there: how many, and whether the young or the old.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import betainc, expit, gammaln, logit, softmax

from srgm_core.backlog.lives import Lives, cumulative_hazard
from srgm_core.backlog.tuning import Tuning
from srgm_core.data.arrays import Floats, Ints

# Powers of the usual hazards: at 1 the young are closed first, at 0 any, and at -1 the oldest.
_ORDERS = np.array([1.0, 0.5, 0.0, -1.0])
_ORDERS_BY_CHANCE, _ORDERS_IN_A_QUEUE = (0.8, 0.14, 0.05, 0.01), (0.03, 0.03, 0.34, 0.6)
# Sizes of a negative binomial. A fixed capacity scatters little more than a Poisson count.
_SIZES_BY_CHANCE, _SIZE_IN_A_QUEUE = np.array([2.0, 8.0, 50.0]), 50.0
_FACTORS = np.geomspace(1 / 6, 6, 73)
_OLDER_COHORTS = np.array([64.0, 32.0, 16.0, 8.0, 4.0])
FEWEST_CLOSINGS = 5


@dataclass(frozen=True, eq=False)
class Queue:
    chance: float
    """The chance that the team does work through a queue."""
    capacities: Floats
    """Possible numbers of closings in a working week, while there are bugs to close."""
    weights: Floats
    """The chance of each of `capacities`."""


class _Weeks(NamedTuple):
    """Tables have a row for each stretch of time, and a column for each cohort of bugs."""

    edges: Floats
    born: Floats
    there: Floats
    closed: Floats


def weigh_queue(lives: Lives, edges: Floats, dated: bool, tuning: Tuning) -> Queue | None:
    """Compare the two accounts on the weeks between `edges`; None with too few closings.

    Which bugs were closed is evidence only if they are `dated`.
    """
    weeks = _by_week(lives, edges)
    closings, there = weeks.closed.sum(axis=1).round(), weeks.there.sum(axis=1).round()
    if closings.sum() < FEWEST_CLOSINGS:
        return None
    lengths = np.diff(edges)
    weights = 0.5 ** (-edges[1:] / tuning.queue_memory) * (there > 0) * (lengths > 0)
    counts, orders = np.array(
        [_by_chance(weeks, np.array(tuning.hazards) ** power, weights) for power in _ORDERS]
    ).T
    orders = orders * dated * tuning.order_trust
    capacities = closings.sum() / max(lengths[there > 0].sum(), 1e-9) * _FACTORS
    means = np.outer(capacities, lengths) + 1e-9
    # Where the team ran out of bugs, it might have closed more.
    enough = betainc(np.maximum(closings, 1), _SIZE_IN_A_QUEUE, means / (means + _SIZE_IN_A_QUEUE))
    exactly = _log_chance(closings, means, _SIZE_IN_A_QUEUE)
    fits = np.where(closings >= there, np.log(enough + 1e-300), exactly) @ weights
    evidence = (
        np.logaddexp.reduce(fits)
        + np.logaddexp.reduce(orders + np.log(_ORDERS_IN_A_QUEUE))
        - np.logaddexp.reduce(counts + orders + np.log(_ORDERS_BY_CHANCE))
    )
    return Queue(float(expit(evidence + logit(tuning.queue_chance))), capacities, softmax(fits))


def left_in_queue(today: int, arrived: Floats, closable: Floats) -> Floats:
    """The bugs left in each future. Both tables have a row for each stretch of time."""
    left = np.full(arrived.shape[1], float(today))
    for came, went in zip(arrived, closable, strict=True):
        left = np.maximum(left + came - went, 0)
    # A queue that keeps emptying still holds the bugs that are being worked on.
    load = np.minimum(arrived.sum(axis=0) / np.maximum(closable.sum(axis=0), 1), 0.5)
    return np.maximum(left, load / (1 - load))


def shared_out(left: Floats, by_chance: Ints, most: Floats, speeds: Floats) -> Floats:
    """Move each severity's row toward `most` or toward none, until they add up to about `left`."""
    more = left - by_chance.sum(axis=0)
    movable = np.where(more > 0, np.maximum(most - by_chance, 0), by_chance)
    kept = np.maximum(1 - np.abs(more) / np.maximum(movable.sum(axis=0), 1), 0)
    # A severity that is closed fast is the first to go, and the last to be left over.
    keen = speeds ** np.where(more > 0, -1, 1)
    keen *= (movable.sum(axis=0) + 1e-9) / ((movable * keen).sum(axis=0) + 1e-9)
    return by_chance + np.sign(more) * movable * (1 - kept**keen)


def _by_week(lives: Lives, edges: Floats) -> _Weeks:
    cuts = np.append(edges[0] - _OLDER_COHORTS, edges)
    born = np.append(cuts[0], (cuts[:-1] + cuts[1:]) / 2)
    cohort = np.minimum(np.searchsorted(cuts, lives.found), len(born) - 1)
    # Row 0 is for bugs closed before the first edge, and the last for those still open.
    ended = np.zeros((len(edges) + 1, len(born)))
    np.add.at(ended, (np.searchsorted(edges, lives.closed), cohort), lives.weight)
    there = ended[::-1].cumsum(axis=0)[::-1][1:-1] * (born <= edges[1:, None])
    return _Weeks(edges, born, there, ended[1:-1])


def _by_chance(weeks: _Weeks, hazards: Floats, weights: Floats) -> tuple[float, float]:
    """How well these hazards foretell the number of closings, and which bugs they were."""
    wear = np.diff(cumulative_hazard(hazards, weeks.edges[:, None] - weeks.born), axis=0) + 1e-9
    closings = weeks.closed.sum(axis=1)
    speed = (weights @ closings + 1e-9) / (weights @ (wear * weeks.there).sum(axis=1) + 1e-9)
    expected = -np.expm1(-speed * _FACTORS[:, None, None] * wear) * weeks.there
    means = expected.sum(axis=2) + 1e-9
    fits = _log_chance(closings.round(), means, _SIZES_BY_CHANCE[:, None, None]) @ weights
    best = int(fits.max(axis=0).argmax())
    which = weeks.closed * np.log(expected[best] / means[best, :, None] + 1e-12)
    how_many = np.logaddexp.reduce(fits.ravel()) - np.log(len(fits))
    return float(how_many), float(weights @ which.sum(axis=1))


def _log_chance(count: Floats, mean: Floats, size: Floats | float) -> Floats:
    """The negative binomial log-probability of `count`."""
    ways = gammaln(size + count) - gammaln(size) - gammaln(count + 1)
    return ways - size * np.log1p(mean / size) - count * np.log1p(size / mean)

"""Where failures turned: from a peak into a fall, onto a plateau, or back up from a trough."""

import math
from typing import NamedTuple

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.dispersion import Dispersion, around_smooth_trend

LEVEL = 0.95
FEWEST_FALLING, FEWEST_LEVEL = 3, 8
PLATEAU_LEVEL = 0.9
TROUGH_PERIODS = 3
REBOUND_LEVEL = FIRST_FALL_LEVEL = 0.99
REMEMBERED_PERIODS = 8


class Turn(NamedTuple):
    period: int
    """Counted from 1."""
    falling: bool
    """Otherwise there has been no clear trend since."""


def turn_within(data: FailureData, first: int, dispersion: Dispersion) -> Turn | None:
    """The end of the rise that began with period `first`; None while it may be going on."""
    counts, lengths = data.period_counts[first - 1 :].astype(float), data.lengths[first - 1 :]
    top = peak(counts, lengths)
    if has_fallen(counts[top:], lengths[top:], dispersion):
        return Turn(first + top, falling=True)
    bend = _plateau_start(counts, lengths, dispersion)
    return None if bend is None else Turn(first + bend, falling=False)


def rebound(data: FailureData, dispersion: Dispersion) -> int | None:
    """The period after which failures came back up from a significant fall, if that was lately."""
    found, edges = np.append(0, data.cumulative), data.edges
    troughs = np.arange(max(data.periods - FEWEST_LEVEL, FEWEST_FALLING + 1), data.periods)
    if not len(troughs):
        return None
    starts = troughs - TROUGH_PERIODS
    both, since = data.total - found[starts], data.total - found[troughs]
    share = (data.end - edges[troughs]) / (data.end - edges[starts])
    scores = (since - both * share) / np.sqrt(np.maximum(both, 1) * share * (1 - share))
    calm = data.up_to(int(troughs[scores.argmax()]))
    # The surge is itself scatter around a smooth curve, and must not excuse itself.
    scatter = around_smooth_trend(calm) if dispersion.measured else dispersion
    if scores.max() <= scatter.critical(REBOUND_LEVEL):
        return None
    counts = calm.period_counts.astype(float)
    top = peak(counts, calm.lengths)
    return calm.periods if has_fallen(counts[top:], calm.lengths[top:], scatter) else None


def foot(data: FailureData, first: int) -> int:
    """The last of the lowest periods from `first` up to the peak that follows it."""
    counts, lengths = data.period_counts[first - 1 :].astype(float), data.lengths[first - 1 :]
    climb = (counts / lengths)[: peak(counts, lengths) + 1]
    return first + len(climb) - 1 - int(climb[::-1].argmin())


def peak(counts: Floats, lengths: Floats) -> int:
    """The index of the top of the likeliest rate that first only rises and then only falls."""
    up = _rising_likelihoods(counts, lengths)
    down = _rising_likelihoods(counts[::-1], lengths[::-1])[::-1]
    split = int(np.argmax((up + down).round(9)))
    beside = [index for index in (split - 1, split) if 0 <= index < len(counts)]
    return max(beside, key=lambda index: counts[index] / lengths[index])


def has_fallen(
    counts: Floats, lengths: Floats, dispersion: Dispersion, level: float = LEVEL
) -> bool:
    """Whether counts that begin at a peak fall significantly.

    The peak was picked for its height, so it counts only as much as the next highest period.
    """
    if len(counts) <= FEWEST_FALLING:
        return False
    rates = counts / lengths
    tamed = np.append(min(rates[0], rates[1:].max()) * lengths[0], counts[1:])
    return bool(_ramp_scores(tamed, lengths)[-1] < -dispersion.critical(level))


def stays_fallen(data: FailureData, top: int, dispersion: Dispersion) -> bool:
    """Whether failures have fallen from the peak at index `top`, which no clear rise led up to.

    It takes more evidence to call the fall than to go on calling it, so the words do not flicker.
    """

    def fallen(end: int, scatter: Dispersion, level: float) -> bool:
        counts = data.period_counts[top:end].astype(float)
        return has_fallen(counts, data.lengths[top:end], scatter, level)

    def scatter_at(end: int) -> Dispersion:
        return around_smooth_trend(data.up_to(end)) if dispersion.measured else dispersion

    lately = range(data.periods, max(data.periods - REMEMBERED_PERIODS, top + FEWEST_FALLING), -1)
    return fallen(data.periods, dispersion, LEVEL) and any(
        fallen(end, scatter_at(end), FIRST_FALL_LEVEL) for end in lately
    )


def _plateau_start(counts: Floats, lengths: Floats, dispersion: Dispersion) -> int | None:
    """Where a rise that then levels off fits clearly better than one that goes on."""
    scores = np.maximum(_ramp_scores(counts, lengths), 0)
    bend = int(scores.argmax())
    better = scores[bend] ** 2 - scores[-1] ** 2 > dispersion.critical(PLATEAU_LEVEL) ** 2
    return bend if better and len(counts) - 1 - bend >= FEWEST_LEVEL else None


def _ramp_scores(counts: Floats, lengths: Floats) -> Floats:
    """For each period, the score test of a rate that climbs up to it and is level from there.

    The last is the Laplace factor.
    """
    weights = lengths / lengths.sum()
    middles, later = np.cumsum(weights) - weights / 2, 1 - np.cumsum(weights)
    mean = np.cumsum(weights * middles) + later * middles
    variance = np.cumsum(weights * middles**2) + later * middles**2 - mean**2
    total = counts.sum()
    summed = np.cumsum(counts * middles) + (total - np.cumsum(counts)) * middles
    spread = np.sqrt(total * np.where(variance > 1e-12, variance, 0))
    return np.divide(summed - total * mean, spread, out=np.zeros(len(counts)), where=spread > 0)


def _rising_likelihoods(counts: Floats, lengths: Floats) -> Floats:
    """The best Poisson log-likelihood of a rate that never falls, for the first 0, 1, 2… periods.

    Neighbours that would fall are pooled.
    """
    blocks: list[tuple[float, float, float]] = []
    best = [0.0]
    for count, length in zip(counts.tolist(), lengths.tolist(), strict=True):
        found, time = count, length
        while blocks and blocks[-1][0] * time >= found * blocks[-1][1]:
            before = blocks.pop()
            found, time = found + before[0], time + before[1]
        own = found * math.log(found / time) if found else 0.0
        blocks.append((found, time, own + (blocks[-1][2] if blocks else 0.0)))
        best.append(blocks[-1][2])
    return np.array(best)

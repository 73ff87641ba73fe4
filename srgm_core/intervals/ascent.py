"""Extremes over a likelihood region of many dimensions, where only slopes find the way in time.

Each climber lowers exp(k (loss / limit - 1)) limit / k - pull x height by damped Gauss-Newton
steps. Its pull is adjusted until it rests on the rim: the exponential method of multipliers.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_core.data.arrays import Floats, Ints
from srgm_core.fitting.curve import Curve
from srgm_core.fitting.objectives import Objective
from srgm_core.intervals.likelihood import Likelihood

ROUNDS = 50
PATIENCE = 8
SETTLED = 2e-3
_STEP = 1e-6
_STIFFNESS = 6.0
_DAMPING = np.array([1 / 30, 1 / 4, 2, 30])
"""Each round tries these multiples of the damping that last served best."""
_AIM = 0.998
"""Climbers aim just inside the rim, because only points inside it count."""


@dataclass(frozen=True, eq=False)
class Ascent:
    """A point is a shape, and then the logarithm of its size over the best size."""

    likelihood: Likelihood
    limit: float
    """The log-likelihood that a point may give away."""
    heights: Callable[[Curve], Floats]
    """(..., goals): what is to be raised, on a scale where 1 is a large change."""

    def summits(self, starts: Floats, goals: Ints, box: tuple[Floats, Floats]) -> Floats:
        """For each of the shapes `starts`, the highest shape inside the region that it leads to."""
        low, high = np.append(box[0], -20), np.append(box[1], 20)
        points = np.column_stack((np.clip(starts, *box), np.zeros(len(starts))))
        best, top = points.copy(), np.full(len(points), -np.inf)
        pull, damping = np.full(len(points), np.nan), np.ones(len(points))
        idle, live = np.zeros(len(points)), np.arange(len(points))
        for _ in range(ROUNDS):
            here, own = points[live], goals[live]
            loss, height, slope, rise, bend = self._survey(here, own, high)
            if np.isnan(pull).any():
                pull = self._first_pull(rise, bend)
            weight = np.exp(_STIFFNESS * (np.minimum(loss / self.limit, 5) - _AIM))
            pull[live] /= np.clip(weight, 0.4, 2.5) ** 0.7
            gradient = weight[:, None] * slope - pull[live, None] * rise
            bend += _STIFFNESS / self.limit * slope[:, None] * slope[..., None]
            free = np.where(gradient > 0, here > low, here < high)
            hessian = weight[:, None, None] * bend * free[:, None] * free[..., None]
            dampings = damping[live, None] * _DAMPING
            steps = self._steps(gradient * free, hessian, dampings)
            trials = np.clip(here[:, None] + steps, low, high)
            losses, heights, _ = self._score(trials, own)

            each, inside = np.arange(len(live)), np.where(losses <= self.limit, heights, -np.inf)
            highest = inside.argmax(axis=1)
            gain = inside[each, highest] - top[live]
            best[live[gain > 0]] = trials[each, highest][gain > 0]
            top[live] = np.fmax(top[live], inside[each, highest])

            # An infinite height has no slope by which to find the way back to the rim.
            climb = np.where(heights < np.inf, np.minimum(heights - height[:, None], 3), np.nan)
            costs = self._penalty(losses) - self._penalty(loss)[:, None] - pull[live, None] * climb
            chosen = np.nan_to_num(costs, nan=np.inf).argmin(axis=1)
            moved = costs[each, chosen] < 0
            points[live[moved]] = trials[each, chosen][moved]
            damping[live] = np.where(moved, dampings[each, chosen], 100 * dampings[:, -1])
            damping = np.clip(damping, 1e-4, 1e9)
            astir = (gain > SETTLED) | (moved & (np.abs(climb[each, chosen]) > 3 * SETTLED))
            idle[live] = np.where(astir, 0, idle[live] + 1)
            live = live[(idle[live] < PATIENCE) & ~np.isin(own, goals[top == np.inf])]
            if not len(live):
                break
        return best[:, :-1]

    def _penalty(self, loss: Floats) -> Floats:
        return np.exp(_STIFFNESS * (loss / self.limit - _AIM)) * self.limit / _STIFFNESS

    def _score(self, points: Floats, goals: Ints) -> tuple[Floats, Floats, Floats]:
        """For points (climbers, tries, d): the loss, the height and each cell's log share."""
        known, size = self.likelihood, points[..., -1]
        assert isinstance(known.shape, Objective)
        rows, found = np.zeros(1, dtype=np.int64), known.best.found
        flat = points[..., :-1].reshape(1, -1, points.shape[-1] - 1)
        logs = known.shape.log_shares(known.best.model, flat, rows).reshape(*size.shape, -1)
        loss = -logs @ known.shape.counts[0] - known.least_loss + found * (np.expm1(size) - size)
        heights = self.heights(known.curves(points[..., :-1], found * np.exp(size)))
        heights = heights[np.arange(len(goals)), :, goals]
        return np.nan_to_num(loss, nan=np.inf), np.fmax(heights, -np.inf), logs

    def _survey(self, here: Floats, goals: Ints, high: Floats) -> tuple[Floats, ...]:
        """The loss and the height, the slope of each, and the loss's expected curvature."""
        shape, size = self.likelihood.shape, here.shape[1]
        assert isinstance(shape, Objective)
        step = np.where(here + _STEP < high, _STEP, -_STEP)
        around = here[:, None] + np.eye(size + 1, size, -1) * step[:, None]
        losses, heights, logs = self._score(around, goals)
        slope, rise = (_finite((v[:, 1:] - v[:, :1]) / step) for v in (losses, heights))
        changes = _finite((logs[:, 1:] - logs[:, :1]) / step[..., None])
        weights = shape.counts if shape.exact else shape.counts.sum() * np.exp(logs[:, :1])
        bend = _finite((changes * weights) @ changes.swapaxes(1, 2))
        bend[:, -1, -1] = self.likelihood.best.found * np.exp(here[:, -1])
        return losses[:, 0], heights[:, 0], slope, rise, bend

    def _first_pull(self, rise: Floats, bend: Floats) -> Floats:
        """The pull that would reach the rim, were the loss a bowl and the height a plane."""
        reach = -(rise * self._steps(rise, bend, np.ones((len(rise), 1)))[:, 0]).sum(axis=1)
        return np.sqrt(2 * self.limit / np.maximum(reach, 1e-6))

    def _steps(self, gradient: Floats, hessian: Floats, dampings: Floats) -> Floats:
        units = self._units
        bends, directions = np.linalg.eigh(hessian * units * units[:, None])
        slopes = (gradient * units)[:, None] @ directions
        moves = slopes / (np.abs(bends)[:, None] + dampings[..., None])
        return -moves @ directions.swapaxes(1, 2) * units

    @cached_property
    def _units(self) -> Floats:
        """A long step on each axis."""
        axes = self.likelihood.best.model.axes
        return np.array([*((axis.grid[-1] - axis.grid[0]) / 4 for axis in axes), 1])


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, 0.0)

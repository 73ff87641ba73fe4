"""A boxed Newton search that needs no starting values, and solves many problems at once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations

import numpy as np

from srgm_core.data.arrays import Floats, Ints
from srgm_core.models.declaration import Axis

Loss = Callable[[Floats, Ints], Floats]
"""Scores positions (n, p, d) for the problems numbered (n,), as (n, p). Invalid is infinite."""

STEP = 1e-3
TOLERANCE = 1e-8
MOST_STEPS = 150
LARGEST_GRID = 2048
# Each round tries steps of these greatest lengths, and the boldest one also twice and four times.
_RADII = np.array([30.0, 30.0, 30.0, 2.0, 0.5, 0.1, 0.01, 0.001])
_STRETCH = np.array([1.0, 2.0, 4.0, 1.0, 1.0, 1.0, 1.0, 1.0])


@dataclass(frozen=True)
class Optimum:
    """One row a problem."""

    position: Floats
    loss: Floats
    curvature: Floats


def minimise(loss: Loss, axes: tuple[Axis, ...], problems: int = 1, starts: int = 3) -> Optimum:
    """Score a grid, polish each problem's best valleys, and keep the deepest."""
    rows = np.arange(problems)
    if not axes:
        nowhere = np.zeros((problems, 1, 0))
        return Optimum(nowhere[:, 0], loss(nowhere, rows)[:, 0], np.zeros((problems, 0, 0)))
    points, shape = grid(axes)
    scores = np.concatenate([loss(points[None], rows[i : i + 8]) for i in range(0, problems, 8)])
    chosen = np.lexsort((scores, ~valleys(scores, shape)))[:, :starts]
    box = np.array([axis.low for axis in axes]), np.array([axis.high for axis in axes])
    found = polish(loss, box, points[chosen.ravel()], np.repeat(rows, chosen.shape[1]))
    best = found.loss.reshape(chosen.shape).argmin(axis=1) + rows * chosen.shape[1]
    return Optimum(found.position[best], found.loss[best], found.curvature[best])


@lru_cache(maxsize=64)
def grid(axes: tuple[Axis, ...]) -> tuple[Floats, tuple[int, ...]]:
    """Every combination of grid values and its shape; too many give way to a fixed scatter."""
    shape = tuple(len(axis.grid) for axis in axes)
    if np.prod(shape) <= LARGEST_GRID:
        mesh = np.meshgrid(*(axis.grid for axis in axes), indexing="ij")
        return np.stack(mesh, axis=-1).reshape(-1, len(axes)), shape
    low, high = zip(*((axis.grid[0], axis.grid[-1]) for axis in axes), strict=True)
    return np.random.default_rng(0).uniform(low, high, (LARGEST_GRID, len(axes))), ()


def valleys(scores: Floats, shape: tuple[int, ...]) -> np.ndarray:
    """Mark the grid points that no neighbour beats."""
    lowest = np.isfinite(scores)
    if shape:
        cube, marks = scores.reshape(-1, *shape), lowest.reshape(-1, *shape)
        for axis in range(1, cube.ndim):
            along, marked = cube.swapaxes(0, axis), marks.swapaxes(0, axis)
            marked[1:] &= along[1:] < along[:-1]
            marked[:-1] &= along[:-1] <= along[1:]
    return lowest


def polish(loss: Loss, box: tuple[Floats, Floats], starts: Floats, rows: Ints) -> Optimum:
    """Walk each start downhill within `box`. `rows` names the problem that each belongs to."""
    (low, high), size = box, starts.shape[1]
    stencil, to_gradient, to_hessian = _differences(size)
    position, value = starts.copy(), np.full(len(starts), np.inf)
    curvature = np.zeros((len(starts), size, size))
    moving = np.arange(len(starts))
    with np.errstate(all="ignore"):
        for _ in range(MOST_STEPS):
            here = position[moving]
            centre = np.minimum(np.maximum(here, low + STEP), high - STEP)
            around = loss(centre[:, None] + stencil, rows[moving])
            around -= around[:, :1]
            around[~np.isfinite(around)] = 0.0
            hessian = (around @ to_hessian).reshape(-1, size, size)
            gradient = around @ to_gradient + (hessian @ (here - centre)[..., None])[..., 0]
            free = np.where(gradient > 0, here > low, here < high)
            steps, promised = _steps(gradient * free, hessian * free[:, None] * free[..., None])
            trials = np.minimum(np.maximum(here[:, None] + steps, low), high)
            trials[:, -1] = here
            scores = loss(trials, rows[moving])
            best = scores.argmin(axis=1)
            each = np.arange(len(moving))
            position[moving], value[moving] = trials[each, best], scores[each, best]
            curvature[moving] = hessian
            moving = moving[(scores[:, -1] - value[moving] > TOLERANCE) & (promised > 1e-6)]
            if not len(moving):
                break
    return Optimum(position, value, curvature)


def _steps(gradient: Floats, hessian: Floats) -> tuple[Floats, Floats]:
    """Damped Newton steps, downhill on a saddle too, and the gain that a full step promises."""
    bends, directions = np.linalg.eigh(hessian)
    slopes = gradient[:, None] @ directions
    bends = np.abs(bends)[:, None] + 1e-12
    damped = slopes / np.maximum(bends, np.abs(slopes) / _RADII[:, None]) * _STRETCH[:, None]
    moves = np.concatenate((damped, damped[:, :1] / 2, damped[:, :1]), axis=1)
    return -moves @ directions.swapaxes(1, 2), (slopes**2 / bends).sum(axis=(1, 2))


@cache
def _differences(size: int) -> tuple[Floats, Floats, Floats]:
    """Offsets around a point, and the weights that turn their scores into derivatives."""
    unit = np.eye(size)
    pairs = list(combinations(range(size), 2))
    forward = np.concatenate((unit, np.reshape([unit[i] + unit[j] for i, j in pairs], (-1, size))))
    slope = np.eye(len(forward), size) / (2 * STEP)
    bend = np.zeros((len(forward), size, size))
    bend[range(size), range(size), range(size)] = 1
    for row, (i, j) in enumerate(pairs, start=size):
        bend[[row, i, j], i, j] = bend[[row, i, j], j, i] = (0.5, -0.5, -0.5)
    flat = bend.reshape(len(forward), -1) / STEP**2
    return (
        STEP * np.concatenate((0 * unit[:1], forward, -forward)),
        np.concatenate((0 * slope[:1], slope, -slope)),
        np.concatenate((0 * flat[:1], flat, flat)),
    )

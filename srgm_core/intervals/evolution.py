"""Searching a likelihood region by random steps along the differences between shapes in it."""

from collections.abc import Callable

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.fitting.optimizer import grid
from srgm_core.models.declaration import Model

BROOD = 48
"""Shapes tried in each round, for each axis of the model."""
ELITE = 12
ROUNDS = 20
PATIENCE = 3
SETTLED = 1e-6


def populate(model: Model, best: Floats, inside: Callable[[Floats], Floats]) -> Floats:
    """Shapes spread over the region, grown outwards so that they follow a curved ridge."""
    axes = len(model.axes)
    random, brood = np.random.default_rng(0), BROOD * axes
    steps = random.normal(size=(brood, axes)) * np.geomspace(1e-5, 10, brood)[:, None]
    shapes = np.vstack((best, inside(np.concatenate((best + steps, grid(model.axes)[0])))))
    for _ in range(2 * axes):
        directions = random.normal(size=(axes, 2 * ELITE * axes))
        scaled = shapes / (np.ptp(shapes, axis=0) + 1e-12)
        rim = shapes[(scaled @ directions).argmax(axis=0)]
        shapes = np.concatenate((shapes, inside(_offspring(random, rim, shapes, brood))))
    return shapes


def evolve(
    shapes: Floats, heights: Floats, score: Callable[[Floats], Floats], box: tuple[Floats, Floats]
) -> Floats:
    """The highest shape for each goal, by differential evolution. Heights are (shapes, goals)."""
    axes, random = shapes.shape[1], np.random.default_rng(0)
    tops = [heights.max(axis=0)]
    for _ in range(ROUNDS * axes):
        live = tops[-1] < np.inf
        if len(tops) > PATIENCE:
            live &= ~np.isclose(tops[-1], tops[-1 - PATIENCE], SETTLED, 0).all()
        if not live.any():
            break
        kept = np.argsort(-heights.T, axis=1, kind="stable")[:, : ELITE * axes]
        young = [_offspring(random, shapes[k[:ELITE]], shapes[k], BROOD * axes) for k in kept[live]]
        born, survivors = np.clip(np.concatenate(young), *box), np.unique(kept)
        shapes = np.concatenate((shapes[survivors], born))
        heights = np.concatenate((heights[survivors], score(born)))
        tops.append(heights.max(axis=0))
    return shapes[heights.argmax(axis=0)]


def _offspring(random: np.random.Generator, parents: Floats, kin: Floats, count: int) -> Floats:
    """Steps from `parents`, along the differences between `kin`, of widely varying length."""
    parent = parents[random.integers(len(parents), size=count)]
    one, other = kin[random.integers(len(kin), size=(2, count))]
    return parent + (one - other) * np.exp(random.uniform(-3, 1.5, (count, 1)))

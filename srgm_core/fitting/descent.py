"""Newton's method for a single problem of one or two axes, in plain floats.

On such a problem an array operation costs more to start than to do, so each round makes one call
of the loss, and the rest is arithmetic.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.models.declaration import Axis

STEP = 1e-3
MOST_ROUNDS = 40
SETTLED = 1e-6
"""A search ends when a full step promises less than this."""
_CLOSE = 1e-3
"""A step this short lands within its square of the optimum, and is taken unseen."""
_FIRST_RADIUS = 1.0

Scores = Callable[[Floats], list[float]]
"""The loss at positions (axes, points, 1). Invalid is infinite or NaN."""


class Spot(NamedTuple):
    """The loss and its derivatives. With one axis, y stays at zero."""

    loss: float
    x: float
    y: float
    dx: float = 0.0
    dy: float = 0.0
    dxx: float = 0.0
    dxy: float = 0.0
    dyy: float = 0.0


def descend(scores: Scores, axes: Sequence[Axis], start: Sequence[float]) -> tuple[Spot, bool]:
    """The lowest spot reached, and whether the search came to rest there."""
    box = (axes[0].low, axes[0].high, *((axes[1].low, axes[1].high) if axes[1:] else (0.0, 0.0)))
    x_low, x_high, y_low, y_high = box

    def look(x: float, y: float = 0.0) -> Spot:
        return _survey(scores, box, _clip(x, x_low, x_high), _clip(y, y_low, y_high))

    here, radius, stretch = look(*start), _FIRST_RADIUS, 1.0
    for _ in range(MOST_ROUNDS):
        if here.loss == math.inf:
            break
        move_x, move_y, promised = _step(here, box, radius)
        length = math.hypot(move_x, move_y)
        if length < _CLOSE < radius and promised < _CLOSE:
            x, y = here.x + move_x, here.y + move_y
            if x_low <= x <= x_high and y_low <= y <= y_high:
                return Spot(here.loss - promised / 2, x, y, *here[3:]), True
        there = look(here.x + stretch * move_x, here.y + stretch * move_y)
        gain = here.loss - there.loss
        if gain > 0:
            # More gain than a bowl allows means a long slope, on which Newton's steps are short.
            here, radius = there, max(radius, 2 * length)
            stretch = 2.0 if gain > 0.62 * promised and length > 0.3 else 1.0
        elif stretch > 1:
            stretch = 1.0
        else:
            radius = length / 3
        if promised < SETTLED:
            return here, True
        if radius <= _CLOSE:
            break
    return here, False


def _survey(scores: Scores, box: Sequence[float], x: float, y: float) -> Spot:
    """Differences around the nearest point that has room for them, carried over to (x, y)."""
    x_low, x_high, y_low, y_high = box
    near_x = _clip(x, x_low + STEP, x_high - STEP)
    if y_low == y_high:
        points = np.array([near_x, near_x + STEP, near_x - STEP, x]).reshape(1, 4, 1)
        centre, right, left, loss = scores(points)
        near_y, up, down, both, neither = y, centre, centre, right, left
    else:
        near_y = _clip(y, y_low + STEP, y_high - STEP)
        east, west, north, south = near_x + STEP, near_x - STEP, near_y + STEP, near_y - STEP
        xs = [near_x, east, west, near_x, near_x, east, west, x]
        ys = [near_y, near_y, near_y, north, south, north, south, y]
        points = np.array(xs + ys).reshape(2, 8, 1)
        centre, right, left, up, down, both, neither, loss = scores(points)
    if not math.isfinite(loss + centre + right + left + up + down + both + neither):
        return Spot(math.inf, x, y)
    dxx, dyy = (right + left - 2 * centre) / STEP**2, (up + down - 2 * centre) / STEP**2
    dxy = ((both + neither - 2 * centre) / STEP**2 - dxx - dyy) / 2
    dx = (right - left) / (2 * STEP) + dxx * (x - near_x) + dxy * (y - near_y)
    dy = (up - down) / (2 * STEP) + dxy * (x - near_x) + dyy * (y - near_y)
    return Spot(loss, x, y, dx, dy, dxx, dxy, dyy)


def _step(here: Spot, box: Sequence[float], radius: float) -> tuple[float, float, float]:
    """A damped step that stays in the box, and the gain that a full one promises."""
    _, x, y, dx, dy, dxx, dxy, dyy = here
    x_low, x_high, y_low, y_high = box
    if not (x > x_low if dx > 0 else x < x_high):
        dx = dxy = 0.0
    if not (y > y_low if dy > 0 else y < y_high):
        dy = dxy = 0.0
    angle = math.atan2(2 * dxy, dxx - dyy) / 2 if dxy else 0.0
    cos, sin = math.cos(angle), math.sin(angle)
    move_x = move_y = promised = 0.0
    for a, b in ((cos, sin), (-sin, cos)):
        slope = a * dx + b * dy
        bend = abs(a * a * dxx + 2 * a * b * dxy + b * b * dyy) + 1e-12
        move = -slope / max(bend, abs(slope) / radius)
        move_x, move_y, promised = move_x + a * move, move_y + b * move, promised + slope**2 / bend
    # Where one axis meets its end, the other goes to what is best there.
    room_x = _clip(move_x, x_low - x, x_high - x)
    room_y = _clip(move_y, y_low - y, y_high - y)
    if dxy and room_x != move_x and room_y == move_y:
        move_y = _along(dy + dxy * room_x, dyy, radius)
    elif dxy and room_y != move_y and room_x == move_x:
        move_x = _along(dx + dxy * room_y, dxx, radius)
    return move_x, move_y, promised


def _clip(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


def _along(slope: float, bend: float, radius: float) -> float:
    return -slope / max(abs(bend) + 1e-12, abs(slope) / radius)

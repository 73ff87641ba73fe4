"""A growth curve with its parameters filled in, or a whole batch of them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.models.declaration import Model

Clock = Callable[[Floats], Floats]
"""Turns time into what a model runs on: time itself, periods passed or effort spent."""

NO_BOUND = 1e4
"""A total of more than this many times the failures found is no bound at all."""
INSTANT = 1e-4
"""A rate is the failures expected within this share of its time, either side."""
HORIZON = 1000
"""How many test lengths ahead a target is looked for."""
_STILL_GROWING = 1.01


def log_gap(first: Floats, second: Floats) -> Floats:
    """ln|exp(first) - exp(second)|, without leaving the logarithms."""
    gap = np.maximum(first, second) + np.log(-np.expm1(-np.abs(first - second)))
    return np.fmax(gap, -np.inf)


def shares(start: Floats, stop: Floats, zero: Floats, end: Floats) -> Floats:
    """The rise between two log levels, as a share of the rise from `zero` to `end`."""
    size = np.exp(log_gap(start, stop) - log_gap(zero, end))
    return np.where((stop < start) == (end < zero), size, -size) + 0.0


def instants(times: Floats, end: float) -> tuple[Floats, Floats]:
    """A narrow window around each time."""
    half = INSTANT * np.where(times > 0, times, end * INSTANT)
    return np.maximum(times - half, 0), times + half


@dataclass(frozen=True, eq=False)
class Curve:
    """With `position` (..., d) and `found` (...), times (t,) give results (..., t)."""

    model: Model
    clock: Clock
    span: float
    """The clock reading that the model's shape values are relative to."""
    position: Floats
    end: float
    found: Floats
    """The failures expected by `end`."""

    def between(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        """The failures expected from `start` to `stop`."""
        start, stop = np.broadcast_arrays(np.asarray(start, float), np.asarray(stop, float))
        expected = self._between(self.clock(np.atleast_1d(start)), self.clock(np.atleast_1d(stop)))
        return expected if stop.ndim else expected[..., 0][()]

    def mean(self, time: ArrayLike) -> Floats:
        return self.between(0.0, time)

    def intensity(self, time: ArrayLike) -> Floats:
        start, stop = instants(np.asarray(time, float), self.end)
        with np.errstate(over="ignore"):
            return self.between(start, stop) / (stop - start)

    def next_gap(self, wait: ArrayLike) -> tuple[Floats, Floats]:
        """Minus the log of the chance of no failure for `wait` from now, and the log rate then."""
        stop = self.end + np.asarray(wait, float)
        with np.errstate(all="ignore"):
            return self.between(self.end, stop), np.log(self.intensity(stop))

    def log_likelihood(self, data: FailureData) -> float:
        if data.times is not None:
            return np.log(self.intensity(data.times)).sum() - self.found
        counts, means = data.period_counts, self.between(data.edges[:-1], data.ends)
        return (special.xlogy(counts, means) - special.gammaln(counts + 1)).sum() - self.found

    def remaining(self, time: float | None = None) -> Floats:
        """The faults still there at `time` (by default, now), whether or not testing goes on."""
        if not self.model.bounded:
            return np.full(np.shape(self.found), np.inf)
        left = np.where(self._endless, np.inf, self._left)
        if time is None:
            return left * self.found
        then = self._between(self.clock(np.array([time])), np.array([np.inf]))[..., 0]
        return np.where(left < np.inf, np.maximum(then, 0), np.inf)

    @property
    def total(self) -> Floats:
        return self.found + self.remaining()

    def parameters(self) -> dict[str, Floats]:
        """The parameters of the printed formula."""
        model, span = self.model, np.float64(self.span)
        with np.errstate(all="ignore"):
            shape = model.shape_values(self.position)
            zero, now, start, ever = self._landmarks
            whole = log_gap(start, ever) if model.bounded else 0.0
            amplitude = self.found * np.exp(whole - log_gap(zero, now))
            params = dict(model.report(amplitude, span, *shape))
            if not (model.bounded and self._endless.any()):
                return params
            # Of a total that comes in parts, only the greater part has no bound.
            for name, value in model.report(amplitude + np.inf, span, *shape).items():
                grows = np.isinf(value) & ~(params[name] < amplitude / 2)
                params[name] = np.where(self._endless & grows, value, params[name])
            return params

    def time_to(self, target: float) -> Floats:
        """The time from which the intensity stays at or under `target`; infinite if never."""
        times = self.end * np.append(np.linspace(0, 2, 61), np.geomspace(2.2, HORIZON, 30))
        rates = self.intensity(times)
        times, over = np.broadcast_to(times, rates.shape), ~(rates <= target)
        never, always = over[..., -1], ~over.any(axis=-1)
        for refine in (True, True, False):
            last = times.shape[-1] - 2 - over[..., -2::-1].argmax(axis=-1, keepdims=True)
            start, stop = (np.take_along_axis(times, last + i, axis=-1) for i in (0, 1))
            if refine:
                times = start + (stop - start) * np.linspace(0, 1, 11)
                rates = self.intensity(times)
                over = ~(rates <= target)
        before, after = (np.take_along_axis(rates, last + i, axis=-1) for i in (0, 1))
        with np.errstate(all="ignore"):
            way = np.fmax(np.fmin((before - target) / (before - after), 1), 0)
        crossing = (start + (stop - start) * way)[..., 0]
        return np.where(never, np.inf, np.where(always, 0.0, crossing))

    @cached_property
    def _landmarks(self) -> Floats:
        """The log levels at time 0, now, at the start of the test and in the end."""
        readings = np.array([*self.clock(np.array([0.0, self.end])), 0.0, np.inf])
        with np.errstate(all="ignore"):
            levels = self._levels(readings)
        return levels.transpose(-1, *range(levels.ndim - 1))

    @cached_property
    def _left(self) -> Floats:
        """The faults that remain, for each one found."""
        zero, now, _, ever = self._landmarks
        with np.errstate(all="ignore"):
            return np.maximum(shares(now, ever, zero, now), 0)

    @cached_property
    def _endless(self) -> np.ndarray:
        """Whether the total is vast, or finite only because the search stops short of zero."""
        endless, vanishing = (
            np.array(~(self._left < NO_BOUND)),
            self.position < self.model.vanishing,
        )
        suspect = vanishing.any(axis=-1) & ~endless & (self._left > _STILL_GROWING - 1)
        if suspect.any():
            further = np.where(vanishing[suspect], np.array([[[1e-2]], [[1e-4]]]), 1)
            near, nearer = replace(self, position=self.position[suspect] * further)._left
            endless[suspect] = nearer > _STILL_GROWING * near
        return endless

    def _levels(self, readings: Floats) -> Floats:
        shape = self.model.shape_values(self.position[..., None, :])
        return self.model.log_level(readings / self.span, np.array([self.span]), *shape)

    def _between(self, start: Floats, stop: Floats) -> Floats:
        size, anchors = start.shape[-1], np.empty((*start.shape[:-1], 2))
        anchors[:] = self.clock(np.array([0.0, self.end]))
        with np.errstate(all="ignore"):
            # One call, because some models do most of their work once for each shape.
            levels = self._levels(np.concatenate((start, stop, anchors), axis=-1))
            part = shares(
                levels[..., :size], levels[..., size:-2], levels[..., -2:-1], levels[..., -1:]
            )
            return np.asarray(self.found)[..., None] * part

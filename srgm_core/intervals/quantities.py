"""The things that an interval can be asked for."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.data.arrays import Floats
from srgm_core.fitting.curve import Curve
from srgm_core.fitting.fitted import Fitted
from srgm_core.models.declaration import Model


@dataclass(frozen=True)
class Quantity:
    """A number, or a row of numbers, that can be read off each curve in a batch."""

    of: Callable[[Curve], Floats]
    parameter: str | None = None
    logarithmic: bool = True
    """Whether Wald's interval is symmetric in the logarithm, which keeps it above zero."""
    least: float = 0.0
    most: float = np.inf

    def estimate(self, fit: Fitted) -> Floats:
        assert fit.curve is not None
        return np.asarray(fit.params[self.parameter] if self.parameter else self.of(fit.curve))


TOTAL = Quantity(lambda curve: curve.total, logarithmic=False)
REMAINING = Quantity(lambda curve: curve.remaining())
INTENSITY = Quantity(lambda curve: curve.intensity(curve.end))


def expected(start: ArrayLike, stop: ArrayLike) -> Quantity:
    return Quantity(lambda curve: curve.between(start, stop))


def hazard(wait: float) -> Quantity:
    """Minus the logarithm of the chance of no failure for `wait` from now."""
    return Quantity(lambda curve: curve.next_gap(wait)[0])


def time_to(target: float) -> Quantity:
    return Quantity(lambda curve: curve.time_to(target), logarithmic=False)


def named(name: str, model: Model) -> Quantity:
    derived = {"total_faults": TOTAL, "remaining_faults": REMAINING, "intensity": INTENSITY}
    if name in model.meanings:
        least = -np.inf if name in model.signed else 0.0
        most = 1.0 if name in model.shares else np.inf
        return Quantity(lambda curve: curve.parameters()[name], name, False, least, most)
    if name not in derived:
        known = ", ".join([*model.meanings, *derived])
        raise ValueError(f"{model.name} has no quantity {name!r}. Choose from: {known}.")
    return derived[name]


def found_with(effort: float) -> Quantity:
    """The further faults that this much more effort finds."""

    def of(curve: Curve) -> Floats:
        own = on_effort(curve)
        return own.between(own.end, own.end + effort)

    return Quantity(of)


def on_effort(curve: Curve) -> Curve:
    """The same curve with effort as its time."""
    return replace(curve, clock=np.asarray, end=float(curve.clock(np.array([curve.end]))[0]))

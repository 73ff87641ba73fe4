"""What a growth model has to say about itself."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from srgm_core.data.arrays import Floats

Parameters = Mapping[str, Any]
NEARLY_ZERO = 1e-6
AT_EDGE = 1e-4


@dataclass(frozen=True)
class Axis:
    """One direction of the search: its ends and its grid, and the shape value at a position."""

    low: float
    high: float
    grid: tuple[float, ...]
    value: Callable[[Floats], Floats]
    closed: bool = False
    """Whether the ends are ordinary values, and not just where the search gives up."""

    @property
    def vanishes(self) -> bool:
        """Whether the low end stands in for zero."""
        return 0 < self.low < 1e-3

    @property
    def inner(self) -> tuple[float, float]:
        """The ends, with each one at which the search gives up drawn well in."""
        if self.closed:
            return 10 * self.low, self.high
        low = 10 * self.low if self.vanishes else self.low + 1
        return low, self.high - 1 if self.high > 1 else self.high


def rate(usual: float = 60, most: float = 1e6, least: float = NEARLY_ZERO, points: int = 9) -> Axis:
    """A value that may fall to zero. The search is linear there, so it meets no flat ridge."""
    low = math.log1p(least)
    grid = low + (math.log1p(usual) - low) * np.linspace(0, 1, points) ** 1.5
    return Axis(low, math.log1p(most), tuple(grid), np.expm1)


def positive(usual: tuple[float, float], ends: tuple[float, float], points: int = 9) -> Axis:
    grid = np.linspace(math.log(usual[0]), math.log(usual[1]), points)
    return Axis(math.log(ends[0]), math.log(ends[1]), tuple(grid), np.exp)


def signed(usual: tuple[float, float], most: float, points: int = 11) -> Axis:
    grid = np.linspace(math.asinh(usual[0]), math.asinh(usual[1]), points)
    return Axis(-math.asinh(most), math.asinh(most), tuple(grid), np.sinh)


def share(points: int = 5, least: float = 0.0) -> Axis:
    return Axis(least, 1.0, tuple(np.linspace(least, 1, points)), np.asarray, closed=least == 0)


@dataclass(frozen=True)
class Limit:
    """A simpler curve that a model tends to, and the model's parameters in that curve's terms."""

    model: "Model"
    parameters: Callable[[Parameters], Parameters]


@dataclass(frozen=True, eq=False)
class Model:
    """m(t) = amplitude x |level(u) - level(0)|, where u is time divided by `span`.

    `log_level(u, span, *shape)` is the logarithm of a distribution function or of a survival
    function, whichever keeps its digits, with one shape value for each axis. `report(amplitude,
    span, *shape)` gives the parameters of the printed formula. Both work on arrays. Where a
    total exists the amplitude passed to `report` is that total.
    """

    id: str
    name: str
    summary: str
    formula: str
    """LaTeX."""
    meanings: Mapping[str, str]
    axes: tuple[Axis, ...]
    log_level: Callable[..., Floats]
    report: Callable[..., Parameters]
    shape: Literal["concave", "s_shaped", "either"]
    limits: tuple[Limit, ...] = ()
    """Simplest first."""
    bounded: bool = True
    clock: Literal["time", "period", "effort", "failures"] = "time"
    starts: int = 3
    """How many grid points are polished."""
    slow: bool = False
    """Slow models are fitted only when asked for."""
    signed: tuple[str, ...] = ()
    """The parameters that may be negative."""
    steady_start: bool = False
    """Whether the rate at time 0 is above zero, and no shape can make it a spike. If not, a
    failure at time 0 leaves the likelihood without a maximum."""
    shares: tuple[str, ...] = ()
    """The parameters that cannot be above 1."""
    guess: Callable[[Floats, Floats], tuple[float, ...]] | None = None
    """Where the likelihood has one peak: a position near it, from the failures' u and shares."""

    @property
    def parameter_count(self) -> int:
        return len(self.axes) + 1

    @cached_property
    def box(self) -> tuple[Floats, Floats]:
        return np.array([a.low for a in self.axes]), np.array([a.high for a in self.axes])

    @cached_property
    def inner_box(self) -> tuple[Floats, Floats]:
        low, high = np.reshape([axis.inner for axis in self.axes], (-1, 2)).T
        return low, high

    @cached_property
    def vanishing(self) -> Floats:
        """On each axis, the position under which it stands in for zero, if any."""
        return np.array([a.low + AT_EDGE if a.vanishes else -np.inf for a in self.axes])

    def shape_values(self, position: Floats) -> list[Floats]:
        return [axis.value(position[..., i]) for i, axis in enumerate(self.axes)]


def moments(values: Floats, shares: Floats) -> tuple[float, float]:
    """The mean, and the variance kept above zero."""
    mean = float(values.dot(shares))
    return mean, max(float((values * values).dot(shares)) - mean**2, 1e-4)


def log_survival(found: Floats, left: Floats) -> Floats:
    """ln(left), where found + left = 1, from whichever of the two still has its digits."""
    return np.where(found < 0.5, np.log1p(-found), np.log(left))

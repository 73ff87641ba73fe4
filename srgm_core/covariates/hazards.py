"""The chance h that a fault is found in period i, before any activity is allowed for."""

from collections.abc import Callable
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from scipy.special import expit

from srgm_core.data.arrays import Floats


@dataclass(frozen=True)
class Parameter:
    """It is searched for on the whole line, and `value` brings that into its own range."""

    name: str
    value: Callable[[Floats], Floats]
    starts: tuple[float, ...]
    reach: float = 25.0


@dataclass(frozen=True)
class Hazard:
    id: str
    name: str
    formula: str
    """LaTeX, for h."""
    parameters: tuple[Parameter, ...]
    rate: Callable[..., Floats]
    """-ln(1 - h), from the periods' numbers and the parameters."""


def _chance(name: str) -> Parameter:
    return Parameter(name, expit, (-6.0, -4.0, -2.5, -1.0, 0.5, 2.0, 4.0, 6.0))


def _positive(name: str, *starts: float, reach: float = 25.0) -> Parameter:
    return Parameter(name, np.exp, tuple(np.log(starts)), reach)


def _rate(chance: Floats) -> Floats:
    return -np.log1p(-chance)


HAZARDS = MappingProxyType(
    {
        hazard.id: hazard
        for hazard in (
            Hazard("geometric", "Geometric", "b", (_chance("b"),), lambda i, b: _rate(b) + 0 * i),
            Hazard(
                "negative_binomial",
                "Negative binomial",
                r"i b^2 / (1 + b(i - 1))",
                (_chance("b"),),
                lambda i, b: _rate(i * b**2 / (1 + b * (i - 1))),
            ),
            Hazard(
                "discrete_weibull_2",
                "Discrete Weibull II",
                r"1 - b^{2i - 1}",
                (_chance("b"),),
                lambda i, b: -(2 * i - 1) * np.log(b),
            ),
            Hazard(
                "discrete_weibull_3",
                "Discrete Weibull III",
                r"1 - e^{-c\,i^b}",
                (_positive("c", 0.001, 0.01, 0.1), Parameter("b", np.asarray, (-0.5, 0, 1, 2), 10)),
                lambda i, c, b: c * i**b,
            ),
            Hazard(
                "s",
                "S distribution",
                r"p(1 - r^i)",
                (_chance("p"), _chance("r")),
                lambda i, p, r: _rate(-p * np.expm1(i * np.log(r))),
            ),
            Hazard(
                "truncated_logistic",
                "Truncated logistic",
                r"(1 - e^{-1/d}) / (1 + e^{-(i - c)/d})",
                (
                    Parameter("c", np.sinh, (-3.0, 0.0, 1.5, 2.5, 3.5, 4.5), 10),
                    _positive("d", 1, 3, 10, 30),
                ),
                lambda i, c, d: _rate(-np.expm1(-1 / d) * expit((i - c) / d)),
            ),
            Hazard(
                "salvia_bollinger",
                "Salvia-Bollinger",
                r"1 - c / i",
                (_chance("c"),),
                lambda i, c: np.log(i / c),
            ),
            Hazard(
                "generalised_salvia_bollinger",
                "Generalised Salvia-Bollinger",
                r"1 - c / (1 + a(i - 1))",
                (_chance("c"), _positive("a", 0.001, 0.01, 0.1, 1)),
                lambda i, c, a: np.log1p(a * (i - 1)) - np.log(c),
            ),
        )
    }
)

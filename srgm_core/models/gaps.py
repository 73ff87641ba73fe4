"""Models of the gaps between exact failure times, in which each fix changes the failure rate."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import inf, nan
from typing import Literal

import numpy as np
from scipy import special

from srgm_core.data.arrays import Floats
from srgm_core.models.declaration import NEARLY_ZERO, Limit, Model, Parameters, rate, share
from srgm_core.models.unbounded import CONSTANT_RATE

_NEWTON_STEPS = 7


@dataclass(frozen=True, eq=False, kw_only=True)
class GapModel(Model):
    """With n failures seen, and time counted in mean gaps, gap i starts at the rate

    size x exp(log_level(i, n, *shape)). `report(size, n, mean gap, *shape)` gives the parameters.
    """

    ahead: Callable[..., Floats]
    """(wait, time since the last failure, size, n, *shape): the failures expected in the wait."""
    doubt: Callable[..., Floats] | None = None
    """(*shape): how fast 1 / exp(level) grows while no failure comes. None where it does not."""
    clock: Literal["failures"] = "failures"
    starts: int = 1


def _faults_left(n: float, found: Floats) -> Floats:
    """`found` runs from 0, where there is no end to the faults, to 1, where none is left."""
    return np.maximum(n / np.expm1(found * np.log1p(n)) - 1, 0)


def _jelinski_moranda_ahead(
    wait: Floats, age: float, size: Floats, n: float, found: Floats
) -> Floats:
    left = _faults_left(n, found)
    return -left * np.expm1(-size / (left + n) * wait)


JELINSKI_MORANDA = GapModel(
    id="jelinski_moranda",
    name="Jelinski-Moranda",
    summary="Every fault fails equally often, so each fix lowers the rate by the same step.",
    formula=r"z_i = \phi\,(N - i + 1)",
    meanings={"N": "faults at the start", "phi": "failure rate of one fault"},
    axes=(replace(share(points=9, least=NEARLY_ZERO), closed=True),),
    log_level=lambda i, n, found: np.log1p((1 - i) / (n + _faults_left(n, found))),
    report=lambda size, n, gap, found: {
        "N": n + _faults_left(n, found),
        "phi": size / gap / (n + _faults_left(n, found)),
    },
    ahead=_jelinski_moranda_ahead,
    shape="concave",
    limits=(Limit(CONSTANT_RATE, lambda p: {"N": inf, "phi": 0.0}),),
    steady_start=True,
)

GEOMETRIC = GapModel(
    id="geometric",
    name="Geometric",
    summary="Each fix lowers the rate by the same share, so progress slows but never ends.",
    formula=r"z_i = D\,k^{i-1}",
    meanings={"D": "failure rate at the start", "k": "share of the rate that each fix leaves"},
    axes=(rate(usual=20, most=200),),
    log_level=lambda i, n, fall: fall * (1 - i) / n,
    report=lambda size, n, gap, fall: {"D": size / gap, "k": np.exp(-fall / n)},
    ahead=lambda wait, age, size, n, fall: (
        np.log1p(size * np.exp(-fall) * fall / n * wait) * n / fall
    ),
    shape="concave",
    limits=(Limit(CONSTANT_RATE, lambda p: {"D": p["rate"], "k": 1.0}),),
    bounded=False,
    steady_start=True,
    shares=("k",),
)


def _scale_terms(power: int, n: float, growth: Floats) -> tuple[Floats, Floats]:
    """b0 and b1 of a scale that is 1 on average, and grows by `growth` times its first value."""
    first = 1 / (1 + growth / (power + 1))
    slope = first * growth / ((n + 1) ** power - 1)
    return first - slope, slope


def _verrall_level(power: int, i: Floats, n: float, doubt: Floats, growth: Floats) -> Floats:
    base, slope = _scale_terms(power, n, growth)
    return -np.log(base + slope * i**power)


def _verrall_report(
    power: int, size: Floats, n: float, gap: float, doubt: Floats, growth: Floats
) -> Parameters:
    base, slope = _scale_terms(power, n, growth)
    return {"alpha": size / doubt, "b0": base * gap / doubt, "b1": slope * gap / doubt}


def _within(wait: Floats, scale: Floats, alpha: Floats) -> tuple[Floats, Floats]:
    """The chance that a Pareto gap ends within `wait`, and how much of the wait it takes up."""
    stretch = np.log1p(wait / scale)
    return -np.expm1(-alpha * stretch), scale * stretch * special.exprel((1 - alpha) * stretch)


def _verrall_ahead(
    power: int, wait: Floats, age: float, size: Floats, n: float, doubt: Floats, growth: Floats
) -> Floats:
    """The gap under way exactly; after it, failures at their mean pace, which slows as they come.

    A gap may have no mean, so the pace is that over the rest of the wait.
    """
    base, slope = (term / doubt for term in _scale_terms(power, n, growth))
    first, taken = _within(wait, base + slope * (n + 1) ** power + age, size / doubt)
    scale = base + slope * (n + 2) ** power
    rest = np.maximum(wait - taken, 0)
    chance, length = _within(rest, scale, size / doubt)
    budget = np.where(rest > 0, rest * scale * chance / length, 0)
    rise, bend = slope * power * (n + 2) ** (power - 1) / 2, slope * (power - 1) / 3
    later = 2 * budget / (scale + np.sqrt(scale**2 + 4 * rise * budget))
    if power == 2:
        later = np.minimum(later, np.cbrt(budget / bend))
        for _ in range(_NEWTON_STEPS):
            excess = later * (scale + later * (rise + later * bend)) - budget
            later = later - excess / (scale + later * (2 * rise + 3 * later * bend))
    return first + later


def _littlewood_verrall(power: int, id: str, name: str, pace: str) -> GapModel:
    return GapModel(
        id=id,
        name=name,
        summary=f"A fix may help or harm, but on the whole the gaps between failures grow {pace}.",
        formula=r"P(X_i > x) = \Bigl(\frac{s_i}{s_i + x}\Bigr)^\alpha,\quad s_i = b_0 + b_1 i"
        + ("^2" if power == 2 else ""),
        meanings={
            "alpha": "how alike the fixes are in their effect",
            "b0": "scale of the gaps before any fix",
            "b1": "how quickly the gaps grow",
        },
        axes=(rate(usual=5, points=7), rate(usual=1e3, most=1e12)),
        log_level=partial(_verrall_level, power),
        report=partial(_verrall_report, power),
        ahead=partial(_verrall_ahead, power),
        doubt=lambda doubt, growth: doubt,
        shape="concave",
        limits=(Limit(CONSTANT_RATE, lambda p: {"alpha": inf, "b0": inf, "b1": nan}),),
        bounded=False,
        signed=("b0",),
    )


MODELS = (
    JELINSKI_MORANDA,
    GEOMETRIC,
    _littlewood_verrall(1, "littlewood_verrall", "Littlewood-Verrall", "steadily"),
    _littlewood_verrall(
        2, "littlewood_verrall_quadratic", "Littlewood-Verrall (quadratic)", "ever faster"
    ),
)

"""The growth curves that the forecast averages over, each reduced to the shape of its rate."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields, replace

import numpy as np
from scipy.special import ndtri

from srgm_core.data.arrays import Floats, Ints

LOWEST_FLOOR, HIGHEST_FLOOR = 1e-3, 0.1
STEEPEST_RISE = 1.5
_GAUSS_POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


def _goel_okumoto(x: Floats, _form: Floats) -> Floats:
    return np.exp(-x)


def _delayed_s(x: Floats, _form: Floats) -> Floats:
    return 4 * x * np.exp(-2 * x)


def _inflection_s(x: Floats, form: Floats) -> Floats:
    beta = 30.0**form
    speed = (1 + beta) * np.log1p(beta) / beta
    fall = np.exp(-speed * x)
    return speed * (1 + beta) * fall / (1 + beta * fall) ** 2


def _weibull(x: Floats, form: Floats) -> Floats:
    power = 0.7 * 4.0**form
    return power * x ** (power - 1) * np.exp(-(x**power))


def _loglogistic(x: Floats, form: Floats) -> Floats:
    power = 4.0**form
    return power * x ** (power - 1) / (1 + x**power) ** 2


def _pareto(x: Floats, form: Floats) -> Floats:
    """Musa-Okumoto at form 0."""
    return (1 + 2 * x) ** -(1 + 2 * form)


def _duane(x: Floats, form: Floats) -> Floats:
    """A power of time. Most stay close to a constant rate; the rest fall slowly or rise."""
    lean = (2 * form - 1) ** 5
    return x ** np.where(lean < 0, 0.7 * lean, STEEPEST_RISE * lean)


# Each takes time over the curve's life, and a form from 0 to 1. Rates are of the order of 1.
FAMILIES: tuple[Callable[[Floats, Floats], Floats], ...] = (
    _goel_okumoto,
    _delayed_s,
    _inflection_s,
    _weibull,
    _loglogistic,
    _pareto,
    _duane,
)


@dataclass(frozen=True, eq=False)
class Curves:
    """Rate shapes with their prior weights. The height of a curve is left to the data."""

    family: Ints
    life: Floats
    form: Floats
    floor: Floats
    """The rate under which the curve never falls: no finite test shows that no fault is left."""
    power: Floats
    """Under 1, the curve rises and falls more gently than its family."""
    weight: Floats
    lead: Floats
    """How long the curve had already run at the clock's time 0."""

    def __len__(self) -> int:
        return len(self.life)

    def rates(self, times: Floats) -> Floats:
        """One row for each time, one column for each curve."""
        rates = np.empty((len(times), len(self)))
        for index, family in enumerate(FAMILIES):
            chosen = self.family == index
            age = (times[:, None] + self.lead[chosen]) / self.life[chosen]
            rates[:, chosen] = family(age, self.form[chosen])
        return rates**self.power + self.floor

    def areas(self, edges: Floats) -> Floats:
        """The integral of each rate between neighbouring edges."""
        lengths = np.diff(edges)
        heights = sum(self.rates(edges[:-1] + point * lengths) for point in _GAUSS_POINTS)
        return heights * lengths[:, None] / len(_GAUSS_POINTS)

    def pick(self, indices: Ints) -> Curves:
        """The chosen curves, equally weighted."""
        picked = Curves(*(getattr(self, member.name)[indices] for member in fields(self)))
        return replace(picked, weight=np.full(len(indices), 1 / len(indices)))

    def mixed_with(self, other: Curves, share: float) -> Curves:
        """Both sets, with `share` of the weight on `other`."""
        names = [member.name for member in fields(self)]
        both = Curves(*(np.append(getattr(self, name), getattr(other, name)) for name in names))
        return replace(both, weight=np.append((1 - share) * self.weight, share * other.weight))


def spread_evenly(count: int, step: float) -> Floats:
    """Points that fill (0, 1) evenly, and independently for unrelated irrational steps."""
    return (0.5 + step * np.arange(count)) % 1


def standard_curves(each: int, usual_life: float, spread: float, power: float = 1.0) -> Curves:
    """`each` curves of every family, with lives that are lognormal around `usual_life`."""
    count = each * len(FAMILIES)

    def for_all_families(values: Floats) -> Floats:
        return np.tile(values, len(FAMILIES))

    scores = for_all_families(ndtri((np.arange(each) + 0.5) / each))
    return Curves(
        family=np.repeat(np.arange(len(FAMILIES)), each),
        life=usual_life * np.exp(spread * scores),
        form=spread_evenly(count, (np.sqrt(5) - 1) / 2),
        floor=LOWEST_FLOOR * (HIGHEST_FLOOR / LOWEST_FLOOR) ** spread_evenly(count, np.sqrt(2)),
        power=np.full(count, power),
        weight=np.full(count, 1 / count),
        lead=np.zeros(count),
    )


def rising_curves(count: int, life: float) -> Curves:
    """Rates that grow as a power of time, from its square root to its square."""
    return Curves(
        family=np.full(count, FAMILIES.index(_duane)),
        life=np.full(count, life),
        form=np.ones(count),
        floor=np.full(count, HIGHEST_FLOOR),
        power=np.linspace(0.5, 2, count) / STEEPEST_RISE,
        weight=np.full(count, 1 / count),
        lead=np.zeros(count),
    )

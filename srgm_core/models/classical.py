"""The exponential model and its close relatives."""

from math import inf, log1p, nan

import numpy as np
from scipy import special

from srgm_core.data.arrays import Floats
from srgm_core.models.declaration import (
    NEARLY_ZERO,
    Limit,
    Model,
    Parameters,
    log_survival,
    rate,
    share,
)
from srgm_core.models.unbounded import (
    CONSTANT_RATE,
    EXPONENTIAL_RISE,
    MUSA_OKUMOTO,
    STEADILY_RISING_RATE,
)

TOTAL = "where the curve levels off"


def _exponential_guess(u: Floats, shares: Floats) -> tuple[float]:
    """The rate that gives the mean failure time, by Cohen's inverse of Langevin's function."""
    early = min(max(1 - 2 * float(u.dot(shares)), 0.0), 0.9999)
    return (log1p(2 * early * (3 - early**2) / (1 - early**2)),)


GOEL_OKUMOTO = Model(
    id="goel_okumoto",
    name="Goel-Okumoto",
    summary="Every fault is equally easy to find, so the rate falls from the first day.",
    formula=r"m(t) = a\,(1 - e^{-bt})",
    meanings={"a": TOTAL, "b": "share of the remaining faults found per unit of time"},
    axes=(rate(),),
    log_level=lambda u, span, b: -b * u,
    report=lambda a, span, b: {"a": a, "b": b / span},
    shape="concave",
    limits=(Limit(CONSTANT_RATE, lambda p: {"a": inf, "b": 0.0}),),
    starts=1,
    steady_start=True,
    guess=_exponential_guess,
)


def _delayed_level(u: Floats, span: Floats, b: Floats) -> Floats:
    x = np.minimum(b * u, 1e300)
    return np.where(x < 1e-3, -(x**2) * (1 / 2 - x / 3 + x**2 / 4), np.log1p(x) - x)


DELAYED_S = Model(
    id="delayed_s",
    name="Delayed S-shaped",
    summary="Testers need time to learn the product, so the rate rises before it falls.",
    formula=r"m(t) = a\,\bigl(1 - (1 + bt)\,e^{-bt}\bigr)",
    meanings={"a": TOTAL, "b": "detection rate once up to speed; failures peak at time 1/b"},
    axes=(rate(),),
    log_level=_delayed_level,
    report=lambda a, span, b: {"a": a, "b": b / span},
    shape="s_shaped",
    limits=(Limit(STEADILY_RISING_RATE, lambda p: {"a": inf, "b": 0.0}),),
    starts=1,
)


def logistic_level(u: Floats, b: Floats, odds: Floats) -> Floats:
    """ln survival of a logistic curve whose odds of being found by u = 1 are `odds`."""
    return -np.logaddexp(0, b * u + np.log(-np.expm1(-b * u) * odds / np.expm1(b)))


INFLECTION_S = Model(
    id="inflection_s",
    name="Inflection S-shaped",
    summary="Some faults hide behind others, and can be found only when those are fixed.",
    formula=r"m(t) = a\,\frac{1 - e^{-bt}}{1 + \beta e^{-bt}}",
    meanings={
        "a": TOTAL,
        "b": "detection rate once nothing is hidden",
        "beta": "hidden faults for each one that can be found at the start",
    },
    axes=(rate(most=600), share(points=9, least=NEARLY_ZERO)),
    log_level=lambda u, span, b, pace: logistic_level(u, b, np.expm1(pace * b)),
    report=lambda a, span, b, pace: {
        "a": a,
        "b": b / span,
        "beta": np.expm1(b) / np.expm1(pace * b) - 1,
    },
    shape="either",
    limits=(
        Limit(CONSTANT_RATE, lambda p: {"a": inf, "b": 0.0, "beta": nan}),
        Limit(GOEL_OKUMOTO, lambda p: {**p, "beta": 0.0}),
        Limit(EXPONENTIAL_RISE, lambda p: {"a": inf, "b": p["b"], "beta": inf}),
    ),
    steady_start=True,
)

PARETO = Model(
    id="pareto",
    name="Pareto",
    summary="The faults that are left get ever harder to expose, which gives a long tail.",
    formula=r"m(t) = a\,\bigl(1 - (1 + t/s)^{-k}\bigr)",
    meanings={
        "a": TOTAL,
        "s": "time by which a fault has become half as easy to find",
        "k": "how quickly the tail ends",
    },
    axes=(rate(usual=20), rate(usual=1e3, most=1e12)),
    log_level=lambda u, span, hazard, fade: -hazard * np.log1p(fade * u) / np.log1p(fade),
    report=lambda a, span, hazard, fade: {"a": a, "s": span / fade, "k": hazard / np.log1p(fade)},
    shape="concave",
    limits=(
        Limit(CONSTANT_RATE, lambda p: {"a": inf, "s": inf, "k": nan}),
        Limit(GOEL_OKUMOTO, lambda p: {"a": p["a"], "s": inf, "k": inf}),
        Limit(MUSA_OKUMOTO, lambda p: {"a": inf, "s": 1 / p["b"], "k": 0.0}),
    ),
)


def _fast_share(slow: Floats, gap: Floats, seen: Floats) -> Floats:
    """The fast faults' share of the total, from their share of those `seen` by u = 1."""
    fast_faults, slow_faults = seen / np.expm1(-slow - gap), (1 - seen) / np.expm1(-slow)
    return fast_faults / (fast_faults + slow_faults)


def _two_exponentials(u: Floats, span: Floats, slow: Floats, gap: Floats, seen: Floats) -> Floats:
    p, fast = _fast_share(slow, gap, seen), slow + gap
    found = -p * np.expm1(-fast * u) - (1 - p) * np.expm1(-slow * u)
    return log_survival(found, p * np.exp(-fast * u) + (1 - p) * np.exp(-slow * u))


def _two_exponentials_report(
    a: Floats, span: Floats, slow: Floats, gap: Floats, seen: Floats
) -> Parameters:
    p = _fast_share(slow, gap, seen)
    return {"a1": a * p, "b1": (slow + gap) / span, "a2": a * (1 - p), "b2": slow / span}


HYPEREXPONENTIAL = Model(
    id="hyperexponential",
    name="Hyperexponential",
    summary="Two groups of faults, one quick to find and one slow.",
    formula=r"m(t) = a_1 (1 - e^{-b_1 t}) + a_2 (1 - e^{-b_2 t})",
    meanings={
        "a1": "faults that are quick to find",
        "b1": "their detection rate",
        "a2": "faults that are slow to find",
        "b2": "their detection rate",
    },
    axes=(rate(usual=20, points=6), rate(usual=500, points=8), share(points=9)),
    log_level=_two_exponentials,
    report=_two_exponentials_report,
    shape="concave",
    limits=(
        Limit(CONSTANT_RATE, lambda p: {"a1": 0.0, "b1": nan, "a2": inf, "b2": 0.0}),
        Limit(GOEL_OKUMOTO, lambda p: {"a1": p["a"], "b1": p["b"], "a2": 0.0, "b2": nan}),
    ),
    starts=10,
)


def _chance_line(periods: Floats, hazard: Floats, late: Floats) -> tuple[Floats, Floats]:
    """Slope and intercept of p_j, with `hazard` shared between the first period and the last."""
    p_first, p_last = (-np.expm1(-hazard * part / periods) for part in (1 - late, late))
    slope = (p_last - p_first) / np.maximum(periods - 1, 1)
    return slope, p_first - slope


def _hypergeometric_level(u: Floats, span: Floats, hazard: Floats, late: Floats) -> Floats:
    slope, intercept = _chance_line(span, hazard, late)
    period = u * span
    # Far beyond the data the chance is held still, which keeps the table of products short.
    size = int(min(np.max(period), 4 * np.max(span) + 100)) + 1
    chances = np.clip(slope * np.arange(1, size + 1) + intercept, 0, 1 - 1e-15)
    steps = special.log1p(-chances)
    shape = np.broadcast_shapes(period.shape, slope.shape)
    index = np.broadcast_to(np.minimum(period, size - 1).astype(int), shape)
    step, through = (
        np.take_along_axis(np.broadcast_to(table, (*shape[:-1], size)), index, axis=-1)
        for table in (steps, np.cumsum(steps, axis=-1))
    )
    return np.where(np.isinf(period), -np.inf, through + (period - index - 1) * step)


HYPERGEOMETRIC = Model(
    id="hypergeometric",
    name="Hypergeometric",
    summary="Each period finds a share of the remaining faults, and that share drifts steadily.",
    formula=r"m(i) = a\,\Bigl(1 - \prod_{j \le i} (1 - uj - v)\Bigr)",
    meanings={
        "a": TOTAL,
        "u": "change per period in the share that is found",
        "v": "that share before the first period",
    },
    axes=(rate(most=1e4), share(points=9)),
    log_level=_hypergeometric_level,
    report=lambda a, *shape: {"a": a, **dict(zip("uv", _chance_line(*shape), strict=True))},
    shape="either",
    limits=(Limit(CONSTANT_RATE, lambda p: {"a": inf, "u": 0.0, "v": 0.0}),),
    clock="period",
    signed=("u", "v"),
)

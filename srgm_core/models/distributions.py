"""Models of the form a F(t), with F a distribution of the time at which a fault is found."""

from math import asinh, erfc, exp, inf, log, log1p, nan, pi, sqrt

import numpy as np
from scipy import special

from srgm_core.data.arrays import Floats
from srgm_core.models.classical import GOEL_OKUMOTO, TOTAL
from srgm_core.models.declaration import Limit, Model, moments, positive, rate, signed
from srgm_core.models.unbounded import CONSTANT_RATE, DUANE, EXPONENTIAL_RISE

_POWER = positive((0.3, 8), (1e-3, 300))
_STEEPNESS = "below 1 the rate falls from the start; above 1 it rises first"
_LOCATED = {"a": TOTAL, "location": "time at which failures peak", "scale": "width of the peak"}
_TRUNCATED_LIMITS = (
    Limit(CONSTANT_RATE, lambda p: {"a": inf, "location": nan, "scale": inf}),
    Limit(GOEL_OKUMOTO, lambda p: {"a": p["a"], "location": -inf, "scale": nan}),
    Limit(EXPONENTIAL_RISE, lambda p: {"a": inf, "location": inf, "scale": nan}),
)
_SHAPE_AND_SCALE_LIMIT = Limit(DUANE, lambda p: {"a": inf, "shape": p["b"], "scale": inf})


def _gamma_level(u: Floats, span: Floats, shape: Floats, pace: Floats) -> Floats:
    x = pace * u
    level = np.log(special.gammainc(shape, x))
    tail = level > -1e-3
    if np.count_nonzero(tail):
        shapes, x = (shape + np.zeros(x.shape))[tail], x[tail]
        level[tail] = np.log1p(-special.gammaincc(shapes, x))
    return level


def _gamma_guess(u: Floats, shares: Floats) -> tuple[float, float]:
    mean, variance = moments(u, shares)
    return log(mean**2 / variance), log1p(mean / variance)


GAMMA = Model(
    id="gamma",
    name="Gamma",
    summary="Goel-Okumoto, delayed S-shaped and everything between and beyond.",
    formula=r"m(t) = a\,P(\text{shape},\ \text{rate} \cdot t)",
    meanings={"a": TOTAL, "shape": _STEEPNESS, "rate": "detection rate in the long run"},
    axes=(positive((0.3, 30), (1e-3, 1e4)), rate(usual=100)),
    log_level=_gamma_level,
    report=lambda a, span, shape, pace: {"a": a, "shape": shape, "rate": pace / span},
    shape="either",
    limits=(Limit(DUANE, lambda p: {"a": inf, "shape": p["b"], "rate": 0.0}),),
    starts=1,
    guess=_gamma_guess,
)

WEIBULL = Model(
    id="weibull",
    name="Weibull",
    summary="Faults get steadily easier, or steadily harder, to find.",
    formula=r"m(t) = a\,\bigl(1 - e^{-(t/\text{scale})^\text{shape}}\bigr)",
    meanings={"a": TOTAL, "shape": _STEEPNESS, "scale": "time by which 63% are found"},
    axes=(_POWER, rate(usual=200, most=1e100)),
    log_level=lambda u, span, shape, hazard: -hazard * u**shape,
    report=lambda a, span, shape, c: {"a": a, "shape": shape, "scale": span * c ** (-1 / shape)},
    shape="either",
    limits=(_SHAPE_AND_SCALE_LIMIT,),
    starts=1,
)

LOGLOGISTIC = Model(
    id="loglogistic",
    name="Log-logistic",
    summary="A rise and fall with a long tail of late failures.",
    formula=r"m(t) = \frac{a}{1 + (t/\text{scale})^{-\text{shape}}}",
    meanings={"a": TOTAL, "shape": _STEEPNESS, "scale": "time by which half are found"},
    axes=(_POWER, rate(usual=1e4, most=1e100)),
    log_level=lambda u, span, shape, odds: -np.log1p(odds * u**shape),
    report=WEIBULL.report,
    shape="either",
    limits=(_SHAPE_AND_SCALE_LIMIT,),
    starts=2,
)


def _normal_level(x: Floats, tilt: Floats, precision: Floats, flip: Floats | float) -> Floats:
    """The density is exp(tilt x - precision x²/2); in these terms the likelihood has one peak."""
    root = flip * np.sqrt(precision)
    return special.log_ndtr(root * x - tilt / root)


def _normal_guess(x: Floats, shares: Floats) -> tuple[float, float]:
    mean, variance = moments(x, shares)
    return asinh(mean / variance), log1p(1 / variance)


def _lognormal_guess(u: Floats, shares: Floats) -> tuple[float, float]:
    """The moments of ln u, corrected a few times for the failures that come after ln u = 0."""
    centre, spread = mean, variance = moments(np.log(u), shares)
    for _ in range(4):
        z = max(-centre / sqrt(spread), 0.0)
        cut = exp(-z * z / 2) * sqrt(2 / pi) / erfc(-z / sqrt(2))
        spread = variance / (1 - cut * (cut + z))
        centre = mean + sqrt(spread) * cut
    return asinh(centre / spread), log1p(1 / spread)


LOGNORMAL = Model(
    id="lognormal",
    name="Lognormal",
    summary="Faults differ by orders of magnitude in how easy they are to find.",
    formula=r"m(t) = a\,\Phi\Bigl(\frac{\ln t - \mu}{\sigma}\Bigr)",
    meanings={
        "a": TOTAL,
        "mu": "log of the halfway time",
        "sigma": "spread of that log",
    },
    axes=(signed((-15, 8), 1e5), rate(usual=20, most=1e5, least=1e-5)),
    log_level=lambda u, span, tilt, precision: _normal_level(np.log(u), tilt, precision, 1.0),
    report=lambda a, span, tilt, precision: {
        "a": a,
        "mu": tilt / precision + np.log(span),
        "sigma": precision**-0.5,
    },
    shape="either",
    limits=(Limit(DUANE, lambda p: {"a": inf, "mu": inf, "sigma": inf}),),
    starts=2,
    signed=("mu",),
    guess=_lognormal_guess,
)

FRECHET = Model(
    id="frechet",
    name="Fréchet",
    summary="A slow start, a peak, and the longest tail of late failures.",
    formula=r"m(t) = a\,e^{-(t/\text{scale})^{-\text{shape}}}",
    meanings={
        "a": TOTAL,
        "shape": "how quickly the tail ends",
        "scale": "time by which 37% are found",
    },
    axes=(rate(usual=6, most=300, least=1e-5), positive((1e-3, 8), (1e-100, 300), points=13)),
    log_level=lambda u, span, shape, slope: -slope / shape * u**-shape,
    report=lambda a, span, shape, slope: {
        "a": a,
        "shape": shape,
        "scale": span * (slope / shape) ** (1 / shape),
    },
    shape="either",
    limits=(Limit(DUANE, lambda p: {"a": inf, "shape": 0.0, "scale": inf}),),
    starts=2,
)

TRUNCATED_NORMAL = Model(
    id="truncated_normal",
    name="Truncated normal",
    summary="Failures follow a bell curve, cut off at the start of the test.",
    formula=r"m(t) = a\,\frac{F(t) - F(0)}{1 - F(0)},\quad "
    r"F(t) = \Phi\Bigl(\frac{t - \text{location}}{\text{scale}}\Bigr)",
    meanings=_LOCATED,
    axes=(signed((-20, 100), 1e6), rate(usual=200, least=1e-4)),
    log_level=lambda u, span, tilt, precision: _normal_level(
        u, tilt, precision, np.where(tilt > 0, 1.0, -1.0)
    ),
    report=lambda a, span, tilt, precision: {
        "a": a,
        "location": span * tilt / precision,
        "scale": span / np.sqrt(precision),
    },
    shape="either",
    limits=_TRUNCATED_LIMITS,
    starts=2,
    signed=("location",),
    steady_start=True,
    guess=_normal_guess,
)

TRUNCATED_GUMBEL_MAX = Model(
    id="truncated_gumbel_max",
    name="Truncated Gumbel (max)",
    summary="A quick rise and a slower fall; also known as the Gompertz curve.",
    formula=r"m(t) = a\,\frac{F(t) - F(0)}{1 - F(0)},\quad "
    r"F(t) = \exp\bigl(-e^{-(t - \text{location})/\text{scale}}\bigr)",
    meanings=_LOCATED,
    axes=(rate(usual=40, most=1e4, least=1e-5), rate(usual=1e4, most=1e100, points=13)),
    log_level=lambda u, span, fall, rise: -rise / fall * np.exp(-fall * u),
    report=lambda a, span, fall, rise: {
        "a": a,
        "location": span * np.log(rise / fall) / fall,
        "scale": span / fall,
    },
    shape="either",
    limits=_TRUNCATED_LIMITS,
    signed=("location",),
    steady_start=True,
)

TRUNCATED_GUMBEL_MIN = Model(
    id="truncated_gumbel_min",
    name="Truncated Gumbel (min)",
    summary="A slow rise and a quick fall, with almost no tail.",
    formula=r"m(t) = a\,\frac{F(t) - F(0)}{1 - F(0)},\quad "
    r"F(t) = 1 - \exp\bigl(-e^{(t - \text{location})/\text{scale}}\bigr)",
    meanings=_LOCATED,
    axes=(rate(usual=20, most=600), rate(usual=200, most=1e100)),
    log_level=lambda u, span, rise, hazard: -hazard * np.expm1(rise * u) / np.expm1(rise),
    report=lambda a, span, rise, hazard: {
        "a": a,
        "location": span * np.log(np.expm1(rise) / hazard) / rise,
        "scale": span / rise,
    },
    shape="either",
    limits=_TRUNCATED_LIMITS,
    starts=2,
    signed=("location",),
    steady_start=True,
)

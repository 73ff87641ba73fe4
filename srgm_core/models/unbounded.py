"""Curves with no total: three models, and the limits that other models tend to."""

from math import inf

import numpy as np

from srgm_core.models.declaration import Limit, Model, positive, rate

CONSTANT_RATE = Model(
    id="constant_rate",
    name="a constant failure rate",
    summary="Failures arrive at a steady rate.",
    formula=r"m(t) = \lambda t",
    meanings={"rate": "failures per unit of time"},
    axes=(),
    log_level=lambda u, span: np.log(u),
    report=lambda a, span: {"rate": a / span},
    shape="concave",
    bounded=False,
)

STEADILY_RISING_RATE = Model(
    id="steadily_rising_rate",
    name="a steadily rising failure rate",
    summary="The failure rate rises in a straight line.",
    formula=r"m(t) = c t^2",
    meanings={"c": "half the rise of the rate per unit of time"},
    axes=(),
    log_level=lambda u, span: 2 * np.log(u),
    report=lambda a, span: {"c": a / span**2},
    shape="s_shaped",
    bounded=False,
)

EXPONENTIAL_RISE = Model(
    id="exponential_rise",
    name="an exponentially rising failure rate",
    summary="The failure rate grows by the same share in each period.",
    formula=r"m(t) = c\,(e^{bt} - 1)",
    meanings={"c": "scale", "b": "growth of the rate per unit of time"},
    axes=(rate(most=500),),
    log_level=lambda u, span, b: b * u + np.log(-np.expm1(-b * u)),
    report=lambda a, span, b: {"c": a, "b": b / span},
    shape="s_shaped",
    bounded=False,
    starts=1,
)

MUSA_OKUMOTO = Model(
    id="musa_okumoto",
    name="Musa-Okumoto",
    summary="The faults that fail most often go first, so progress slows but never ends.",
    formula=r"m(t) = a \ln(1 + bt)",
    meanings={
        "a": "failures over which the rate falls by a factor of e (2.7)",
        "b": "how soon the rate starts to fall",
    },
    axes=(rate(usual=1e4, most=1e12),),
    log_level=lambda u, span, b: np.log(np.log1p(b * u)),
    report=lambda a, span, b: {"a": a, "b": b / span},
    shape="concave",
    limits=(Limit(CONSTANT_RATE, lambda p: {"a": inf, "b": 0.0}),),
    bounded=False,
    starts=1,
)

LOG_POWER = Model(
    id="log_power",
    name="Log-power",
    summary="Failures grow as a power of log time. Its fit depends on the unit of time.",
    formula=r"m(t) = a \ln^b(1 + t)",
    meanings={"a": "scale of the count", "b": "steepness; higher means slower improvement"},
    axes=(positive((0.2, 20), (1e-5, 300)),),
    log_level=lambda u, span, b: b * np.log(np.log1p(u * span)),
    report=lambda a, span, b: {"a": a, "b": b},
    shape="either",
    bounded=False,
    starts=1,
)

DUANE = Model(
    id="duane",
    name="Duane (Crow-AMSAA)",
    summary="Failures grow as a power of time. It can also describe a rising rate.",
    formula=r"m(t) = a t^b",
    meanings={
        "a": "failures expected in the first unit of time",
        "b": "below 1 the rate falls, above 1 it rises",
    },
    axes=(positive((0.1, 10), (1e-5, 300)),),
    log_level=lambda u, span, b: b * np.log(u),
    report=lambda a, span, b: {"a": a / span**b, "b": b},
    shape="concave",
    bounded=False,
    starts=1,
)

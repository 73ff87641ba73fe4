"""Kapur et al.'s models of simple, hard and complex faults, which take one, two and three stages.

The search mixes the types by their shares of the failures seen so far, which the data pins down
far better than their shares of all faults.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from math import inf, log, nan

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.models.classical import DELAYED_S, GOEL_OKUMOTO, TOTAL
from srgm_core.models.declaration import Axis, Limit, Model, Parameters, log_survival, rate, share
from srgm_core.models.unbounded import CONSTANT_RATE

TYPES = ("simple", "hard", "complex")
MOST_NOISE = 0.9
"""The most that sigma²/2 may be, as a share of b."""
_SAFETY = 1.15
_CHECKPOINTS = np.concatenate(([0], np.geomspace(1e-5, 0.01, 6), np.linspace(0.08, 1, 13) ** 1.5))
_FOREVER = 1e100
_SERIES_BELOW = 0.03


def _unfinished(stages: int, x: Floats) -> Floats:
    """e^x times the chance that fewer than `stages` stages are done."""
    return (1 + x * (1 + x / 2)) if stages == 3 else (1 + x) if stages == 2 else x * 0 + stages


def _barely_begun(n: int, x: Floats) -> Floats:
    """The chance that all `n` stages are done, by a series that keeps its digits for a small x."""
    series = 1 + x / (n + 1) * (1 + x / (n + 2) * (1 + x / (n + 3) * (1 + x / (n + 4))))
    return x * x * (x / 6 if n == 3 else 1 / 2) * series * np.exp(-x)


def progress(
    stages: int, u: Floats, b: Floats, beta: Floats | None = None, drag: Floats | None = None
) -> tuple[Floats, Floats]:
    """The shares of one type that are found and left (eqs. 2.8-2.10, 2.15). `drag` is sigma²/2."""
    u = np.minimum(u, _FOREVER)
    x = b * u
    decay = np.exp(-x)
    if stages == 1:
        return -np.expm1(-x), decay
    unfinished = _unfinished(stages, x)
    left = unfinished * decay
    found, early = np.asarray(1 - left), x < _SERIES_BELOW
    found[early] = _barely_begun(stages, np.asarray(x)[early])
    if beta is None:
        return found, left
    learning = 1 + beta * decay
    if drag is None:
        return found / learning, (left + beta * decay) / learning
    left = (unfinished + beta) * np.exp(drag * u - x) / learning
    return found / learning + left * np.expm1(-drag * u), left


def _proportions(
    rates: Sequence[Floats], simple: Floats, hard: Floats, beta: Floats | None
) -> list[Floats]:
    """Shares of all faults, from the `simple` share of those seen, and the `hard` of the rest."""
    seen = (simple, (1 - simple) * hard, (1 - simple) * (1 - hard))
    faults = [seen[i] / progress(i + 1, np.ones(()), b, beta)[0] for i, b in enumerate(rates)]
    return [part / sum(faults) for part in faults]


def _drags(
    rates: Sequence[Floats], parts: Sequence[Floats], beta: Floats, noises: Sequence[Floats]
) -> list[Floats]:
    """Each type's sigma²/2, cut back as far as it takes for the sum of the means never to fall.

    With noise, the printed mean of hard or complex faults falls until their detection rate has
    passed sigma²/2, so the other types have to make up for it.
    """
    drags = [0 * beta, *(MOST_NOISE * n * b for n, b in zip(noises, rates[1:], strict=True))]
    dips = [
        (np.log1p(beta) + stages / (1 - MOST_NOISE * noise)) / b
        for stages, b, noise in zip((2, 3), rates[1:], noises, strict=True)
    ]
    u = np.concatenate([dip[..., None] * _CHECKPOINTS for dip in dips], axis=-1)
    rise = (parts[0] * rates[0])[..., None] * np.exp(-rates[0][..., None] * u)
    fall = np.zeros_like(rise)
    for stages in (2, 3):
        b, part, drag = (values[stages - 1][..., None] for values in (rates, parts, drags))
        x = b * u
        hidden, learning = _unfinished(stages, x) + beta[..., None], 1 + beta[..., None] / np.exp(x)
        net = b * np.maximum(1 / learning - _unfinished(stages - 1, x) / hidden, 0) - drag
        slope = part * hidden / learning * np.exp(np.where(net < 0, drag * u, 0) - x) * net
        rise, fall = rise + np.maximum(slope, 0), fall + np.maximum(-slope, 0)
    room = np.fmin(np.fmin.reduce(rise / (_SAFETY * fall), axis=-1), 1)
    return [drag * room for drag in drags]


def types_of(
    b1: Floats,
    b2: Floats,
    b3: Floats,
    simple: Floats,
    hard: Floats,
    beta: Floats | None = None,
    *noises: Floats,
) -> list[tuple[Floats, Floats, Floats | None, Floats | None]]:
    """From the searched shape, each type's share of all faults and its arguments to `progress`."""
    rates = (b1, b2, b3)
    parts = _proportions(rates, simple, hard, beta)
    drags = _drags(rates, parts, beta, noises) if noises and beta is not None else [None] * 3
    return list(zip(parts, rates, [beta] * 3, drags, strict=True))


def _level(u: Floats, span: Floats, *shape: Floats) -> Floats:
    found = left = np.zeros(())
    for stages, (part, *form) in enumerate(types_of(*shape), start=1):
        own_found, own_left = progress(stages, u, *form)  # type: ignore[arg-type]
        found, left = found + part * own_found, left + part * own_left
    return log_survival(found, left)


def _report(a: Floats, span: Floats, *shape: Floats) -> Parameters:
    parts, rates, betas, drags = zip(*types_of(*shape), strict=True)
    report = {"a": a}
    report |= {f"b{i + 1}": np.where(parts[i] > 0, rates[i] / span, nan) for i in range(3)}
    report |= {f"p{i + 1}": parts[i] for i in range(3)}
    if betas[0] is not None:
        report["beta"] = betas[0]
    if drags[0] is not None:
        report |= {f"sigma{i + 1}": np.sqrt(2 * drags[i] / span) for i in range(3)}
    return report


def _only(stages: int, p: Parameters) -> Parameters:
    """The parameters when all faults are of one type."""
    rates = {f"b{i}": p["b"] if i == stages else nan for i in (1, 2, 3)}
    return {"a": p["a"], **rates, **{f"p{i}": float(i == stages) for i in (1, 2, 3)}}


def _extended(model: Model, **added: float) -> tuple[Limit, ...]:
    """`model` and its limits, as limits of a model that has the `added` parameters too."""
    return tuple(
        Limit(limit.model, lambda p, own=limit.parameters: {**own(p), **added})  # type: ignore[misc]
        for limit in (*model.limits, Limit(model, dict))
    )


_RATE = rate(usual=80, most=1e4)
_LEARNING = rate(usual=1e3, most=1e9)
# The mean is very sensitive to a little noise in a common type, so the axis is fine near zero.
_NOISE = Axis(0.0, log(101), (0.0, 1.5, 3.0), lambda x: np.expm1(x) / 100, closed=True)
_BETA = "learning: the larger, the later hard and complex faults start to be found"

ERLANG: Model = Model(
    id="erlang",
    name="Generalised Erlang",
    summary="Simple, hard and complex faults take one, two and three stages to remove.",
    formula=r"m(t) = a \sum_{i=1}^{3} p_i\,P(i, b_i t),\quad "
    r"P(i, x) = 1 - e^{-x} \sum_{j<i} x^j / j!",
    meanings={
        "a": TOTAL,
        **{f"b{i}": f"detection rate of {name} faults" for i, name in enumerate(TYPES, start=1)},
        **{f"p{i}": f"share of {name} faults" for i, name in enumerate(TYPES, start=1)},
    },
    axes=(_RATE, _RATE, _RATE, share(), share()),
    log_level=_level,
    report=_report,
    shape="either",
    limits=(
        Limit(CONSTANT_RATE, lambda p: dict.fromkeys(ERLANG.meanings, nan) | {"a": inf}),
        Limit(GOEL_OKUMOTO, lambda p: _only(1, p)),
        Limit(DELAYED_S, lambda p: _only(2, p)),
    ),
    starts=40,
    slow=True,
    shares=("p1", "p2", "p3"),
)

ERLANG_LOGISTIC = replace(
    ERLANG,
    id="erlang_logistic",
    name="Erlang with learning",
    summary="Three types of fault, and testers who learn to find the hard and complex ones.",
    formula=r"m(t) = a p_1 (1 - e^{-b_1 t}) + a \sum_{i=2}^{3} "
    r"\frac{p_i\,P(i, b_i t)}{1 + \beta e^{-b_i t}}",
    meanings={**ERLANG.meanings, "beta": _BETA},
    axes=(*ERLANG.axes, _LEARNING),
    limits=_extended(ERLANG, beta=0.0),
)

SDE = replace(
    ERLANG,
    id="sde",
    name="Stochastic (SDE)",
    summary="Three types of fault whose detection rates fluctuate at random.",
    formula=r"m(t) = a - a p_1 e^{-(b_1 - \sigma_1^2/2) t} - a \sum_{i=2}^{3} p_i\,"
    r"\frac{\beta + \sum_{j<i} (b_i t)^j / j!}{1 + \beta e^{-b_i t}}\,"
    r"e^{-(b_i - \sigma_i^2/2) t}",
    meanings={
        **ERLANG_LOGISTIC.meanings,
        "sigma1": "noise of simple faults; held at 0, as the mean cannot tell it from b1",
        "sigma2": "noise of hard faults; the mean can hardly tell it from b2",
        "sigma3": "noise of complex faults; the mean can hardly tell it from b3",
    },
    axes=(*ERLANG_LOGISTIC.axes, _NOISE, _NOISE),
    limits=_extended(ERLANG_LOGISTIC, sigma1=0.0, sigma2=0.0, sigma3=0.0),
)

MODELS = (ERLANG, ERLANG_LOGISTIC, SDE)


@cache
def one_type(stages: int, learning: bool) -> Model:
    """One term of the sum, for counts that are known to be of that type."""
    if stages == 1:
        return GOEL_OKUMOTO
    plain = replace(
        DELAYED_S,
        id=f"erlang_{stages}",
        name=f"{stages}-stage Erlang",
        formula=rf"m(t) = a\,P({stages}, bt)",
        meanings={"a": TOTAL, "b": "detection rate"},
        log_level=lambda u, span, *form: log_survival(*progress(stages, u, *form)),
        limits=(),
    )
    if not learning:
        return plain
    return replace(
        plain,
        name=f"{plain.name} with learning",
        formula=rf"m(t) = a\,P({stages}, bt) / (1 + \beta e^{{-bt}})",
        meanings={**plain.meanings, "beta": _BETA},
        axes=(_RATE, _LEARNING),
        report=lambda a, span, b, beta: {"a": a, "b": b / span, "beta": beta},
        limits=_extended(plain, beta=0.0),
        starts=3,
    )

"""What a model runs on: time, periods passed, or test effort (Kuo et al., eqs. 4 and 7-10)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import inf
from types import MappingProxyType

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.validation import DataError
from srgm_core.fitting.curve import NO_BOUND, Clock
from srgm_core.fitting.optimizer import minimise
from srgm_core.models.declaration import Axis, Model, positive, rate

RECENT_PERIODS = 4


@dataclass(frozen=True)
class _Form:
    """W = N x share(u, *shape), with u = t / end."""

    axes: tuple[Axis, ...]
    share: Callable[..., Floats]
    report: Callable[..., Mapping[str, float]]


_FORMS = MappingProxyType(
    {
        "logistic": _Form(
            (rate(usual=40, most=500), rate(usual=1e4, most=1e100)),
            lambda u, alpha, odds: 1 / (1 + np.exp(alpha * (1 - u)) / odds),
            lambda end, alpha, odds: {"A": np.exp(alpha) / odds, "alpha": alpha / end},
        ),
        "weibull": _Form(
            (rate(), positive((0.3, 8), (0.01, 100))),
            lambda u, beta, m: -np.expm1(-beta * u**m),
            lambda end, beta, m: {"beta": beta / np.float64(end) ** m, "m": m},
        ),
        "rayleigh": _Form(
            (rate(),),
            lambda u, beta: -np.expm1(-beta * u**2 / 2),
            lambda end, beta: {"beta": beta / end**2},
        ),
        "exponential": _Form(
            (rate(),),
            lambda u, beta: -np.expm1(-beta * u),
            lambda end, beta: {"beta": beta / end},
        ),
        "constant": _Form((), lambda u: u, lambda end: {}),
    }
)
EFFORT_CURVES = (*_FORMS, "observed")


@dataclass(frozen=True, eq=False)
class EffortCurve:
    """Cumulative effort W(t). Called as a clock, it gives the effort spent, W(t) - W(0)."""

    kind: str
    cumulative: Clock
    params: Mapping[str, float]
    """Only N, and that infinite, where a curve that should level off finds no level."""
    mse: float

    def __call__(self, time: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return self.cumulative(time) - self.cumulative(np.zeros(1))[0]


def fit_effort(data: FailureData, kind: str) -> EffortCurve:
    """Least squares on cumulative effort. `observed` goes on at the latest periods' pace."""
    if kind not in EFFORT_CURVES:
        raise ValueError(f"There is no effort curve {kind!r}. Choose from {EFFORT_CURVES}.")
    if data.effort is None or not data.effort.any():
        raise DataError("The data has no effort. Add a column with the effort of each period.")
    spent = np.cumsum(data.effort)
    if kind == "observed":
        pace = data.effort[-RECENT_PERIODS:].sum() / data.lengths[-RECENT_PERIODS:].sum()
        return EffortCurve(kind, _through(data, spent, pace), {}, 0.0)
    form = _FORMS[kind]

    def solve(position: Floats) -> tuple[Floats, Floats]:
        shape = [axis.value(position[..., i, None]) for i, axis in enumerate(form.axes)]
        with np.errstate(all="ignore"):
            curve = form.share(data.ends / data.end, *shape) * np.ones((*position.shape[:-1], 1))
            size = curve @ spent / (curve**2).sum(axis=-1)
            return size, ((spent - size[..., None] * curve) ** 2).mean(axis=-1)

    def loss(position: Floats, rows: Ints) -> Floats:
        return np.nan_to_num(np.log(solve(position)[1] / spent[-1] ** 2 + 1e-9), nan=inf) * 100

    best = minimise(loss, form.axes).position[0]
    size, mse = map(float, solve(best))
    shape = [axis.value(x) for axis, x in zip(form.axes, best, strict=True)]
    if not form.axes:
        params = {"w0": size / data.end}
    elif size > NO_BOUND * spent[-1]:
        params = {"N": inf}
    else:
        params = {"N": size, **{k: float(v) for k, v in form.report(data.end, *shape).items()}}
    return EffortCurve(kind, lambda t: size * form.share(t / data.end, *shape), params, mse)


def clock_for(model: Model, data: FailureData, effort_curve: str) -> Clock:
    if model.clock == "effort":
        return fit_effort(data, effort_curve)
    if model.clock == "period":
        return lambda time: time / data.period_length
    return np.asarray


def _through(data: FailureData, readings: Floats, pace: float) -> Clock:
    known = np.append(0.0, readings)
    return lambda time: np.interp(time, data.edges, known) + pace * np.maximum(time - data.end, 0)

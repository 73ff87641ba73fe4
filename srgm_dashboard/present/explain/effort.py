"""What the effort bought, and what more would buy."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from srgm_core import FailureData, Fit, Forecast, effort, models
from srgm_core.comparison import criteria
from srgm_core.comparison.ranking import rank
from srgm_core.fitting.clocks import EFFORT_CURVES, EffortCurve, fit_effort
from srgm_core.fitting.objectives import Method
from srgm_core.intervals import Spread
from srgm_core.release.assessment import RANGE_PROBS, Range
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.explain import compare
from srgm_dashboard.present.explain.fit import count_range
from srgm_dashboard.present.tables import Sheet, Table
from srgm_dashboard.release import Settings, fit_cache

MODELS = [model.id for model in models.MODELS.values() if model.clock == "effort"]
METHODS: dict[Method, str] = {"lse": "least squares", "mle": "likelihood"}
FORMULA = r"\frac{dm}{dt} = r(t)\,w(t)\,\bigl(a - m(t)\bigr), \qquad d(t) = r(t)\,w(t)"
METHOD = (
    "w is the effort spent per unit of time. The detection rate r is the share of the remaining "
    "faults that one unit of effort finds, and d is that share per unit of time.",
    "r is constant (Kuo, Huang and Lyu's group A), falls to zero (group D), or moves in a straight "
    "line from r0 to rf as faults are found (groups B and "
    "C, which are one curve with k = rf - r0).",
    "An effort curve is fitted first, by least squares on the running total of effort. "
    "“Observed” uses the effort as it was, and goes on at the pace of the last four periods.",
)
DETECTION_NOTE = (
    "The detection rate is the share of the remaining faults that are found. Each point is the "
    "constant rate that would explain one period; where no such rate exists, there is a gap."
)


@dataclass(frozen=True, eq=False)
class Combination:
    fit: Fit
    settings: Settings

    @property
    def curve(self) -> str:
        return self.settings.effort_curve if self.fit.model.clock == "effort" else "calendar time"

    @property
    def name(self) -> str:
        return f"{self.fit.model.name} ({self.curve}, {METHODS[self.fit.method]})"


def best_fit(data: FailureData, settings: Settings) -> Fit:
    """The user's model if it runs on effort, or else the best of those that do."""
    ids = [settings.model] if settings.model in MODELS else MODELS
    fits = [fit_cache.fit(data, str(model), settings) for model in ids]
    return rank(fits, settings.overdispersion).best or fits[0]


def answer(data: FailureData, settings: Settings) -> str:
    assert data.effort is not None
    spent = f"{formatting.number(float(data.effort.sum()))} {formatting.effort_unit(data)}"
    changing, constant = (
        fit_cache.fit(data, model, replace(settings, method="mle"))
        for model in ("effort_linear_rate", "effort_constant_rate")
    )
    trend = effort.detection_trend(changing, constant, settings.overdispersion)
    start = f"{spent} have found {formatting.counted(data.total, 'failure')}."
    if trend is None and data.total and math.isinf(constant.total_faults):
        return (
            f"{start} Each unit of effort still finds as many as before, so any fall in failures "
            "comes from testing less. The detection rate cannot be told yet."
        )
    if trend is None:
        return f"{start} The data cannot yet tell whether the detection rate is rising or falling."
    if not trend.clear:
        return (
            f"{start} The detection rate looks constant: each unit of effort finds the same share "
            f"of what remains. The fit has it {trend.direction}, but that could be chance."
        )
    share = "a growing" if trend.direction == "rising" else "a shrinking"
    return (
        f"{start} The detection rate is {trend.direction}: each unit "
        f"of effort finds {share} share of what remains."
    )


def what_if(spread: Spread, forecast: Forecast, periods: int, rate: float) -> Table:
    fit, each = spread.fit, forecast.future_effort
    assert each is not None
    data, unit = fit.data, formatting.effort_unit(fit.data)
    coming, found = (
        Range(*forecast.quantiles(periods, RANGE_PROBS)),
        effort.found_with(each * periods),
    )
    needed = effort.effort_to(rate, each / data.period_length)

    def amount(value: float) -> str:
        if value / each * data.period_length > formatting.horizon(data):
            return "out of reach"
        return f"{formatting.rough(value)} {unit}" if value else "no more"

    ahead = (forecast.time_to_reach(rate, 0.5) - data.end) / data.period_length
    low, high = map(amount, spread.interval(needed))
    target = formatting.rate(data, rate)
    rows = [
        [
            f"Faults found with {formatting.number(each * periods)} {unit} more",
            f"{rounding.count(coming.middle)} (90% range {rounding.count_range(coming)})",
            f"{formatting.failures(float(found.estimate(fit)))} "
            f"({count_range(*map(float, spread.counts(found)))})",
        ],
        [
            f"Effort until {target}, at this pace",
            f"{amount(ahead * each)} (an even chance)",
            amount(float(needed.estimate(fit))) + ("" if low == high else f" ({low} to {high})"),
        ],
    ]
    return Table(
        [
            "Question",
            "The forecast: plan on this",
            f"{fit.model.name} ({formatting.confidence(spread.level)} range)",
        ],
        rows,
    )


def exist_and_found(fit: Fit, curve: str) -> str:
    """The faults that there are, kept apart from those that the effort will find."""
    if math.isinf(fit.remaining_faults):
        return f"By the model “{fit.model.name}”, the data sets no bound on the faults that exist."
    text = (
        f"By the model “{fit.model.name}”, "
        f"{formatting.failures(fit.remaining_faults)} more faults exist."
    )
    left = effort.effort_left(fit)
    if math.isinf(left):
        return (
            f"{text} The {curve} effort curve does not level off, so in the end it finds them all."
        )
    found = formatting.failures(float(effort.found_with(left).estimate(fit)))
    more = f"{formatting.number(left, 2)} {formatting.effort_unit(fit.data)}"
    return (
        f"{text} The {curve} effort curve levels off after "
        f"{more} more, which would find {found} of them."
    )


@lru_cache(maxsize=32)
def curves(data: FailureData) -> list[EffortCurve]:
    return [fit_effort(data, kind) for kind in EFFORT_CURVES if kind != "observed"]


def curve_table(data: FailureData) -> Table:
    rows = [
        [
            formatting.sentence(curve.kind),
            "finds no level"
            if math.isinf(curve.params.get("N", 0))
            else _parameters(dict(curve.params)),
            formatting.number(curve.mse),
        ]
        for curve in sorted(curves(data), key=lambda curve: curve.mse)
    ]
    return Table(
        ["Effort curve", "Parameters (N is the effort in the end)", "Mean squared error"], rows
    )


def combinations(data: FailureData, settings: Settings) -> list[Combination]:
    """The closest fit first."""
    found = [
        Combination(fit_cache.fit(data, model.id, own), own)
        for model in models.applicable(data)
        for method in METHODS
        for curve in (EFFORT_CURVES if model.id in MODELS else ["observed"])
        for own in [replace(settings, method=method, effort_curve=curve)]
    ]
    return sorted(found, key=lambda each: np.nan_to_num(each.fit.mse, nan=math.inf))


def combination_sheet(found: list[Combination], eventual_total: float | None) -> Sheet:
    rows = []
    for each in found:
        fit, params = each.fit, dict(each.fit.params)
        if "rf" in params:
            params["k"] = params["rf"] - params["r0"]
        row = {
            "Model": fit.model.name,
            "Runs on": each.curve,
            "Method": METHODS[fit.method],
            "MSE": fit.mse,
            "K-S": criteria.ks_distance(fit),
            "AIC": fit.aic,
            "Faults in all": fit.total_faults,
        }
        if eventual_total:
            row["AE %"] = 100 * criteria.accuracy_of_estimation(fit, eventual_total)
        rows.append(row | {"Parameters": _parameters(params), "Caveat": compare.caveat(fit)})
    return Sheet("Effort and classical models", pd.DataFrame(rows), compare.MEANINGS)


def _parameters(params: dict[str, float]) -> str:
    return ", ".join(
        f"{name} {formatting.number(v, 4)}" for name, v in params.items() if math.isfinite(v)
    )

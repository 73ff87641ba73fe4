"""What the effort bought, and what more would buy."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from srgm_core import FailureData, Fit, Forecast, models
from srgm_core.comparison import criteria
from srgm_core.fitting.clocks import EFFORT_CURVES, EffortCurve, fit_effort
from srgm_core.fitting.objectives import Method
from srgm_core.intervals import Spread
from srgm_core.release.assessment import RANGE_PROBS, Range
from srgm_core.studies import effort
from srgm_core.studies.effort import EffortStudy
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.explain import compare, remaining
from srgm_dashboard.present.explain.fit import count_range, meaning, name
from srgm_dashboard.present.tables import Sheet, Table
from srgm_dashboard.release import Release, Settings, fit_cache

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
    "The detection rate is the share of the faults left that are found. A period that no constant "
    "rate explains has no point."
)


def lacking(release: Release) -> str:
    if release.data.effort is not None:
        return "The effort is zero in every period that is analysed, so there is nothing to weigh."
    return (
        "This page needs the effort of each period, such as test hours or test cases. Add it as a "
        "column, or type it on the Data page."
    )


def answer(release: Release, study: EffortStudy) -> str:
    data, trend = release.data, study.trend
    if trend is None and data.total and math.isinf(study.constant.total_faults):
        return "The same effort still finds as many failures as before."
    if trend is None:
        return "It is too early to tell whether the testing is getting more or less effective."
    if not trend.clear:
        return "The testing seems as effective as it was at the start."
    how, share = ("more", "growing") if trend.direction == "rising" else ("less", "shrinking")
    return (
        f"The testing is getting {how} effective: the same effort finds a {share} share of the "
        "faults that are left."
    )


def spent(release: Release) -> str:
    """Of several columns, it names the one that counts as the effort."""
    data = release.data
    assert data.effort is not None
    amount = f"{formatting.number(float(data.effort.sum()))} {formatting.effort_unit(data)}"
    text = f"{amount} have found {formatting.exact_failures(data.total)}"
    text += remaining.filter_note(release)
    late = release.so_far.periods > data.periods
    text += f" since {formatting.period_name(data, 1)}." if late else "."
    own = [kind for kind, each in data.covariates.items() if np.array_equal(each, data.effort)]
    if own and len(data.covariates) > 1:
        text += f" That counts only the column “{own[0]}”; Kinds of testing uses them all."
    return text


def pace(forecast: Forecast, asked: bool) -> str:
    """What the chart assumes, and whether the meeting assumes it too."""
    assert forecast.future_effort is not None
    data = forecast.data
    each = (
        f"{formatting.number(forecast.future_effort)} {formatting.effort_unit(data)} "
        f"{formatting.each_period(data)}"
    )
    if asked:
        return f"This supposes {each}. Testing less finds fewer failures, but fixes none."
    basis = "your effort plan" if forecast.effort_plan else f"the recent pace of {each}"
    return f"This is the meeting's forecast, with {basis}."


def what_if(spread: Spread, forecast: Forecast, periods: int, rate: float) -> Table:
    fit, each = spread.fit, forecast.future_effort
    assert each is not None
    data, unit = fit.data, formatting.effort_unit(fit.data)
    more = each * float(forecast.worked(periods))
    coming, found = Range(*forecast.quantiles(periods, RANGE_PROBS)), effort.found_with(more)
    needed = effort.effort_to(rate, each / data.period_length)

    def amount(value: float) -> str:
        if value / each * data.period_length > formatting.horizon(data):
            return "out of reach"
        return f"{formatting.rough(value)} {unit}" if value else "none"

    ahead = (forecast.time_to_reach(rate, 0.5) - data.end) / data.period_length
    even = amount(each * float(forecast.worked(ahead)) if math.isfinite(ahead) else math.inf)
    low, high = map(amount, spread.interval(needed))
    own = amount(float(needed.estimate(fit)))
    if low != high:
        ends = (("best", low), ("worst", high))
        own += f" ({', '.join(f'at {side} {end}' for side, end in ends if end != own)})"
    rows = [
        [
            f"Failures found with {formatting.number(more)} {unit} more",
            f"{rounding.count(coming.middle)} (90% range {rounding.count_range(coming)})",
            f"{formatting.failures(float(found.estimate(fit)))} "
            f"({count_range(*map(float, spread.counts(found)))})",
        ],
        [
            f"More effort to get down to {formatting.rate(data, rate)}",
            even if even in ("none", "out of reach") else f"{even}, for an even chance",
            own,
        ],
    ]
    return Table(
        [
            "Question",
            "The forecast: plan on this",
            f"This model alone ({formatting.confidence(spread.level)} range)",
        ],
        rows,
    )


def exist_and_found(fit: Fit) -> str:
    """The faults that there are, kept apart from those that the effort will find."""
    if math.isinf(fit.remaining_faults):
        return f"{name(fit)} sees no end to the faults yet."
    text = f"{name(fit)} puts the faults left at {remaining.left(fit.remaining_faults)}."
    left = effort.effort_left(fit)
    if not 0 < left < math.inf:
        return text
    found = remaining.left(float(effort.found_with(left).estimate(fit)))
    more = f"{formatting.number(left, 2)} {formatting.effort_unit(fit.data)}"
    curve = f"The {fit.effort_curve} effort curve"
    return f"{text} {curve} ends after another {more}, which would find {found}."


@lru_cache(maxsize=32)
def curves(data: FailureData) -> list[EffortCurve]:
    return [fit_effort(data, kind) for kind in EFFORT_CURVES if kind != "observed"]


def closest_curve(data: FailureData) -> str:
    kind = min(curves(data), key=lambda curve: curve.mse).kind
    return f"The {kind} curve follows the effort most closely."


def curve_table(data: FailureData) -> Table:
    rows = []
    for curve in sorted(curves(data), key=lambda curve: curve.mse):
        values = ", ".join(
            f"{symbol} {formatting.number(value, 4)}"
            for symbol, value in curve.params.items()
            if math.isfinite(value)
        )
        kind, error = formatting.sentence(curve.kind), formatting.number(curve.mse)
        rows.append([kind, values or "never levels off", error])
    return Table(
        ["Effort curve", "Parameters (N is the effort in the end)", "Mean squared error"], rows
    )


def combinations(data: FailureData, settings: Settings) -> list[Fit]:
    """Every model, by each method and on each effort curve. The closest fit comes first."""
    fits = [
        fit_cache.fit(data, model.id, replace(settings, method=method, effort_curve=curve))
        for model in models.applicable(data)
        for method in METHODS
        for curve in (EFFORT_CURVES if model.clock == "effort" else ["observed"])
    ]
    return sorted(fits, key=lambda fit: np.nan_to_num(fit.mse, nan=math.inf))


def combination_name(fit: Fit) -> str:
    curve = fit.effort_curve if fit.model.clock == "effort" else "calendar time"
    return f"{fit.model.name} ({curve}, {METHODS[fit.method]})"


def combination_sheet(fits: list[Fit], eventual: float | None, earlier: int) -> Sheet:
    rows = []
    for fit in fits:
        row = {
            "Model": fit.model.name,
            "Runs on": _runs_on(fit),
            "Method": METHODS[fit.method],
            "MSE": fit.mse,
            "K-S": criteria.ks_distance(fit),
            "AIC": fit.aic,
            "Faults left": fit.remaining_faults,
            "Faults in all": earlier + fit.data.total + fit.remaining_faults,
        }
        if eventual:
            row["AE %"] = 100 * criteria.accuracy_of_estimation(fit, eventual, earlier)
        rows.append(row | {"Caveat": compare.caveat(fit), "Estimates": _estimates(fit)})
    meanings = {**compare.MEANINGS, "Estimates": "Double-click a cell to read all of it."}
    return Sheet("Effort and classical models", pd.DataFrame(rows), meanings)


def _runs_on(fit: Fit) -> str:
    if fit.model.clock != "effort":
        return "Calendar time"
    if fit.effort_curve == "observed":
        return "Effort as it was spent"
    return f"{formatting.sentence(fit.effort_curve)} effort curve"


def _estimates(fit: Fit) -> str:
    """Each in words, with the symbol that the model's formula has for it."""
    estimates = [(meaning(fit, symbol), symbol, value) for symbol, value in fit.params.items()]
    if "rf" in fit.params:
        estimates.append(("The change in that share", "k", fit.params["rf"] - fit.params["r0"]))
    return " ".join(
        f"{words} ({symbol}): {formatting.number(value, 4)}."
        for words, symbol, value in estimates
        if math.isfinite(value)
    )

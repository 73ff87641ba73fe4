"""The models in order, and whether that order means anything."""

import math
from dataclasses import astuple

import pandas as pd

from srgm_core import Fit
from srgm_core.comparison import criteria
from srgm_core.comparison.prediction import held_back_periods
from srgm_core.comparison.ranking import CLOSE, Ranking
from srgm_core.release.assessment import NEXT_PERIODS
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.explain.fit import name
from srgm_dashboard.present.tables import Sheet, Table
from srgm_dashboard.release import fit_cache

MOST_CURVES = 5
MEANINGS = {
    "Support %": "Its curve's share of the evidence, allowing for uneven counts.",
    "Faults left": "Faults still there, by this model alone. Blank where it sees no end.",
    "Next periods": f"Failures expected in the next {NEXT_PERIODS} periods.",
    "Held-back error": "Predicted less actual failures in the last fifth, fitted without it.",
    "Difference": "AIC behind the best, allowing for scatter. Under 4 is a tie.",
    "Akaike weight %": "The textbook weight, which ignores extra scatter.",
    "Log-likelihood": "How probable the data is under the model. Higher is better.",
    "AIC": "Misfit plus a penalty for each parameter. Lower is better.",
    "AICc": "AIC corrected for short data.",
    "BIC": "Like AIC, with a heavier penalty.",
    "MSE": "The mean squared error of the running total.",
    "R²": "The share of the running total's spread that the curve explains.",
    "Bias": "The mean error of the running total.",
    "Variation": "The standard deviation of those errors.",
    "RMSPE": "Bias and variation together.",
    "K-S": "The widest gap between the observed and the fitted share of failures.",
    "K-S p": "How often the model's own data leaves so wide a gap. Under 0.05 speaks against it.",
    "AE %": "The error of the estimated total against the eventual one, if you gave that.",
}
CRITERIA = (
    "Log-likelihood",
    "AIC",
    "AICc",
    "BIC",
    "MSE",
    "R²",
    "Bias",
    "Variation",
    "RMSPE",
    "K-S",
)
FEW = ("Rank", "Model", "Support %", "Faults left", "Held-back error", "AIC", "MSE", "Caveat")
_FIRST = ("Rank", "Model", "Support %", "AIC", "MSE", "R²", "Held-back error", "Faults left")
METHOD = (
    "Models are ranked by their support. That comes from AIC, with the log-likelihood divided by "
    "how much the counts jump about, as noise would otherwise make small differences look "
    "decisive. So the ranks can differ from the order of plain AIC.",
    "A good fit to the past is no proof of good prediction. To test that, each model is fitted "
    "without the last fifth of the periods. Its error is the failures that it predicted for them, "
    "less those that came: below zero it was too hopeful.",
    remaining.METHOD,
    *(f"{column}: {text}" for column, text in MEANINGS.items()),
)
LEADERS_NOTE = "Support weighs the evidence. AIC and MSE measure misfit; R² measures fit."
ERRORS_NOTE = (
    "Each line shows how far a model, asked at that time, would have missed today's total. "
    "Below zero it was too hopeful."
)


def recommendation(ranking: Ranking) -> str:
    if ranking.best is None:
        return f"No model can be fitted, not even the simplest. {ranking.failed[0].message}"
    best, *others = ranking.distinct
    if not others:
        return f"{name(best.fit)} fits best. Every other model that fits comes to the same curve."
    lead = "clearly" if others[0].difference > CLOSE else "only just"
    shares = " against ".join(
        formatting.percent(ranking.support(row.fit)) for row in (best, others[0])
    )
    return f"{name(best.fit)} fits best, {lead} ahead of {name(others[0].fit)} ({shares} support)."


def leaders(ranking: Ranking) -> Table:
    """The best few different curves, to be read out."""
    rows, data = [], ranking.ranked[0].fit.data
    for row in ranking.distinct[:MOST_CURVES]:
        fit, own = row.fit, criteria.criteria(row.fit)
        rows.append(
            [
                str(ranking.place(fit)),
                fit.model.name,
                formatting.percent(ranking.support(fit)),
                _decimals(own.aic, 1),
                formatting.number(round(own.mse, 3)),
                _decimals(own.r_squared, 3),
                _miss(fit_cache.held_back_error(fit)),
                remaining.left(fit.remaining_faults),
            ]
        )
    held_back = f"Error, last {rounding.span(data, held_back_periods(data))}"
    return Table(["Rank", "Model", "Support", "AIC", "MSE", "R²", held_back, "Faults left"], rows)


def fit_tests(ranking: Ranking) -> Table:
    rows = [
        [
            row.fit.model.name,
            formatting.number(fit_cache.ks_p_value(row.fit, ranking.dispersion), 2),
        ]
        for row in ranking.distinct
    ]
    return Table(["Model", "K-S p-value"], rows)


def sheet(
    ranking: Ranking, eventual_total: float | None = None, tested: bool = False, earlier: int = 0
) -> Sheet:
    """`tested` adds the K-S p-value, which takes far longer than all the rest."""
    rows = []
    for row in sorted(ranking.ranked, key=lambda row: ranking.place(row.fit)):
        fit, data = row.fit, row.fit.data
        ahead = data.end + NEXT_PERIODS * data.period_length
        cells = {
            "Rank": ranking.place(fit),
            "Model": fit.model.name,
            "Support %": round(100 * ranking.support(fit), 1),
            "Faults left": fit.remaining_faults,
            "Next periods": float(fit.between(data.end, ahead)),
            "Held-back error": fit_cache.held_back_error(fit),
            "Difference": row.difference,
            "Akaike weight %": round(100 * row.textbook_weight, 1),
            **dict(zip(CRITERIA, astuple(criteria.criteria(fit)), strict=True)),
        }
        if tested:
            cells["K-S p"] = fit_cache.ks_p_value(fit, ranking.dispersion)
        if eventual_total:
            cells["AE %"] = 100 * criteria.accuracy_of_estimation(fit, eventual_total, earlier)
        rows.append(cells | {"Caveat": caveat(fit)})
    rows += [{"Model": fit.model.name, "Caveat": caveat(fit)} for fit in ranking.failed]
    frame = pd.DataFrame(rows)
    frame = frame[sorted(frame, key=lambda column: column not in _FIRST)]
    return Sheet("Models", frame.astype({"Rank": "Int64"}) if ranking.ranked else frame, MEANINGS)


def caveat(fit: Fit) -> str:
    if fit.curve is None:
        return f"Not ranked. {fit.message}"
    if not fit.model.bounded:
        return "Assumes that faults never run out"
    if math.isinf(fit.total_faults):
        return "Sees no end yet"
    if fit.curve.model is not fit.model:
        return f"Here the same as {fit.curve.model.name}"
    if fit.status == "boundary":
        return "Not every parameter has an estimate"
    return "Too many parameters for the data" if fit.data.periods < 3 * fit.parameter_count else ""


def _decimals(value: float, places: int) -> str:
    return f"{value:,.{places}f}" if abs(value) < 1e12 else "–"


def _miss(error: float) -> str:
    if not math.isfinite(error):
        return "–"
    whole = round(error)
    return f"{'+' * (whole > 0)}{formatting.rough(whole)}"

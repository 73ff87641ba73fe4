"""The models in order, and whether that order means anything."""

import math
from collections.abc import Sequence
from dataclasses import astuple

import pandas as pd

from srgm_core import Fit
from srgm_core.comparison import criteria
from srgm_core.comparison.prediction import held_back_periods
from srgm_core.comparison.ranking import Ranking
from srgm_core.release.assessment import NEXT_PERIODS
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.tables import Sheet
from srgm_dashboard.release import Settings, fit_cache

MOST_CURVES = 5
MEANINGS = {
    "Weight %": "The model's share of the support in the data, allowing for scatter.",
    "Remaining": "Faults still there. Blank where the model or the data sets no bound.",
    "Next periods": f"Failures expected in the next {NEXT_PERIODS} periods.",
    "Held-back error": "Predicted less actual failures in the last fifth, by a fit blind to it.",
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
FEW = ("Rank", "Model", "Weight %", "Remaining", "Held-back error", "AIC", "MSE", "Caveat")
METHOD = (
    "Models are ranked by AIC, with the log-likelihood divided by the scatter that the best model "
    "leaves. Otherwise noise would make small differences look decisive.",
    "A good fit to the past is no proof of good prediction. The held-back error and the "
    "relative-error curves test that, by fitting to earlier data only.",
    "The K-S p-value comes from refitting simulated data, since tables do not hold here.",
    *(f"{name}: {text}" for name, text in MEANINGS.items()),
)
ERRORS_NOTE = (
    "Fitted to the data up to each time, how far off was each model about today's total? "
    "Below zero it was too hopeful."
)


def recommendation(ranking: Ranking) -> str:
    if ranking.best is None:
        return f"No model can be fitted, not even the simplest. {ranking.failed[0].message}"
    best, others = ranking.best.model.name, [fit.model.name for fit in ranking.plausible[1:]]
    if not others:
        return f"{best} fits clearly best. {_what_remains(ranking.plausible)}"
    rivals = formatting.listed(others) if len(others) <= 3 else f"{len(others)} other models"
    return (
        f"{best} fits best, but the data cannot tell it from "
        f"{rivals}. {_what_remains(ranking.plausible)}"
    )


def prediction(ranking: Ranking, settings: Settings) -> str:
    errors = {
        row.fit: error
        for row in ranking.distinct
        if math.isfinite(error := fit_cache.held_back_error(row.fit, settings))
    }
    if not errors:
        return "The data is too short to test the models' predictions."
    closest = min(errors, key=lambda fit: abs(errors[fit]))
    data = closest.data
    held = held_back_periods(data)
    came = int(data.period_counts[-held:].sum())
    return (
        f"Fitted without the last {rounding.span(data, held)}, "
        f"{closest.model.name} came closest: {formatting.failures(came + errors[closest])} "
        f"against {came:,}. Plan on the meeting's forecast, and not on any one model."
    )


def sheet(
    ranking: Ranking, settings: Settings, eventual_total: float | None = None, tested: bool = False
) -> Sheet:
    """`tested` adds the K-S p-value, which takes far longer than all the rest."""
    rows = []
    for place, row in enumerate(ranking.ranked, start=1):
        fit, data = row.fit, row.fit.data
        ahead = data.end + NEXT_PERIODS * data.period_length
        cells = {
            "Rank": place,
            "Model": fit.model.name,
            "Weight %": round(100 * row.weight, 1),
            "Remaining": fit.remaining_faults,
            "Next periods": float(fit.between(data.end, ahead)),
            "Held-back error": fit_cache.held_back_error(fit, settings),
            "Difference": row.difference,
            "Akaike weight %": round(100 * row.textbook_weight, 1),
            **dict(zip(CRITERIA, astuple(criteria.criteria(fit)), strict=True)),
        }
        if tested:
            cells["K-S p"] = fit_cache.ks_p_value(fit, ranking.dispersion)
        if eventual_total:
            cells["AE %"] = 100 * criteria.accuracy_of_estimation(fit, eventual_total)
        rows.append(cells | {"Caveat": caveat(fit)})
    rows += [{"Model": fit.model.name, "Caveat": caveat(fit)} for fit in ranking.failed]
    frame = pd.DataFrame(rows)
    return Sheet("Models", frame.astype({"Rank": "Int64"}) if ranking.ranked else frame, MEANINGS)


def caveat(fit: Fit) -> str:
    if fit.curve is None:
        return f"Not ranked. {fit.message}"
    if not fit.model.bounded:
        return "Has no total"
    if math.isinf(fit.total_faults):
        return "No upper bound yet"
    if fit.curve.model is not fit.model:
        return f"Reduces to {fit.curve.model.name}"
    if fit.status == "boundary":
        return "At a limit of the model"
    return "Too many parameters for the data" if fit.data.periods < 3 * fit.parameter_count else ""


def _what_remains(fits: Sequence[Fit]) -> str:
    left = sorted(fit.remaining_faults for fit in fits)
    low, high = (formatting.rough(round(x, 0)) for x in (left[0], left[-1]))
    subject = "It sets" if len(fits) == 1 else "They set"
    if math.isinf(left[0]):
        return f"{subject} no upper bound on the faults that remain."
    if math.isinf(left[-1]):
        return f"They disagree about the faults that remain: from {low} to no upper bound at all."
    if low == high:
        return (
            f"{'It puts' if len(fits) == 1 else 'They all put'} "
            f"the remaining faults at about {low}."
        )
    return f"Their estimates of the remaining faults run from {low} to {high}."

"""The models in order, and whether that order means anything."""

import math
from dataclasses import astuple

import pandas as pd

from srgm_core import Fit
from srgm_core.comparison import criteria
from srgm_core.comparison.prediction import held_back_periods
from srgm_core.comparison.ranking import Ranking
from srgm_core.release.assessment import NEXT_PERIODS
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.explain.fit import name
from srgm_dashboard.present.tables import Sheet, Table
from srgm_dashboard.release import Settings, fit_cache

MOST_CURVES = 5
MEANINGS = {
    "Weight %": "The model's share of the support in the data, allowing for scatter.",
    "Remaining": "Faults still there, by this model alone. Blank where it sees no end.",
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
    remaining.METHOD,
    "Models are ranked by AIC, with the log-likelihood divided by the scatter that the best model "
    "leaves. Otherwise noise would make small differences look decisive.",
    "A good fit to the past is no proof of good prediction. The held-back error and the "
    "relative-error curves test that, by fitting to earlier data only.",
    "The K-S p-value comes from refitting simulated data, since tables do not hold here.",
    *(f"{column}: {text}" for column, text in MEANINGS.items()),
)
ERRORS_NOTE = (
    "Fitted to the data up to each time, how far off was each model about today's total? "
    "Below zero it was too hopeful."
)


def recommendation(ranking: Ranking) -> str:
    if ranking.best is None:
        return f"No model can be fitted, not even the simplest. {ranking.failed[0].message}"
    best, others = name(ranking.best), [name(fit) for fit in ranking.plausible[1:]]
    if not others:
        return f"The {best} model fits clearly best."
    rivals = formatting.listed(others) if len(others) <= 3 else f"{len(others)} others"
    fit = "fits" if len(others) == 1 else "fit"
    return f"The {best} model fits best, but {rivals} {fit} about as well."


def leaders(ranking: Ranking, settings: Settings) -> Table:
    """The best few different curves, to be read out."""
    rows, data = [], ranking.ranked[0].fit.data
    ahead = data.end + NEXT_PERIODS * data.period_length
    for row in ranking.distinct[:MOST_CURVES]:
        fit, left = row.fit, row.fit.remaining_faults
        twins = f", and {alike} alike" if (alike := ranking.alike(fit)) else ""
        rows.append(
            [
                f"{ranking.ranked.index(row) + 1}. {fit.model.name}{twins}",
                formatting.percent(row.weight),
                formatting.failures(left) if math.isfinite(left) else "no end in sight",
                formatting.failures(float(fit.between(data.end, ahead))),
                _miss(fit_cache.held_back_error(fit, settings)),
            ]
        )
    headings = [
        "Model",
        "Support in the data",
        "Faults left, by it alone",
        f"Next {rounding.span(data, NEXT_PERIODS)}",
        f"Its guess at the last {rounding.span(data, held_back_periods(data))}",
    ]
    return Table(headings, rows)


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
        f"{name(closest)} guessed them best: "
        f"{formatting.failures(came + errors[closest])} failures, where {came:,} came. "
        "Plan on the meeting's forecast, and not on any one model."
    )


def sheet(
    ranking: Ranking,
    settings: Settings,
    eventual_total: float | None = None,
    tested: bool = False,
    earlier: int = 0,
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
            cells["AE %"] = 100 * criteria.accuracy_of_estimation(fit, eventual_total, earlier)
        rows.append(cells | {"Caveat": caveat(fit)})
    rows += [{"Model": fit.model.name, "Caveat": caveat(fit)} for fit in ranking.failed]
    frame = pd.DataFrame(rows)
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


def _miss(error: float) -> str:
    if not math.isfinite(error):
        return "could not be made"
    if abs(error) < 0.5:
        return "right"
    return f"{formatting.rough(round(abs(error)))} too {'many' if error > 0 else 'few'}"

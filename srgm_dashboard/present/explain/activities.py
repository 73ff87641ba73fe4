"""Which kinds of testing find failures, and the best use of next period's budget."""

import math
from collections.abc import Iterable, Mapping

import pandas as pd

from srgm_core import FailureData, Forecast, covariates
from srgm_core.covariates import Allocation, Selection
from srgm_core.covariates.allocation import best_buys, keep_mix
from srgm_core.covariates.model import paces
from srgm_core.forecasting.history import RECENT_PERIODS
from srgm_core.release.assessment import RANGE_PROBS, Range
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.tables import Sheet, Table

CLEAR = 0.9
Costs = Mapping[str, float]
FORMULA = (
    r"q_i = (1 - h_i)^{\exp(\beta \cdot x_i)}, \qquad "
    r"\text{expected in period } i = \omega\,(1 - q_i)\,q_1 \cdots q_{i-1}"
)
METHOD = (
    "This is the discrete Cox model. A fault survives period i with chance q. The hazard h says "
    "how that changes with time alone, x is the amount of each kind of testing, beta its effect, "
    "and omega the faults in all.",
    "Eight hazards are fitted with each subset of the kinds, and ranked by AIC, allowing for "
    "scatter. With more than four kinds, they are added one by one while that helps.",
    "The budget goes to the kind with the largest effect for its cost, up to the most that any "
    "period has had of it, and then to the next. Beyond that amount the data says nothing.",
    "The model has two blind spots. It expects some failures with no testing at all, and it takes "
    "work that failures cause, such as analysing them, for work that finds them.",
    "C-SFRAT applies each period's hazard to all earlier periods too. That gives other values, "
    "and totals up to twice as large, for every hazard but the geometric.",
)


def quoted(names: Iterable[str]) -> str:
    return formatting.listed([f"“{name}”" for name in names])


def answer(chosen: Selection) -> str:
    useful = sorted(best_buys(chosen.best), key=chosen.support, reverse=True)
    if not useful:
        return "No kind of testing clearly finds more failures when there is more of it."
    noun = formatting.plural(formatting.period_noun(chosen.best.data))
    text = f"{formatting.sentence(noun)} with more {quoted(useful)} have found more failures"
    if doubtful := [name for name in useful if chosen.support(name) < CLEAR]:
        which = "" if doubtful == useful else f" for {quoted(doubtful)}"
        return f"{text}, though{which} that could be chance."
    return f"{text}, by more than chance explains."


def usual_mix(data: FailureData) -> dict[str, float]:
    return {name: float(own[-RECENT_PERIODS:].mean()) for name, own in paces(data).items()}


def usual_budget(data: FailureData, costs: Costs) -> float:
    return sum(costs[name] * amount for name, amount in usual_mix(data).items())


def plans(chosen: Selection, budget: float, costs: Costs, wanted: float | None) -> Table:
    fit, data = chosen.best, chosen.best.data
    limits = {name: float(own.max()) for name, own in paces(data).items()}
    rows = {}
    if usual_budget(data, costs):
        rows["The recent mix"] = keep_mix(fit, usual_mix(data), budget, costs, limits)
    if best_buys(fit):
        rows["The best use"] = covariates.allocate(fit, budget, costs, limits)
    cells = [[name, *_cells(plan)] for name, plan in rows.items()]
    if wanted:
        least = covariates.least_budget(fit, wanted, costs, limits)
        title = f"The least that finds {formatting.number(wanted)}"
        cells.append([title, *(_cells(least) if least else ["out of reach", "", ""])])
    period = f"Next {rounding.span(data, 1)}"
    return Table([period, "Spend on", "Cost", "Failures found"], cells)


def plans_note(forecast: Forecast) -> str:
    coming = Range(*forecast.quantiles(1, RANGE_PROBS))
    return (
        "No plan spends more on one kind than you ever have. Use the figures only to compare "
        f"plans: the meeting's forecast is {rounding.with_range(coming)}."
    )


def effects(chosen: Selection) -> Table:
    rows, fit = [], chosen.best
    for name, own in paces(fit.data).items():
        effect = "left out of the best model"
        if name in fit.betas:
            step = float(f"{own.std():.1g}")
            change = math.expm1(fit.betas[name] * step)
            effect = (
                f"{formatting.number(step)} more of it finds about "
                f"{formatting.number(100 * abs(change), 2)}% {'more' if change > 0 else 'fewer'}"
            )
        rows.append([name, effect, formatting.percent(chosen.support(name))])
    return Table(["Kind of testing", "Effect", "Evidence that more of it finds more"], rows)


def sheet(chosen: Selection, earlier: int) -> Sheet:
    rows = [
        {
            "Hazard": fit.hazard.name,
            "Kinds of testing": ", ".join(fit.betas) or "none",
            "Support %": round(100 * weight, 1),
            "AIC": fit.aic,
            "Log-likelihood": fit.log_likelihood,
            "Faults in all": earlier + fit.total_faults,
            **{f"Effect of {name}": fit.betas.get(name, math.nan) for name in fit.data.covariates},
        }
        for fit, weight in zip(chosen.fits, chosen.weights, strict=True)
    ]
    return Sheet("Covariate models", pd.DataFrame(rows))


def _cells(plan: Allocation) -> list[str]:
    parts = [f"{name} {formatting.number(x, 2)}" for name, x in plan.amounts.items() if x]
    cost = formatting.number(plan.cost)
    return [", ".join(parts) or "nothing", cost, formatting.failures(plan.failures)]

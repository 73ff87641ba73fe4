"""The best use of next period's budget. Only beta . x matters, so the best buy is filled first."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from srgm_core.covariates.model import CovariateFit
from srgm_core.data import checks

Amounts = Mapping[str, float]


@dataclass(frozen=True)
class Allocation:
    amounts: Amounts
    """Of each activity. A best use lists only those that get some, the best buy first."""
    cost: float
    failures: float
    """Expected in the next period."""


def best_buys(fit: CovariateFit, costs: Amounts | None = None) -> list[str]:
    """The activities that find more, by their effect for one unit of cost."""
    useful = [name for name, beta in fit.betas.items() if beta > 0]
    return sorted(useful, key=lambda name: -fit.betas[name] / _cost(costs, name))


def allocate(
    fit: CovariateFit, budget: float, costs: Amounts | None = None, limits: Amounts | None = None
) -> Allocation:
    """Find the most. A unit of an activity costs 1 and has no limit, unless told otherwise."""
    left, amounts = checks.within(budget, "The budget", 0, 1e15), {}
    for name in best_buys(fit, costs):
        price = _cost(costs, name)
        if (spent := min(left, (limits or {}).get(name, math.inf) * price)) > 0:
            amounts[name], left = spent / price, left - spent
    return Allocation(amounts, budget - left, fit.next_period(amounts))


def keep_mix(
    fit: CovariateFit,
    mix: Amounts,
    budget: float,
    costs: Amounts | None = None,
    limits: Amounts | None = None,
) -> Allocation:
    """Spend the budget in the proportions of `mix`, within the same limits as `allocate`."""
    scale = budget / sum(_cost(costs, name) * amount for name, amount in mix.items())
    amounts = {name: min(scale * x, (limits or {}).get(name, math.inf)) for name, x in mix.items()}
    cost = sum(_cost(costs, name) * amount for name, amount in amounts.items())
    return Allocation(amounts, cost, fit.next_period(amounts))


def least_budget(
    fit: CovariateFit, failures: float, costs: Amounts | None = None, limits: Amounts | None = None
) -> Allocation | None:
    """The cheapest way to expect this many failures next period; None if there is none."""
    if checks.positive(failures, "The failures wanted") >= fit.undetected:
        return None
    lacking = math.log(-math.log1p(-failures / fit.undetected) / fit.next_rate)
    budget = 0.0
    for name in best_buys(fit, costs):
        amount = min(max(lacking, 0) / fit.betas[name], (limits or {}).get(name, math.inf))
        budget, lacking = budget + amount * _cost(costs, name), lacking - amount * fit.betas[name]
    return allocate(fit, budget, costs, limits) if lacking < 1e-9 else None


def _cost(costs: Amounts | None, name: str) -> float:
    return checks.positive((costs or {}).get(name, 1.0), f"The cost of {name}")

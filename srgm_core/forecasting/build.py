"""From data to forecast: choose the clock and the curves, weigh them, and draw futures."""

from __future__ import annotations

import numpy as np
from scipy.special import logsumexp, softmax

from srgm_core.arrays import Floats
from srgm_core.data import FailureData
from srgm_core.forecasting import previous
from srgm_core.forecasting.history import assumed_effort, history_of
from srgm_core.forecasting.pace import EffortPlan, checked_plan, pace_of
from srgm_core.forecasting.paths import draw, steps_up_to
from srgm_core.forecasting.posterior import Posterior, weigh
from srgm_core.forecasting.regimes import regimes_for
from srgm_core.forecasting.result import Forecast
from srgm_core.forecasting.tuning import Tuning
from srgm_core.validation import DataError
from srgm_core.working_calendar import Calendar

SHORTEST_HORIZON = 104


def forecast(
    data: FailureData,
    prior: FailureData | None = None,
    *,
    future_effort: float | EffortPlan | None = None,
    calendar: Calendar | None = None,
) -> Forecast:
    """Forecast the failures to come. The same input always gives the same output.

    `prior` is the previous release, whose shape informs the early periods. For data with effort,
    `future_effort` is the effort in a normal future period, or a plan for each period in turn; by
    default the test keeps its pace. The default `calendar` has the year-end lull and no other.
    """
    return build(data, prior, future_effort=future_effort, calendar=calendar)


def build(
    data: FailureData,
    prior: FailureData | None = None,
    *,
    future_effort: float | EffortPlan | None = None,
    calendar: Calendar | None = None,
    horizon: float | None = None,
    tuning: Tuning | None = None,
) -> Forecast:
    """As `forecast`. A short `horizon` is cheaper, and changes no answer within it."""
    tuning, calendar = tuning or Tuning(), calendar or Calendar()
    effort, plan = _effort_and_plan(data, future_effort, calendar)
    history = history_of(data, by_effort=effort is not None, calendar=calendar)
    regimes = regimes_for(history, tuning)
    own_curves = [len(regime.curves) for regime in regimes]
    obstacle = None if prior is None else previous.obstacle(data, prior)
    if prior is not None and obstacle is None:
        inheritance = previous.inherit(data, history, prior, tuning)
        regimes = tuple(inheritance.added_to(regime, tuning) for regime in regimes)

    posteriors = [weigh(history, regime) for regime in regimes]
    shares = _shares(posteriors, tuning)
    inherited = [p.weight[:, own:].sum() for p, own in zip(posteriors, own_curves, strict=True)]
    steady = [not regime.drift for regime in regimes]
    speed = 1.0 if effort is None else effort / history.tick
    pace = pace_of(data, calendar, plan / (effort or 1.0))
    horizon = horizon or max(SHORTEST_HORIZON, 3 * data.end / data.period_length)
    return Forecast(
        data=data,
        future_effort=effort,
        curve_weight=float(shares @ steady),
        prior_weight=float(shares @ inherited),
        prior_unused=obstacle,
        _paths=draw(history, posteriors, shares, speed, pace, steps_up_to(horizon)),
        calendar=calendar,
        effort_plan=tuple(None if np.isnan(each) else each for each in plan.tolist()),
        _pace=pace,
    )


def _effort_and_plan(
    data: FailureData, given: float | EffortPlan | None, calendar: Calendar
) -> tuple[float | None, Floats]:
    """A plan leaves the normal effort alone, so that planning less testing meets no target."""
    if given is None or isinstance(given, int | float | np.number):
        return assumed_effort(data, None if given is None else float(given), calendar), np.empty(0)
    effort, plan = assumed_effort(data, None, calendar), checked_plan(given)
    if effort is None and len(plan):
        raise DataError("An effort plan was given, but the data has no effort to scale by.")
    return effort, plan


def _shares(posteriors: list[Posterior], tuning: Tuning) -> Floats:
    """A restless test can mimic a steady one, so plain Bayes is slow to trust a clean curve."""
    evidence = np.array([posterior.log_evidence for posterior in posteriors])
    prior = np.array([posterior.regime.share for posterior in posteriors])
    steady = np.array([not posterior.regime.drift for posterior in posteriors])
    others = logsumexp(evidence[~steady], b=prior[~steady] / prior[~steady].sum())
    evidence[steady] = others + tuning.decisiveness * (evidence[steady] - others)
    return softmax(evidence + np.log(prior))

"""From data to forecast: choose the clock and the curves, weigh them, and draw futures."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy.special import softmax

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.forecasting import clocks, previous
from srgm_core.forecasting.pace import EffortPlan
from srgm_core.forecasting.paths import Paths, steps_up_to
from srgm_core.forecasting.posterior import Posterior, weigh
from srgm_core.forecasting.previous import Prior
from srgm_core.forecasting.progress import TestFutures, past_of
from srgm_core.forecasting.regimes import regimes_for
from srgm_core.forecasting.result import Forecast
from srgm_core.forecasting.tuning import Tuning
from srgm_core.working_calendar import Calendar

SHORTEST_HORIZON = 104
LULL_SHARE = 0.8
# The tests run in a period scatter so widely that only a deep drop is a stall.
STALL_SHARE = 1 / 3


def forecast(
    data: FailureData,
    prior: Prior = None,
    *,
    future_effort: float | EffortPlan | None = None,
    calendar: Calendar | None = None,
    ships_at: float | None = None,
) -> Forecast:
    """Forecast the failures to come. The same input always gives the same output.

    `prior` is the previous release, whose shape informs the early periods, or several with the
    latest first. For data with effort, `future_effort` is the effort in a normal future period, or
    a plan for each period in turn; by default the test keeps its pace. The default `calendar` has
    the year-end lull and no other. `ships_at` is the planned release, on the user's own numbering
    of the periods; earlier releases give theirs with `shipped`.
    """
    return build(data, prior, future_effort=future_effort, calendar=calendar, ships_at=ships_at)


def build(
    data: FailureData,
    prior: Prior = None,
    *,
    future_effort: float | EffortPlan | None = None,
    calendar: Calendar | None = None,
    ships_at: float | None = None,
    horizon: float | None = None,
    tuning: Tuning | None = None,
) -> Forecast:
    """As `forecast`. A short `horizon` is cheaper, and changes no answer within it.

    Only futures that run their planned tests faster than normal can outrun it.
    """
    tuning, calendar = tuning or Tuning(), calendar or Calendar()
    effort, plan = clocks.effort_and_plan(data, future_effort, calendar)
    progress = past_of(data, calendar)
    driven = progress is not None and progress.drives and future_effort is None
    testing, normal = None, calendar.shares(data) >= LULL_SHARE
    if effort is not None:
        guessed = not (driven or isinstance(future_effort, int | float | np.number))
        candidates = clocks.on_effort(data, calendar, effort, plan, guessed, tuning)
        normal[:] = True
    elif progress and (driven or not np.allclose(progress.shares, calendar.shares(data))):
        testing = progress.shares
        candidates = clocks.on_tests(data, calendar, testing, tuning)
    else:
        candidates = [clocks.on_time(data, calendar, tuning)]
    if progress and driven:
        normal &= progress.vouched >= STALL_SHARE
    earlier = previous.listed(prior)
    inheritance = previous.inherit(data, earlier, calendar, tuning)
    obstacle = previous.obstacle(data, earlier[0]) if earlier and not inheritance else None

    accounts, inherited = [], []
    for clock in candidates:
        for regime in regimes_for(clock.history, tuning):
            mixed = regime if inheritance is None else inheritance.added_to(regime, tuning)
            accounts.append((clock, weigh(clock.history, mixed)))
            inherited.append(accounts[-1][1].weight[:, len(regime.curves) :].sum())

    posteriors = [posterior for _, posterior in accounts]
    shares = _shares(posteriors, tuning)
    steps = steps_up_to(horizon or max(SHORTEST_HORIZON, 3 * data.end / data.period_length))
    before_lull = None
    if normal.any() and not normal[-1]:
        past = data.up_to(int(np.flatnonzero(normal)[-1]) + 1)
        before_lull = partial(build, past, earlier, calendar=calendar, horizon=1, tuning=tuning)
    return Forecast(
        data=data,
        future_effort=effort,
        curve_weight=float(shares @ [not posterior.regime.drift for posterior in posteriors]),
        prior_weight=float(shares @ inherited),
        prior_unused=obstacle,
        _paths=Paths(accounts, shares, steps),
        calendar=calendar,
        effort_plan=tuple(None if np.isnan(each) else each for each in plan.tolist()),
        _pace=candidates[0].pace,
        _before_lull=before_lull,
        ships_at=data.shipped_at if ships_at is None else data.shipped(ships_at).shipped_at,
        tests=None if progress is None else TestFutures(progress, steps),
        testing_shares=testing,
        _driven=driven,
        _earlier=earlier,
        _tuning=tuning,
    )


def _shares(posteriors: Sequence[Posterior], tuning: Tuning) -> Floats:
    """Each posterior's share of the futures.

    A restless test can mimic a steady one, so the evidence between the two is sharpened.
    """
    evidence = np.array([posterior.log_evidence for posterior in posteriors])
    prior = np.array([posterior.regime.share for posterior in posteriors])
    steady = np.array([not posterior.regime.drift for posterior in posteriors])
    others = np.logaddexp.reduce(evidence[~steady] + np.log(prior[~steady] / prior[~steady].sum()))
    evidence[steady] = others + tuning.decisiveness * (evidence[steady] - others)
    return softmax(evidence + np.log(prior))

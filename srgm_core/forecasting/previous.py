"""What earlier releases lend to this one: the shape of their rate, but not its height."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from srgm_core.data import FailureData
from srgm_core.data.units import convertible, time_ratio
from srgm_core.data.validation import DataError
from srgm_core.fitting.lining_up import late_starts
from srgm_core.forecasting.curves import Curves, spread_evenly, standard_curves
from srgm_core.forecasting.history import history_of
from srgm_core.forecasting.paths import resample
from srgm_core.forecasting.posterior import weigh
from srgm_core.forecasting.regimes import RESTLESS_SCATTERS, Regime, steady
from srgm_core.forecasting.tuning import Tuning
from srgm_core.working_calendar import Calendar

INHERITED_CURVES = 96
FADING = 4
FEWEST_PERIODS, FEWEST_FAILURES = 4, 10
MOST_RELEASES = 4

Prior = FailureData | Sequence[FailureData] | None
"""The previous release, or several earlier ones with the latest first."""


@dataclass(frozen=True, eq=False)
class Inheritance:
    curves: Curves
    share: float

    def added_to(self, regime: Regime, tuning: Tuning) -> Regime:
        power = tuning.inherited_damping if regime.drift else 1.0
        curves = replace(self.curves, power=np.full(len(self.curves), power))
        return replace(regime, curves=regime.curves.mixed_with(curves, self.share))


def obstacle(data: FailureData, previous: FailureData) -> str | None:
    """Why the previous release cannot be used, as a sentence; None if it can."""
    if not convertible(previous.unit, data.unit):
        reason = f"it counts time by the {previous.unit} and this one by the {data.unit}"
    elif previous.periods < FEWEST_PERIODS or previous.total < FEWEST_FAILURES:
        reason = "it has too little data to show a shape"
    elif _now_in(previous, data) >= previous.end:
        reason = "this test has already run as long"
    elif not data.total:
        reason = "this test has no failure yet to scale it by"
    else:
        return None
    return f"The previous release is not used: {reason}."


def listed(prior: Prior) -> tuple[FailureData, ...]:
    releases = () if prior is None else (prior,) if isinstance(prior, FailureData) else tuple(prior)
    if not all(isinstance(release, FailureData) for release in releases):
        raise DataError("The prior is not failure data. Give a release, or a list of them.")
    return releases[:MOST_RELEASES]


def inherit(
    data: FailureData, earlier: Sequence[FailureData], calendar: Calendar, tuning: Tuning
) -> Inheritance | None:
    """Pool the curves of all usable releases. Each counts for less than the one after it."""
    pooled, weights = None, 0.0
    for back, release in enumerate(earlier):
        if obstacle(data, release) is None:
            own, weight = _from_one(data, release, calendar, tuning), tuning.inherited_decay**back
            weights += weight
            if pooled is not None:
                part = weight / weights
                share = (1 - part) * pooled.share + part * own.share
                own = Inheritance(
                    pooled.curves.mixed_with(own.curves, part * own.share / share), share
                )
            pooled = own
    return pooled


def _from_one(
    data: FailureData, previous: FailureData, calendar: Calendar, tuning: Tuning
) -> Inheritance:
    """Curves that fit `previous`, somewhat stretched, lined up by when each test began."""
    start, previous_start = _leads(data, previous)
    unmarked = replace(calendar, lulls=())
    curves = _fitting(previous, previous_start, unmarked, tuning.inherited_trust)
    periods = previous.period_length * time_ratio(previous.unit, data.unit) / data.period_length
    scores = ndtri(spread_evenly(INHERITED_CURVES, np.sqrt(2)))
    curves = replace(
        curves,
        life=curves.life * periods * np.exp(tuning.inherited_stretch * scores),
        lead=np.full(len(curves), start / data.period_length),
    )
    # The previous release has little left to tell once this one is past most of its failures.
    found = np.interp(_now_in(previous, data), previous.edges, np.append(0, previous.cumulative))
    ahead = 1 - (found / (previous.total + 1)) ** FADING
    return Inheritance(curves, tuning.inherited_share * float(ahead))


def _leads(data: FailureData, previous: FailureData) -> tuple[float, float]:
    """How much later than the other's each release's data begins, in its own unit."""
    start, previous_start = late_starts(data, previous)
    ratio = time_ratio(previous.unit, data.unit)
    shift = max(start, 0) - max(previous_start, 0) * ratio
    return max(shift, 0), max(-shift, 0) / ratio


def _now_in(previous: FailureData, data: FailureData) -> float:
    """The time on the previous release's axis at which it was as old as this one is."""
    start, previous_start = _leads(data, previous)
    return (start + data.end) / time_ratio(previous.unit, data.unit) - previous_start


@lru_cache(maxsize=32)
def _fitting(previous: FailureData, start: float, calendar: Calendar, trust: float) -> Curves:
    history = history_of(previous, by_effort=False, calendar=calendar)
    lead = start / previous.period_length
    candidates = standard_curves(64, 0.4 * (lead + history.end), spread=0.9)
    candidates = replace(candidates, lead=np.full(len(candidates), lead))
    weight = weigh(
        history, replace(steady(candidates, RESTLESS_SCATTERS), curve_trust=trust)
    ).weight.sum(axis=0)
    return candidates.pick(resample(weight, INHERITED_CURVES))

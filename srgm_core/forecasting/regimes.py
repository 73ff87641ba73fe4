"""Three accounts of how a test behaves. The data decides between them.

A steady test keeps to one growth curve, with little more than Poisson scatter. A restless test,
as most real ones are, has a level that drifts and breaks, and follows its curve only loosely.
A climbing test is a restless one whose rate is still on its way up.
"""

from dataclasses import dataclass, replace

import numpy as np

from srgm_core.data.arrays import Floats, Ints
from srgm_core.forecasting.curves import Curves, rising_curves, standard_curves
from srgm_core.forecasting.history import RECENT_PERIODS, History
from srgm_core.forecasting.tuning import Tuning

STEADY_SCATTERS = (0.0, 0.08)
RESTLESS_SCATTERS = (0.15, 0.35, 0.8)
BREAKS_AGO = range(1, 9)
NO_BREAK = 0
# However much data there is, the nearest of a finite set of curves is a few percent off.
STEADY_DOUBT = 0.05


@dataclass(frozen=True, eq=False)
class Regime:
    """`scatter`, `break_ago` and `weight` run in step: one entry for each variant of the noise."""

    share: float
    curves: Curves
    scatter: Floats
    """The coefficient of variation of one period's rate around the level."""
    break_ago: Ints
    """The level starts afresh this many bins before the end."""
    weight: Floats
    drift: float = 0.0
    curve_trust: float = 1.0
    spare_failures: float = 0.0
    """Added to today's level, so that a quiet stretch never proves a rate of zero."""
    level_doubt: float = 0.0
    wind_down: float = 0.0
    future_drift: float = 0.0
    lull_doubt: float = 0.0


def regimes_for(history: History, tuning: Tuning) -> tuple[Regime, ...]:
    if not history.counts.any():
        # Without a failure there is no shape to see, and no growth may be assumed.
        return (_restless(history, tuning, damping=0.0),)
    curves = standard_curves(96, 0.6 * history.age, spread=0.9)
    restless = _restless(history, tuning, tuning.damping)
    climbing = replace(
        restless,
        share=tuning.climbing_share,
        curves=rising_curves(8, history.end),
        curve_trust=1.0,
        wind_down=0.0,
    )
    calm = steady(curves, STEADY_SCATTERS, tuning.steady_share)
    return replace(calm, lull_doubt=tuning.lull_doubt), restless, climbing


def steady(curves: Curves, scatters: tuple[float, ...], share: float = 1.0) -> Regime:
    return Regime(
        share=share,
        curves=curves,
        scatter=np.array(scatters),
        break_ago=np.full(len(scatters), NO_BREAK),
        weight=np.full(len(scatters), 1 / len(scatters)),
        level_doubt=STEADY_DOUBT,
        future_drift=2 * STEADY_DOUBT,
    )


def _restless(history: History, tuning: Tuning, damping: float) -> Regime:
    surges = [ago for ago in BREAKS_AGO if _higher_since(history, ago)]
    breaks = np.array([NO_BREAK, *surges])
    chances = np.array([1.0, *(tuning.break_chance for _ in surges)])
    count = len(RESTLESS_SCATTERS)
    return Regime(
        share=1 - tuning.steady_share - tuning.climbing_share,
        curves=standard_curves(12, 0.9 * history.age, spread=0.4, power=damping),
        scatter=np.repeat(RESTLESS_SCATTERS, len(breaks)),
        break_ago=np.tile(breaks, count),
        weight=np.tile(chances / chances.sum() / count, count),
        drift=tuning.drift,
        curve_trust=tuning.curve_trust,
        spare_failures=1.0,
        level_doubt=tuning.level_doubt,
        wind_down=tuning.wind_down if damping else 0.0,
        future_drift=tuning.future_drift,
        lull_doubt=tuning.lull_doubt,
    )


def _higher_since(history: History, ago: int) -> bool:
    """Only upward breaks are tried: one quiet week must not wipe out the weeks before it."""
    start = len(history.counts) - ago
    if start < 1:
        return False
    before = max(start - RECENT_PERIODS, 0)
    since = history.counts[start:].sum() / (history.end - history.edges[start])
    until = history.counts[before:start].sum() / (history.edges[start] - history.edges[before])
    return bool(since > until)

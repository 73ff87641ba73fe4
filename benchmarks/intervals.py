"""The slowest models' intervals, beside the same step for Goel-Okumoto."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

import srgm_core as srgm
from benchmarks import simulated
from benchmarks.scale import milliseconds
from srgm_core import Fit, intervals
from srgm_core.intervals import IntervalMethod, quantities
from srgm_dashboard.release import Settings, fit_cache

YARDSTICK = "goel_okumoto"


def _every_range(fit: Fit, method: IntervalMethod) -> None:
    """All that Confidence intervals can show by one method, with the band of its chart."""
    spread, data = intervals.uncertainty(fit, method=method), fit.data
    asked = [
        quantities.REMAINING,
        quantities.INTENSITY,
        quantities.hazard(data.period_length),
        quantities.time_to(1 / data.period_length),
        quantities.expected(0.0, np.linspace(0, 1.3 * data.end, 60)),
        *(intervals.named(name, fit.model) for name in fit.params),
    ]
    for quantity in asked:
        spread.band(quantity)


STEPS: dict[str, Callable[[Fit], object]] = {
    "profile": partial(_every_range, method="profile"),
    "Wald": partial(_every_range, method="wald"),
    "bootstrap": partial(_every_range, method="bootstrap"),
    # A copy of the fit is in no cache.
    "history": lambda fit: fit_cache.history(replace(fit), Settings()),
}


def measure() -> pd.DataFrame:
    times = simulated.times(10_000)
    cases = {
        ("sde", "52 weeks"): simulated.counts(52),
        ("littlewood_verrall", "10,000 times"): times,
        ("littlewood_verrall_quadratic", "10,000 times"): times,
    }
    rows = {
        (*case, name): [
            milliseconds(partial(step, srgm.fit(data, model))) / 1000
            for model in (case[0], YARDSTICK)
        ]
        for case, data in cases.items()
        for name, step in STEPS.items()
    }
    table = pd.DataFrame(rows, index=["seconds", "Goel-Okumoto"]).T
    return table.assign(ratio=table["seconds"] / table["Goel-Okumoto"])

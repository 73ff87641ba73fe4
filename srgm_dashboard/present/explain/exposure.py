"""Is testing still effective? The fault exposure ratio K, and defects against coverage."""

import math

import numpy as np
import pandas as pd

from srgm_core import FailureData, Fit
from srgm_core.studies.exposure.coverage import CoverageLine
from srgm_core.studies.exposure.profile import Profile
from srgm_core.studies.exposure.ratio import Exposure, Program, Shape
from srgm_core.studies.planning.growth import TYPICAL_EXPOSURE, Logarithmic
from srgm_core.trend import Trend
from srgm_dashboard.present import formatting
from srgm_dashboard.present.tables import Sheet

MOST_STILL_THERE = 0.5
PER = 1e7
"""An absolute K is shown in ten-millionths."""
FORMULA = r"K_i = \frac{T_L}{\Delta t_i} \ln\frac{N_i}{N_{i+1}}, \qquad K = \beta_1 T_L"
METHOD = (
    "N is the number of faults that remain, and T_L the time to run each instruction once. "
    "Overall, K comes from the Goel-Okumoto rate. Without size and speed, K is shown as a "
    "multiple of its lowest value.",
    "The faults left at the end are unknown, so a share is assumed. That drives the last values "
    "of K: the fewer are left, the more K seems to rise. Periods are grouped to damp the noise.",
    "The logarithmic (Musa-Okumoto) model implies a K that first falls and then rises.",
    "Coverage finds little at first; above a knee, defects rise in a straight line with it.",
)
EXAMPLE_PROFILE = pd.DataFrame(
    {
        "Chance that one input exposes it": [0.01, 0.002, 0.0005, 0.0001],
        "Faults": [10.0, 25, 40, 25],
    }
)
_SHAPES: dict[Shape, tuple[str, str]] = {
    "steady": (
        "Testing shows no clear change in effectiveness.",
        "Nothing here calls for a new strategy.",
    ),
    "falling": (
        "Testing is becoming less effective: K is falling.",
        "The easy faults are gone, so aim tests at what is untried. Goel-Okumoto will be too "
        "hopeful; prefer Pareto or Musa-Okumoto.",
    ),
    "rising": (
        "Testing is becoming more effective: K is rising.",
        "Tests are being aimed better, so keep the strategy. S-shaped models suit a rising K.",
    ),
    "dips": (
        "Testing lost effectiveness and has regained it: K fell, then rose.",
        "That is usual once testers aim at what is left. The Musa-Okumoto model suits it.",
    ),
    "peaks": (
        "Testing is past its most effective: K rose, then fell.",
        "Try new kinds of test. Prefer models with a long tail, such as lognormal or log-logistic.",
    ),
}
_VERBS = {
    "steady": "be steady",
    "falling": "fall",
    "rising": "rise",
    "dips": "dip",
    "peaks": "peak",
}


def answer(exposure: Exposure, trend: Trend) -> str:
    if len(exposure.counts) < 3:
        return "There are too few periods with failures to tell how the effectiveness changes."
    if trend.direction != "growth" and exposure.left < MOST_STILL_THERE:
        return (
            "Failures are not clearly falling, so most faults may still be there, and this chart "
            "says little. Assume a larger share left, under Options."
        )
    return " ".join(_SHAPES[exposure.shape])


def effort_caution(data: FailureData) -> list[str]:
    if data.effort is None or np.ptp(data.effort / data.lengths) == 0:
        return []
    return [
        f"K is measured per {data.unit}, so it also rises and falls with the amount of testing, "
        "which varied here. The Test effort page allows for that: go by its detection rate."
    ]


def assumption(exposure: Exposure) -> str:
    text = (
        "K, the fault exposure ratio, is how readily testing exposes each remaining fault. "
        f"This assumes that {formatting.confidence(exposure.left)} of all faults remain"
    )
    if other := exposure.other_reading():
        left = formatting.confidence(other.left)
        return f"{text}; if {left} did, K would {_VERBS[other.shape]} instead."
    return f"{text}; other shares give the same picture."


def scale(exposure: Exposure, program: Program | None) -> tuple[float, str]:
    """What turns a rate per fault into the K that is shown, and its title."""
    if program is None:
        return 1 / float(exposure.rates.min()), "K over its lowest value"
    return program.linear_time * PER, "K, in ten-millionths"


def overall(fit: Fit, program: Program | None) -> str:
    """`fit` is of the Goel-Okumoto model."""
    if not math.isfinite(fit.total_faults + fit.params["b"]):
        return "There is no overall K, because the Goel-Okumoto model has no finite estimate."
    data, rate = fit.data, fit.params["b"]
    if program is None:
        return (
            f"Overall, {formatting.number(100 * rate * data.period_length, 2)}% of "
            f"the remaining faults "
            f"are exposed {formatting.each_period(data)}. For an absolute "
            "K, give size and speed under Options."
        )
    low, high = (formatting.number(PER * each) for each in TYPICAL_EXPOSURE)
    value = formatting.number(PER * rate * program.linear_time)
    return (
        f"Overall, K is {value} ten-millionths. Published systems mostly lie from {low} to {high}."
    )


def logarithmic(fit: Fit, exposure: Exposure) -> Logarithmic | None:
    """`fit` is of the Musa-Okumoto model."""
    if fit.status != "converged":
        return None
    return Logarithmic(fit.params["a"], fit.params["b"], float(exposure.remaining[0]))


def sheet(data: FailureData, exposure: Exposure, program: Program | None, level: float) -> Sheet:
    factor, title = scale(exposure, program)
    low, high = exposure.bounds(level)
    columns = {
        f"From {data.unit}": data.origin + exposure.edges[:-1],
        "To": data.origin + exposure.edges[1:],
        "Failures": exposure.counts,
        "Faults left after": exposure.remaining[1:],
        title: factor * exposure.rates,
        "Low": factor * low,
        "High": factor * high,
    }
    return Sheet("Fault exposure", pd.DataFrame(columns))


def coverage_answer(line: CoverageLine, level: float) -> str:
    return (
        f"At full coverage, expect about {formatting.number(round(line.projected))} defects in all "
        f"({formatting.confidence(level)} range: "
        f"{formatting.between(*line.projected_range(level))}); "
        f"{line.found[-1]:,.0f} have been found at {line.coverage[-1]:.0%}."
    )


def coverage_note(line: CoverageLine) -> str:
    return (
        f"Above the knee at {line.knee:.0%}, each point of coverage has found "
        f"{formatting.number(line.slope / 100, 2)} defects. Full coverage does not "
        f"find every defect, "
        "so read this as the least that exist."
    )


def profile_answer(profile: Profile) -> str:
    fall = profile.initial / float(profile.exposure(profile.test_times[-1]))
    if fall < 1.05:
        return "With these faults K stays the same, as they are all about equally easy to find."
    return (
        f"Under random testing, K falls {formatting.number(fall, 2)}-fold by the "
        f"time nine faults in "
        "ten are found, because the easy ones go first."
    )


def profile_note(profile: Profile) -> str:
    return (
        f"K starts at {formatting.number(profile.initial)}. The approximation "
        f"K(0)/(1 + at), with a = "
        f"{formatting.number(profile.decline)}, stays within a factor of "
        f"{formatting.number(profile.worst_error)}. The table starts as a made-up example; "
        "it does not come from your data."
    )

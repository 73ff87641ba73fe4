"""Is testing still effective? The fault exposure ratio K, and defects against coverage."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from srgm_core import FailureData, Fit
from srgm_core.studies.exposure.coverage import CoverageLine
from srgm_core.studies.exposure.profile import Profile
from srgm_core.studies.exposure.ratio import Exposure, Program, Shape
from srgm_core.studies.planning.growth import TYPICAL_EXPOSURE, Logarithmic
from srgm_core.trend import Trend
from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain.remaining import Faults
from srgm_dashboard.present.tables import Sheet

MOST_STILL_THERE = 0.5
MEANING = "K, the fault exposure ratio, is how readily testing finds each remaining fault."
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
        "Each remaining fault is about as easy to find as before.",
        "Here it is steady, which suits Goel-Okumoto.",
    ),
    "falling": (
        "The remaining faults are getting harder to find, so aim tests at what is untried.",
        "Here it falls, so Goel-Okumoto will be too hopeful; prefer Pareto or Musa-Okumoto.",
    ),
    "rising": (
        "The remaining faults are getting easier to find, so keep your way of testing.",
        "Here it rises, which suits S-shaped models.",
    ),
    "dips": (
        "Faults got harder to find and then easier again, as is usual once tests are aimed.",
        "Here it falls and then rises, which suits the Musa-Okumoto model.",
    ),
    "peaks": (
        "Faults are getting harder to find again after a good spell, so try new kinds of test.",
        "Here it rises and then falls, which suits models with a long tail, such as Lognormal.",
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
    falling = trend.is_falling and trend.rising_since is None
    if not falling and exposure.left < MOST_STILL_THERE:
        return (
            "Failures are not clearly falling, so most faults may still be there, and this chart "
            "says little. Under Options, assume that at least half are left."
        )
    return _SHAPES[exposure.shape][0]


def suited_models(exposure: Exposure) -> str:
    return f"The shape of K hints at which model suits. {_SHAPES[exposure.shape][1]}"


def effort_caution(data: FailureData) -> list[str]:
    if data.effort is None or np.ptp(data.effort / data.lengths) == 0:
        return []
    return [
        "The amount of testing varied, and K rises and falls with it. The Test effort page allows "
        "for that."
    ]


def assumption(exposure: Exposure) -> str:
    text = f"This assumes that {formatting.confidence(exposure.left)} of all faults are left"
    if other := exposure.other_reading():
        left = formatting.confidence(other.left)
        return f"{text}. With {left} left, K would {_VERBS[other.shape]} instead."
    return f"{text}. Other shares give the same picture."


def scale(exposure: Exposure, program: Program | None) -> tuple[float, str]:
    """What turns a rate per fault into the K that is shown, and its title."""
    if program is None:
        return 1 / float(exposure.rates.min()), "K over its lowest value"
    return program.linear_time * PER, "K, in ten-millionths"


def overall(fit: Fit, program: Program | None, lacking: Sequence[str]) -> str:
    """`fit` is of the Goel-Okumoto model, and `lacking` what a `program` still needs."""
    if not math.isfinite(fit.total_faults + fit.params["b"]):
        return "There is no overall K, because the Goel-Okumoto model has no finite estimate."
    data, rate = fit.data, fit.params["b"]
    if program is None:
        share = -math.expm1(-rate * data.period_length)
        return (
            f"Overall, {formatting.number(100 * share, 2)}% of the faults left are found "
            f"{formatting.each_period(data)}. To compare with other systems, give "
            f"{formatting.listed(list(lacking))} under Options."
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


def rounded(table: Sheet) -> Sheet:
    """K rests on a handful of failures and a guess at those left, so two digits are plenty."""
    frame = table.frame.copy()
    left, *ratios = frame.columns[3:]
    frame[left] = frame[left].round()
    frame[ratios] = frame[ratios].map(lambda value: float(f"{value:.2g}"))
    return Sheet(table.title, frame)


def coverage_answer(line: CoverageLine, level: float) -> str:
    faults = Faults(int(line.found[-1]), line.more)
    return (
        f"At full coverage, expect about {faults.in_all} faults in all "
        f"({formatting.confidence(level)} range: "
        f"{formatting.between(*line.projected_range(level))}): "
        f"{faults.found:,} found at {line.coverage[-1]:.0%} coverage, and {faults.left} to come."
    )


def coverage_note(line: CoverageLine) -> str:
    return (
        f"Above {line.knee:.0%}, each point of coverage has found "
        f"{formatting.number(line.slope / 100, 2)} faults. Even full coverage misses some, so "
        "there are at least this many."
    )


def profile_answer(profile: Profile) -> str:
    fall = profile.initial / float(profile.exposure(profile.test_times[-1]))
    if fall < 1.05:
        return "These faults are all about equally easy to find, so random testing keeps its pace."
    return (
        "Under random testing the easy faults go first. Once nine in ten are found, the rest are "
        f"{formatting.number(fall, 2)} times as hard to find."
    )


def profile_fit(profile: Profile) -> str:
    return (
        f"With this profile, K starts at {formatting.number(profile.initial, 2)}. The "
        f"approximation K(0)/(1 + at), with a = {formatting.number(profile.decline, 2)}, stays "
        f"within a factor of {formatting.number(profile.worst_error, 2)}."
    )

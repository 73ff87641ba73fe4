"""Is reliability growing, and since when?"""

import numpy as np
import pandas as pd

from srgm_core import FailureData, models
from srgm_core.trend import Trend
from srgm_dashboard.present import formatting
from srgm_dashboard.present.tables import Sheet

FORMULA = r"u = \frac{\sum_i (i-1)\,n_i - \frac{k-1}{2} N}{\sqrt{(k^2-1)\,N/12}}"
METHOD = (
    "With n failures in each of k equal periods and N in all, the Laplace factor u measures how "
    "late the failures fell, in standard errors of a constant rate. Unequal periods and exact "
    "times use their own midpoints or times.",
    "The textbook calls a factor beyond 1.96 significant. Real counts scatter more than it "
    "assumes, so the band is widened by the scatter measured around a smooth trend.",
    "Growth over the whole test can hide a late surge, so the last 4, 8, 16… periods are also "
    "tested by themselves.",
)


def answer(data: FailureData, trend: Trend) -> str:
    if not data.total:
        return "No failure has been seen, so there is no trend to test."
    if data.periods < 2:
        return f"One {formatting.period_noun(data)} shows no trend. Add the next one."
    if trend.rising_since == 1:
        return "Reliability is getting worse: over the test as a whole, failures are rising."
    if trend.rising_since is not None:
        since = formatting.period_name(data, trend.rising_since)
        earlier = " Growth earlier in the test hides this in the chart." * (
            trend.direction == "growth"
        )
        return f"Reliability is not growing now: failures have been rising since {since}.{earlier}"
    if trend.growing_since is not None:
        since = formatting.period_name(data, trend.growing_since)
        return f"Reliability has been growing since {since}: failures are becoming rarer."
    if abs(trend.factor) > trend.textbook_threshold:
        way, name = ("fallen", "growth") if trend.factor < 0 else ("risen", "decline")
        return (
            f"Failures have {way}, and the textbook test would call that {name}. But the counts "
            "are too few or too uneven to be sure of it."
        )
    return "There is no clear trend: the ups and downs so far could be chance."


def factor_line(data: FailureData, trend: Trend) -> str:
    if not data.total or data.periods < 2:
        return "The Laplace factor needs failures, and at least two periods."
    bound = formatting.number(trend.threshold)
    line = (
        f"The Laplace factor is {trend.factor:.2f}. Under -{bound} it shows growth, over {bound} "
        "decline, and in between it could be chance."
    )
    if trend.threshold > trend.textbook_threshold + 0.01:
        scatter = formatting.number(trend.dispersion.factor, 2)
        why = f"these counts have {scatter} times its scatter"
        if scatter == "1":
            why = "ours is wider because the scatter is only estimated"
        line += f" The textbook bound is 1.96; {why}."
    return line


def suitable_models(data: FailureData, trend: Trend) -> str:
    if trend.shape == "none" or trend.rising_since is not None:
        return "No growth model suits this trend yet. Treat any estimate of a total with suspicion."
    names = [m.name for m in models.applicable(data) if m.shape == trend.shape][:3]
    names += [m.name for m in models.applicable(data) if m.shape == "either"][:2]
    history = "fell from the start, which suits concave"
    if trend.shape == "s_shaped":
        history = "rose before they fell, which suits S-shaped"
    return f"Failures {history} models, such as {formatting.listed(names)}."


def sheet(data: FailureData, trend: Trend) -> Sheet:
    average = f"Running average {formatting.each_period(data)}"
    columns = {
        formatting.sentence(data.unit): data.origin + data.ends,
        "Failures": data.period_counts,
        average: trend.running_average * data.period_length,
        "Laplace factor": np.append(np.nan, trend.factors),
    }
    return Sheet("Trend", pd.DataFrame(columns), {average: "From the start up to this period."})

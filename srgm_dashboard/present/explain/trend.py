"""Is reliability growing, and since when?"""

import math

import numpy as np
import pandas as pd

from srgm_core import FailureData, Forecast, models
from srgm_core.release.assessment import NEXT_PERIODS
from srgm_core.trend import Trend, laplace
from srgm_dashboard.present import formatting
from srgm_dashboard.present.tables import Sheet

FORMULA = r"u = \frac{\sum_i (i-1)\,n_i - \frac{k-1}{2} N}{\sqrt{(k^2-1)\,N/12}}"
_METHOD = (
    "With n failures in each of k equal periods and N in all, the Laplace factor u measures how "
    "late the failures fell, compared with a constant rate. Unequal periods and exact times use "
    "their own midpoints or times.",
    "Growth over the whole test can hide a late surge, so the last 4, 8, 16… periods are also "
    "tested by themselves. A rise counts as over after three periods of clear fall from its peak, "
    "or eight on a plateau.",
    "A holiday or a period that you marked counts only for the testing that it had.",
)


def answer(data: FailureData, trend: Trend) -> str:
    if not data.total:
        return "No failure has been seen, so there is no trend to test."
    if data.periods < 2:
        return f"One {formatting.period_noun(data)} shows no trend. Add the next one."
    line = trend_line(data, trend)
    if trend.rising_since is not None or trend.level_since is not None:
        hidden = " The plot spans the whole test, so earlier growth hides this."
        return line + hidden * (trend.direction == "growth")
    if trend.growing_since is not None:
        return f"{line} That became clear in {formatting.period_name(data, trend.growing_since)}."
    if trend.falling_since is not None:
        return f"{line} The plot spans the whole test, so it does not show this yet."
    if abs(trend.factor) > trend.textbook_threshold:
        way = "fallen" if trend.factor < 0 else "risen"
        return f"{line} Failures have {way}, but too unevenly to be sure."
    return f"{line} The ups and downs so far could be chance."


def trend_line(data: FailureData, trend: Trend) -> str:
    """Is it getting better? One sentence for the meeting, the reports and the Trend page."""
    if trend.rising_since is not None:
        return f"Reliability is not growing: {_rise(data, trend)}."
    if trend.falling_since == 1:
        return "Reliability is growing: failures have been falling from the start."
    if trend.falling_since is not None:
        since = formatting.period_name(data, trend.falling_since)
        return f"Reliability is growing: failures have been falling since {since}."
    if trend.level_since is not None:
        until = formatting.period_name(data, trend.level_since)
        return f"Failures rose until {until}, and have shown no clear trend since."
    return "There is no clear sign yet that reliability is growing."


def rising_line(data: FailureData, trend: Trend, forecast: Forecast | None = None) -> str:
    """Why a rise blocks the verdict; with the forecast, also why its line may still go down."""
    line = f"{formatting.sentence(_rise(data, trend))}."
    if forecast is not None:
        now, soon = forecast.rate_fan([0, NEXT_PERIODS], [0.5])[:, 0]
        if soon < now:
            line += " The forecast expects the rise to pass, as most do."
    return line


def _rise(data: FailureData, trend: Trend) -> str:
    if trend.peak is not None and trend.peak < data.periods - 1:
        top = formatting.period_name(data, trend.peak)
        return f"failures hit a high in {top}, and it is too soon to say that the worst is over"
    if trend.rising_since is None or trend.rising_since == 1:
        return "over the test as a whole, failures are rising"
    return f"failures have been rising since {formatting.period_name(data, trend.rising_since)}"


def factor_line(data: FailureData, trend: Trend) -> str:
    if not data.total or data.periods < 2:
        return "The Laplace factor needs failures, and at least two periods."
    return f"The Laplace factor scores the trend; lower is better. Today it is {trend.factor:.1f}."


def method(data: FailureData, trend: Trend) -> list[str]:
    bound = "The textbook takes a factor beyond ±1.96 for a real trend."
    if since := laplace(data, False, trend.calendar).growing_since:
        bound += f" By that, growth has been clear since {formatting.period_name(data, since)}."
    if math.isinf(trend.threshold):
        bound += " There are too few periods to tell how much the counts jump about by chance."
    elif trend.threshold > trend.textbook_threshold + 0.01:
        scatter = formatting.number(trend.dispersion.factor, 2)
        why = f"These counts vary {scatter} times as much as the textbook assumes"
        if scatter == "1":
            why = "We can only estimate how much the counts jump about by chance"
        bound += f" {why}, so our bound is wider: ±{formatting.number(trend.threshold)}."
    return [_METHOD[0], bound, *_METHOD[1:]]


def suitable_models(data: FailureData, trend: Trend) -> str:
    past_peak = (trend.falling_since or 0) > 1 and trend.factors.max() > trend.textbook_threshold
    shape = "s_shaped" if past_peak else trend.shape
    if shape == "none" or trend.rising_since is not None:
        return "No growth model suits this trend yet. Treat any estimate of a total with suspicion."
    names = [m.name for m in models.applicable(data) if m.shape == shape][:3]
    names += [m.name for m in models.applicable(data) if m.shape == "either"][:2]
    history = "fell from the start"
    if shape == "s_shaped":
        history = "rose before they fell"
    elif (trend.falling_since or 0) > 1:
        history = "showed no clear rise before they fell"
    return f"Failures {history}. That suits models such as {formatting.listed(names)}."


def sheet(data: FailureData, trend: Trend) -> Sheet:
    average = f"Running average {formatting.each_period(data)}"
    columns = {
        formatting.sentence(data.unit): data.origin + data.ends,
        "Failures": data.period_counts,
        average: trend.running_average * data.period_length,
        "Laplace factor": np.append(np.nan, trend.factors),
    }
    return Sheet("Trend", pd.DataFrame(columns), {average: "From the start up to this period."})

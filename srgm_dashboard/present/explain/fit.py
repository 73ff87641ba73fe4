"""What one model says, and how that differs from the forecast."""

import math
from dataclasses import replace

from srgm_core import FailureData, Fit
from srgm_core.comparison.remaining import ends_in_lull
from srgm_core.fitting import straight_lines
from srgm_core.fitting.fitted import Fitted
from srgm_core.fitting.measures import measures
from srgm_core.fitting.straight_lines import StraightLine
from srgm_core.models.classical import TOTAL
from srgm_core.release.assessment import NEXT_PERIODS, RANGE_PROBS, Range, shortage
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, forecast_cache

UNBIASED = "Corrected for the few failures seen, as in Crow-AMSAA, where b is called beta"
LINES = {
    "Duane": (straight_lines.duane_line, "ln(time)", "ln(failures in total)"),
    "Log-power": (straight_lines.log_power_line, "ln(ln(1 + time))", "ln(failures in total)"),
    "Log-intensity": (straight_lines.log_intensity_line, "Time", "ln(failure rate)"),
}


def name(fit: Fit) -> str:
    """The model's name for a sentence: in quotes, if it has a comma."""
    return f"“{fit.model.name}”" if "," in fit.model.name else fit.model.name


def failure(fit: Fit) -> str:
    return f"{name(fit)} cannot be fitted. {fit.message}"


def answer(release: Release, fit: Fit) -> str:
    if fit.curve is None:
        return failure(fit)
    data, start = fit.data, f"By {name(fit)},"
    now = measures(fit).intensity * data.period_length
    rate = f"{formatting.failures(now)} failures {formatting.each_period(data)}"
    if math.isinf(fit.remaining_faults):
        end = "It sees no end to them yet" if fit.model.bounded else "This model has no total"
        return f"{start} there are now {rate}{remaining.filter_note(release)}. {end}."
    faults = remaining.Faults(release.so_far.total, fit.remaining_faults)
    return (
        f"{start} there are {faults.in_all} faults in all{remaining.filter_note(release)}, "
        f"{faults.left} left to find, and {rate} now."
    )


def count_range(low: float, high: float) -> str:
    if math.isinf(low):
        return "no end in sight"
    if math.isinf(high) and not low:
        return "0 or more"
    return formatting.number(low) if low == high else formatting.between(low, high)


def cautions(release: Release) -> list[str]:
    """The weightiest reason not to believe any growth model's figures, if there is one."""
    data, trend = release.data, forecast_cache.trend(release)
    if trend.rising_since is not None:
        return ["Failures are rising, so do not rely on any one model's figures."]
    if shortage(data):
        return ["There is too little data to rely on any model's figures."]
    if ends_in_lull(data, trend.calendar):
        return [
            "There was less testing lately, which single models mistake for improvement. "
            "Go by the meeting's forecast."
        ]
    if not trend.is_falling:
        return ["Failures are not clearly falling yet, so these figures can change a lot."]
    return []


def meetings_rate(release: Release) -> str:
    data, forecast = release.data, forecast_cache.forecast(release)
    rates = Range(*forecast.rate_quantiles(RANGE_PROBS))
    middle, span = rounding.rate_range(data, replace(release.target, as_mtbf=False), rates)
    return (
        f"The meeting's forecast puts the rate at {middle} {formatting.each_period(data)} ({span})."
    )


def crossing(data: FailureData, time: float) -> str:
    """When a curve is down to some rate. Whether a target is met is for the meeting to say."""
    if not time <= data.end:
        return formatting.moment(data, time)
    if time <= 0:
        return "from the start"
    return f"since {formatting.period_name(data, int(data.ends.searchsorted(time)) + 1)}"


def measure_table(release: Release, fit: Fit, rate: float, mission: float) -> Table:
    data, now, forecast = fit.data, measures(fit), forecast_cache.forecast(release)
    faults = remaining.Faults(release.so_far.total, fit.remaining_faults)
    found, since = "So far", "over the whole test"
    if release.so_far.periods > data.periods:
        first = formatting.period_name(data, 1)
        found = f"{release.found_before_start:,} came before {first}, where the analysis starts"
        since = f"since {first}"
    own = float(fit.between(data.end, data.end + NEXT_PERIODS * data.period_length))
    coming = Range(*forecast.quantiles(NEXT_PERIODS, RANGE_PROBS))
    mtbf = formatting.counted(now.mtbf, data.unit, 2) if now.mtbf < 100 * data.end else "very long"
    rows = [
        ["Faults found", f"{faults.found:,}", found],
        ["Faults left", faults.left, "Still to be found"],
        ["Faults in all", faults.in_all, "Those found and those left"],
        [
            f"Next {rounding.span(data, NEXT_PERIODS)}",
            formatting.failures(own),
            f"Failures to come. The meeting's forecast says {rounding.with_range(coming)}",
        ],
        ["Instantaneous MTBF", mtbf, "The mean time between failures at today's rate"],
        [
            "Cumulative MTBF",
            formatting.counted(now.cumulative_mtbf, data.unit, 2),
            f"The mean time between failures {since}",
        ],
        [
            "Reliability",
            formatting.percent(fit.reliability(mission)),
            f"The chance of no failure for {formatting.counted(mission, data.unit)} from now",
        ],
        [
            f"Down to {formatting.rate(data, rate)}",
            crossing(data, fit.time_to_intensity(rate)),
            "When the curve gets that low. The meeting's chance that the real rate is that low "
            f"today is {formatting.percent(forecast.chance_under(rate))}",
        ],
    ]
    return Table(["Measure", "By this model alone", "What it means"], rows)


def meaning(fit: Fitted, symbol: str) -> str:
    text = fit.model.meanings[symbol]
    if fit.data.origin and text == TOTAL:
        text += f", counting from {formatting.period_name(fit.data, 1)}"
    return formatting.sentence(text)


def parameters_in_words(fit: Fit) -> Table:
    rows = [[meaning(fit, s), formatting.number(fit.params[s])] for s in fit.model.meanings]
    return Table(["Parameter", "Estimate"], rows)


def parameter_table(fit: Fit) -> Table:
    rows = [
        [symbol, formatting.number(fit.params[symbol], 4), meaning(fit, symbol)]
        for symbol in fit.model.meanings
    ]
    rows += [
        [f"{symbol}, unbiased", formatting.number(value, 4), UNBIASED]
        for symbol, value in fit.unbiased.items()
    ]
    return Table(["Parameter", "Estimate", "What it means"], rows)


def method(fit: Fit) -> list[str]:
    how = {
        "mle": "maximum likelihood: the curve under which the data is most probable",
        "lse": "least squares: the curve that lies closest to the running total",
    }
    texts = [
        "m is the number of failures expected so far. "
        f"{fit.model.summary} It is fitted by {how[fit.method]}."
    ]
    if fit.data.origin:
        start = formatting.period_name(fit.data, 1)
        texts.append(f"The formula and its parameters count time and failures from {start}.")
    if fit.method == "lse":
        texts.append(
            "This curve need not pass through today's total, so it can level off a little away "
            "from the faults in all, which are those really found plus those left."
        )
    if fit.model.clock == "effort":
        texts.append("x is the effort spent so far; future effort follows the chosen effort curve.")
    return [*texts, *filter(None, [fit.message])]


def straight_line(kind: str, line: StraightLine | None, data: FailureData, rate: float) -> str:
    if line is None:
        return "A straight line needs failures in at least three periods."
    a, b = (formatting.number(line.params[symbol], 5) for symbol in "ab")
    text = (
        f"The nearer the points lie to the line, the better the {kind} "
        f"model suits. The line gives a = {a} and b = {b}"
    )
    text += (
        "."
        if math.isnan(line.r_squared)
        else f", and explains {formatting.percent(line.r_squared)} of their spread (R²)."
    )
    if kind == "Log-intensity":
        time = straight_lines.time_to_intensity(line, rate)
        exact = (
            f" ({formatting.number(data.origin + time, 4)})"
            if data.end < time < data.end + formatting.horizon(data)
            else ""
        )
        text += f" It is down to {formatting.rate(data, rate)}: {crossing(data, time)}{exact}."
    if line.left_out:
        text += f" Periods without failures are left out ({line.left_out}), which biases the line."
    return text

"""What one model says, and how that differs from the forecast."""

import math
from dataclasses import replace

from srgm_core import FailureData, Fit, Forecast
from srgm_core.fitting import straight_lines
from srgm_core.fitting.measures import measures
from srgm_core.fitting.straight_lines import StraightLine
from srgm_core.intervals import Spread, quantities
from srgm_core.release.assessment import NEXT_PERIODS, RANGE_PROBS, Range, shortage
from srgm_core.trend import Trend
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.explain import remaining as overall
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, forecast_cache

UNBIASED = "Corrected for the few failures seen, as in Crow-AMSAA, where b is called beta"
LINES = {
    "Duane": (straight_lines.duane_line, "ln(time)", "ln(failures in total)"),
    "Log-power": (straight_lines.log_power_line, "ln(ln(1 + time))", "ln(failures in total)"),
    "Log-intensity": (straight_lines.log_intensity_line, "Time", "ln(failure rate)"),
}


def name(fit: Fit) -> str:
    """For use in a sentence, which a comma in the name would derail."""
    return f"“{fit.model.name}”" if "," in fit.model.name else fit.model.name


def failure(fit: Fit) -> str:
    return f"{name(fit)} cannot be fitted. {fit.message}"


def alone(spread: Spread) -> str:
    """One model's figures, marked as such. The range over all models stands above them."""
    fit = spread.fit
    data, start = fit.data, f"By the {fit.model.name} model alone"
    now = measures(fit).intensity * data.period_length
    rate = f"failures now come at {formatting.failures(now)} {formatting.each_period(data)}"
    if not fit.model.bounded:
        return f"{start}, {rate}. This model assumes that they never run out."
    if math.isinf(fit.remaining_faults):
        return f"{start}, {rate}, and there is no sign yet that they run out."
    return f"{start}, {remaining(spread)}. That holds only if this one curve is right."


def remaining(spread: Spread) -> str:
    """Such as "about 16 faults remain (95% range 4 to 45)"."""
    left = spread.fit.remaining_faults
    amount = "less than one fault remains"
    if left >= 1.5:
        amount = f"about {formatting.rough(round(left))} faults remain"
    elif left >= 0.95:
        amount = "about 1 fault remains"
    return f"{amount} ({formatting.confidence(spread.level)} range: {remaining_range(spread)})"


def remaining_range(spread: Spread) -> str:
    return count_range(*map(float, spread.counts(quantities.REMAINING)))


def count_range(low: float, high: float) -> str:
    if math.isinf(low):
        return "no end in sight"
    if math.isinf(high) and not low:
        return "0 or more"
    return formatting.number(low) if low == high else formatting.between(low, high)


def best_and_worst(best: str, worst: str) -> str:
    """A range whose ends may be words, which "to" cannot join."""
    return best if best == worst else f"at best {best}, at worst {worst}"


def cautions(release: Release) -> list[str]:
    """Reasons not to believe any growth model's figures."""
    return data_cautions(release.data, forecast_cache.trend(release))


def data_cautions(data: FailureData, trend: Trend) -> list[str]:
    if trend.rising_since is not None:
        return ["Failures are rising, so do not rely on any one model's figures."]
    if shortage(data):
        return ["There is too little data to rely on any model's figures."]
    if overall.ends_in_lull(data, trend.calendar):
        return [
            "There was less testing lately, which single models mistake for improvement. "
            "Go by the meeting's forecast, which allows for it."
        ]
    if not overall.is_falling(trend):
        return ["Failures are not clearly falling yet, so these figures can change a lot."]
    return []


def against_forecast(fit: Fit, forecast: Forecast) -> str:
    data = fit.data
    own = float(fit.between(data.end, data.end + NEXT_PERIODS * data.period_length))
    coming = Range(*forecast.quantiles(NEXT_PERIODS, RANGE_PROBS))
    quartiles = forecast.quantiles(NEXT_PERIODS, [0.25, 0.75])
    side = "in line with"
    if not quartiles[0] - 0.5 <= own <= quartiles[1] + 0.5:
        side = "more hopeful than" if own < coming.middle else "gloomier than"
    return (
        f"For the next {rounding.span(data, NEXT_PERIODS)} "
        f"this model expects {formatting.failures(own)}, "
        f"{side} the meeting's forecast of {rounding.count(coming.middle)} (90% range "
        f"{rounding.count_range(coming)}). Plan on the forecast: one model assumes that its curve "
        "is right, while the forecast weighs many curves and allows for surprises."
    )


def time_to_target(data: FailureData, time: float) -> str:
    if time <= data.end:
        return "already met"
    return "never" if math.isinf(time) else formatting.moment(data, time)


def measure_table(release: Release, fit: Fit, rate: float, mission: float) -> Table:
    data, now, forecast = fit.data, measures(fit), forecast_cache.forecast(release)
    target, each = formatting.rate(data, rate), formatting.each_period(data)
    rates = Range(*forecast.rate_quantiles(RANGE_PROBS))
    meeting, _ = rounding.rate_range(data, replace(release.target, as_mtbf=False), rates)
    since = "over the whole test"
    if release.so_far.periods > data.periods:
        since = f"since {formatting.period_name(data, 1)}"
    mtbf = (
        "longer than can be told"
        if now.mtbf > 1e4 * data.end
        else formatting.counted(now.mtbf, data.unit, 2)
    )
    rows = [
        [
            "Faults in all",
            overall.in_all(release.found_before_start + fit.total_faults),
            f"Those found and those still there. {overall.found(release)}",
        ],
        [
            "Remaining faults",
            formatting.failures(now.remaining_faults),
            f"Still to be found. Over all models that fit: {overall.range_in_words(release)}",
        ],
        [
            "Failure intensity",
            f"{formatting.failures(now.intensity * data.period_length)} {each}",
            f"The rate of failures today. The meeting's forecast says {meeting} {each}",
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
            "Time to target",
            time_to_target(data, fit.time_to_intensity(rate)),
            f"From when the rate stays at or under {target}. The meeting's forecast puts the "
            f"chance that it is there today at {formatting.percent(forecast.chance_under(rate))}",
        ],
    ]
    return Table(["Measure", "By this model alone", "What it means"], rows)


def parameter_table(fit: Fit) -> Table:
    rows = [
        [symbol, formatting.number(fit.params[symbol], 4), text]
        for symbol, text in fit.model.meanings.items()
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
        text += f" Its model is Goel-Okumoto; time to target: {time_to_target(data, time)}{exact}."
    if line.left_out:
        text += f" Periods without failures are left out ({line.left_out}), which biases the line."
    return text

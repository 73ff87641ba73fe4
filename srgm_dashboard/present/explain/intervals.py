"""How sure one model's estimates are, and whether they have settled."""

import math
from functools import lru_cache

import pandas as pd

from srgm_core import FailureData, Fit
from srgm_core.intervals import IntervalMethod, Spread, named, quantities
from srgm_core.settling import Settling, followed_time
from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain import fit as about_fit
from srgm_dashboard.present.tables import Table

METHODS: dict[IntervalMethod, str] = {
    "profile": "Profile likelihood",
    "wald": "Wald",
    "bootstrap": "Bootstrap",
}
MEAN_TOTAL = (
    "Faults in all is the average over many such releases, so its range can start below the "
    "count already found. For this release, read the remaining faults."
)
METHOD = (
    "Profile likelihood keeps every curve that explains the data nearly as well as the best. It "
    "is the default, because it stays honest with little data and can say that there is no bound.",
    "Wald takes the estimate give or take its standard error. It is quick, and too narrow on the "
    "high side early in a test.",
    "The bootstrap simulates the test again from the fitted curve, and refits each repeat.",
    "All three rest on the likelihood or the fitted curve, and are widened by the measured "
    "scatter unless you switch that off. The range for remaining faults and for new counts also "
    "holds their own randomness, so it is wider than the range for their mean.",
)


def answer(spread: Spread) -> str:
    fit, level = spread.fit, formatting.confidence(spread.level)
    if math.isfinite(fit.remaining_faults):
        return f"If the {fit.model.name} model is right, {about_fit.remaining(spread)}."
    rate = _rate(spread)[1]
    why = (
        "the data sets no upper bound on what remains"
        if fit.model.bounded
        else "failures never run out"
    )
    return (
        f"If the {fit.model.name} model is right, {why}. The {level} range for today's failures "
        f"{formatting.each_period(fit.data)}: {rate}."
    )


def scope(spread: Spread, asked: IntervalMethod) -> str:
    text = (
        f"A {formatting.confidence(spread.level)} range holds the truth that often, "
        f"if the model is "
        "right. Real tests stray from any one model, so plan on the meeting's forecast."
    )
    if spread.dispersion.factor >= 1.05:
        text += (
            f" These counts have {formatting.rough(spread.dispersion.factor)} "
            "times the textbook scatter."
        )
    if spread.method != asked:
        text += f" {METHODS[asked]} does not hold at a limit of the model, so this is the profile."
    return text


@lru_cache(maxsize=64)
def table(spread: Spread, textbook: Spread, rate: float, mission: float, parameters: bool) -> Table:
    """`textbook` is the same interval under plain Poisson scatter."""
    level = formatting.confidence(spread.level)
    rows = _rows(spread, rate, mission, parameters)
    if not spread.dispersion.measured:
        return Table(["Quantity", "Estimate", f"{level} range, textbook scatter"], rows)
    return Table(
        [
            "Quantity",
            "Estimate",
            f"{level} range, allowing for scatter",
            "Textbook range",
        ],
        [
            [*row, plain[2]]
            for row, plain in zip(rows, _rows(textbook, rate, mission, parameters), strict=True)
        ],
    )


def followed(fit: Fit) -> str:
    """What the week-by-week chart shows."""
    time = followed_time(fit)
    if time is None:
        return "Faults in all"
    return f"Failures by {fit.data.unit} {formatting.number(fit.data.origin + time)}"


def settled(fit: Fit, history: Settling) -> str:
    data = fit.data
    if history.bounded_since is None:
        return "The estimate has not settled: the data still sets no upper bound on it."
    bounded = (
        f"It has had an upper bound since {formatting.period_name(data, history.bounded_since)}."
    )
    if history.settled_since is None:
        return f"The estimate has not settled: it has lately moved by more than a tenth. {bounded}"
    since = formatting.period_name(data, history.settled_since)
    return (
        "The estimate has settled: it has stayed within a "
        f"tenth of today's since {since}. {bounded}"
    )


def history_frame(data: FailureData, histories: dict[str, Settling]) -> pd.DataFrame:
    periods = next(iter(histories.values())).periods
    columns = {
        formatting.sentence(data.unit): data.origin + data.ends[periods - 1],
        "Found": data.cumulative[periods - 1],
    }
    for name, own in histories.items():
        columns |= {name: own.estimates, f"{name}, low": own.lows, f"{name}, high": own.highs}
    return pd.DataFrame(columns)


def _rate(spread: Spread) -> tuple[str, str]:
    data = spread.fit.data
    values = (
        float(quantities.INTENSITY.estimate(spread.fit)),
        *spread.interval(quantities.INTENSITY),
    )
    now, low, high = (data.period_length * value for value in values)
    return formatting.failures(now), "under 0.1" if high < 0.1 else formatting.estimate(
        now, low, high
    )[1]


def _rows(spread: Spread, rate: float, mission: float, parameters: bool) -> list[list[str]]:
    fit = spread.fit
    data, rows = fit.data, []
    if fit.model.bounded:
        rows.append(
            [
                "Remaining faults",
                formatting.failures(fit.remaining_faults),
                about_fit.remaining_range(spread),
            ]
        )
    rows.append([f"Failures {formatting.each_period(data)} now", *_rate(spread)])
    chances = [formatting.percent(chance) for chance in spread.reliability(mission)]
    rows.append(
        [
            f"Chance of no failure for {formatting.counted(mission, data.unit)}",
            formatting.percent(fit.reliability(mission)),
            " to ".join(dict.fromkeys(chances)),
        ]
    )
    times = [about_fit.time_to_target(data, t) for t in spread.interval(quantities.time_to(rate))]
    rows.append(
        [
            f"Time to {formatting.rate(data, rate)}",
            about_fit.time_to_target(data, fit.time_to_intensity(rate)),
            " to ".join(dict.fromkeys(times)),
        ]
    )
    for name, meaning in fit.model.meanings.items() if parameters else ():
        bounds = spread.interval(named(name, fit.model))
        rows.append([f"{name}: {meaning}", *formatting.estimate(fit.params[name], *bounds)])
    return rows

"""How sure one model's estimates are, and whether they have settled."""

import math
from functools import lru_cache

import pandas as pd

from srgm_core import FailureData, Fit
from srgm_core.intervals import IntervalMethod, Spread, named, quantities
from srgm_core.studies.settling import Settling, followed_time
from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain import fit as about_fit
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.tables import Table

METHODS: dict[IntervalMethod, str] = {
    "profile": "Profile likelihood",
    "wald": "Wald",
    "bootstrap": "Bootstrap",
}
MEAN_TOTAL = (
    "The range for all faults is that of a typical release like this one, so it can start below "
    "the count already found. For this release, read the remaining faults."
)
METHOD = (
    remaining.METHOD,
    "The table's ranges are one model's own. Profile likelihood keeps every curve that explains "
    "the data nearly as well as the best. It is the default, because it stays honest with little "
    "data and can say that there is no bound.",
    "Wald takes the estimate give or take its standard error. It is quick, and too narrow on the "
    "high side early in a test.",
    "The bootstrap simulates the test again from the fitted curve, and refits each repeat.",
    "All three rest on the likelihood or the fitted curve, and are widened by the measured "
    "scatter unless you switch that off. The range for remaining faults and for new counts also "
    "holds their own randomness, so it is wider than the range for their mean.",
)


def alone(spread: Spread) -> str:
    """One model's range, marked as such. The range over all models stands above it."""
    fit, level = spread.fit, formatting.confidence(spread.level)
    start, end = f"If the {fit.model.name} model is right", "The ranges below assume that it is."
    if math.isfinite(fit.remaining_faults):
        return f"{start}, {about_fit.remaining(spread)}. {end}"
    now, span = _rate(spread)
    each = formatting.each_period(fit.data)
    return f"{start}, failures now come at {now} {each} ({level} range: {span}). {end}"


def scope(spread: Spread, asked: IntervalMethod) -> str:
    text = (
        f"A {formatting.confidence(spread.level)} range holds the truth that often, if the model "
        "is right. Real tests stray from any one model, so plan on the meeting's forecast."
    )
    if spread.dispersion.factor >= 1.05:
        text += " These counts jump about more than the textbook assumes, which widens the ranges."
    if spread.method != asked:
        text += f" The {METHODS[asked]} method does not work for this fit."
    return f"{text} Method: {METHODS[spread.method].lower()}; the others are under Options."


@lru_cache(maxsize=64)
def table(spread: Spread, textbook: Spread, rate: float, mission: float) -> Table:
    """`textbook` is the same interval under plain Poisson scatter."""
    level = formatting.confidence(spread.level)
    rows = _rows(spread, rate, mission)
    if not spread.dispersion.measured:
        return Table(["Quantity", "By this model alone", f"{level} range, textbook scatter"], rows)
    return Table(
        [
            "Quantity",
            "By this model alone",
            f"{level} range, allowing for scatter",
            "Textbook range",
        ],
        [[*row, plain[2]] for row, plain in zip(rows, _rows(textbook, rate, mission), strict=True)],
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
        return "This model's estimate has not settled: its range still has no upper end."
    first = formatting.period_name(data, history.bounded_since)
    state = "not settled: it has lately moved by more than a tenth"
    if history.settled_since is not None:
        since = formatting.period_name(data, history.settled_since)
        state = f"settled: it has stayed within a tenth of today's since {since}"
    return f"This model's estimate has {state}. Its range has had an upper end since {first}."


def history_frame(
    data: FailureData, histories: dict[str, Settling], earlier: int = 0
) -> pd.DataFrame:
    histories = {name: own.raised_by(earlier) for name, own in histories.items()}
    periods = next(iter(histories.values())).periods
    columns = {
        formatting.sentence(data.unit): data.origin + data.ends[periods - 1],
        "Found": earlier + data.cumulative[periods - 1],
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


def _rows(spread: Spread, rate: float, mission: float) -> list[list[str]]:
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
            about_fit.best_and_worst(*chances[::-1]),
        ]
    )
    times = [about_fit.time_to_target(data, t) for t in spread.interval(quantities.time_to(rate))]
    rows.append(
        [
            f"When the rate falls to {formatting.rate(data, rate)}",
            about_fit.time_to_target(data, fit.time_to_intensity(rate)),
            about_fit.best_and_worst(*times),
        ]
    )
    since = f" (from {formatting.period_name(data, 1)} on)" if data.origin else ""
    for name, meaning in fit.model.meanings.items():
        bounds = spread.interval(named(name, fit.model))
        rows.append(
            [
                f"{name}: {meaning}{since if 'in all' in meaning else ''}",
                *formatting.estimate(fit.params[name], *bounds),
            ]
        )
    return rows

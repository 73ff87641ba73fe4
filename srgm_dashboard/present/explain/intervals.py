"""How sure one model's estimates are, and whether they have settled."""

import math
from dataclasses import replace
from functools import lru_cache

import pandas as pd

from srgm_core import FailureData, Fit
from srgm_core.intervals import IntervalMethod, Spread, named, quantities
from srgm_core.studies.settling import Settling, followed_time
from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain import fit as about_fit
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, Settings, fit_cache

METHODS: dict[IntervalMethod, str] = {
    "profile": "Profile",
    "wald": "Wald",
    "bootstrap": "Bootstrap",
}
_WIDER = "The meeting's ranges are wider: another model may be right."
FURTHER_NOTE = (
    "The textbook range assumes counts more even than real ones are, so it is usually too narrow. "
    "The parameters describe a typical release like this one, so the range for where the curve "
    "levels off can start below the failures already found."
)
METHOD = (
    "Profile likelihood keeps every curve that explains the data nearly as well as the best. It "
    "stays honest with little data, and can say that there is no upper limit.",
    "Wald takes the estimate, give or take its standard error. Early in a test it is too narrow "
    "on the high side.",
    "The bootstrap simulates the test again from the fitted curve, and refits each repeat.",
    "All three are widened by how much the counts jump about, unless you switch that off. Faults "
    "in all are those found plus those left. The estimate has settled once it has stayed within "
    "a tenth of today's at four checks or more.",
    remaining.METHOD,
)


def answer(release: Release, fit: Fit) -> str:
    settings, data = release.settings, fit.data
    spread, sure = fit_cache.spread(fit, settings), formatting.confidence(settings.level)
    start, only = (
        f"With {sure} confidence, {about_fit.name(fit)} gives",
        remaining.filter_note(release),
    )
    if not fit.model.bounded:
        rate = f"{formatting.between(*_rates(spread))} failures {formatting.each_period(data)}"
        return f"{start} {rate}{only} now. This model has no total."
    low, high = (release.so_far.total + end for end in spread.remaining)
    if math.isinf(high):
        least = formatting.number(low if math.isfinite(low) else release.so_far.total)
        return f"{start} {least} or more faults in all{only}, not settled yet."
    state = "not settled yet"
    if since := fit_cache.settled_since(fit):
        state = f"settled since {formatting.period_name(data, since)}"
    total = about_fit.count_range(low, high)
    return f"{start} {total} faults in all{only}, {state}."


def advice(release: Release) -> str:
    return remaining.advice(release, f"{_WIDER} Plan on {{}} left.", _WIDER)


def side_by_side(release: Release, fit: Fit) -> Table:
    """A method that does not hold for this fit has no figures."""
    found, each = release.so_far.total, formatting.each_period(fit.data)
    columns = [["Faults in all", "Faults left", f"Failures {each}"]]
    for method in METHODS:
        spread = fit_cache.spread(fit, release.settings, method)
        if spread.method != method:
            columns.append(["–"] * 3)
            continue
        low, high = spread.remaining
        ranges = [(found + low, found + high), (low, high), _rates(spread)]
        columns.append([_dashed(*ends) for ends in ranges])
    rows = [list(row) for row in zip(*columns, strict=True)]
    headings = [f"{formatting.confidence(release.settings.level)} range", *METHODS.values()]
    return Table(headings, rows if fit.model.bounded else rows[-1:])


def methods_note(fit: Fit, settings: Settings) -> str:
    idle = [
        name
        for method, name in METHODS.items()
        if fit_cache.spread(fit, settings, method).method != method
    ]
    if idle:
        return f"Of these methods, {formatting.listed(idle)} cannot be used for this fit."
    return "Of these methods, trust Profile most."


@lru_cache(maxsize=64)
def further_ranges(
    fit: Fit, settings: Settings, method: IntervalMethod, rate: float, mission: float
) -> Table:
    spread = fit_cache.spread(fit, settings, method)
    title = f"{formatting.confidence(settings.level)} range ({METHODS[spread.method]})"
    rows = _rows(spread, rate, mission)
    if not spread.dispersion.measured:
        return Table(["Quantity", "Estimate", title], rows)
    textbook = fit_cache.spread(fit, replace(settings, overdispersion=False), method)
    return Table(
        ["Quantity", "Estimate", title, "Textbook range"],
        [[*row, plain[2]] for row, plain in zip(rows, _rows(textbook, rate, mission), strict=True)],
    )


def followed(fit: Fit) -> str:
    """What the week-by-week chart shows."""
    time = followed_time(fit)
    if time is None:
        return "Faults in all"
    return f"Failures by {fit.data.unit} {formatting.number(fit.data.origin + time)}"


def history_note(data: FailureData, history: Settling, method: IntervalMethod) -> str:
    text = f"Each point is what the model would have said in that {formatting.period_noun(data)}."
    if history.bounded_since is None:
        text += " Its range still has no upper limit."
    else:
        first = formatting.period_name(data, history.bounded_since)
        text += f" Its range has had an upper limit since {first}."
    return text + " These ranges are by the Profile method." * (method == "bootstrap")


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


def _rates(spread: Spread) -> tuple[float, float]:
    low, high = spread.intensity
    return low * spread.fit.data.period_length, high * spread.fit.data.period_length


def _dashed(low: float, high: float) -> str:
    """A range that fits a narrow column."""
    if math.isinf(low):
        return "no limit"
    if 0 < high < 0.1:
        return "under 0.1"
    start = formatting.number(low if low >= 0.01 else 0, 2)
    return f"{start} or more" if high >= 1e12 else f"{start}–{formatting.number(high, 2)}"


def _rows(spread: Spread, rate: float, mission: float) -> list[list[str]]:
    fit, data = spread.fit, spread.fit.data
    chances = [formatting.percent(chance) for chance in spread.reliability(mission)]
    times = [about_fit.crossing(data, time) for time in spread.interval(quantities.time_to(rate))]
    rows = [
        [
            f"Chance of no failure for {formatting.counted(mission, data.unit)}",
            formatting.percent(fit.reliability(mission)),
            _best_and_worst(*chances[::-1]),
        ],
        [
            f"When the curve is down to {formatting.rate(data, rate)}",
            about_fit.crossing(data, fit.time_to_intensity(rate)),
            _best_and_worst(*times),
        ],
    ]
    for name in fit.model.meanings:
        bounds = spread.interval(named(name, fit.model))
        rows.append([about_fit.meaning(fit, name), *formatting.estimate(fit.params[name], *bounds)])
    return rows


def _best_and_worst(best: str, worst: str) -> str:
    """A range whose ends may be words, which "to" cannot join."""
    return best if best == worst else f"at best {best}, at worst {worst}"

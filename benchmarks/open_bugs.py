"""Replay the open bugs of real releases: the score, the ranges, and the chances of a limit."""

import heapq
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

import srgm_core as srgm
from benchmarks import releases as real_releases
from benchmarks.forecasts import PROBS
from benchmarks.releases import RealRelease
from benchmarks.replay import CUTS, FEWEST_FOUND, FEWEST_LATELY, MONTH, QUARTER
from srgm_core import FailureData
from srgm_core.backlog import Backlog, Ledger, ledger_of
from srgm_core.backlog.tuning import Tuning
from srgm_core.data import ALL_SEVERITIES
from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.bugs import CLOSED_UNDATED, STILL_OPEN, Bugs
from srgm_core.forecasting.build import build

SERIOUS = ("Blocker", "Critical")
FEWEST_OF_A_KIND = 5
LIMITS = (0.5, 0.75, 1.0, 1.25)
"""As shares of the bugs open at the cut."""
QUEUES = ("A queue, oldest first", "A queue, worst first", "A queue, in any order")
TEAMS = ("At any age alike", QUEUES[0], "Almost never", *QUEUES[1:])
VARIANTS = {
    "As shipped": Tuning(),
    "Slower": Tuning(hazards=tuple(0.7 * each for each in Tuning().hazards)),
    "Faster": Tuning(hazards=tuple(1.4 * each for each in Tuning().hazards)),
    "Short memory": Tuning(pace_memory=8, pace_prior=3),
    "Severities alike": Tuning(worst_speeds=(1.2, 1.2)),
    "More doubt": Tuning(pace_doubt=0.4, old_doubt=0.4),
}
CHANCE_BINS = (0, 0.1, 0.3, 0.5, 0.7, 0.9, 1)


def load(folder: Path, every: int = 1) -> list[tuple[str, FailureData]]:
    """Each release's family and data. The files also have `resolved` and `severity`."""
    releases = real_releases.load(folder)[::every]
    return [(each.family, with_bugs(folder, each).data) for each in releases]


def with_bugs(folder: Path, release: RealRelease) -> RealRelease:
    data = release.data
    assert data.dates is not None
    table = pd.read_csv(folder / f"{release.product}_{release.version}.csv", dtype=str).fillna("")
    found, closed = (
        [date.fromisoformat(day).toordinal() if day else STILL_OPEN for day in table[name]]
        for name in ("created", "resolved")
    )
    bugs = Bugs.of(found, np.maximum(closed, found), date.max, list(table["severity"]))
    return replace(release, data=replace(data, bugs=bugs.as_of(data.dates[-1])))


def weekly_totals(data: FailureData) -> FailureData:
    """Found and open for each severity, as a count table has them."""
    ledger = _ledger(data)
    opened = {name: ledger.history(name) for name in ledger.severities}
    found = {name: np.diff(own, prepend=0) + ledger.closings(name) for name, own in opened.items()}
    return replace(data, bugs=None, open_counts=opened, severities=found)


def states_only(data: FailureData) -> FailureData:
    assert data.bugs is not None
    closed = np.where(data.bugs.closed == STILL_OPEN, STILL_OPEN, CLOSED_UNDATED)
    return replace(data, bugs=replace(data.bugs, closed=closed))


FORMS: dict[str, Callable[[FailureData], FailureData]] = {
    "Closing dates": lambda data: data,
    "Weekly totals": weekly_totals,
    "States only": states_only,
}


def simulated_teams(each: int = 20, weeks: int = 44) -> list[tuple[str, FailureData]]:
    """Teams that close bugs in other ways than those the constants were chosen on."""
    random = np.random.default_rng(0)
    teams = []
    for team in TEAMS:
        for _ in range(each):
            days = np.sort(random.gamma(2, 70, random.integers(80, 600))).astype(int)
            lives = random.exponential(random.uniform(5, 40), len(days))
            if team in QUEUES:
                gaps = random.exponential(random.uniform(150, 300) / len(days), len(days))
            elif team == "Almost never":
                lives *= 100
            names = random.choice([*SERIOUS, "Major"], len(days), p=[0.05, 0.15, 0.8]).tolist()
            if team == QUEUES[0]:
                lives = _queued(days, gaps, days)
            elif team in QUEUES:
                worst_first = np.unique(names, return_inverse=True)[1]
                turns = worst_first if team == QUEUES[1] else random.permutation(len(days))
                lives = _queued(days, gaps, turns)
            teams.append((team, _simulated(days, lives, names, weeks)))
    return teams


def outcomes(releases: list[tuple[str, FailureData]]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each forecast, and one for each stated chance of meeting a limit."""
    forecasts, chances = [], []
    for family, data in releases:
        truth = _ledger(data)
        for cut in _cuts(data):
            past = data.up_to(cut)
            usual = _with_fewer_futures(build(past, horizon=QUARTER))
            for form, reduced in FORMS.items():
                backlog = replace(usual, ledger=_ledger(reduced(past)))
                for ahead in (each for each in (MONTH, QUARTER) if cut + each <= data.periods):
                    about = {"form": form, "family": family, "weeks": ahead}
                    forecasts += [about | row for row in scored(backlog, truth, cut, ahead)]
                    chances += [about | row for row in _stated(backlog, truth, cut, ahead)]
    return pd.DataFrame(forecasts), pd.DataFrame(chances)


def leaving_families_out(releases: list[tuple[str, FailureData]]) -> pd.DataFrame:
    """Score each family with the variant of the constants that is best on the others."""
    rows = []
    for family, data in releases:
        truth = _ledger(data)
        for cut in _cuts(data):
            usual = _with_fewer_futures(build(data.up_to(cut), horizon=QUARTER))
            for variant, tuning in VARIANTS.items():
                backlog, about = (
                    replace(usual, tuning=tuning),
                    {"family": family, "variant": variant},
                )
                for ahead in (each for each in (MONTH, QUARTER) if cut + each <= data.periods):
                    rows += [about | row for row in scored(backlog, truth, cut, ahead)]
    table, left_out = pd.DataFrame(rows), []
    for family, own in table.groupby("family"):
        best = table[table["family"] != family].groupby("variant")["loss"].sum().idxmin()
        left_out.append(own[own["variant"] == best])
    return summary(pd.concat(left_out), ["family", "variant", "bugs"])


def summary(forecasts: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """The score is the quantile loss of ln(1 + open bugs) over the moving-average rule's."""
    groups = forecasts.groupby(by, sort=False)
    table = groups[["in 90%", "above", "over the middle"]].mean()
    table.insert(0, "score", groups["loss"].sum() / groups["rule's loss"].sum())
    table.insert(0, "forecasts", groups.size())
    return table


def calibration(chances: pd.DataFrame) -> pd.DataFrame:
    """How often limits were met, by the chance that was stated."""
    bins = pd.cut(chances["stated"], CHANCE_BINS, include_lowest=True).rename("chance")
    groups = chances.groupby(["form", "limit", bins], observed=True)
    return groups.agg(cases=("met", "size"), stated=("stated", "mean"), met=("met", "mean"))


def speed(size: int = 5000, weeks: int = 40) -> pd.Series:
    """CPU milliseconds on simulated bugs, the best of five."""
    random = np.random.default_rng(0)
    days = np.minimum(random.gamma(2, 7 * weeks / 6, size), 7 * weeks - 1).astype(int)
    names = random.choice([*SERIOUS, "Major", "Minor", "Trivial"], size).tolist()
    data = _simulated(days, 40 * random.weibull(0.6, size), names, weeks)
    target = srgm.Target(rate=20, max_open={"Blocker": 0, "Major": 10}, planned_time=weeks + 8)
    tasks: dict[str, Callable[[srgm.Forecast], object]] = {
        "All open bugs in 4 weeks": lambda forecast: forecast.open_quantiles(4, PROBS),
        "The verdict on three criteria": lambda forecast: srgm.assess(forecast, target),
        "That, and the date on which all hold": lambda f: srgm.assess(f, target).all_hold,
    }

    def timed(task: Callable[[srgm.Forecast], object]) -> float:
        forecast, began = srgm.forecast(data), time.process_time()
        task(forecast)
        return 1000 * (time.process_time() - began)

    return pd.Series({name: min(timed(task) for _ in range(5)) for name, task in tasks.items()})


def tables(folder: Path) -> Iterator[tuple[str, pd.DataFrame | pd.Series | str]]:
    yield "Open bugs: CPU milliseconds for 5,000 bugs", speed()
    yield (
        "Open bugs of simulated teams",
        summary(outcomes(simulated_teams())[0], ["form", "family", "bugs"]),
    )
    if not (releases := load(folder)):
        yield "Open bugs of real releases", "Skipped: there are no real releases."
        return
    forecasts, chances = outcomes(releases)
    yield "Open bugs of real releases", summary(forecasts, ["form", "bugs"])
    dated = forecasts[forecasts["form"] == next(iter(FORMS))]
    yield "With closing dates, by family", summary(dated, ["bugs", "family"])
    yield "Open bugs, leaving out whole families", leaving_families_out(releases)
    yield "Limits on open bugs that were met, by stated chance", calibration(chances)


def _queued(days: Ints, gaps: Floats, turns: Ints) -> Floats:
    """The lives of bugs that are fixed one by one, each in its gap, the lowest turn first."""
    lives, now, came = np.zeros(len(days)), 0.0, 0
    waiting: list[tuple[int, int]] = []
    for gap in gaps:
        now = now if waiting else max(now, days[came])
        while came < len(days) and days[came] <= now:
            heapq.heappush(waiting, (turns[came], came))
            came += 1
        bug, now = heapq.heappop(waiting)[1], now + gap
        lives[bug] = now - days[bug]
    return lives


def _simulated(days: Ints, lives: Floats, names: list[str], weeks: int) -> FailureData:
    start = date(2026, 1, 5)
    dates = [start + timedelta(weeks=week, days=6) for week in range(weeks)]
    found = start.toordinal() + days
    bugs = Bugs.of(found, found + lives.astype(int), date.max, names).as_of(dates[-1])
    counts = np.bincount(days // 7, minlength=weeks)[:weeks]
    return FailureData.from_counts(counts, start_date=start, dates=dates, bugs=bugs)


def _with_fewer_futures(forecast: srgm.Forecast) -> Backlog:
    """An eighth of them moves a score by under 0.005, and saves minutes."""
    assert forecast.backlog is not None
    return replace(forecast.backlog, new_bugs=cache(lambda weeks: forecast.totals(weeks)[::8]))


def _ledger(data: FailureData) -> Ledger:
    ledger = ledger_of(data)
    assert ledger is not None
    return ledger


def _cuts(data: FailureData) -> list[int]:
    return [
        cut
        for cut in CUTS
        if cut + MONTH <= data.periods
        and data.cumulative[cut - 1] >= FEWEST_FOUND
        and data.period_counts[cut - MONTH : cut].sum() >= FEWEST_LATELY
    ]


def _serious(backlog: Backlog) -> list[str]:
    return [name for name in SERIOUS if name in backlog.ledger.severities]


def scored(backlog: Backlog, truth: Ledger, cut: int, ahead: int) -> Iterator[dict[str, object]]:
    for kind, names in (("All", [ALL_SEVERITIES]), ("Serious", _serious(backlog))):
        history, closed = truth.history(names), truth.closings(names)[:cut]
        if history[cut - 1] + closed.sum() < FEWEST_OF_A_KIND:
            continue
        actual, ours = history[cut + ahead - 1], backlog.quantiles(ahead, PROBS, names)
        went = closed[-MONTH:].mean()
        came = went + (history[cut - 1] - history[cut - 1 - MONTH]) / MONTH
        spread = np.sqrt(ahead * (came + went + 0.25) * (1 + ahead / 8))
        rule = history[cut - 1] + ahead * (came - went) + spread * stats.norm.ppf(PROBS)
        middle = np.interp(0.5, PROBS, ours)
        yield {
            "bugs": kind,
            "loss": _loss(actual, ours),
            "rule's loss": _loss(actual, np.maximum(rule.round(), 0)),
            "in 90%": ours[0] <= actual <= ours[-1],
            "above": actual > ours[-1],
            "over the middle": (1 + np.sign(actual - middle)) / 2,
        }


def _stated(backlog: Backlog, truth: Ledger, cut: int, ahead: int) -> Iterator[dict[str, object]]:
    def near_today(names: list[str], share: float) -> tuple[list[str], int]:
        return names, int(share * backlog.ledger.today(names))

    asked = [("All bugs", [near_today([ALL_SEVERITIES], share)]) for share in LIMITS]
    asked += [("None of a serious kind", [([name], 0)]) for name in _serious(backlog)]
    if (serious := _serious(backlog)) and "Major" in backlog.ledger.severities:
        asked += [
            ("Serious and Major, jointly", [near_today(serious, 1), near_today(["Major"], share)])
            for share in LIMITS
        ]
    for kind, limits in asked:
        holds = np.all([backlog.futures(ahead, names) <= most for names, most in limits], axis=0)
        met = all(truth.history(names)[cut + ahead - 1] <= most for names, most in limits)
        yield {"limit": kind, "stated": holds.mean(), "met": met}


def _loss(actual: int, quantiles: Floats) -> float:
    error, probs = np.log1p(actual) - np.log1p(quantiles), np.asarray(PROBS)
    return float(np.maximum(probs * error, (probs - 1) * error).sum())

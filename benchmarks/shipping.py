"""Replay the weeks around real release days, which are known in hindsight."""

import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import srgm_core as srgm
from benchmarks import open_bugs, simulated
from benchmarks import releases as real_releases
from benchmarks.forecasts import PROBS, naive, score
from benchmarks.releases import RealRelease
from benchmarks.replay import FEWEST_FOUND, FEWEST_LATELY, MONTH, NO_RELEASES, QUARTER
from srgm_core import FailureData, Forecast
from srgm_core.backlog import ledger_of
from srgm_core.data.arrays import Floats
from srgm_core.forecasting.build import build
from srgm_core.forecasting.tuning import Tuning

LEADS, FAR_LEADS, FIRST_CUT = (0, 4, 8), (12, 16, 24), 6
VARIANTS = (
    Tuning(),
    *(Tuning(run_up=value) for value in (0.0, 0.1, 0.3)),
    *(Tuning(triage=value) for value in (0.0, 0.3)),
    *(Tuning(run_up_prior=4 * value, after_prior=2 * value) for value in (1, 4)),
)


class Case(NamedTuple):
    family: str
    data: FailureData
    """The whole release, with its day."""
    cut: int
    earlier: list[FailureData]


def cases(folder: Path, leads: tuple[int, ...]) -> Iterator[Case]:
    """With up to four earlier releases of the same kind, as they stood on the day of the cut."""
    releases = [_shipped(folder, each) for each in real_releases.load(folder) if each.shipped]
    releases = [each for each in releases if _day(each.data) <= each.data.periods]
    releases.sort(key=lambda each: each.start + timedelta(weeks=_day(each.data)), reverse=True)
    for release in releases:
        kind = release.product, release.is_service
        line = [each for each in releases if (each.product, each.is_service) == kind]
        for cut in (_day(release.data) - lead for lead in leads):
            today = release.start + timedelta(weeks=cut, days=-1)
            known = [each.as_known(today) for each in line if each is not release]
            earlier = [data for data in known if data and _is_busy(data, _day(data))]
            if _is_busy(release.data, cut):
                yield Case(release.family, release.data, cut, earlier[:4])


def outcomes(every: list[Case], tunings: tuple[Tuning, ...]) -> pd.DataFrame:
    """Variant -1 is the forecast that is not told of any release day."""
    rows = []
    for family, data, cut, earlier in every:
        past = data.up_to(cut).shipped(None)
        blind = build(past, [each.shipped(None) for each in earlier], horizon=2 * QUARTER)
        told = replace(blind, ships_at=data.shipped_at, _earlier=tuple(earlier))
        variants = [blind, *(replace(told, _tuning=tuning) for tuning in tunings)]
        for variant, forecast in enumerate(variants, -1):
            about = {"family": family, "variant": variant}
            rows += [about | row for row in _scored(forecast, data, cut)]
    return pd.DataFrame(rows)


def leaving_families_out(rows: pd.DataFrame) -> pd.DataFrame:
    """Score each family with the constants that suit the others best, over all the questions."""
    rows, left_out = rows[rows["variant"] >= 0], []
    for family, own in rows.groupby("family"):
        scores = open_bugs.summary(rows[rows["family"] != family], ["variant", "question"])
        left_out.append(own[own["variant"] == scores["score"].groupby("variant").sum().idxmin()])
    return open_bugs.summary(pd.concat(left_out), ["question"])


def speed() -> pd.Series:
    """The CPU time of a forecast with four earlier releases, over that without release days."""

    def timed(seed: int, told: bool) -> float:
        data, *earlier = (simulated.counts(60, seed + each) for each in range(5))
        earlier = [each.shipped(40 if told else None) for each in earlier]
        began = time.process_time()
        forecast = srgm.forecast(data.up_to(30), earlier, ships_at=38 if told else None)
        forecast.quantiles(8, PROBS)
        if told:
            forecast.after_release(QUARTER, PROBS)
        return time.process_time() - began

    blind, told = (
        min(timed(100 * n + 50 * told, told) for n in range(9)) for told in (False, True)
    )
    return pd.Series({"With release days, over without": told / blind})


def tables(folder: Path) -> Iterator[tuple[str, pd.DataFrame | pd.Series | str]]:
    yield "Four earlier releases: CPU time", speed()
    if not (every := list(cases(folder, LEADS))):
        yield "Around release day", NO_RELEASES
        return
    rows = outcomes(every, VARIANTS)
    usual, blind = (rows[rows["variant"] == variant] for variant in (0, -1))
    yield "Around release day", open_bugs.summary(usual, ["question"])
    yield "Not told of the day", open_bugs.summary(blind, ["question"])
    yield "By family", open_bugs.summary(usual, ["question", "family"]).sort_index()
    yield "Leaving out whole families", leaving_families_out(rows)
    rows = outcomes(list(cases(folder, FAR_LEADS)), VARIANTS[:1])
    yield (
        "From further off: not told (-1), and told",
        open_bugs.summary(rows, ["variant", "question"]),
    )


def _shipped(folder: Path, release: RealRelease) -> RealRelease:
    assert release.shipped is not None
    data = open_bugs.with_bugs(folder, release).data
    assert data.bugs is not None
    weeks, names = (
        (data.bugs.found - release.start.toordinal()) // 7,
        np.array(data.bugs.severities),
    )
    found = {name: np.bincount(weeks[names == name], minlength=data.periods) for name in set(names)}
    day = (release.shipped - release.start).days // 7
    return replace(release, data=replace(data, severities=found).shipped(day))


def _day(data: FailureData) -> int:
    return int(data.shipped_at or 0)


def _is_busy(data: FailureData, cut: int) -> bool:
    past = data.period_counts[: max(cut, 0)]
    enough = past.sum() >= FEWEST_FOUND and past[-MONTH:].sum() >= FEWEST_LATELY
    return bool(enough) and FIRST_CUT <= cut <= data.periods


def _scored(forecast: Forecast, data: FailureData, cut: int) -> Iterator[dict[str, object]]:
    past, day, truth = forecast.data, _day(data), ledger_of(data)
    assert forecast.backlog is not None
    assert truth is not None
    if lead := day - cut:
        actual, ours = data.period_counts[cut:day].sum(), forecast.quantiles(lead, PROBS)
        yield _row("New bugs up to the day", actual, ours, naive(past, lead))
        for row in open_bugs.scored(forecast.backlog, truth, cut, lead):
            yield row | {"question": f"{row['bugs']} bugs open on the day"}
    if lead <= MONTH and day + QUARTER <= data.periods:
        after, ours = slice(day, day + QUARTER), forecast.after_release(QUARTER, PROBS)
        if forecast.ships_at is None:
            ours = np.quantile(forecast.totals(lead + QUARTER) - forecast.totals(lead), PROBS)
        elif (few := forecast.serious_after_release(QUARTER, PROBS)) is not None:
            none = np.zeros(data.periods, int)
            serious = np.sum(
                [data.severities.get(name, none) for name in open_bugs.SERIOUS], axis=0
            )
            rule = naive(FailureData.from_counts(serious[:cut]), QUARTER)
            yield _row("Serious bugs after it", serious[after].sum(), few, rule)
        yield _row("Bugs after it", data.period_counts[after].sum(), ours, naive(past, QUARTER))


def _row(question: str, actual: int, ours: Floats, rule: Floats) -> dict[str, object]:
    return {
        "question": question,
        "loss": score(ours, actual),
        "rule's loss": score(rule, actual),
        "in 90%": ours[0] <= actual <= ours[-1],
        "above": actual > ours[-1],
        "over the middle": (1 + np.sign(actual - ours[len(PROBS) // 2])) / 2,
    }

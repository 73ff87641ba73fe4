"""Replay test plans: the tests run, the share passed, and the bugs that the rest will find."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from benchmarks import releases as real_releases
from benchmarks.forecasts import PROBS, score
from srgm_core import FailureData
from srgm_core.data import TestProgress, TestReading
from srgm_core.data.arrays import Floats
from srgm_core.forecasting.build import build

KINDS = ("Steady", "Stalls", "Retests", "A slow tail", "A growing plan", "All of these")
FIRST_CUT, HORIZONS, FEWEST_FOUND = 4, (2, 4, 8), 10
LONGEST = 60
# Effort in hours stands in for tests, as this many in all.
AS_TESTS = 1000

Plans = list[tuple[str, FailureData]]


def real_plans(folder: Path) -> Plans:
    """Each series' whole effort is its plan. Only the printer series count test cases."""
    plans = []
    for name, data in real_releases.with_effort(folder / "effort").items():
        assert data.effort is not None
        counted, run = name.startswith("printer"), np.cumsum(data.effort)
        run = np.round(run if counted else AS_TESTS * run / run[-1]).tolist()
        readings = tuple(TestReading(run[-1], n, time=at) for at, n in enumerate(run, 1))
        plan = FailureData.from_counts(data.period_counts, tests=TestProgress(readings))
        plans.append(("Real, test cases" if counted else "Real, hours", plan))
    return plans


def simulated_plans(each: int = 20, seed: int = 0) -> Plans:
    random = np.random.default_rng(seed)
    return [(kind, simulated_plan(kind, random)) for kind in KINDS for _ in range(each)]


def simulated_plan(kind: str, random: np.random.Generator) -> FailureData:
    """Week by week until every test has run. Later tests find fewer bugs than the first."""
    stalls, retests, tail, grows = (kind in (each, KINDS[-1]) for each in KINDS[1:-1])
    planned = first_plan = int(random.integers(200, 3000))
    pace, scatter = planned / random.uniform(10, 24), random.uniform(0.15, 0.5)
    fails, mends = random.uniform(0.04, 0.35), retests * random.uniform(0.1, 0.5)
    slow_part, yields = tail * random.uniform(0.1, 0.3), random.uniform(60, 300) / planned
    run, failing, stalled, readings = 0, 0, False, []
    counts: list[int] = []
    while run < planned and len(counts) < LONGEST:
        stalled = stalls and random.uniform() < (0.6 if stalled else 0.1)
        pace *= np.exp(0.05 * random.standard_normal())
        able = pace * random.gamma(scatter**-2) * scatter**2 * (0.05 if stalled else 1)
        retested = random.binomial(failing, mends * (not stalled))
        able = max(able - retested / 2, 0)
        if tail:
            able *= min(max((planned - run) / (slow_part * planned), 0.15), 1)
        if grows and len(counts) < 12:
            planned += int(random.exponential(0.04 * first_plan) * (random.uniform() < 0.5))
        ran, wear = min(int(random.poisson(able)), planned - run), np.exp(-run / first_plan)
        broken = random.binomial(run - failing, 0.003 * retests)
        failing += random.binomial(ran, fails * wear**0.3) - retested + broken
        run += ran
        counts.append(random.poisson(yields * (ran + 0.1 * pace) * wear * random.gamma(8) / 8))
        readings.append(TestReading(planned, run, run - failing, time=len(counts)))
    return FailureData.from_counts(counts, tests=TestProgress(tuple(readings)))


def outcomes(plans: Plans, every: int = 1) -> pd.DataFrame:
    return pd.DataFrame(
        {"plans": kind} | row
        for kind, data in plans
        for cut in range(FIRST_CUT, data.periods - HORIZONS[0] + 1, every)
        for row in _scored(data, cut)
    )


def summary(rows: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """The score is the quantile loss over the rule's; the error is that of the middle alone."""
    groups = rows.groupby(by)
    table = groups[["in 90%", "above", "over the middle"]].mean()
    table.insert(0, "error", groups["error"].sum() / groups["rule's error"].sum())
    table.insert(0, "score", groups["loss"].sum() / groups["rule's loss"].sum())
    table.insert(0, "forecasts", groups.size())
    return table


def tables(folder: Path) -> Iterator[tuple[str, pd.DataFrame | str]]:
    rows = outcomes(simulated_plans(), every=3)
    yield "Simulated test plans", summary(rows, ["question"])
    yield "Simulated test plans, by kind", summary(rows, ["question", "plans"])
    if not (plans := real_plans(folder)):
        yield "Real test plans", "Skipped: there are no series with effort."
        return
    rows = outcomes(plans)
    yield "Real test plans", summary(rows, ["question"])
    yield "Real test plans, by kind", summary(rows, ["question", "plans"])


def _scored(data: FailureData, cut: int) -> Iterator[dict[str, object]]:
    """Each rule carries on as in the last four periods."""
    assert data.tests is not None
    past, readings = data.up_to(cut), (TestReading(None, 0, 0), *data.tests.readings)
    forecast, now = build(past), readings[cut]
    tests, to_run, lately = forecast.tests, now.to_run or 0, now.run - readings[cut - 4].run
    found = past.period_counts[-4:].sum() + 0.5
    assert tests is not None
    for ahead in (each for each in HORIZONS if cut + each <= data.periods):
        then, ours = readings[cut + ahead], tests.fan("run", ahead, PROBS)[0] - now.run
        rule = np.minimum(_around(ahead * (lately + 0.5) / 4, size=6), to_run)
        yield _row("Tests run", then.run - now.run, ours, rule)
        if now.share_passed is not None and then.share_passed is not None:
            ours = 1000 * (1 - tests.fan("share_passed", ahead, PROBS)[0][::-1])
            rule = _around(1000 * (1 - now.share_passed) + 0.5, size=20)
            yield _row("Share passed", 1000 * (1 - then.share_passed), ours, rule)
        if past.total >= FEWEST_FOUND:
            actual = data.cumulative[cut + ahead - 1] - past.total
            rule = _around(ahead * found / 4, size=2)
            yield _row("New bugs", actual, forecast.quantiles(ahead, PROBS), rule)
    if to_run and (end := data.periods - cut) and readings[-1].to_run == 0:
        rule = to_run / np.maximum(_around(lately + 0.5, size=6)[::-1] / 4, 1e-9)
        ours, rule = (np.minimum(np.ceil(each), LONGEST) for each in (tests.finished(PROBS), rule))
        yield _row("Periods until all have run", end, ours, rule)
    rest = forecast.found_by_remaining_tests(PROBS)
    if past.total >= FEWEST_FOUND and rest is not None and readings[-1].planned == now.planned:
        rule = _around(to_run * found / max(lately, 1), size=2)
        yield _row("Bugs in the rest of the plan", data.total - past.total, rest, rule)


def _around(mean: float, size: float) -> Floats:
    return stats.nbinom.ppf(PROBS, size, size / (size + mean))


def _row(question: str, actual: float, ours: Floats, rule: Floats) -> dict[str, object]:
    middle = len(PROBS) // 2
    return {
        "question": question,
        "loss": score(ours, actual),
        "rule's loss": score(rule, actual),
        "error": abs(ours[middle] - actual),
        "rule's error": abs(rule[middle] - actual),
        "in 90%": ours[0] <= actual <= ours[-1],
        "above": actual > ours[-1],
        "over the middle": (1 + np.sign(actual - ours[middle])) / 2,
    }

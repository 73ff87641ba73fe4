"""What ten times the data costs."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

import srgm_core as srgm
from benchmarks import simulated
from srgm_core import FailureData, models
from srgm_core.comparison.prediction import relative_errors
from srgm_core.release import track_record

TASKS: dict[str, Callable[[FailureData], object]] = {
    "all quick models": lambda data: [srgm.fit(data, m) for m in models.applicable(data)],
    "forecast": lambda data: srgm.forecast(data).futures.totals,  # they are drawn on first use
    "track record": track_record,
    "refits at earlier periods": lambda data: relative_errors(data, "weibull"),
    "profile interval": lambda data: srgm.fit(data, "weibull").interval("a"),
    "bootstrap interval": lambda data: srgm.fit(data, "weibull").interval("a", method="bootstrap"),
}


def milliseconds(work: Callable[[], object], repeats: int = 3) -> float:
    spent = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        spent.append(time.process_time() - start)
    return 1000 * min(spent)


def analysis() -> pd.DataFrame:
    pairs = {
        "52 and 520 periods": (simulated.counts(52), simulated.counts(520)),
        "1,000 and 10,000 times": (simulated.times(1000), simulated.times(10_000)),
    }
    rows = {
        (size, name): [milliseconds(partial(task, data)) for data in pair]
        for size, pair in pairs.items()
        for name, task in TASKS.items()
    }
    return _with_ratio(rows, "usual, ms", "tenfold, ms")


def reading() -> pd.DataFrame:
    files = [simulated.export(issues) for issues in (5_000, 50_000)]
    rows = {
        "time, ms": [milliseconds(partial(srgm.read, file)) for file in files],
        "peak memory, MB": [_peak_megabytes(file) for file in files],
    }
    return _with_ratio(rows, "5,000 issues", "50,000 issues")


def open_bugs() -> pd.DataFrame:
    target = srgm.Target(planned_time=60, max_open={"Blocker": 0, "Major": 10})
    pair = [srgm.read(simulated.closings(bugs, 52)) for bugs in (5_000, 50_000)]

    def verdict(data: FailureData) -> object:
        return srgm.assess(srgm.forecast(data), target)

    rows = {"forecast and verdict": [milliseconds(partial(verdict, data)) for data in pair]}
    return _with_ratio(rows, "5,000 bugs, ms", "50,000 bugs, ms")


def _peak_megabytes(file: bytes) -> float:
    tracemalloc.start()
    srgm.read(file)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def _with_ratio(rows: dict[Any, list[float]], small: str, large: str) -> pd.DataFrame:
    table = pd.DataFrame(rows, index=[small, large]).T
    return table.assign(ratio=table[large] / table[small])

"""Run the benchmarks, and print their tables."""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import srgm_dashboard  # noqa: F401 - keeps BLAS to one thread, before NumPy loads

# isort: split
import pandas as pd

from benchmarks import (
    calibration,
    corpus,
    forecasts,
    harness,
    intervals,
    open_bugs,
    progress,
    releases,
    remaining,
    replay,
    scale,
    shipping,
)

Tables = Iterator[tuple[str, pd.DataFrame | pd.Series | str]]
NO_CORPUS = "Skipped: there are no real series. Name their folder with --corpus."


class Folders(NamedTuple):
    corpus: Path
    releases: Path


def _fits(folders: Folders) -> Tables:
    from benchmarks import peer

    real = corpus.load(folders.corpus)
    yield "Beside pysrat, on the telecom release", peer.on_telecom()
    yield "Beside pysrat, on real series", peer.on_corpus(real) if real else NO_CORPUS


def _scale(folders: Folders) -> Tables:
    yield "Ten times the data", scale.analysis()
    yield "Reading a tracker export", scale.reading()
    yield "Open bugs", scale.open_bugs()
    yield "The slowest intervals, seconds", intervals.measure()


def _browser(folders: Folders) -> Tables:
    from playwright.sync_api import sync_playwright

    from benchmarks import browser, crowd, routine, what_if

    if not (path := harness.chromium()):
        yield "In a browser", "Skipped: there is no Chromium. Set SRGM_CHROMIUM."
        return
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=harness.QUIET)
        yield "In a browser, seconds", browser.measure(chromium)
        yield "The weekly routine, seconds", routine.measure(chromium)
        yield "What if, seconds", what_if.measure(chromium)
        yield "Twenty at once", crowd.measure(chromium)


def _forecast(folders: Folders) -> Tables:
    yield "Share of statements that came true, simulated", calibration.measure()
    if not (real := corpus.load(folders.corpus)):
        yield "Forecasts of real series", NO_CORPUS
        return
    yield "Forecasts of real series", forecasts.summary(forecasts.outcomes(real))
    yield "Statements about the rate, real series", forecasts.rate_statements(real)
    yield "Leaving out whole products", forecasts.leaving_products_out(real)


def _remaining(folders: Folders) -> Tables:
    yield "Faults that remain, real releases", remaining.measure(folders.releases)


PARTS: dict[str, Callable[[Folders], Tables]] = {
    "fits": _fits,
    "scale": _scale,
    "browser": _browser,
    "forecast": _forecast,
    "replay": lambda folders: replay.tables(*folders),
    "open": lambda folders: open_bugs.tables(folders.releases),
    "shipping": lambda folders: shipping.tables(folders.releases),
    "progress": lambda folders: progress.tables(folders.releases),
    "remaining": _remaining,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("--only", choices=list(PARTS), action="append", help="default: all parts")
parser.add_argument("--corpus", type=Path, default=corpus.DEFAULT_FOLDER, metavar="FOLDER")
parser.add_argument("--releases", type=Path, default=releases.DEFAULT_FOLDER, metavar="FOLDER")
arguments = parser.parse_args()
for part in arguments.only or PARTS:
    for title, table in PARTS[part](Folders(arguments.corpus, arguments.releases)):
        shown = table if isinstance(table, str) else table.round(3).to_string()
        print(f"{title}\n{shown}\n", flush=True)

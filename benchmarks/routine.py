"""The weekly routine in Chromium: a newer export for a saved release, and All releases."""

import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd
from playwright.sync_api import Browser, Page

from benchmarks import simulated
from benchmarks.browser import ROUNDS, wait
from benchmarks.harness import SCREEN, running
from srgm_core import Target
from srgm_core.reading import interpret
from srgm_dashboard.release import Previous, Release
from srgm_dashboard.store import Store, database

BUGS, WEEKS, RELEASES = 1000, 30, 50
TARGET = Target(rate=10, planned_time=WEEKS + 8, max_open={"Blocker": 0, "Major": 10})


def measure(browser: Browser) -> pd.DataFrame:
    """Medians, in seconds, after a first round that loads the scripts."""
    with tempfile.TemporaryDirectory() as folder, running(folder) as url:
        store = Store(Path(folder) / database.FILE_NAME)
        saved = [store.create(_release(seed)).id for seed in range(RELEASES)]
        page = browser.new_page(viewport=SCREEN)
        rounds = [_upload(page, url, saved[seed], seed) for seed in range(ROUNDS + 1)]
        lists = [_overview(page, url, saved[0]) for _ in range(ROUNDS + 1)]
        page.close()
    rows = {
        "A newer export": pd.DataFrame(rounds[1:]).median(),
        f"All {RELEASES} releases": pd.DataFrame(lists[1:]).median(),
        "The same, with no verdict worked out yet": pd.Series(lists[0]),
    }
    return pd.DataFrame(rows).T.set_axis(["answer", "all drawn"], axis=1)


def _release(seed: int) -> Release:
    release = Release.of(interpret(simulated.closings(BUGS, WEEKS - 1, seed), f"r{seed}.csv"))
    before = interpret(simulated.closings(BUGS, 2 * WEEKS, seed + RELEASES), "before.csv").data
    return replace(release, target=TARGET, previous=Previous("Before", before))


def _open(page: Page, url: str, release_id: str) -> None:
    page.goto(f"{url}/?release={release_id}")
    page.get_by_text("range held").wait_for()


def _upload(page: Page, url: str, release_id: str, seed: int) -> tuple[float, float]:
    _open(page, url, release_id)
    content = simulated.closings(BUGS, WEEKS, seed)
    drop = partial(
        page.locator("input[type=file]").set_input_files,
        {"name": "newer.csv", "mimeType": "text/csv", "buffer": content},
    )
    return wait(page, drop, ".st-key-meeting_criteria .facts")


def _overview(page: Page, url: str, release_id: str) -> tuple[float, float]:
    _open(page, url, release_id)
    page.wait_for_timeout(500)
    start = time.perf_counter()
    page.get_by_role("button", name="All releases").dispatch_event("click")
    rows = "document.querySelectorAll('.standing strong').length"
    page.wait_for_function(f"{rows} > 0", timeout=120_000)
    listed = time.perf_counter() - start
    page.wait_for_function(f"{rows} == {RELEASES}")
    return listed, time.perf_counter() - start

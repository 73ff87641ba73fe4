"""Twenty browser tabs on one server, each with its own data."""

import tempfile
import time

import pandas as pd
import psutil
from playwright.sync_api import Browser

from benchmarks import simulated
from benchmarks.browser import upload
from benchmarks.harness import SCREEN, running
from srgm_dashboard.present.meeting import figures, verdict
from srgm_dashboard.release import Release

TABS, PATIENCE_MS = 20, 180_000
PAGES = ("Compare models", "Confidence intervals", "Model fit", "Release meeting")


def measure(browser: Browser) -> pd.Series:
    with tempfile.TemporaryDirectory() as folder, running(folder) as url:
        (server,) = (p for p in psutil.Process().children() if "streamlit" in p.cmdline())
        tabs = [browser.new_page(viewport=SCREEN) for _ in range(TABS)]
        for tab in tabs:
            tab.set_default_timeout(PATIENCE_MS)
            tab.goto(url)
            tab.locator("input[type=file]").wait_for(state="attached")
        start, memory = time.perf_counter(), []
        for seed, tab in enumerate(tabs):
            upload(tab, seed)
        for tab in tabs:
            tab.locator(".verdict").wait_for()
        waited = time.perf_counter() - start
        for title in PAGES:
            for tab in tabs:
                tab.get_by_role("link", name=title, exact=True).dispatch_event("click")
            for tab in tabs:
                tab.get_by_role("heading", name=title).wait_for()
                tab.locator('[data-test-script-state="notRunning"]').wait_for()
                memory.append(server.memory_info().rss)
        right = 0
        for seed, tab in enumerate(tabs):
            own = Release("Own", simulated.counts(52, seed))
            said = [verdict.of(own).sentence, *(part for row in figures.shown(own) for part in row)]
            shown = tab.locator(".st-key-meeting").inner_text()
            right += all(text in shown for text in said)
            tab.close()
    measured = {
        "tabs": TABS,
        "with their own right answer": right,
        "seconds until all had a verdict": waited,
        "the server's peak memory, MB": max(memory) / 1e6,
    }
    return pd.Series(measured)

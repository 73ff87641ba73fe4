"""How long a user waits, in Chromium, with 52 weeks of data that the server has not seen."""

import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial

import pandas as pd
from playwright.sync_api import Browser, Page

from benchmarks import simulated
from benchmarks.harness import DRAWN, SCREEN, running
from srgm_dashboard.web import navigation

ROUNDS = 5
_NOT_LINKED = (navigation.LANDING, "open_bugs")
Waits = dict[str, tuple[float, float]]
_SHOWS = """([selector, title, old]) => {
    const found = document.querySelector(selector), heading = document.querySelector("h1");
    const fresh = found && !found.closest('[data-stale="true"]');
    return fresh && (title ? heading?.innerText === title : found.innerText !== old);
}"""


def upload(page: Page, seed: int) -> None:
    content = simulated.csv(simulated.counts(52, seed))
    page.locator("input[type=file]").set_input_files(
        {"name": f"release-{seed}.csv", "mimeType": "text/csv", "buffer": content}
    )


def measure(browser: Browser) -> pd.DataFrame:
    """Medians, in seconds. The first round loads the scripts, and is reported by itself."""
    titles = [title for name, title in navigation.TITLES.items() if name not in _NOT_LINKED]
    ours = _rounds(browser, "app.py", titles)
    empty = (
        pd.concat(_rounds(browser, "benchmarks/empty_app.py", ["Second"])[1:])
        .groupby(level=0)
        .median()
    )
    table = pd.concat(ours[1:]).groupby(level=0, sort=False).median()
    table.loc["Upload, on a cold server"] = ours[0].loc["Upload"]
    actions = [
        name if name in empty.index else "Second"
        for name in table.index.str.partition(",").get_level_values(0)
    ]
    table["empty page"] = empty["answer"][actions].to_numpy()
    return table.assign(**{"answer over empty": table["answer"] / table["empty page"]})


def _rounds(browser: Browser, script: str, titles: Sequence[str]) -> list[pd.DataFrame]:
    with tempfile.TemporaryDirectory() as folder, running(folder, script=script) as url:
        page = browser.new_page(viewport=SCREEN)
        visits = [_visit(page, url, seed, titles) for seed in range(ROUNDS + 1)]
        page.close()
    return [pd.DataFrame(visit, index=["answer", "all drawn"]).T for visit in visits]


def _visit(page: Page, url: str, seed: int, titles: Sequence[str]) -> Waits:
    page.goto(url)
    page.locator("input[type=file]").wait_for(state="attached")
    waits = {"Upload": wait(page, partial(upload, page, seed), ".verdict")}
    page.get_by_label("Target").first.fill("2")
    waits["Changed target"] = wait(page, partial(page.keyboard.press, "Enter"), ".verdict")
    for title in titles:
        links = page.get_by_test_id("stSidebar").locator("a")
        link = links.filter(has_text=title).first
        waits[title] = wait(page, partial(link.dispatch_event, "click"), ".answer", title)
    return waits


def wait(
    page: Page, act: Callable[[], None], selector: str, title: str = ""
) -> tuple[float, float]:
    page.wait_for_timeout(500)
    old = page.evaluate("selector => document.querySelector(selector)?.innerText", selector)
    start = time.perf_counter()
    act()
    page.wait_for_function(_SHOWS, arg=[selector, title, old])
    answered = time.perf_counter() - start
    page.wait_for_function(DRAWN)
    return answered, time.perf_counter() - start

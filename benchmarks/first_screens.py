"""The words and controls on the first screen of each main page, with the telecom sample.

    python -m benchmarks.first_screens [--url ADDRESS] [--pictures FOLDER]

A word is text with a letter in it that is in sight at 1280x720, in the sidebar, the page and its
charts. The cells of a sortable table are drawn on a canvas, and are not counted.
"""

import argparse
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pandas as pd
from playwright.sync_api import Browser, sync_playwright

from benchmarks.harness import QUIET, SCREEN, chromium, running

MAIN_PAGES = ("meeting", "data", "trend", "fit", "compare", "intervals", "prior")
_DRAWN = """() => document.querySelector("h1")
    && document.querySelector('[data-test-script-state="notRunning"]')
    && !document.querySelector('[data-testid="stSkeleton"]')
    && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
        .every(chart => chart.querySelector(".main-svg"))"""
_COUNT = r"""() => {
    const onScreen = box => box.width > 1 && box.height > 1 && box.right > 0 && box.bottom > 0
        && box.left < innerWidth && box.top < innerHeight;
    const shown = item => item.checkVisibility({opacityProperty: true, visibilityProperty: true})
        && onScreen(item.getBoundingClientRect());
    const counts = {words: 0, "of them in the sidebar": 0};
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
        const text = texts.currentNode, parent = text.parentElement;
        if (!shown(parent) || parent.closest('[data-testid*="Icon"], canvas')) continue;
        for (const word of text.data.matchAll(/\S*\p{L}\S*/gu)) {
            const range = new Range();
            range.setStart(text, word.index);
            range.setEnd(text, word.index + word[0].length);
            if (!onScreen(range.getBoundingClientRect())) continue;
            counts.words += 1;
            if (parent.closest('[data-testid="stSidebar"]')) counts["of them in the sidebar"] += 1;
        }
    }
    const controls = "a[href], button, input, textarea, summary, [role=slider]";
    return {...counts, controls: [...document.querySelectorAll(controls)].filter(shown).length};
}"""


def measure(browser: Browser, url: str, pictures: Path | None = None) -> pd.DataFrame:
    page, rows = browser.new_page(viewport=SCREEN), {}
    for name in MAIN_PAGES:
        page.goto(f"{url}/{'' if name == 'meeting' else name}?release=sample-telecom_current")
        page.wait_for_function(_DRAWN, timeout=180_000)
        page.wait_for_timeout(1000)
        rows[name] = page.evaluate(_COUNT)
        if pictures:
            page.screenshot(path=pictures / f"{name}.png")
    page.close()
    table = pd.DataFrame(rows).T
    table.loc["all seven"] = table.sum()
    return table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--url", help="a dashboard that is running, such as an earlier version")
    parser.add_argument("--pictures", type=Path, help="a folder for a screenshot of each page")
    arguments = parser.parse_args()
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        url = arguments.url or stack.enter_context(running(folder))
        launcher = stack.enter_context(sync_playwright()).chromium
        browser = launcher.launch(executable_path=chromium(), args=QUIET)
        print(measure(browser, url, arguments.pictures).to_string())


if __name__ == "__main__":
    main()

"""How long the room waits for What if, beside a changed input in an empty app."""

import tempfile
from functools import partial

import pandas as pd
from playwright.sync_api import Browser, Page

from benchmarks.browser import ROUNDS, upload, wait
from benchmarks.harness import SCREEN, running

_EMPTY = "benchmarks/empty_app.py"
CHANGES = {
    "Release on": ("6 Sep", "13 Sep", "20 Sep"),
    "Pace of fixing": ("25% faster", "50% faster", "Twice as fast"),
    "Pace of testing": ("25% slower", "25% faster", "50% faster"),
    "Bugs deferred": ("Major",) * 3,
}


def measure(browser: Browser) -> pd.DataFrame:
    """Medians, in seconds, on the sample export. Each change adds to those before it."""
    page = browser.new_page(viewport=SCREEN)
    with tempfile.TemporaryDirectory() as folder, running(folder) as url:
        page.goto(url)
        page.get_by_role("button", name="A tracker export").click()
        page.get_by_role("radio", name="What if", exact=True).click()
        waits = {name: [_choose(page, name, each) for each in own] for name, own in CHANGES.items()}
    with tempfile.TemporaryDirectory() as folder, running(folder, script=_EMPTY) as url:
        page.goto(url)
        upload(page, 0)
        empty = pd.Series([_retype(page, number) for number in range(ROUNDS)]).median()
    page.close()
    table = pd.DataFrame(waits).median().to_frame("answer").assign(**{"empty page": empty})
    return table.assign(**{"more than empty": table["answer"] - empty})


def _choose(page: Page, label: str, option: str) -> float:
    page.get_by_role("combobox", name=label).click()
    waited, _ = wait(page, page.get_by_role("option", name=option).first.click, ".notice.info")
    page.keyboard.press("Escape")
    return waited


def _retype(page: Page, number: int) -> float:
    page.get_by_label("Target").fill(str(number + 1))
    return wait(page, partial(page.keyboard.press, "Enter"), ".verdict")[0]

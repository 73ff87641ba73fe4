import os
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.harness import QUIET, SCREEN, chromium, running
from srgm_dashboard.store import Store, database

expect.set_options(timeout=30_000)

# A page lives for seconds here, too short for the optimizing compilers to pay for themselves.
SHORT_LIVED = ["--js-flags=--no-opt --no-maglev --no-flush-bytecode"]
# Streamlit still says "notRunning" between an input and the server's first word about it.
# A request for a run is field 11 of its BackMsg, so it starts with the byte 0x5a.
WATCH_THE_LINE = """
    window.line = {waiting: false, last: 0};
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (message) {
        if (message[0] === 0x5a) line.waiting = true;
        this.addEventListener("message", heard);
        return send.call(this, message);
    };
    const heard = () => { line = {waiting: false, last: performance.now()} };
"""
AT_REST = """since => !line.waiting && performance.now() - Math.max(since, line.last) > 120
    && document.querySelector('[data-test-script-state="notRunning"]')
    && !document.querySelector('[data-testid="stSkeleton"]')"""


@pytest.fixture(scope="session")
def start_server():
    return running


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    """What `server` has saved."""
    return Store(tmp_path_factory.mktemp("saved") / database.FILE_NAME)


@pytest.fixture(scope="session")
def server(store):
    with running(store.path.parent, no_proxy="127.0.0.1") as url:
        yield url


@pytest.fixture(scope="session")
def browser():
    path = chromium()
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium; set SRGM_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET + SHORT_LIVED)


@pytest.fixture(scope="session")
def new_tab(browser):
    """Opens a tab the size of a shared screen, with cookies of its own."""

    def open_tab(**options):
        tab = browser.new_page(viewport=SCREEN, reduced_motion="reduce", **options)
        tab.add_init_script(WATCH_THE_LINE)
        return tab

    return open_tab


@pytest.fixture(scope="session")
def kept_tabs(new_tab):
    """A tab that has compiled Streamlit and Plotly once loads a page in half the time."""
    return new_tab(), new_tab()


@pytest.fixture
def page(kept_tabs):
    yield kept_tabs[0]
    wipe(kept_tabs[0])


@pytest.fixture
def other_page(kept_tabs):
    """Somebody else's tab."""
    yield kept_tabs[1]
    wipe(kept_tabs[1])


def wipe(tab):
    if tab.url.startswith("http"):
        tab.evaluate("localStorage.clear(); sessionStorage.clear()")
    tab.goto("about:blank")
    tab.context.clear_cookies()
    tab.set_viewport_size(SCREEN)


@pytest.fixture(scope="session")
def settle():
    """Wait until the server has answered the last input, and nothing is still being drawn."""

    def wait(page):
        now = page.evaluate("performance.now()")
        page.wait_for_function(AT_REST, arg=now, polling=30, timeout=60_000)
        expect(page.get_by_test_id("stException")).to_have_count(0)

    return wait


@pytest.fixture
def user(page, settle):
    class User:
        def upload(self, file):
            page.locator("input[type=file]").set_input_files(file)
            expect(page.locator(".page-title span")).not_to_be_empty()
            settle(page)

        def go(self, title):
            sidebar = page.get_by_test_id("stSidebar")
            link = sidebar.get_by_role("link", name=title, exact=True)
            expect(sidebar.get_by_role("link", name="Trend", exact=True)).to_be_visible()
            if not link.is_visible():
                sidebar.get_by_text("More", exact=True).click()
            link.click()
            expect(page.get_by_role("heading", name=title, exact=True)).to_be_visible()
            settle(page)

        def view(self, name):
            page.get_by_role("radio", name=name, exact=True).click()
            settle(page)

        def choose(self, name):
            """One of the meeting's other charts."""
            page.get_by_label("Show", exact=True).fill(name)
            page.get_by_role("option", name=name, exact=True).click()
            settle(page)

        def click(self, name):
            page.get_by_role("button", name=name, exact=True).click()
            settle(page)

        def type(self, label, text, tab=page):
            tab.get_by_label(label).fill(text)
            tab.keyboard.press("Enter")
            settle(tab)

        @contextmanager
        def editing(self):
            """A grid sends an edit only after a pause, so wait until the server has answered."""
            settle(page)
            before = page.evaluate("line.last")
            yield
            page.wait_for_function("before => line.last > before", arg=before)
            settle(page)

        def download(self, name):
            with page.expect_download() as download:
                page.get_by_role("button", name=name).click()
            return download.value.path()

    return User()

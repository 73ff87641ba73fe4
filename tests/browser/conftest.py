import os

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.harness import QUIET, SCREEN, chromium, running

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def start_server():
    return running


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with running(tmp_path_factory.mktemp("saved")) as url:
        yield url


@pytest.fixture(scope="session")
def browser():
    path = chromium()
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium; set SRGM_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def page(browser):
    """A tab the size of a shared screen."""
    context = browser.new_context(viewport=SCREEN)
    yield context.new_page()
    context.close()


@pytest.fixture(scope="session")
def settle():
    """Wait until the page's script has run to its end and nothing is still being drawn."""

    def wait(page):
        page.wait_for_timeout(300)
        page.wait_for_selector('[data-test-script-state="notRunning"]', timeout=60_000)
        expect(page.get_by_test_id("stSkeleton")).to_have_count(0)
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

        def download(self, name):
            with page.expect_download() as download:
                page.get_by_role("button", name=name).click()
            return download.value.path()

    return User()

"""Saving under quick input, and finding the way back."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from benchmarks.harness import free_port
from srgm_core import FailureData
from srgm_dashboard import paths
from srgm_dashboard.release import Release
from srgm_dashboard.store import Store, database

pytestmark = pytest.mark.slow
COUNTS = [(7 * week) % 11 + 30 // week for week in range(1, 41)]


@pytest.fixture
def opened(server, store, page, settle):
    stored = store.create(Release("4.2", FailureData.from_counts(COUNTS)))

    def go(path):
        page.goto(f"{server}/{path}?release={stored.id}")
        expect(page.locator(".page-title")).to_be_visible(timeout=120_000)
        settle(page)
        return lambda: store.load(stored.id).release

    return go


def test_bursts_of_input_never_clash_and_all_is_saved(page, opened, settle):
    saved = opened("data")
    page.get_by_role("radio", name="Scope").click()
    slider = page.get_by_role("slider").first
    for pause in (0, 120, 210, 230, 260):
        settle(page)
        for _ in range(5):
            slider.press("ArrowRight")
            page.wait_for_timeout(pause)
    page.wait_for_timeout(500)
    settle(page)
    expect(page.get_by_text("another tab")).to_have_count(0)
    page.get_by_role("radio", name="Add").click()
    page.get_by_label("Failures in week 41").fill("3")
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.get_by_label("Failures in week 42")).to_be_visible()
    settle(page)
    assert saved().full.counts.tolist() == [*COUNTS, 3]
    assert saved().first > 5
    page.get_by_role("radio", name="Scope").click()
    expect(slider).to_have_attribute("aria-valuetext", f"week {saved().first}")


@pytest.mark.parametrize("path", ["data", ""])
def test_back_from_all_releases_returns_to_the_release(page, opened, settle, path):
    opened(path)
    address = page.url
    page.get_by_role("button", name="All releases").click()
    expect(page.get_by_role("button", name="Back to 4.2")).to_be_visible()
    settle(page)
    assert "release=" not in page.url
    page.go_back()
    expect(page.locator(".page-title")).to_contain_text("4.2")
    settle(page)
    assert page.url == address


def test_a_table_and_a_number_outlast_a_refresh(page, opened, settle):
    saved = opened("system")
    page.get_by_label("Seconds a transaction").fill("9")
    page.keyboard.press("Enter")
    settle(page)
    page.get_by_test_id("data-grid-canvas").click(position={"x": 70, "y": 55}, force=True)
    page.keyboard.press("Enter")
    page.locator("#portal textarea").fill("Login")
    page.keyboard.press("Enter")
    expect(page.get_by_test_id("stPlotlyChart").first).to_contain_text("Login")
    settle(page)
    assert len(saved().inputs) == 2
    page.reload()
    expect(page.get_by_test_id("stPlotlyChart").first).to_contain_text("Login")
    expect(page.get_by_label("Seconds a transaction")).to_have_value(re.compile("^9"))


def test_a_double_click_on_record_does_not_get_past_another_tabs_change(
    store, page, opened, settle
):
    opened("")
    stored = store.load(page.url.rpartition("=")[2])
    page.get_by_role("button", name="Record decision").click()
    page.get_by_text("Go", exact=True).click()
    store.save(stored, replace(stored.release, full=FailureData.from_counts([*COUNTS, 90])))
    page.get_by_role("button", name="Record", exact=True).dblclick(delay=60)
    expect(page.get_by_text("Nothing is recorded")).to_be_visible()
    settle(page)
    assert store.records(stored.id) == []


def test_after_a_restart_a_page_says_what_was_lost_and_a_link_opens(
    start_server, tmp_path, page, other_page, settle, user
):
    store, port = Store(tmp_path / database.FILE_NAME), free_port()
    warning = page.get_by_text("was not carried out")

    def add():
        page.get_by_label("Failures in week 30").fill("3")
        page.get_by_role("button", name="Add", exact=True).click()

    with start_server(tmp_path, port) as url:
        page.goto(f"{url}/data")
        user.upload(paths.SAMPLES / "telecom_current.csv")
        user.type("Failures in week 29", "2")
        user.go("Trend")
        link = page.url
        user.go("Data")
        expect(warning).to_have_count(0)
    stored = store.load(link.rpartition("=")[2])
    with start_server(tmp_path, port):
        page.wait_for_selector('[data-test-connection-state="CONNECTED"]', timeout=120_000)
        add()
        expect(warning).to_be_visible(timeout=120_000)
        settle(page)
        assert store.load(stored.id) == stored

        other_page.goto(link)
        title = other_page.locator(".page-title")
        expect(title).to_have_text("Trendtelecom_current · week 29")
        expect(other_page.get_by_role("link", name="Release meeting")).to_be_visible()

        add()
        expect(page.get_by_label("Failures in week 31")).to_be_visible()
        page.goto(url)
        page.get_by_role("button", name="telecom_current").click()
        expect(page.locator(".figures")).to_contain_text("239")

"""The meeting's screen, in Chromium."""

import pytest
from playwright.sync_api import expect

PARTS = (
    ".verdict",
    ".st-key-meeting_criteria",
    ".js-plotly-plot",
    ".st-key-meeting_tools",
    ".st-key-meeting_closing",
)
NARROWEST_TEXT = """main => Math.min(...[...main.querySelectorAll('p, td, dd, .notice > span')]
    .filter(each => each.checkVisibility() && each.innerText.length > 12)
    .map(each => each.getBoundingClientRect().width))"""


@pytest.mark.parametrize(
    ("sample", "least"), [("system1_times", 280), ("printer", 280), ("checklist_simulated", 240)]
)
def test_the_meeting_fits_one_screen_and_a_phone(server, page, settle, sample, least):
    page.goto(f"{server}/?release=sample-{sample}")
    expect(page.locator(".st-key-meeting_closing")).to_contain_text("range held")
    settle(page)
    for part in PARTS:
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    main = page.get_by_test_id("stMain")
    assert main.evaluate("e => e.scrollHeight - e.clientHeight") <= 0
    assert page.locator(".js-plotly-plot").bounding_box()["height"] > least

    page.set_viewport_size({"width": 390, "height": 800})
    page.reload()
    expect(page.locator(".st-key-meeting_closing")).to_contain_text("range held")
    assert main.evaluate("e => e.scrollWidth - e.clientWidth") <= 0
    assert main.evaluate(NARROWEST_TEXT) > 40


def test_what_is_typed_in_the_dialog_is_saved_also_without_enter(server, page, settle, user):
    page.goto(f"{server}/?release=sample-open_bugs_simulated")
    user.click("Edit criteria")
    user.type("Open Blockers, at most", "2")
    page.get_by_label("Open Majors, at most").fill("40")
    user.click("Done")
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(page.locator(".verdict")).to_contain_text("Target met")
    page.reload()
    expect(page.locator(".st-key-meeting_criteria")).to_contain_text("Open Majors40")

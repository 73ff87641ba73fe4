"""The weekly meeting, three weeks in a row: by typing, and by upload."""

import io
import re

from playwright.sync_api import expect
from pptx import Presentation

from srgm_dashboard import paths


def chance(page, heading, sentence):
    """Once the page is that of the last input."""
    expect(page.locator(".page-title")).to_contain_text(heading)
    expect(page.locator(".verdict")).to_contain_text(sentence)
    page.wait_for_selector('[data-test-script-state="notRunning"]')
    return re.search(r"\d+%", page.locator(".verdict span").inner_text())[0]


def record(page, user, choice, note):
    user.click("Record decision")
    page.get_by_test_id("stPopoverBody").get_by_text(choice, exact=True).click()
    page.get_by_label("Note").fill(note)
    user.click("Record")
    assert_news(page, user, "nothing has changed")


def assert_news(page, user, text):
    user.view("What changed")
    expect(page.locator(".st-key-meeting_stage")).to_contain_text(text)
    user.view("Forecast")


def assert_one_screen(page):
    expect(page.locator(".st-key-meeting_closing")).to_be_in_viewport(ratio=1)
    expect(page.get_by_test_id("stToast")).to_have_count(0)
    assert page.get_by_test_id("stMain").evaluate("e => e.scrollHeight - e.clientHeight") <= 0
    expect(page.locator(".js-plotly-plot")).to_have_count(1)
    assert page.locator(".js-plotly-plot").bounding_box()["height"] > 230


def export_until(day):
    """The simulated export, with only what was known at the end of `day`."""
    head, *rows = (paths.SAMPLES / "open_bugs_simulated.csv").read_text().splitlines()
    names = head.split(",")
    kept = []
    for row in rows:
        cells = dict(zip(names, row.split(","), strict=True))
        if cells["Resolved"][:10] > day:
            cells |= {"Resolved": "", "Status": "Open"}
        if cells["Created"][:10] <= day:
            kept.append(",".join(cells[name] for name in names))
    return {"name": "bugs.csv", "mimeType": "text/csv", "buffer": "\n".join([head, *kept]).encode()}


def test_by_typing(server, page, user):
    page.goto(server)
    user.upload(paths.SAMPLES / "telecom_current.csv")
    user.type("Target: failures a week", "1")
    user.type("Planned week", "36")
    seen = [chance(page, "week 28", "by week 36")]
    record(page, user, "Wait", "Week one")

    page.reload()
    user.type("Failures in week 29", "20")
    expect(page.get_by_text("Is 20 right for week 29?")).to_be_visible()
    user.click("Undo")
    expect(page.locator(".page-title")).to_contain_text("week 28")
    user.type("Failures in week 29", "2")
    seen.append(chance(page, "week 29", "by week 36"))
    news = f"went from {seen[0]} to {seen[1]}, with new data."
    assert_news(page, user, news)
    assert_one_screen(page)
    record(page, user, "No-go", "Week two")

    page.reload()
    user.type("Failures in week 30", "0")
    user.click("Edit criteria")
    user.type("Target: failures a week", "2")
    user.click("Done")
    seen.append(chance(page, "week 30", "2 failures a week by"))
    news = f"went from {seen[1]} to {seen[2]}, with new data and a change of criteria."
    assert_news(page, user, news)
    record(page, user, "Go", "Week three")

    user.view("History")
    rows = zip(("Go", "No-go", "Wait"), reversed(seen), ("three", "two", "one"), strict=True)
    expect(page.locator(".facts tbody tr")).to_have_text(
        [re.compile(f"{choice}.*{shown}.*Week {note}") for choice, shown, note in rows]
    )


def test_by_upload(server, page, user):
    page.goto(server)
    user.upload(export_until("2026-07-19"))
    user.click("Use the usual limits")
    user.click("Edit criteria")
    day = page.get_by_role("dialog").get_by_test_id("stDateInput")
    day.get_by_role("spinbutton").first.click()
    page.keyboard.type("20260927")
    page.keyboard.press("Tab")
    page.get_by_role("dialog").get_by_role("heading").first.click()
    user.click("Done")
    seen = chance(page, "week 20", "on 27 Sep")
    record(page, user, "Wait", "")

    for until, week in (("2026-07-26", 21), ("2026-08-02", 22)):
        page.reload()
        user.upload(export_until(until))
        expect(page.locator(".page-title")).to_contain_text(f"week {week}")
        news = re.compile(f"(from|stayed at) {seen}.*, with new data\\.")
        assert_news(page, user, news)
        assert_one_screen(page)
        seen = chance(page, f"week {week}", "on 27 Sep")
        record(page, user, "Wait", "")

    expect(page.locator(".st-key-meeting_criteria")).to_contain_text("Open Majors1021 (")
    user.click("Download report")
    first = Presentation(io.BytesIO(user.download("PowerPoint").read_bytes())).slides[0]
    assert any(seen in shape.text for shape in first.shapes if shape.has_text_frame)

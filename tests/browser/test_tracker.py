"""From an empty dashboard to a refreshed verdict, and a fetch that is stopped."""

from datetime import UTC, datetime

from playwright.sync_api import expect

from tests.dashboard.trackers import stand_ins
from tests.dashboard.trackers.stand_ins import TOKEN, Item, Reply


def test_fetch_stop_and_refresh(server, page, settle):
    with stand_ins.serving(stand_ins.JiraCloud()) as jira:
        page.goto(f"{server}/data")
        page.get_by_text("Fetch from a tracker").click()
        typed = {"Address": jira.url, "Email": "tester@example.com", "Query": jira.query}
        for label, value in typed.items():
            page.get_by_role("textbox", name=label).fill(value)
        page.locator("input[type=password]").fill(TOKEN)
        page.get_by_role("button", name="Fetch the issues").click()
        expect(page.get_by_text("195 failures. The export has 230 rows")).to_be_visible()
        settle(page)
        assert TOKEN not in page.content() + page.url

        page.get_by_role("link", name="See the verdict").click()
        refresh = page.get_by_role("button", name="Refresh from Jira")
        jira.interfere = lambda r: (
            "nextPageToken" in r.query and Reply({}, 429, {"Retry-After": 80})
        )
        refresh.click()
        expect(page.get_by_text("Issues read: 70. It is busy")).to_be_visible()
        page.get_by_role("button", name="Stop", exact=True).last.click()
        expect(page.get_by_text("stopped before its end. Your data is as it was.")).to_be_visible()

        jira.interfere = None
        jira.items.append(Item(231, datetime.now(UTC)))
        refresh.click()
        expect(page.get_by_text("Fetched 231 issues")).to_be_visible()
        expect(page.get_by_role("button", name="Undo")).to_be_visible()
        settle(page)
        expect(page.get_by_text("Your data is as it was")).to_have_count(0)

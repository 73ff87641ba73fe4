"""A test manager's path, in Chromium."""

import io
import struct

import openpyxl
import pytest
from playwright.sync_api import expect

from srgm_dashboard import paths
from srgm_dashboard.web import navigation

TELECOM = paths.SAMPLES / "telecom_current.csv"
OUTSIDE = "http://elsewhere.invalid"
HOSTILE = f"=1+1 **b** ![i]({OUTSIDE}/i) <img src={OUTSIDE}/p> :red[c] $x$ www.elsewhere.invalid"


def test_from_an_upload_to_every_answer(server, page, user):
    page.goto(server)
    user.upload(TELECOM)
    user.type("Target: failures a week", "1")
    expect(page.locator(".verdict")).to_contain_text("At risk")
    for title, answer in {
        "Data": "28 weeks, 234 failures",
        "Trend": "That became clear in week 17",
        "Model fit": "244 faults in all, 10 left to find",
        "Compare models": "only just ahead of Delayed S-shaped",
        "Confidence intervals": "234 to 270 faults in all",
    }.items():
        user.go(title)
        expect(page.get_by_test_id("stMain")).to_contain_text(answer)
        expect(page.locator(".js-plotly-plot, .facts, .stDataFrame").first).to_be_visible()
    user.go("Prior release")
    user.upload(paths.SAMPLES / "telecom_previous.csv")
    expect(page.locator(".answer")).to_contain_text("250 faults in all")


def test_two_tabs_never_overwrite_each_other_silently(server, page, other_page, settle, user):
    page.goto(f"{server}/data")
    user.upload(TELECOM)
    other_page.goto(page.url)
    settle(other_page)
    user.type("Failures in week 29", "2")
    user.type("Failures in week 29", "9", other_page)
    expect(other_page.get_by_role("alert")).to_contain_text("changed in another tab too")
    other_page.get_by_role("button", name="Keep the other tab's").click()
    expect(other_page.locator(".answer")).to_contain_text("236 failures")


def test_the_grid_takes_typed_counts(server, page, settle, user):
    page.goto(f"{server}/data")
    page.get_by_text("Type the counts").click()
    settle(page)
    grid = page.get_by_test_id("stDataFrame")
    grid.click(position={"x": grid.bounding_box()["width"] * 0.38, "y": 55})
    for count in ("9", "4"):
        page.keyboard.press("Enter")
        page.locator(".gdg-input, .gdg-clip-region input").first.fill(count)
        page.wait_for_timeout(200)
        page.keyboard.press("Enter")
        page.wait_for_timeout(400)
    page.get_by_role("button", name="Use these").click()
    expect(page.locator(".answer")).to_have_text("2 weeks, 13 failures, as typed.")


def test_a_past_project_calibrates_the_plan(server, page, settle, user):
    page.goto(f"{server}/before_testing")
    page.get_by_text("Calibrate from past projects").click()
    settle(page)
    grid = page.get_by_test_id("stDataFrame")
    with user.editing():
        grid.click(position={"x": 120, "y": 55})
    cells = {0.12: "20", 0.35: "900", 0.55: "integration test", 0.73: "average", 0.92: "2"}
    for across, text in cells.items():
        box = grid.bounding_box()
        page.mouse.move(box["x"] + box["width"] * across, box["y"] + 55, steps=5)
        page.mouse.down()
        page.mouse.up()
        page.wait_for_timeout(300)
        if not page.locator(".gdg-clip-region").count():
            page.keyboard.press("Enter")
        with user.editing():
            if across < 0.5:
                page.locator(".gdg-clip-region input").fill(text)
                page.wait_for_timeout(200)
                page.keyboard.press("Enter")
            else:
                page.get_by_role("option", name=text, exact=True).click()
    # 972 with its assembly code, over and times the root of the published spread of 20 to 6.
    expect(page.locator(".answer")).to_contain_text("532 to 1,775 defects")


def test_a_chart_downloads_at_slide_size(server, page, settle):
    page.goto(f"{server}/trend?release=sample-telecom_current")
    page.locator(".js-plotly-plot").hover()
    with page.expect_download() as download:
        page.locator(".modebar-btn").first.click()
    assert struct.unpack(">II", download.value.path().read_bytes()[16:24]) == (1920, 1080)


def test_a_report_downloads_over_a_slow_line(server, new_tab, settle):
    """The click reaches the server before the browser hears what opening the menu changed."""
    page, late, holding = new_tab(), [], False

    def connect(line):
        far_end = line.connect_to_server()
        far_end.on_message(lambda said: late.append((line, said)) if holding else line.send(said))

    page.route_web_socket("**/_stcore/stream", connect)
    page.goto(f"{server}/?release=sample-telecom_current")
    expect(page.locator(".st-key-meeting_closing")).to_be_visible()
    settle(page)

    holding = True
    page.get_by_role("button", name="Download report").click()
    page.wait_for_timeout(2000)
    with page.expect_download() as download:
        page.get_by_role("button", name="Plain text").click()
        while late:
            line, said = late.pop(0)
            line.send(said)
        holding = False
    first_line = download.value.path().read_text().splitlines()[0]
    expect(page.get_by_test_id("stPopoverBody")).to_contain_text(first_line)
    page.close()


@pytest.fixture
def requests(page):
    """The addresses that the page asks for."""
    asked = []

    def note(request):
        asked.append(request.url)

    page.on("request", note)
    yield asked
    page.remove_listener("request", note)


def test_users_text_stays_text_and_nothing_leaves(server, page, requests, user, tmp_path):
    def assert_only_text():
        marked = (
            "img[src*=elsewhere], a[href*=elsewhere], strong:text-is('b'), .katex:has-text('xx')"
        )
        expect(page.locator(marked)).to_have_count(0)

    levels = [f'"Critical {HOSTILE}"', "Minor"]
    rows = [f"{week},{20 - week},{30 - 2 * week}" for week in range(1, 13)]
    content = "\n".join([",".join(["Week", *levels]), *rows]).encode()
    page.goto(f"{server}/data")
    user.upload(
        {"name": "**b** <img src=elsewhere>.csv", "mimeType": "text/csv", "buffer": content}
    )
    expect(page.locator(".page-title")).to_contain_text("**b** <img src=elsewhere>")
    for view in ("Check", "Scope", "Manage"):
        user.view(view)
        assert_only_text()
    user.type("Name of the release", HOSTILE)
    # Open bugs is listed only with closing data; test_meeting.py gives it users' text.
    for title in [each for each in reversed(navigation.TITLES.values()) if each != "Open bugs"]:
        user.go(title)
        expect(page.locator(".page-title")).to_contain_text(HOSTILE)
        if title == "Fault types":
            page.get_by_role("button", name="Options").click()
            expect(page.get_by_test_id("stPopoverBody")).to_contain_text("**b**")
            assert_only_text()
            page.keyboard.press("Escape")
        assert_only_text()

    page.get_by_role("button", name="Download report").click()
    book = openpyxl.load_workbook(io.BytesIO(user.download("Excel").read_bytes()))
    assert book["Summary"]["B1"].value == HOSTILE
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    (report := tmp_path / "report.html").write_bytes(user.download("HTML").read_bytes())
    page.get_by_role("button", name="All releases").click()
    expect(page.get_by_test_id("stMain").get_by_role("button", name="**b** ![i]")).to_be_visible()
    assert_only_text()

    page.goto(report.as_uri())
    expect(page.get_by_role("heading", level=1)).to_have_text(HOSTILE)
    expect(page.locator(".js-plotly-plot .main-svg").first).to_be_visible()
    assert_only_text()
    assert [
        url for url in requests if not url.startswith((server, "data:", "blob:", "file:"))
    ] == []

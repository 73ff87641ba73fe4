"""The frame around every page, and what only a browser shows of the Data page."""

from playwright.sync_api import expect

from srgm_dashboard.web import navigation

WEEKS = {"name": "4.2.csv", "mimeType": "text/csv", "buffer": b"Week,Failures\n1,9\n2,14\n3,5"}
BROKEN_WORDS = """() => {
    const broken = [], main = document.querySelector('[data-testid="stMain"]');
    const texts = document.createTreeWalker(main, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
        for (const word of texts.currentNode.data.matchAll(/[A-Za-z]{3,12}/g)) {
            const range = new Range();
            range.setStart(texts.currentNode, word.index);
            range.setEnd(texts.currentNode, word.index + word[0].length);
            const lines = new Set([...range.getClientRects()].map(box => box.top));
            if (lines.size > 1) broken.push(word[0]);
        }
    }
    return broken;
}"""


def test_the_sidebar_folds_the_specialist_pages(server, page, settle):
    links = page.get_by_test_id("stSidebar").get_by_role("link")
    main = list(navigation.MAIN.values())
    page.goto(f"{server}/data?release=sample-telecom_current")
    expect(page.locator(".brand")).to_be_in_viewport()
    settle(page)
    expect(links).to_have_text([title for title in main if title != "Open bugs"])
    page.goto(f"{server}/data?release=sample-open_bugs_simulated")
    expect(links).to_have_text(main)
    page.goto(f"{server}/system")
    expect(links.filter(has_text="System reliability")).to_be_visible()


def test_a_toast_covers_nothing_and_a_fraction_is_not_rounded(server, page, user):
    page.goto(f"{server}/data")
    user.upload(WEEKS)
    user.upload(WEEKS)
    toast = page.get_by_test_id("stToast")
    expect(toast).to_contain_text("holds nothing new")
    for part in ("stMain", "stSidebarContent"):
        box = page.get_by_test_id(part).bounding_box()
        assert (
            box["y"] + box["height"]
            <= page.get_by_test_id("stToastContainer").bounding_box()["y"] + 1
        )
    user.type("Failures in week 4", "2.6")
    expect(page.get_by_role("alert").filter(has_text="2.6 is not a whole number")).to_be_visible()


def test_no_word_breaks_on_a_phone(server, page, user):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{server}/data?release=sample-open_bugs_simulated")
    for tab in ("Check", "Scope", "Manage", "Add"):
        user.view(tab)
        assert page.evaluate(BROKEN_WORDS) == []
        assert page.get_by_test_id("stMain").evaluate("e => e.scrollWidth - e.clientWidth") <= 0

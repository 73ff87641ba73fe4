import re
from dataclasses import replace

import pytest

from srgm_core import FailureData, Target
from srgm_core.reading import interpret
from srgm_dashboard.release import Release, samples
from srgm_dashboard.release.edits import typed_data

pytestmark = pytest.mark.slow

SAMPLE = replace(samples.load(samples.WITH_BUGS), sample=None)
HEAD = "Issue key,Priority,Component,Status,Created"
TOTALS = Release("1", FailureData.from_counts([5, 4, 6, 2], open_counts={"": [3, 5, 9, 7]}))


def export(text, **changes):
    return replace(Release.of(interpret(text.encode(), "export.csv")), **changes)


CASES = {
    "look back": (replace(SAMPLE, first=3, last=8), "before the analysed range"),
    "typed since": (
        SAMPLE.edited(typed_data.with_period(SAMPLE.full.up_to(6), 3)),
        "Upload a newer export",
    ),
    "typo": (replace(SAMPLE, last=5, target=Target(max_open={"Majr": 1})), "Did you mean “Major”"),
    "totals": (replace(TOTALS, target=Target(max_open=3)), "7 bugs were open"),
    "states": (
        export(f"{HEAD}\nA-1,<b>,*x*,Open,2026-03-02\nA-2,Major,,Closed,2026-03-04"),
        "but not when",
    ),
    "all closed": (
        export(
            f"{HEAD},Resolved\nA-1,Major,,Closed,2026-03-02,2027-06-01",
            target=Target(max_open={"Blocker": 0}),
        ),
        "No bug so far is “Blocker”",
    ),
}


@pytest.mark.parametrize(("release", "said"), CASES.values(), ids=CASES)
def test_every_view_shows_and_says_what_it_must(dashboard, release, said):
    assert said in " ".join(dashboard("open_bugs", release).every_view())


def test_an_export_without_closings_is_told_what_adds_them(dashboard):
    release = export("Issue key,Priority,Created\nA-1,Major,2026-03-02\nA-2,Major,2026-03-04")
    assert "Upload a tracker export with" in dashboard("open_bugs", release).text


def test_a_bug_is_waived_with_a_reason_and_taken_back(dashboard):
    page = dashboard("open_bugs", SAMPLE).view("All open, and waivers")

    def waive(keys, reason):
        page.widget("text_input", "Keys").set_value(keys)
        page.widget("text_input", "Reason").set_value(reason)
        return page.click("Waive").text

    assert "Give a reason" in waive("SIM-42", " ")
    assert "the key “SIM-9999”" in waive("SIM-42 SIM-9999", "Rare")
    assert "SIM-1 is closed" in waive("SIM-1", "Rare")
    assert "20 Major and 28 Minor, besides 1 waived" in waive("sim-42", "Rare")
    assert page.release.waivers == (("SIM-42", "Rare", "Major"),)
    assert "21 Major" in page.enter("selectbox", "Take a waiver back", "SIM-42").text


def test_a_bug_is_waived_in_its_row(dashboard):
    page = dashboard("open_bugs", SAMPLE)
    assert "21 open bugs count against your limits. Open Majors are 3 over the limit." in page.text
    assert "Give a reason" in page.click("Waive").click("Waive it").text
    page.widget("text_input", "Why may SIM-42").set_value("Rare")
    assert "Open Majors are 2 over" in page.click("Waive it").text
    assert page.release.waivers == (("SIM-42", "Rare", "Major"),)


def test_the_list_is_grouped_and_linked(dashboard):
    page = dashboard("open_bugs", SAMPLE).enter("selectbox", "Group by", "component")
    assert sum(map(int, re.findall(r"[a-z] \((\d+)\)", page.text))) == 21
    assert "not a pattern" in page.enter("text_input", "Address", "ftp://x.example/{key}").text
    assert page.release.link_pattern == ""
    page.enter("text_input", "Address", "https://bugs.example.com/{key}")
    markup = "".join(each.proto.body for each in page.app.get("html"))
    assert 'href="https://bugs.example.com/SIM-42"' in markup
    assert page.enter("checkbox", "titles and owners", True).release.keeps_titles


def test_the_usual_criteria_take_one_click(dashboard):
    page = dashboard("open_bugs", replace(SAMPLE, target=Target()))
    assert "Open Majors are 11 over" in page.click("Use the usual limits").text
    assert page.release.target.max_open == {"Critical and worse": 0, "Major": 10}


def test_the_weekly_form_takes_closings(dashboard):
    page = dashboard("data", TOTALS)

    def add(closed):
        page.widget("number_input", "Failures in week 5").set_value(1)
        page.widget("selectbox", "Bugs").set_value("Closed")
        page.widget("number_input", "How many").set_value(closed)
        return page.click("Add").text

    assert "Period 5: 9 closed bugs are more than the 8" in add(9)
    add(3)
    assert page.release.full.open_counts[""].tolist() == [3, 5, 9, 7, 5]

from dataclasses import replace
from datetime import date

import pytest

from srgm_core.reading import interpret
from srgm_core.release import Target
from srgm_dashboard.cli import read_flags
from srgm_dashboard.release import Release, TrackerQuery, forecast_cache
from srgm_dashboard.release.edits import typed_data

pytestmark = pytest.mark.slow
EXPORT = b"""Key,Type,Status,Priority,Created
A-1,Bug,Closed,Major,2026-03-06
A-2,Incident,Open,Major,2026-03-06
A-3,Bug,Resolved,Minor,2026-03-13
A-4,Story,Open,Minor,2026-03-13
"""


def release_of(content):
    return Release.of(interpret(content, "export.csv"))


@pytest.fixture
def page(dashboard):
    release = release_of(EXPORT)
    return dashboard("data", release.edited(typed_data.with_period(release.full, 5)))


def test_a_question_is_answered_after_typing_and_the_typed_week_stays(page):
    assert "Which of these are bugs?" in page.text
    page.widget("pills", "Bugs").set_value(["Bug", "Incident"])
    page.click("These are bugs")
    assert page.release.full.counts.tolist() == [2, 1, 5]
    assert "Which of these are bugs?" not in page.text


def test_a_correction_that_would_lose_typed_counts_waits(page):
    page.view("Check").enter("selectbox", "Count per", "day")
    assert page.release.full.counts.tolist() == [1, 1, 5]
    assert page.click("Go on without what I typed").release.full.unit == "day"


def test_the_day_of_the_export_and_the_closed_states_are_set(dashboard):
    page = dashboard("data", release_of(EXPORT))
    page.enter("date_input", "Exported on", date(2026, 3, 29))
    page.view("Scope").enter("multiselect", "States that count as closed", ["Closed"])
    assert page.release.full.counts.tolist() == [1, 1, 0, 0]
    assert page.release.source.options.closed_states == ("Closed",)
    assert page.view("Check").app.dataframe[-2].value[("", "Counted")].tolist()[-1] == "No: Story"


def test_one_column_of_counts_gets_no_filter_or_table(dashboard):
    app = dashboard("data", release_of(b"Failures\n9\n4\n6\n1")).app
    assert [*app.multiselect, *app.dataframe, *app.date_input] == []


def test_every_answer_has_its_flags():
    [question] = interpret(EXPORT, "").questions
    assert read_flags.ways_to_answer(question) == (
        "Add --type Bug or --type Bug --type Incident or --type '*'."
    )


def test_an_export_has_its_views_and_upload_box_above_the_chart(dashboard):
    kinds = [item.type for item in dashboard("data", release_of(EXPORT)).app.main]
    assert kinds.index("file_uploader") < kinds.index("plotly_chart")
    assert "download_button" not in kinds


def test_a_tied_release_is_refreshed_and_not_typed(dashboard):
    tie = TrackerQuery("jira", "https://jira.example.com", "project = A")
    app = dashboard("data", replace(release_of(EXPORT), tracker=tie)).app
    labels = [button.label for button in app.button]
    assert "Refresh from Jira" in labels
    assert "Add" not in labels
    assert not app.number_input


def test_a_release_saved_without_its_bugs_shows_no_closed_states(dashboard):
    release = release_of(EXPORT)
    app = (
        dashboard("data", replace(release, full=replace(release.full, bugs=None))).view("Scope").app
    )
    labels = [box.label for box in app.multiselect]
    assert "Severities counted" in labels
    assert "States that count as closed" not in labels


def test_the_likely_answer_stands_out_and_one_click_reads_the_file(dashboard):
    page = dashboard("data").upload("x.csv", "Key,Created\nA-1,03/04/2026\nA-2,04/05/2026")
    likely, other = (
        button for button in page.app.button if (button.key or "").startswith("answer_")
    )
    assert (likely.proto.type, other.proto.type) == ("primary", "secondary")
    likely.click().run()
    assert page.release.full.total == 2


def test_a_release_saved_from_shifted_rows_asks_for_its_file_again(dashboard):
    head = "Issue key,Issue Type,Priority,Status,Updated,Created,Resolved\n"
    rows = [
        f"X-{day},Bug,Major,Done,2026-01-{day},2026-01-{day},2026-01-{day}\n"
        for day in range(10, 30)
    ]
    sound = head + "".join(rows) + "X-30,Bug,Blocker,Open,2026-01-29,2026-01-29,\n"
    shifted = head + "".join(rows) + "then crash,X-30,Bug,Blocker,Open,2026-01-29,2026-01-29\n"
    release = replace(release_of(shifted.encode()), target=Target(max_open={"Blocker": 0}))
    page = dashboard("meeting", release)
    assert "under the wrong headers" in page.text
    assert page.app.file_uploader[0].label == "Give the file again"
    page.upload("export.csv", sound)
    if "Use this file" in [button.label for button in page.app.button]:
        page.click("Use this file")
    assert "under the wrong headers" not in page.text
    assert [bug.key for bug in forecast_cache.assessment(page.release).blocking] == ["X-30"]

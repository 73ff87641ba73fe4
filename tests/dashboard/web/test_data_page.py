from datetime import date

import pytest

from srgm_core.reading import interpret
from srgm_dashboard.cli import read_flags
from srgm_dashboard.release import Release, editing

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
    return dashboard("data", release.edited(editing.with_period(release.full, 5)))


def test_a_question_is_answered_after_typing_and_the_typed_week_stays(page):
    assert "Which of these are bugs?" in page.text
    page.widget("pills", "Bugs").set_value(["Bug", "Incident"])
    page.click("These are bugs")
    assert page.release.full.counts.tolist() == [2, 1, 5]
    assert "Which of these are bugs?" not in page.text


def test_a_correction_that_would_lose_typed_counts_waits(page):
    page.view("Correct the reading").enter("selectbox", "Count per", "day")
    assert page.release.full.counts.tolist() == [1, 1, 5]
    assert page.click("Go on without what I typed").release.full.unit == "day"


def test_the_day_of_the_export_and_the_closed_states_are_in_plain_view(dashboard):
    page = dashboard("data", release_of(EXPORT))
    page.enter("date_input", "Exported on", date(2026, 3, 29))
    page.enter("multiselect", "States that count as closed", ["Closed"])
    assert page.release.full.counts.tolist() == [1, 1, 0, 0]
    assert page.release.source.options.closed_states == ("Closed",)
    assert page.app.dataframe[0].value[("", "Counted")].tolist()[-1] == "No: Story"


def test_one_column_of_counts_gets_no_filter_or_table(dashboard):
    app = dashboard("data", release_of(b"Failures\n9\n4\n6\n1")).app
    assert [*app.multiselect, *app.dataframe, *app.date_input] == []


def test_every_answer_has_its_flags():
    [question] = interpret(EXPORT, "").questions
    assert read_flags.ways_to_answer(question) == (
        "Add --type Bug or --type Bug --type Incident or --type '*'."
    )

"""What someone who has set nothing yet reads on the pages beside the meeting."""

import pytest

from srgm_core import FailureData
from srgm_dashboard.present.open_bugs import tables
from srgm_dashboard.release import Release, forecast_cache, samples

pytestmark = pytest.mark.slow
OWN = Release("4.2", FailureData.from_counts([12, 18, 22, 19, 15, 14, 11, 9, 10, 6, 5, 4]))


def test_examples_are_not_passed_off_as_the_users_own(dashboard):
    page = dashboard("before_testing", OWN)
    assert "start as an example" in page.text
    assert not [each for each in page.go("prior").app.button if "sample" in each.label]


def test_the_pages_tell_one_story(dashboard):
    page = dashboard("trend", OWN)
    assert "falling since week 3" in page.text
    assert "from the start, which" not in page.text
    text = page.go("fault_types").text
    assert "cannot yet tell simple, hard and complex faults apart" in text
    assert "load counts per severity" in text


def test_the_change_in_open_bugs_says_over_what_time():
    assessment = forecast_cache.assessment(samples.load(samples.WITH_BUGS))
    headings, _ = tables.by_severity(assessment)
    assert "Change this week" in headings

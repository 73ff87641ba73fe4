"""Test progress: typed in the weekly form, or uploaded beside an export."""

from dataclasses import replace
from datetime import date

import pytest

from srgm_core import FailureData
from srgm_core.data import TestProgress, TestReading
from srgm_core.release import Target
from srgm_dashboard.release import Release, samples
from srgm_dashboard.store import Store

pytestmark = pytest.mark.slow
COUNTS = Release("4.2", FailureData.from_counts([9, 7, 4]), target=Target(min_run=100))


def add(page, **typed):
    for label, number in typed.items():
        page.widget("number_input", label).set_value(number)
    return page.click("Add")


def figures(release):
    return [(each.planned, each.run, each.passed) for each in release.data.tests.readings]


@pytest.mark.parametrize("page", ["data", "meeting"])
@pytest.mark.parametrize("sample", [samples.WITH_TARGET, samples.WITH_BUGS])
def test_without_a_test_criterion_there_is_no_field_for_tests(dashboard, page, sample):
    app = dashboard(page, samples.load(sample)).app
    labels = [each.label for each in (*app.number_input, *app.file_uploader)]
    assert not {"Tests planned", "Run so far", "Passed so far", "Test results"} & set(labels)


def test_the_weekly_form_takes_three_numbers_with_or_without_a_count(dashboard):
    page = add(dashboard("data", COUNTS), planned=100, Run=40, Passed=35)
    add(page, Failures=3, Run=60, Passed=58)
    assert page.release.full.counts.tolist() == [9, 7, 4, 3]
    assert figures(page.release) == [(100, 40, 35), (100, 60, 58)]
    assert [time for time, _ in page.release.data.test_readings] == [3, 4]
    (entry,) = Store().entries()
    assert Store().load(entry.id).release.tests == page.release.tests
    assert figures(page.click("Undo").release) == [(100, 40, 35)]


def test_figures_that_cannot_be_add_nothing(dashboard):
    page = add(dashboard("data", COUNTS), Failures=3, planned=100, Run=40, Passed=41)
    assert "More tests passed (41) than were run (40)" in page.text
    assert page.release == COUNTS


def test_files_of_results_build_the_history_beside_an_export(dashboard):
    def give(*rows):
        text = "\n".join(["Case ID,Status,Tested On", *rows]).encode()
        page.widget("file_uploader", "Test results").set_value(("r.csv", text, "text/csv")).run()

    release = replace(samples.load(samples.WITH_BUGS), sample=None, target=Target(min_passed=90))
    page = dashboard("data", release)
    give("T1,Failed,2026-07-24", "T2,Passed,2026-07-24", "T3,Untested,")
    give("T1,Passed,2026-07-31", "T2,Passed,2026-07-24", "T3,Failed,2026-07-31", "T4,Untested,")
    assert figures(page.release) == [(3, 2, 1), (4, 3, 2)]
    assert page.release.tests.latest.day == date(2026, 7, 31)
    assert page.release.full == release.full
    assert figures(page.view("Check").click("Remove the latest").release) == [(3, 2, 1)]


@pytest.mark.parametrize("head", ["Case ID,Title,Status", "ID,Title,Status"])
def test_results_dropped_in_place_of_an_export_are_taken_as_results(dashboard, head):
    release = replace(samples.load(samples.WITH_BUGS), sample=None)
    page = dashboard("meeting", release).upload("r.csv", f"{head}\nT1,Pay,Passed\nT2,Go,Untested")
    assert (page.release.full, figures(page.release)) == (release.full, [(2, 1, 1)])


def test_bugs_without_their_dates_are_not_taken_for_results(dashboard):
    release = replace(samples.load(samples.WITH_BUGS), sample=None)
    text = "ID,Title,Status\nA-1,Pay,Blocked\nA-2,Go,Open\nA-3,Stop,Closed\nA-4,Wait,Passed"
    page = dashboard("meeting", release).upload("b.csv", text)
    assert page.release.tests is None
    assert "b.csv was not read" in page.text


@pytest.mark.parametrize(
    ("passed", "listed", "asks"), [(18, 19, True), (18, 20, False), (20, 18, False), (20, 17, True)]
)
def test_results_that_list_fewer_tests_wait_for_a_yes(dashboard, passed, listed, asks):
    known = TestProgress((TestReading(20, passed, passed, day=date(2026, 7, 24)),))
    release = replace(samples.load(samples.WITH_BUGS), sample=None, tests=known)
    rows = [f"T{number},Passed,2026-07-31" for number in range(listed)]
    page = dashboard("meeting", release)
    page.upload("smoke.csv", "\n".join(["Case ID,Status,Tested On", *rows]))
    if asks:
        assert page.release.tests == known
        assert f"smoke.csv lists {listed} tests, and the last results had 20." in page.text
        page.click("Yes, the plan is smaller now")
    assert figures(page.release)[-1] == (listed, listed, listed)

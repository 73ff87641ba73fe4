"""What a newer file, a new filter or more test figures do to a release."""

from dataclasses import replace
from datetime import date

import pytest

from srgm_core import FailureData
from srgm_core.data import TestProgress, TestReading, notes
from srgm_core.reading import ReadOptions, interpret
from srgm_dashboard.present import difference
from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import retyping, typed_data, updating

WEEKS = "Week,Failures\n1,9\n2,14\n3,5\n4,6\n"
EXPORT = """Key,Priority,Created
A-1,Major,2026-03-02
A-2,Minor,2026-03-08
A-3,Major,2026-03-10
A-4,Minor,2026-03-15
"""


def read(text, **options):
    return interpret(text.encode(), "file.csv", ReadOptions(**options))


def on(day, run):
    return TestReading(100, run, day=date(2026, 3, day))


@pytest.mark.parametrize(
    ("text", "kind", "must_ask"),
    [
        (WEEKS, "nothing_new", False),
        (WEEKS + "5,2", "adds", False),
        (WEEKS.replace("14", "13"), "differs", True),
        ("Week,Failures\n1,40\n2,1\n3,30\n4,0", "another", True),
    ],
)
def test_only_a_file_that_changes_the_past_is_asked_about(text, kind, must_ask):
    update = updating.with_reading(Release.of(read(WEEKS)), read(text))
    assert (update.kind, update.must_ask) == (kind, must_ask)
    assert update.release.full == read(text).data


def test_the_last_file_again_would_undo_a_typed_week_so_it_is_asked_about():
    release = Release.of(read(WEEKS))
    typed = retyping.edited(release, typed_data.with_period(release.full, 2))
    assert updating.with_reading(typed, read(WEEKS)).kind == "differs"


def test_an_older_export_with_the_same_counts_is_asked_about():
    rows = (
        "Key,Priority,Status,Created,Updated,Resolved\n"
        "A-1,Minor,Closed,2026-03-04,2026-03-05,2026-03-05\n"
        "A-2,Minor,Open,2026-03-11,2026-03-17,\n"
    )
    tuesday, thursday = (
        read(f"{rows}A-3,Blocker,{rest}\n")
        for rest in ("Closed,2026-03-02,2026-03-10,2026-03-10", "Reopened,2026-03-02,2026-03-19,")
    )
    assert updating.with_reading(Release.of(thursday), tuesday).kind == "differs"
    assert updating.with_reading(Release.of(tuesday), thursday).kind == "adds"
    assert "looks older than" in difference.warning(Release.of(thursday), tuesday, False)


def test_the_day_of_an_upload_is_no_end_of_testing():
    release = Release.of(read(EXPORT, tested_until="2026-03-22"))
    assert updating.refresh_options(release).tested_until is None


def test_later_results_do_not_rewrite_what_earlier_files_said():
    release = Release("", read(EXPORT).data, tests=TestProgress((on(2, 10), on(9, 30))))
    later = updating.with_tests(release, TestProgress((on(2, 4), on(5, 12), on(13, 50))))
    assert [each.run for each in later.tests.readings] == [10, 30, 50]


def test_a_files_own_test_columns_replace_what_was_typed_for_their_weeks():
    table = "Week,Failures,Tests planned,Tests run\n1,9,100,20\n2,7,100,40\n"
    typed = TestProgress((TestReading(100, 99, time=3),))
    release = replace(Release.of(read(table)), tests=typed)
    update = updating.with_reading(release, read(table + "3,5,100,55"))
    assert update.release.data.tests.latest.run == 55


def test_typing_keeps_what_withholds_green_and_dates_the_test_figures():
    cut_short = notes.note(notes.EXPORT_CAP, "It may be cut short.", rows=1000)
    tests = TestProgress((TestReading(100, 40),))
    counts = FailureData.from_counts([5, 4], notes=[cut_short], tests=tests)
    times = FailureData.from_times([1, 2], notes=[cut_short], tests=tests)
    for data in (typed_data.with_period(counts, 3), typed_data.with_failures(times, "3", None)):
        assert data.coded_notes == (cut_short,)
        assert [(time, each.run) for time, each in data.test_readings] == [(2, 40)]


def test_notes_that_were_saved_without_codes_follow_typing_too():
    release = Release.of(read(EXPORT.replace("03-15", "03-11")))
    old = replace(release, full=replace(release.full, coded_notes=()))
    typed = retyping.edited(old, typed_data.with_period(old.full, 4))
    assert typed.full.notes == typed_data.with_period(release.full, 4).notes != old.full.notes


@pytest.fixture
def typed_by_severity():
    release = Release.of(read(EXPORT))
    return retyping.edited(release, typed_data.with_period(release.full, {"Major": 2, "Minor": 7}))


def test_counts_typed_for_each_severity_follow_a_filter(typed_by_severity):
    majors = read(EXPORT, severities=["Major"])
    assert retyping.loss(typed_by_severity, majors) is None
    assert retyping.corrected(typed_by_severity, majors).full.counts.tolist() == [1, 1, 2]


def test_counts_typed_under_a_filter_do_not_stand_for_all_bugs(typed_by_severity):
    majors = retyping.corrected(typed_by_severity, read(EXPORT, severities=["Major"]))
    assert retyping.loss(majors, read(EXPORT)) == "filter"


def test_a_typed_total_does_not_follow_a_choice_of_severity_columns():
    table = "Week,Major,Minor\n1,3,6\n2,2,5\n"
    release = Release.of(read(table))
    typed = retyping.edited(release, typed_data.with_period(release.full, 8))
    assert retyping.loss(typed, read(table, count_columns=["Major"])) == "filter"

"""Files on which a guess is wrong, and the option that puts it right."""

from datetime import date

import pytest

from srgm_core import DataError
from srgm_core.data.notes import WITHHOLDING
from srgm_core.reading import ReadOptions, interpret

TODAY = date(2026, 6, 3)
BUGS = "A-1,2026-05-04,Closed\nA-2,2026-05-12,Open\nA-3,2026-05-20,Closed\nA-4,2026-05-27,Closed\n"
HEADER = "Key,Created,Status\n"


def read(text, **options):
    """What is saved of the file must read the same."""
    given = ReadOptions(**options)
    reading = interpret(text.encode(), "", given, TODAY)
    again = interpret(reading.essentials, "", ReadOptions.from_json(given.to_json()), TODAY)
    assert again.data.with_notes(()) == reading.data.with_notes(())
    assert withheld(again) == withheld(reading)
    return reading


def withheld(reading):
    return any(note.code in WITHHOLDING for note in reading.data.coded_notes)


def counts(reading):
    return reading.data.period_counts.tolist()


def open_keys(reading):
    return [row.key for row in (*reading.piles.open, *reading.piles.unsure)]


def test_a_header_of_numbers_can_be_named():
    text = "0,2026\n1,9\n2,7\n3,4\n"
    assert counts(read(text)) != [9, 7, 4]
    assert counts(read(text, header_row=1, count_columns=["2026"])) == [9, 7, 4]


def test_an_exports_header_can_be_named_below_a_row_that_looks_more_like_one():
    text = "Status,Priority,Type\nRef,Day,Standing\n" + BUGS
    options = {"time_column": "Day", "status_column": "Standing"}
    with pytest.raises(DataError, match="no column"):
        read(text, **options)
    reading = read(text, header_row=2, **options)
    assert (open_keys(reading), withheld(reading)) == (["A-2"], False)


def test_the_rows_that_were_guessed_are_reported():
    used = read("Plan\nWeek,Failures\n<week>,<number>\n1,9\n2,7\n3,4\nTotal,20\n").used
    assert (used.header_row, used.skip_rows) == (2, ("3", "7"))
    assert read("# Ours\n\n" + HEADER + BUGS).used.header_row == 3


def test_a_row_that_looks_like_a_total_can_be_kept():
    text = "Phase,Failures\nAlpha,9\nBeta,7\nGamma,5\nOverall,4\n"
    assert counts(read(text)) == [9, 7, 5]
    assert counts(read(text, skip_rows=[])) == [9, 7, 5, 4]


def test_a_total_that_was_missed_can_be_left_out():
    text = "Phase,Failures\nAlpha,9\nBeta,7\nGamma,5\nThe lot,21\n"
    assert counts(read(text)) == [9, 7, 5, 21]
    reading = read(text, skip_rows=[5])
    assert (counts(reading), withheld(reading)) == ([9, 7, 5], False)


def test_a_bug_that_looks_like_an_example_can_be_kept():
    text = HEADER + "Example,2026-05-04,Open\n" + BUGS
    assert open_keys(read(text)) == ["A-2"]
    assert open_keys(read(text, skip_rows=[])) == ["Example", "A-2"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (HEADER + BUGS, {"skip_rows": [3]}),
        (HEADER + "A-9,,Open\n" + BUGS, {"skip_rows": [2]}),
        (HEADER + "Sum,2026-05-04,Open\n" + BUGS, {"skip_rows": [2]}),
        ("A-9,2026-05-04,Open\n" + HEADER + BUGS, {"header_row": 2}),
        ("Week,Found,Open\n1,9,0\n2,7,0\n3,4,0\n4,2,2\n", {"skip_rows": [5]}),
    ],
)
def test_rows_left_out_that_may_be_open_bugs_withhold_green_until_confirmed(text, options):
    assert withheld(read(text, **options))
    assert not withheld(read(text, **options, complete="yes"))


@pytest.mark.parametrize("options", [{"header_row": 40}, {"header_row": 0}, {"skip_rows": ["x"]}])
@pytest.mark.parametrize("text", [HEADER + BUGS, "Week,Failures\n1,9\n2,7\n"])
def test_a_row_that_is_none_is_refused(text, options):
    with pytest.raises(DataError, match=r"Row 40 is empty|counted from 1"):
        read(text, **options)


def test_a_bug_cannot_be_the_header():
    with pytest.raises(DataError, match="Row 3 has a date"):
        read(HEADER + BUGS, header_row=3)


def test_the_key_can_be_named():
    text = "ID,Ours,Created,Status\n7,first,2026-05-04,Open\n7,second,2026-05-04,Open\n"
    assert open_keys(read(text)) == ["7"]
    assert open_keys(read(text, key_column="Ours")) == ["first", "second"]
    assert read(text, key_column="").data.total == 2


def test_a_wrong_key_merges_no_open_bug_away():
    text = (
        "Key,Build,Created,Updated,Status\n"
        "A-1,b7,2026-05-04,2026-05-05,Open\nA-2,b7,2026-05-04,2026-05-09,Closed\n"
    )
    assert len(open_keys(read(text, key_column="Build"))) == 1


def test_versions_can_be_named_and_the_guessed_column_still_holds_open_bugs():
    text = (
        "Key,Created,Status,Version,Train\nA-1,2026-05-04,Closed,1.0,2.0\n"
        "A-2,2026-05-12,Closed,1.0,2.0\nA-3,2026-05-13,Open,2.0,1.0\n"
    )
    assert read(text, version="2.0").data.total == 1
    reading = read(text, version="2.0", version_columns=["Train"])
    assert (reading.data.total, open_keys(reading)) == (2, ["A-3"])
    assert read(text, version_columns=[]).versions == ()


def test_a_count_tables_versions_can_be_named_or_denied():
    text = "Version,Week,Failures\n" + "".join(f"v{1 + n // 3},{n + 1},{9 - n}\n" for n in range(6))
    assert counts(read(text)) == [6, 5, 4]
    assert counts(read(text, version_columns=[], time_column="Week")) == [9, 8, 7, 6, 5, 4]
    assert counts(read(text.replace("Version", "Train"), version_columns=["Train"])) == [6, 5, 4]


def test_the_repair_of_swapped_dates_can_be_refused_or_asked_for():
    text = HEADER + "A-1,2026-01-03,Open\nA-2,14/03/2026,Open\nA-3,20/03/2026,Open\n"
    assert read(text).used.dates_swapped == "yes"
    assert read(text, dates_swapped="no").data.start_date == date(2025, 12, 29)
    text = text.replace("2026-01-03", "2026-03-01")
    assert read(text).used.dates_swapped == "no"
    assert read(text, dates_swapped="yes").data.start_date == date(2025, 12, 29)


@pytest.mark.parametrize(
    "text", [HEADER + BUGS, "Week ending,Failures\n2026-05-24,9\n2026-05-31,7\n2026-06-07,2\n"]
)
def test_weekends_can_be_worked(text):
    assert read(text).data.lengths[-1] == pytest.approx(3 / 5)
    assert read(text, weekends="yes").data.lengths[-1] == pytest.approx(3 / 7)


def test_bugs_closed_can_be_running_totals():
    text = "Week,Found,Closed\n1,9,2\n2,7,5\n3,4,8\n"
    left = [read(text, closed_layout=layout).data.open_counts for layout in (None, "cumulative")]
    assert [sum(row[-1] for row in own.values()) for own in left] == [5, 12]


def test_testrails_list_of_cases_is_refused_unless_it_is_said_to_list_bugs():
    text = "ID,Title,Created On,Priority,Section,Type\n" + "".join(
        f"C{n},Log in,2026-05-{n},High,Accounts,Regression\n" for n in range(11, 19)
    )
    with pytest.raises(DataError, match="TestRail's list of test cases"):
        read(text)
    assert read(text, layout="issues", types=[]).data.total == 8


def test_what_holds_for_a_newer_file():
    lasting = {"key_column": "Ours", "version_columns": ["Train"], "weekends": "yes"}
    options = ReadOptions(**lasting, header_row=2, skip_rows=[9], dates_swapped="no")
    assert options.for_newer_file() == ReadOptions(**lasting, header_row=2)
    assert options.for_other_release() == ReadOptions(**lasting)
    assert ReadOptions(skip_rows=[]).for_newer_file().skip_rows == ()

"""Tables of counts and times that look like something else."""

import io
import json
from datetime import date, timedelta

import pytest
import xlsxwriter

from srgm_core import read
from srgm_core.reading import interpret
from srgm_core.reading.containers import workbook_worker

COUNTS = [9, 12, 7, 5, 6, 2]
GAPS = [410, 95, 1300, 720, 2600, 1850, 5200, 940]


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()


def weekly(header, values):
    return table(header, enumerate(values, 1))


def asked(content):
    return [question.option for question in interpret(content, "").questions]


def by_severity(third):
    return table(f"Week,High,Low,{third}", [(n, 1, n % 2, v) for n, v in enumerate(COUNTS, 1)])


def test_other_beside_severities_is_a_severity():
    content = by_severity("Other")
    assert (read(content).total, asked(content)) == (50, [])


def test_an_unknown_word_beside_severities_is_asked_about():
    content = by_severity("Ordinary")
    [question] = interpret(content, "").questions
    assert [read(content, count_columns=value).total for value, _ in question.answers] == [9, 50]
    assert not asked(by_severity("Enhancements"))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("#,Report date,New defects,Status,Summary", "{n},{day},{count},Green,All well"),
        ("id,date,bugs,created_at", "{n},{day},{count},{day} 10:1{n}:00"),
        ("ID,Week,Failures,Last updated", "{n},{n},{count},{day}"),
    ],
)
def test_numbered_weekly_reports_are_no_issues(header, row):
    rows = [
        [row.format(n=n, day=date(2026, 3, 2) + timedelta(7 * n), count=count)]
        for n, count in enumerate(COUNTS, 1)
    ]
    assert read(table(header, rows)).counts.tolist() == COUNTS


def test_a_total_that_dips_twice_is_asked_about_and_rising_counts_are_not():
    totals = [5, 12, 20, 26, 30, 32, 31, 33, 35, 34, 36, 37, 38, 38, 38]
    assert asked(weekly("Week,Bugs", totals)) == ["layout"]
    assert not asked(weekly("Week,Bugs", [2, 3, 3, 5, 4, 8, 9, 12, 11, 15, 18, 20]))


@pytest.mark.parametrize("name", ["New bugs", "Failures per week"])
def test_a_header_that_says_each_week_is_believed(name):
    rising = [1, 2, 2, 4, 5, 7, 8, 8, 11, 13, 15, 18]
    assert read(weekly(f"Week,{name}", rising)).counts.tolist() == rising
    assert not asked(weekly(f"Week,{name}", rising[:8]))


@pytest.mark.parametrize(
    "above",
    [
        "# col 1 = failure no\n# col 2 = time between failures",
        "Column 1 - Failure number\nColumn 2 - Inter-failure time\n",
        "Ausfall Nr.,Zeit seit letztem Ausfall",
    ],
)
def test_times_between_failures_under_other_legends(above):
    reading = interpret(weekly(above, GAPS), "")
    for data in (reading.data, read(reading.essentials)):
        assert (data.total, data.end) == (len(GAPS), sum(GAPS))


def test_large_unnamed_numbers_that_jump_about_may_be_times():
    assert asked(weekly("", GAPS)) == ["layout"]
    assert read(weekly("", GAPS), layout="times_between").total == len(GAPS)
    assert not asked(weekly("Week,Failures", GAPS))
    assert not asked(b"410 388 350 290 301 220 150")


@pytest.mark.parametrize("form", ["{}-{}", "{}～{}", "{} < t <= {}", "{} h through {} h"])
def test_ranges_under_the_header_time(form):
    ends = [40, 70, 160, 185, 330, 520]
    rows = zip(map(form.format, [0, *ends], ends), COUNTS, strict=True)
    data = read(table("Time,Failures", rows))
    assert (data.counts.tolist(), data.ends.tolist()) == (COUNTS, ends)


@pytest.mark.parametrize(
    "weeks",
    [
        ["Mar 2-6", "Mar 9-13", "Mar 16-20", "Mar 23-27", "Mar 30-Apr 3", "Apr 6-10"],
        ["2-6 Mar", "9-13 Mar", "16-20 Mar", "23-27 Mar", "30 Mar-3 Apr", "6-10 Apr"],
    ],
)
def test_weeks_as_short_ranges_of_days(weeks):
    data = read(table("Week,Failures", zip(weeks, COUNTS, strict=True)))
    assert (data.counts.tolist(), data.lengths.tolist()) == (COUNTS, [1] * 6)


def test_a_data_frame_saved_as_json():
    frame = {"week": dict(enumerate(range(1, 7))), "bugs": dict(enumerate(COUNTS))}
    assert read(json.dumps(frame).encode()).counts.tolist() == COUNTS


def test_a_csv_pasted_into_one_column():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        book.add_worksheet().write_column(0, 0, weekly("Week,Bugs", COUNTS).decode().split("\n"))
    assert read(buffer.getvalue()).counts.tolist() == COUNTS


def test_dates_with_commas_in_one_column_stay_whole():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        book.add_worksheet().write_column(0, 0, [f"March {day}, 2026" for day in (2, 3, 3, 10)])
    assert read(buffer.getvalue()).counts.tolist() == [3, 1]


def test_more_than_a_day_of_effort_in_an_ods():
    rows = [(n, v, workbook_worker._cell("PT37H30M00S")) for n, v in enumerate(COUNTS, 1)]
    assert read(table("Week,Failures,Test time", rows)).effort.tolist() == [37.5] * 6

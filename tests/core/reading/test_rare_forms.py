"""Forms that the manual promises, and that none of the samples has."""

import json
from datetime import date

import pytest

import srgm_core as srgm
from srgm_core.reading import interpret

WEEKS = "Week;Failures;{}\n1;9;{}\n2;7;{}\n3;4;{}\n"


@pytest.mark.parametrize(
    "content",
    [
        b"sep=:\nWeek:Failures\n1:9\n2:7\n3:4\n",
        b"Week,Failures\r\r\n1,9\r\r\n2,7\r\r\n3,4\r\r\n",
        b"{|\n! Week !! Failures\n|-\n| 1 || 9\n|-\n| 2 || '''7'''\n|-\n| 3 || align=left | 4\n|}",
        "Week\tFailures\n1\t9\n2\t7\n3\t4\n".encode("utf-16-le"),
        b"Week,Failures\n2,7\n1,9\n3,4\n",
        b"Period,Failures\nLauf 3,4\nLauf 2,7\nLauf 1,9\n",
        b"Hours,Cumulative failures\n0,0\n10,9\n20,16\n30,20\n",
    ],
)
def test_the_counts_are_read(content):
    assert srgm.read(content).counts.tolist() == [9, 7, 4]


@pytest.mark.parametrize(("first", "week"), [(46031, 7), (1767960000, 604800)])
def test_excel_day_numbers_and_unix_times_are_dates(first, week):
    rows = "".join(f"{first + n * week},{count}\n" for n, count in enumerate([9, 7, 4]))
    assert srgm.read(f"Date,Failures\n{rows}".encode()).dates[0] == date(2026, 1, 9)


def test_a_decimal_mark_that_nothing_proves_is_asked_about():
    content = WEEKS.format("Test hours", "3,500", "1,250", "2,000").encode()
    reading = interpret(content, "x")
    assert [question.option for question in reading.questions] == ["decimal_mark"]
    assert reading.data.effort.tolist() == [3.5, 1.25, 2]
    assert srgm.read(content, decimal_mark="point").effort.tolist() == [3500, 1250, 2000]


def test_effort_that_only_rises_is_asked_about():
    rows = "".join(f"{week},{9 - week},{10 * week}\n" for week in range(1, 8))
    reading = interpret(f"Week,Failures,Test hours\n{rows}".encode(), "x")
    assert [question.option for question in reading.questions] == ["effort_layout"]
    assert reading.data.effort.tolist() == [10] * 7


@pytest.mark.parametrize(
    ("column", "code"),
    [
        (("Cumulative effort", 30, 20, 40), "effort_left_out"),
        (("Coverage", 30, 120, 90), "coverage_left_out"),
        (("Open", 5, "", 3), "open_left_out"),
    ],
)
def test_a_faulty_side_column_is_left_out_with_a_note(column, code):
    data = srgm.read(WEEKS.format(*column).encode())
    assert (data.counts.tolist(), [note.code for note in data.coded_notes]) == ([9, 7, 4], [code])


def test_the_status_category_of_jira_json_decides():
    issues = [
        {
            "key": f"K-{n}",
            "fields": {
                "created": f"2026-03-0{n + 2}",
                "status": {"name": "Parked", "statusCategory": {"key": category}},
            },
        }
        for n, category in enumerate(["done", "indeterminate", "done"])
    ]
    bugs = srgm.read(json.dumps({"issues": issues}).encode()).bugs
    assert bugs.is_open.tolist() == [False, True, False]

import re

import pytest

import srgm_core as srgm
from srgm_core.reading import ReadOptions, interpret


def open_bugs(text, **options):
    data = srgm.read(text.replace(" / ", "\n").encode(), **options)
    return {name: counts.tolist() for name, counts in data.open_counts.items()}


TOTAL = {"": [7, 8, 3]}
BY_SEVERITY = {"Critical": [2, 1, 0], "Major": [5, 7, 3]}
KINDS = {
    "closed": ("Week,Found,Closed / 1,9,2 / 2,6,5 / 3,2,7", TOTAL),
    "open": ("Week,Failures,Open bugs at end of week / 1,9,7 / 2,6,8 / 3,2,3", TOTAL),
    "both": ("Week,Opened,Closed,Backlog / 1,9,2,7 / 2,6,5,8 / 3,2,7,3", TOTAL),
    "German, newest first": ("KW;Neu;Behoben / 3;2;7 / 2;6;5 / 1;9;2", TOTAL),
    "running totals": ("Week,Cum. found,Cum. closed / 1,9,2 / 2,15,7 / 3,17,14", TOTAL),
    "total found and closed": ("Week,Total found,Total closed / 1,9,2 / 2,15,7 / 3,17,14", TOTAL),
    "closed so far": ("Week,Found,Closed so far / 1,9,2 / 2,6,7 / 3,2,14", TOTAL),
    "reopened": ("Week,Found,Closed,Reopened / 1,9,2,0 / 2,6,6,1 / 3,2,7,0", TOTAL),
    "across": ("Week,1,2,3 / Found,9,6,2 / Closed,2,5,7", TOTAL),
    "a skipped week": ("Week,Found,Open / 1,9,7 / 3,6,8 / 4,2,3", {"": [7, 7, 8, 3]}),
    "closed in total only": ("Week,Critical,Major,Closed / 1,3,6,2 / 2,1,5,5 / 3,0,2,7", TOTAL),
    "closed by severity": (
        "Week,Critical found,Critical closed,Major found,Major closed"
        " / 1,3,1,6,1 / 2,1,2,5,3 / 3,0,1,2,6",
        BY_SEVERITY,
    ),
    "open by severity": (
        "Week,Critical,Major,Open Criticals,Open Majors / 1,3,6,2,5 / 2,1,5,1,7 / 3,0,2,0,3",
        BY_SEVERITY,
    ),
    "merged headers": (
        "Week,Found,,Closed, / ,Critical,Major,Critical,Major / 1,3,6,1,1 / 2,1,5,2,3 / 3,0,2,1,6",
        BY_SEVERITY,
    ),
    "a row for each severity": (
        "Week,Severity,Found,Closed / 1,Critical,3,1 / 1,Major,6,1 / 2,Critical,1,2"
        " / 2,Major,5,3 / 3,Critical,0,1 / 3,Major,2,6",
        BY_SEVERITY,
    ),
    "one severity and the total": (
        "Week,Failures,Open,Open Critical / 1,9,7,2 / 2,6,8,1 / 3,2,3,0",
        {"Critical": [2, 1, 0], "Other": [5, 7, 3]},
    ),
    "not bugs": ("Week,Failures,Active users,Tests closed / 1,9,70,90 / 2,6,800,4 / 3,2,3,5", {}),
    "a plan": ("Week,Failures,Planned closed / 1,9,70 / 2,6,8 / 3,2,3", {}),
    "today's state": ("Week,Found,Open,Closed / 1,9,1,8 / 2,6,2,4 / 3,2,2,0", {}),
}


@pytest.mark.parametrize("kind", KINDS)
def test_open_bugs_of_each_kind_of_table(kind):
    text, expected = KINDS[kind]
    assert open_bugs(text) == expected
    assert srgm.read(text.replace(" / ", "\n").encode()).total == 17


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Week,Found,Closed / 1,9,2 / 2,6,14 / 3,2,0", 'Row 3: "14" under Closed makes 16 closed'),
        ("Week,Found,Open / 1,9,7 / 2,6,16 / 3,2,3", 'Row 3: "16" under Open is more open'),
        ("Week,Found,Closed,Open / 1,9,2,7 / 2,6,50,8 / 3,2,7,3", 'Row 3: "50"'),
        ("Week,Found,Closed / 1,9,2 / 2,6,-1 / 3,2,0", "Row 3"),
        ("Week,High,Low,High closed,Low closed / 1,1,9,0,2 / 2,1,6,3,1", 'Row 3: "3" under High'),
        ("Week,Found,Open,Open High / 1,9,7,2 / 2,6,3,4", "Row 3"),
    ],
)
def test_numbers_that_cannot_be_are_refused_by_row(text, message):
    with pytest.raises(srgm.DataError, match=re.escape(message)):
        open_bugs(text)
    assert open_bugs(text, closed_columns=[], open_columns=[]) == {}


def test_bugs_from_before_the_first_week_stay_open_and_are_asked_about():
    reading = interpret(b"Week,Found,Open\n1,9,47\n2,6,48\n3,2,40", "x")
    assert reading.data.open_counts[""].tolist() == [47, 48, 40]
    assert [question.option for question in reading.questions] == ["open_columns"]


def test_two_closing_columns_are_asked_about():
    content = b"Week,Found,Fixed,Closed\n1,9,4,2\n2,6,8,5\n3,2,3,7"
    reading = interpret(content, "x")
    assert [question.option for question in reading.questions] == ["closed_columns"]
    assert reading.data.open_counts[""].tolist() == [7, 8, 3]
    fixed = interpret(content, "x", ReadOptions(closed_columns=("Fixed",)))
    assert (fixed.data.open_counts[""].tolist(), fixed.questions) == ([5, 3, 2], ())


@pytest.mark.parametrize(
    ("rows", "outcome"),
    [
        ("2,6,1,4 / 3,2,,", "confirm_first"),
        ("2,6,1,4 / 3,2,,3", "confirm_first"),
        ("2,6,0,4 / 3,,2,4", "confirm_first"),
        ("2,6,0,4 / 3,,0,4", "met"),
        ("2,6,0,4 / 3,2,,3", "met"),
        ("2,6,1, / 3,2,,3", "met"),
    ],
)
def test_a_half_filled_last_row_hides_no_open_blocker(rows, outcome):
    content = f"Week,Found,Open Blocker,Open Major / 1,9,2,5 / {rows}".replace(" / ", "\n").encode()
    target = srgm.Target(max_open={"Blocker": 0})
    assert srgm.judge(srgm.read(content), target).outcome == outcome
    assert srgm.judge(srgm.read(content, complete="yes"), target).outcome == "met"

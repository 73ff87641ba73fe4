from datetime import date

import pytest

from srgm_core.data.bugs import CLOSED_UNDATED, STILL_OPEN
from srgm_core.reading import ReadOptions, interpret

JIRA = b"""Issue key,Status,Resolution,Priority,Component/s,Created,Resolved
A-1,Closed,Fixed,Major,ui,2026-03-02,2026-03-04
A-2,Reopened,,Critical,db,2026-03-03,2026-03-05
A-3,Resolved,Fixed,Major,ui,2026-03-10,2026-03-25
A-4,Closed,Duplicate,Major,ui,2026-03-11,2026-03-11
A-5,Open,,Minor,,2026-03-17,
"""


def read(content, **options):
    return interpret(content, "", ReadOptions(**options))


def closings(content, **options):
    bugs = read(content, **options).data.bugs
    names = {STILL_OPEN: "open", CLOSED_UNDATED: "closed"}
    return [names.get(day) or date.fromordinal(day).day for day in bugs.closed.tolist()]


def states(header, *rows):
    lines = [f"A-{n},2026-03-0{n},{row}" for n, row in enumerate(rows, 2)]
    return "\n".join([f"Key,Created,{header}", *lines]).encode()


def test_each_bug_keeps_its_closing_and_a_reopened_one_is_open():
    bugs = read(JIRA).data.bugs
    assert closings(JIRA) == [4, "open", 25, "open"]
    assert bugs.keys == ("A-1", "A-2", "A-3", "A-5")
    assert bugs.severities == ("Major", "Critical", "Major", "Minor")
    assert (bugs.components, bugs.known_until) == (("ui", "db", "ui", ""), date(2026, 3, 25))


def test_the_user_says_which_states_are_closed():
    assert closings(JIRA, closed_states=("closed",)) == [4, "open", "open", "open"]
    assert (
        "No issue is in the state Finished" in read(JIRA, closed_states=("Finished",)).warnings[0]
    )


def test_nothing_after_the_end_of_testing_is_known():
    assert closings(JIRA, tested_until="2026-03-15") == [4, "open", "open"]


def test_bugs_from_before_the_start_stay_listed():
    data = read(JIRA, tested_from="2026-03-09").data
    assert (data.total, len(data.bugs)) == (2, 4)


def test_a_severity_filter_says_what_it_removed_and_keeps_the_lone_name():
    data = read(JIRA, severities=("Major",)).data
    assert (list(data.severities), set(data.bugs.filtered)) == (["Major"], {"Critical", "Minor"})


def test_the_saved_part_keeps_the_closings():
    assert read(read(JIRA).essentials).data.bugs.fingerprint == read(JIRA).data.bugs.fingerprint


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("Resolved", ["", ""], ["open", "open"]),
        ("Status", ["Done", "Fix Rejected"], ["closed", "open"]),
        ("Resolution", ["Fixed", "Unresolved", ""], ["closed", "open", "open"]),
        ("stateReason", ["COMPLETED", "REOPENED", ""], ["closed", "open", "open"]),
        ("State,Reason", ["Active,Approved", "Closed,Verified"], ["open", "closed"]),
        ("Status,Resolved", ["Live,2026-03-09", "Parked,"], ["open", "open"]),
        ("Status,Status Category", ["Live,Done", "Resolved,In Progress"], ["closed", "open"]),
        ("Status,Closed", ["Closed,2026-02-01", "Closed,tbd"], [2, "closed"]),
        ("State,Resolved Date,Closed Date", ["Closed,2026-03-09,2026-03-20"] * 2, [9, 9]),
    ],
)
def test_closings_by_what_the_export_has(header, rows, expected):
    assert closings(states(header, *rows)) == expected


@pytest.mark.parametrize(
    "content", [states("Type", "Bug", "Bug"), states("Status", "Opið", "Lokað")]
)
def test_an_export_that_tells_no_closings_is_not_all_open(content):
    assert read(content).data.bugs is None


def test_unknown_states_are_asked_about():
    content = states("Status", "Opið", "Lokað")
    [question] = [each for each in read(content).questions if each.option == "closed_states"]
    assert closings(content, closed_states=question.choosing(["Lokað"])) == ["open", "closed"]


def test_an_undated_closing_is_known_only_from_the_last_change():
    content = states("Status,Updated", "Done,2026-03-05", "Done,2026-03-20")
    assert closings(content, tested_until="2026-03-08") == ["closed", "open"]
    assert read(content, tested_until="2026-03-08").data.bugs.unsure == 1


@pytest.mark.parametrize(
    "content", [states("Status", "To Do", "In Progress"), states("Resolution", "", "")]
)
def test_an_export_of_open_issues_only_is_warned_of(content):
    assert "Every issue is open" in read(content).warnings[0]
    assert not read(JIRA).warnings


def test_severities_come_from_labels_where_there_is_no_column():
    content = states("State,Labels", 'open,"bug, P2, severity: high"', "open,bug")
    assert read(content).data.bugs.severities == ("high", "Not set")


def test_a_column_that_dates_the_export_ends_the_observation():
    data = read(states("Status,Fetched at", "Done,2026-03-22T09:30:00+02:00")).data
    assert (data.counts.tolist(), data.bugs.known_until) == ([1, 0, 0], date(2026, 3, 22))

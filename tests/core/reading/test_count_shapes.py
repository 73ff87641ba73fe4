"""Counts in less usual shapes, and refusals that one answer lifts."""

import json
from datetime import date, timedelta
from itertools import accumulate

import pytest

import srgm_core as srgm
from srgm_core.reading import AmbiguityError, ReadOptions, interpret
from tests.core.reading.files import as_csv, codes

COUNTS = [9, 14, 6, 5, 2]
WEEKLY = [["Week", "Failures"], *enumerate(COUNTS, 1)]


def options_asked(content):
    return [question.option for question in interpret(content, "x").questions]


@pytest.mark.parametrize("header", ["Series", "Type"])
def test_a_long_table_has_a_column_for_each_measure(header):
    series = {"Closed": [2, 9, 9, 6, 6], "Created": COUNTS}
    rows = ([name, w, n] for name, own in series.items() for w, n in enumerate(own, 1))
    reading = interpret(as_csv([[header, "Week", "Issues"], *rows]), "x")
    for data in reading.data, srgm.read(reading.essentials):
        assert (data.counts.tolist(), data.open_counts[""].tolist()) == (COUNTS, [7, 12, 9, 8, 4])


def test_rows_for_each_team_are_added_up():
    rows = ([w, team, n] for w, n in WEEKLY[1:] for team in ("Lid", "Base"))
    content = as_csv([["Week", "Team", "Bugs"], *rows])
    assert (srgm.read(content).total, options_asked(content)) == (72, ["count_columns"])
    assert srgm.read(content, count_columns=["Lid"]).counts.tolist() == COUNTS


def test_pending_bugs_are_not_added_to_new_ones_beside_other_columns():
    rows = (["1.0", w, *own, 0.5] for w, n in WEEKLY[1:] for own in (("New", n), ("Pending", 7)))
    content = as_csv([["Release", "Week", "Kind", "Count", "Share"], *rows])
    assert srgm.read(content).counts.tolist() == COUNTS


ISSUES = [{"id": n, "opened": f"2026-03-1{n}", "labels": [{"name": "bug"}]} for n in range(6)]
TICKETS = "".join(f'<ticket id="{n}" opened="2026-03-1{n}"/>' for n in range(6))
NESTED = {
    "lines with lists": "\n".join(map(json.dumps, ISSUES)),
    "a longer list of names": json.dumps({"users": list("abcdefgh"), "issues": ISSUES}),
    "a list for each project": json.dumps(
        {"projects": [{"created": "2020-01-01", "issues": own} for own in (ISSUES[:2], ISSUES[2:])]}
    ),
    "headers and rows": json.dumps(
        {"columns": WEEKLY[0], "index": [0, 1], "data": [[1, 4], [2, 2]]}
    ),
    "XML with a date of its own": f'<report created="2026-04-01">{TICKETS}</report>',
}


@pytest.mark.parametrize("shape", NESTED)
def test_the_records_are_found_wherever_they_are_nested(shape):
    assert srgm.read(NESTED[shape].encode()).total == 6


@pytest.mark.parametrize("weekend", [0, 2])
@pytest.mark.parametrize("ends", [[2, 3, 4, 6, 10], [1, 2, 3, 4, 7]])
def test_unequal_periods_last_until_their_end_dates(ends, weekend):
    monday = date(2026, 1, 5)
    rows = (
        [monday + timedelta(7 * start), monday + timedelta(7 * end - 1 - weekend), count]
        for start, end, count in zip([0, *ends], ends, COUNTS, strict=False)
    )
    assert srgm.read(as_csv([["From", "To", "Defects"], *rows])).ends.tolist() == ends


@pytest.mark.parametrize("year", [2022, 2023, 2024, 2025])
@pytest.mark.parametrize("form", ["%Y-%W", "%W"])
def test_the_week_that_new_year_splits_is_one(year, form):
    monday = date.fromisocalendar(year, 50, 1)
    labels = [f"{monday + timedelta(day):{form}}" for day in range(42)]
    rows = (
        [label, labels.count(label), 2 * labels.count(label)] for label in dict.fromkeys(labels)
    )
    data = srgm.read(as_csv([["Week", "New bugs", "Hours"], *rows]))
    assert (data.counts.tolist(), data.effort.tolist()) == ([7] * 6, [14] * 6)
    assert data.start_date == (monday if "Y" in form else None)


def test_a_running_total_with_slips_is_never_added_up():
    totals = [6, 15, 27, 44, 58, 57, 83, 97, 104, 103, 110, 115]
    content = as_csv([["Day", "Faults"], *enumerate(totals, 1)])
    data = srgm.read(content)
    assert (data.total, "total_dips" in codes(data)) == (115, True)
    assert options_asked(content) == ["layout"]
    assert srgm.read(content, layout="counts").total == sum(totals)


def test_rising_points_against_measured_times_are_totals():
    rows = zip(accumulate(COUNTS), [1.5, 3.2, 4.4, 6.1, 7.9], strict=True)
    assert srgm.read(as_csv([["Faults", "Hours"], *rows])).counts.tolist() == COUNTS


def test_numbers_that_hardly_change_may_be_open_bugs():
    rows = [[date(2026, 2, 2) + timedelta(n), 14 - n // 3, 31 - n // 2] for n in range(14)]
    content = as_csv([["Date", "Major", "Minor"], *rows])
    (question,) = interpret(content, "x").questions
    with pytest.raises(srgm.DataError, match="only open bugs"):
        interpret(content, "x", question.answered(ReadOptions(), question.answers[1][0]))
    assert options_asked(as_csv([["Date", "New major", "New minor"], *rows])) == []


@pytest.mark.parametrize("separator", ".:~¦")
def test_an_unusual_separator_between_known_words(separator):
    reading = interpret(as_csv(WEEKLY, delimiter=separator), "x")
    assert (reading.data.counts.tolist(), reading.used.separator) == (COUNTS, separator)


def test_a_chosen_separator_leaves_what_was_saved_readable():
    rows = [["Key", "Created"], *([f"K-{n}", date(2026, 3, 2 + n)] for n in range(9))]
    options = ReadOptions(separator="~")
    kept = interpret(as_csv(rows, delimiter="~"), "x", options).essentials
    assert interpret(kept, "x", options).data.total == 9


def test_a_footer_does_not_cost_a_title_its_quotes():
    rows = ([f"Leaks{', badly' * (n == 3)}", f"K-{n}", date(2026, 3, 2 + n)] for n in range(25))
    data = srgm.read(as_csv([["Summary", "Issue key", "Created"], *rows, ["Made with Jira"]]))
    assert (data.total, "saved_again" in codes(data)) == (25, False)


@pytest.mark.parametrize(
    ("content", "option", "total"),
    [
        (b"Vika~Villur\n1~9\n2~14\n3~6", "separator", 29),
        (b"Week,Failures\n1,9\n2,14\n3,6\n4,5\n50,2", "gaps", 36),
        (b"Week,Failures,Closed\n1,9,12\n2,14,3", "closed_columns", 23),
        (b"Week,Failures,Open\n1,9,8\n2,14,30", "open_columns", 23),
        (b"Week,Closed\n1,9\n2,14", "count_columns", 23),
        (b"Week,Failures to date\n1,19\n2,14\n3,6", "layout", 39),
        (b"3.5\n1.25\n8.5\n2.75", "layout", 4),
    ],
)
def test_a_refusal_that_one_option_lifts_is_a_question(content, option, total):
    with pytest.raises(AmbiguityError) as raised:
        srgm.read(content)
    question = raised.value.question
    answered = question.answered(ReadOptions(), question.answers[0][0])
    assert (question.option, interpret(content, "x", answered).data.total) == (option, total)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"Name,Team\n" + b"Lid,Blue\n" * 300, 'no number or date .* row 2 has "Lid | Blue"'),
        (b'{"format": "srgm-releases", "version": 2, "releases": []}', "srgm's own export"),
        (b'{"version": "1", "release": "4.2", "verdict": "met"}', "a report that srgm wrote"),
        (b"<html><body>Sign in</body></html>", "web page with no table"),
        (b"%PDF-1.4\n" + bytes(range(256)) * 9, "neither text nor a workbook"),
    ],
)
def test_a_refusal_names_the_true_cause(content, cause):
    with pytest.raises(srgm.DataError, match=cause):
        srgm.read(content)

"""Issue lists as scripts, templates and other trackers leave them."""

import csv
import io
import json
from datetime import date

import pytest

from srgm_core import DataError, read
from srgm_core.data.bugs import STILL_OPEN
from srgm_core.reading import ReadOptions, interpret
from srgm_core.reading.answers import questions_about
from srgm_core.reading.cells import dates

DAYS = [f"2026-03-{day:02}" for day in (2, 3, 3, 5, 10, 11, 13, 17)]
WEEKLY = [4, 3, 1]


def written(rows, separator=","):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(rows)
    return buffer.getvalue().encode()


def log(**columns):
    """Each column's values are repeated in turn."""
    rows = [
        [f"K-{n}", day, *(values[n % len(values)] for values in columns.values())]
        for n, day in enumerate(DAYS)
    ]
    return written([["Key", "Created", *(name.replace("_", " ") for name in columns)], *rows])


def still_open(data):
    return int((data.bugs.closed == STILL_OPEN).sum())


def answers(content, option):
    """The total under each answer that is offered."""
    [question] = [q for q in interpret(content, "").questions if q.option == option]
    return [read(content, **{option: value}).total for value, _ in question.answers]


@pytest.mark.parametrize(
    "labels",
    [
        ["[{'id': 1, 'name': 'bug', 'description': 'Secret'}]", "[{'name': 'idea'}]"],
        ['[{"name": "ui"}, {"name": "bug"}]', '[{"name": "idea"}]'],
        ["ui|bug", "ui|idea"],
        ["ui\nbug", "idea"],
    ],
)
def test_labels_as_a_script_saved_them(labels):
    reading = interpret(log(Labels=labels, Milestone=["{'title': '1.0', 'by': 'Secret'}"]), "")
    assert (reading.data.total, reading.questions) == (4, ())
    assert b"Secret" not in reading.essentials


def test_a_saved_filter_still_finds_a_label_with_a_bar():
    assert read(log(Labels=["ui|bug", "bug", "bug", "bug"]), types=["ui|bug"]).total == 2


def test_a_resolution_in_sentences_is_not_saved_and_still_counts():
    told = [f"Replaced the secret part number {n}" for n in range(6)]
    content = log(Resolution=[*told, "Duplicate of K-1, see the secret there", ""])
    reading = interpret(content, "")
    assert b"secret" not in reading.essentials
    [question] = questions_about(reading.data.bugs)
    for saved in (content, reading.essentials):
        data = read(saved, state_as=question.answers[1][0])
        assert (data.total, still_open(data)) == (7, 1)


@pytest.mark.parametrize(
    "column",
    [
        {"Fixed?": ["Yes", "Yes", "Yes", "No"]},
        {"solved": ["x", "x", "x", ""]},
        {"is_open": ["0", "0", "0", "1"]},
    ],
)
def test_a_column_of_yes_and_no_tells_the_open_bugs(column):
    reading = interpret(log(**column), "")
    assert still_open(reading.data) == still_open(read(reading.essentials)) == 2


@pytest.mark.parametrize("more", [{}, {"Resolution": ["Done"]}])
def test_cancelled_reports_are_asked_about(more):
    content = log(Status=["Closed", "Closed", "Closed", "Cancelled"], **more)
    assert answers(content, "excluded_resolutions") == [8, 6]


def test_a_type_that_only_mentions_bugs_is_asked_about():
    assert answers(log(Type=["Bug", "Bug", "Bug Bash", "Story"]), "types") == [6, 4, 8]
    assert not interpret(log(Type=["Production Bug", "Defect - UAT", "Story"]), "").questions


def test_a_column_of_ones_and_zeros_about_bugs_is_asked_about():
    assert answers(log(Is_bug=["1", "1", "1", "0"]), "types") == [8, 6, 2]


def test_a_state_that_sounds_open_but_has_closing_dates_is_asked_about():
    content = log(Status=["Open", "Signed off by QA"], Closed=["", "2026-03-20"])
    assert {doubt.value for doubt in read(content).bugs.doubts} == {"Signed off by QA"}
    assert still_open(read(content, closed_states=["Signed off by QA"])) == 4


def test_a_column_taken_for_names_is_not_saved_and_is_mentioned():
    reading = interpret(log(Teostaja=["Anna van Berg", "Wu, Li", "Unassigned"]), "")
    assert b"Berg" not in reading.essentials
    assert any("Teostaja" in note for note in reading.data.notes)


@pytest.mark.parametrize("key", ["Example", "e.g. K-1"])
def test_a_filled_in_example_is_no_failure(key):
    header, rest = log(Summary=["Cold"]).split(b"\n", 1)
    data = read(header + f"\n{key},2025-12-20,Button does nothing\n".encode() + rest)
    assert data.counts.tolist() == WEEKLY
    assert any("Row 2" in note for note in data.notes)


def test_an_example_may_borrow_the_first_bugs_key():
    header, rest = log(Team=["Blue"]).split(b"\n", 1)
    assert read(header + b"\nK-0,2026-03-20,example\n" + rest).counts.tolist() == WEEKLY


def test_a_total_below_and_many_comments_above():
    content = b"# kept by hand, see section 7, page 2\n" * 40 + log(Summary=["Cold"]) + b"Total,8\n"
    assert read(content).counts.tolist() == WEEKLY


def test_a_key_named_after_its_tracker():
    rows = [[2033 + 3 * n, day] for n, day in enumerate(sorted(set(DAYS)))]
    assert read(written([["GitHub issue number", "Date reported"], *rows])).total == 7


def test_story_points_are_never_failures():
    rows = [[f"K-{n}", "Done", n % 3 + 1] for n in range(9)]
    with pytest.raises(DataError, match="no creation date"):
        read(written([["Issue key", "Status", "Story Points"], *rows]))


def test_an_undated_row_of_a_narrow_log_is_refused():
    rows = [["" if n == 2 else day, f"Fault {n}"] for n, day in enumerate(DAYS)]
    with pytest.raises(DataError, match="Row 4 has no date"):
        read(written([["Date found", "Description"], *rows]))


def test_of_two_changes_on_one_day_the_later_holds():
    rows = [
        [f"K-{n}", day, f"2026-03-25 {clock}", state]
        for n, day in enumerate(DAYS)
        for clock, state in (("11:00 AM", "Open"), ("1:00 PM", "Closed"))
    ]
    data = read(written([["Key", "Created", "Updated", "Status"], *rows]))
    assert (data.total, still_open(data)) == (8, 0)


def test_a_long_table_inside_each_description():
    assert read(log(Description=["Steps\n" + "|1|2|3|4|5|6|\n" * 30])).counts.tolist() == WEEKLY


def test_jiras_caret_as_the_separator():
    assert read(log(Summary=["Cold"]).replace(b",", b"^")).counts.tolist() == WEEKLY


@pytest.mark.parametrize(("description", "padding"), [("Cold", [""] * 2), ("Fill\nStart", [])])
def test_saved_again_with_the_quotes_off_the_first_cell(description, padding):
    titles = ["Cold", "Cold", "Cold, and wet"]
    rows = [[titles[n % 3], f"K-{n}", day, description] for n, day in enumerate(DAYS)]
    text = written([["Summary", "Key", "Created", "Description"], *rows]).decode()
    opened = csv.reader(io.StringIO(text), delimiter=";")
    assert read(written([row + padding for row in opened], ";")).counts.tolist() == WEEKLY


def github(wrap_labels=lambda labels: labels):
    return [
        {"number": n, "createdAt": day, "labels": wrap_labels([{"name": ["bug", "idea"][n % 2]}])}
        for n, day in enumerate(DAYS)
    ]


def edges(items):
    return {"edges": [{"node": item} for item in items]}


@pytest.mark.parametrize(
    "value",
    [
        [github()[:5], github()[5:]],
        [{"items": github()[:5]}, {"items": github()[5:]}],
        {"data": {"repository": {"issues": {"nodes": github(lambda own: {"nodes": own})}}}},
        {"data": {"repository": {"issues": edges(github(edges))}}},
        [
            {
                "idReadable": f"A-{n}",
                "created": day,
                "customFields": [{"name": "Type", "value": {"name": ["Bug", "Task"][n % 2]}}],
                "$type": "Issue",
            }
            for n, day in enumerate(DAYS)
        ],
    ],
    ids=["pages", "search pages", "GraphQL nodes", "GraphQL edges", "YouTrack"],
)
def test_other_answers_of_an_api(value):
    reading = interpret(json.dumps(value).encode(), "", ReadOptions())
    assert (reading.data.counts.tolist(), reading.questions) == ([2, 2], ())


@pytest.mark.parametrize(
    ("root", "issue"),
    [
        ("issues", '<tracker name="{}"/><status name="New"/><created_on>{}</created_on>'),
        (
            "mantis",
            "<category>{}</category><status>new</status><date_submitted>{}</date_submitted>",
        ),
    ],
)
def test_xml_of_redmine_and_mantis_copied_from_a_browser(root, issue):
    issues = (issue.format(["Bug", "Feature"][n % 2], day) for n, day in enumerate(DAYS))
    body = "".join(f"<issue><id>{n}</id>{own}</issue>" for n, own in enumerate(issues))
    data = read(f"This XML file has no style information.\n<{root}>{body}</{root}>".encode())
    assert (data.total, still_open(data)) == (4, 4)


@pytest.mark.parametrize(
    "cell",
    [
        "2026-04-02 08 h 20",
        "2 квіт. 2026 р., 08:20:00",
        "2 Απρ 2026, 8:20:00 π.μ.",
        "2026년 4월 2일 오전 8시 20분",
        "2026/4/2 中午12:55",
        "08:20:00 2 thg 4, 2026",
        "2 d’abr. 2026, 11:47:00",
        "Thu Apr 2 08:20:00 2026 +0100",
        "2026/04/02 ساعت 08:20 AM",
    ],
)
def test_more_spellings_of_a_date(cell):
    assert dates.parse_column([cell], str)[0] == [date(2026, 4, 2)]


def test_a_state_in_sentences_is_reduced_to_what_it_says():
    told = [f"Fixed by the secret change number {n}" for n in range(5)]
    reading = interpret(log(Status=[*told, "Open", "Waiting for the secret supplier"]), "")
    assert b"secret" not in reading.essentials
    assert (len(reading.piles.open), len(reading.piles.unsure)) == (2, 6)

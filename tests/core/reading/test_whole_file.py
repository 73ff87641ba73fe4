"""A file that may lack bugs, or that runs into the future, says so."""

import json
from datetime import date, timedelta

import pytest

import srgm_core as srgm
from srgm_core.data import notes
from srgm_core.reading import ReadOptions, interpret, looks_shifted
from tests.core.reading.files import as_csv, as_records, as_workbook, codes

HEADER = ["Issue key", "Status", "Priority", "Created"]
BUGS = [[f"K-{n}", "Closed", "Minor", str(date(2026, 3, 2) + timedelta(n))] for n in range(30)]
BLOCKER = ["K-99", "Open", "Blocker", "2026-03-20"]
RECORDS = as_records([HEADER, *BUGS])
FRIDAY = date(2026, 4, 3)


def dumped(*pages):
    return "\n".join(map(json.dumps, pages)).encode()


def jira_xml(total):
    items = "".join(
        f"<item><key>{key}</key><created>{day}</created></item>" for key, *_, day in BUGS
    )
    return f'<rss><channel><issue start="0" total="{total}"/>{items}</channel></rss>'.encode()


def flat_xml(total):
    items = "".join(
        f"<bug><id>{key}</id><created-on>{day}</created-on></bug>" for key, *_, day in BUGS
    )
    return f'<?xml version="1.0"?><bugs total_count="{total}">{items}</bugs>'.encode()


STATING = {
    "Jira": lambda total: dumped({"startAt": 0, "total": total, "issues": RECORDS}),
    "GitHub": lambda total: dumped({"total_count": total, "items": RECORDS}),
    "GraphQL": lambda total: dumped({"data": {"issues": {"totalCount": total, "nodes": RECORDS}}}),
    "beside": lambda total: dumped({"meta": {"total": total}, "data": RECORDS}),
    "overlapping pages": lambda total: dumped(
        *({"total": total, "issues": own} for own in (RECORDS[:20], RECORDS[19:]))
    ),
    "Jira's XML": jira_xml,
    "other XML": flat_xml,
}
LACKING = {
    **{name: (notes.STATED_TOTAL, lambda make=make: make(31)) for name, make in STATING.items()},
    "a next page": (notes.STATED_TOTAL, lambda: dumped({"isLast": False, "issues": RECORDS})),
    "a sheet": (
        notes.MORE_BUGS,
        lambda: as_workbook(Closed=[HEADER, *BUGS], Open=[HEADER, BLOCKER]),
    ),
    "a sheet with a newer state": (
        notes.MORE_BUGS,
        lambda: as_workbook(All=[HEADER, *BUGS], Late=[HEADER, ["K-3", "Reopened", *BUGS[3][2:]]]),
    ),
    "a table below": (
        notes.MORE_BUGS,
        lambda: as_csv([HEADER, *BUGS, [], ["Still open"], HEADER[::-1], BLOCKER[::-1]]),
    ),
    "a table beside": (
        notes.MORE_BUGS,
        lambda: as_csv([[*HEADER, "", *HEADER], [*BUGS[0], "", *BLOCKER], *BUGS[1:]]),
    ),
    "a second list": (
        notes.MORE_BUGS,
        lambda: dumped({"closed": RECORDS, "open": as_records([HEADER, BLOCKER])}),
    ),
}


@pytest.mark.parametrize("case", LACKING)
def test_missing_bugs_withhold_green_until_confirmed_also_once_saved(case):
    code, make = LACKING[case]
    reading = interpret(make(), "x")
    assert reading.data.total == 30
    assert codes(reading.data) & notes.WITHHOLDING == {code}
    (question,) = (each for each in reading.questions if each.option == "complete")
    confirmed = interpret(reading.essentials, "x", question.answered(reading.options, "yes"))
    assert not codes(confirmed.data) & notes.WITHHOLDING
    assert code in codes(srgm.read(confirmed.essentials))
    assert code in codes(srgm.read(confirmed.essentials, complete="no"))


@pytest.mark.parametrize("case", STATING)
def test_a_file_that_has_its_stated_total_is_not_doubted(case):
    assert not codes(srgm.read(STATING[case](30))) & notes.WITHHOLDING


def test_a_stated_total_proves_that_a_usual_cap_is_chance():
    records = [RECORDS[n % 30] | {"Issue key": f"K-{n}"} for n in range(1000)]
    assert notes.EXPORT_CAP in codes(srgm.read(dumped(records)))
    kept = interpret(dumped({"total": 1000, "issues": records}), "x").essentials
    assert not codes(srgm.read(kept)) & notes.WITHHOLDING


def test_views_summaries_and_test_results_are_no_further_bugs():
    content = as_workbook(
        Tests=[
            ["Test ID", "Status", "Tested on"],
            *([f"T-{n}", "Passed", "2026-03-02"] for n in range(50)),
        ],
        All=[HEADER, *BUGS, BLOCKER],
        Open=[HEADER, BLOCKER],
        Summary=[["Priority", "Bugs"], ["Minor", 30], ["Blocker", 1]],
    )
    data = srgm.read(content)
    assert (data.total, codes(data) & notes.WITHHOLDING) == (31, set())


@pytest.mark.parametrize("name", ["comments", "remarks"])
def test_a_dump_is_read_by_its_issues_however_many_comments_it_has(name):
    comments = [{"id": n, "issue": n % 30, "created_on": "2026-03-09T10:00"} for n in range(90)]
    data = srgm.read(dumped({"created_at": "2026-04-01", name: comments, "issues": RECORDS}))
    assert (data.total, codes(data) & notes.WITHHOLDING) == (30, set())


@pytest.mark.parametrize("above", [1, 12, 31, 61])
@pytest.mark.parametrize("make", [as_csv, lambda rows: as_workbook(Bugs=rows)], ids=["CSV", "xlsx"])
def test_bugs_above_the_header_are_read(above, make):
    bugs = [BLOCKER, *BUGS, *([f"L-{n}", *rest] for n, (_, *rest) in enumerate(BUGS))]
    title = ["Exported", "", "", "2026-04-01"]
    reading = interpret(make([title, *bugs[:above], HEADER, *bugs[above:]]), "x")
    assert reading.data.total == 61
    assert [(row.line, row.key) for row in reading.piles.open] == [(2, "K-99")]


def weeks(counts, header="Week ending", first=date(2026, 3, 6), counting="Failures"):
    return as_csv(
        [[header, counting], *([first + timedelta(7 * w), n] for w, n in enumerate(counts))]
    )


@pytest.mark.parametrize(
    ("counting", "written"),
    [
        ("Failures", [9, 7, 8, 9, 0, 0, 0]),
        ("Cumulative failures", [9, 16, 24, 33, 33, 33, 33]),
        ("Cumulative failures", [9, 16, 24, 33, 0, 0, 0]),
    ],
)
@pytest.mark.parametrize("days_early", [0, 3])
def test_zeros_for_weeks_to_come_are_left_out(counting, written, days_early):
    data = srgm.read(weeks(written, counting=counting), today=FRIDAY - timedelta(days_early))
    assert data.counts.tolist() == [9, 7, 8, 9]
    assert "future" in codes(data)


def test_a_table_that_lies_wholly_in_the_future_is_not_green():
    content = weeks([20, 15, 12, 9, 6, 4, 2, 1, 0, 0, 0, 0])

    def outcome(today):
        forecast = srgm.forecast(srgm.read(content, today=today))
        return srgm.assess(forecast, srgm.Target(rate=2)).outcome

    assert (outcome(date(2026, 5, 22)), outcome(date(2025, 5, 22))) == ("met", "confirm_first")


def test_a_quiet_week_that_has_passed_counts():
    assert srgm.read(weeks([9, 7, 8, 9, 0]), today=FRIDAY).counts.tolist() == [9, 7, 8, 9, 0]
    data = srgm.read(weeks([9, 7, 8, 9, 0, 0, 0]), today=FRIDAY + timedelta(1))
    assert data.counts.tolist() == [9, 7, 8, 9, 0]


def test_counts_for_weeks_to_come_are_left_out_with_a_warning():
    reading = interpret(weeks([9, 7, 8, 9, 6, 3, 1]), "x", ReadOptions(), FRIDAY)
    assert (reading.data.counts.tolist(), reading.today) == ([9, 7, 8, 9, 6], FRIDAY)
    assert "Check its dates" in reading.warnings[0]


@pytest.mark.parametrize(("today", "end"), [(date(2026, 3, 24), 3.4), (date(2026, 3, 27), 4)])
def test_the_running_week_counts_for_its_working_days_so_far(today, end):
    data = srgm.read(weeks([9, 7, 8, 2], "Week starting", date(2026, 3, 2)), today=today)
    assert (data.end, notes.UNFINISHED in codes(data)) == (pytest.approx(end), end < 4)


def saved_with_a_shifted_row(header, row):
    """The first release cut a title at its comma, and kept what then stood under each header."""
    whole = {"Issue key": "K-{}", "Issue Type": "Bug", "Priority": "Minor", "Status": "Done"}
    whole |= {"Issue id": "100{}", "Updated": "2026-03-09", "Created": "2026-03-02"}
    return as_csv([header, *([whole[name].format(n) for name in header] for n in range(30)), row])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Issue key,Issue Type,Priority,Status,Created", "then melts,K-99,Bug,Blocker,2026-03-09"),
        ("Issue key,Issue Type,Status,Created", "then melts,10099,Bug,2026-03-09"),
        ("Issue key,Updated,Created", "again,K-99,2026-03-09"),
        ("Issue Type,Priority,Status,Updated,Created", "then melts,Bug,Blocker,Open,2026-03-09"),
    ],
)
def test_rows_that_were_saved_shifted_are_noticed(header, row):
    saved = saved_with_a_shifted_row(header.split(","), row.split(","))
    assert looks_shifted(saved)
    assert notes.SHIFTED_ROWS in codes(srgm.read(saved, complete="yes"))


@pytest.mark.parametrize(
    "row", ["see mail,Bug,Blocker,Open,2026-03-09", "K-99,Incident,Done,Minor,2026-03-09"]
)
def test_an_odd_key_or_an_odd_value_is_no_shift(row):
    header = ["Issue key", "Issue Type", "Priority", "Status", "Created"]
    assert not looks_shifted(saved_with_a_shifted_row(header, row.split(",")))

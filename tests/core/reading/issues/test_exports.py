import io
import json
import zipfile
from datetime import date, datetime, timedelta

import pytest

import srgm_core as srgm
from srgm_core import DataError
from srgm_core.reading import ReadOptions, interpret, limits

MONDAY = datetime(2026, 3, 9, 14, 5)
DAYS = [0, 1, 4, 8, 22, 25]
WEEKLY = [3, 1, 0, 2]
TRACKERS = {
    "Jira": ("Issue key,Issue Type,Created", "APP-{n},Bug,{at:%d/%b/%y %I:%M %p}"),
    "Azure DevOps": ("ID,Work Item Type,Title,Created Date", "{n},Bug,x,{at:%m/%d/%Y %I:%M:%S %p}"),
    "GitLab": ("Title,Issue ID,Created At (UTC),Labels", "x,{n},{at},bug"),
    "Bugzilla": ("Bug ID,Summary,Opened,Changed", "{n},x,{at},2026-06-01 10:00:00"),
    "Redmine": ("#;Tracker;Thema;Angelegt", "{n};Fehler;x;{at:%d.%m.%Y %H:%M}"),
    "ALM": ("Defect ID\tSummary\tDetected on Date", "{n}\tx\t{at:%d/%m/%Y}"),
}


def export(header, row, days=DAYS, extra=()):
    rows = [row.format(n=n, at=MONDAY + timedelta(day)) for n, day in enumerate(days, 101)]
    return "\n".join([header, *rows[::-1], *extra]).encode()


JIRA = export(
    "Issue key,Summary,Reporter,Issue Type,Resolution,Priority,Affects Version/s,Created",
    "APP-{n},Secret title,somebody,Bug,Fixed,High,2.0,{at}",
    extra=[
        "APP-1,x,y,Story,Done,High,2.0,2026-03-10",
        "APP-2,x,y,Bug,Duplicate,High,2.0,2026-03-10",
        "APP-3,x,y,Bug,Fixed,Low,2.0,2026-03-17",
        "APP-4,x,y,Bug,Fixed,High,1.0,2026-02-03",
    ],
)


@pytest.mark.parametrize("tracker", TRACKERS)
def test_each_tracker(tracker):
    data = srgm.read(export(*TRACKERS[tracker]))
    assert (data.counts.tolist(), data.start_date) == (WEEKLY, MONDAY.date())


def test_github():
    issues = [
        {"number": n, "createdAt": f"{MONDAY + timedelta(d):%Y-%m-%dT%H:%M:%SZ}"}
        for n, d in enumerate(DAYS)
    ]
    assert srgm.read(json.dumps(issues).encode()).counts.tolist() == WEEKLY


def test_days_and_months_that_excel_swapped_are_put_back():
    data = srgm.read(b"Key,Created\nA-1,2026-09-03\nA-2,2026-10-03\nA-3,17/03/2026\nA-4,2026-03-04")
    assert data.counts.tolist() == [2, 1, 0, 1]
    assert any("swapped" in note for note in data.notes)


def test_filters_say_what_they_left_out_and_keep_the_span():
    reading = interpret(JIRA, "jira.csv", ReadOptions(version="2.0", severities=("Low",)))
    assert reading.data.counts.tolist() == [0, 1, 0, 0]
    assert [each.left_out for each in reading.filters] == [1, 1, 6]
    assert "1 row left out by Resolution (Duplicate)" in reading.summary


def test_one_export_gives_both_releases():
    reading = interpret(JIRA, "jira.csv", ReadOptions(version="2.0"))
    assert (reading.data.total, reading.previous.total) == (7, 1)


def test_the_essentials_read_alike_without_titles_or_people():
    reading = interpret(JIRA, "jira.csv")
    assert b"Secret" not in reading.essentials
    assert b"somebody" not in reading.essentials
    assert interpret(reading.essentials, "jira.csv").data == reading.data


@pytest.mark.parametrize(
    ("options", "counts"),
    [
        ({"period": "month"}, [4 + 1, 1]),
        ({"period": "sprint", "sprint_days": 14}, [4, 2]),
        ({"tested_until": date(2026, 4, 19)}, [*WEEKLY, 0, 0]),
    ],
)
def test_other_periods_and_quiet_final_weeks(options, counts):
    assert srgm.read(export(*TRACKERS["Jira"]), **options).counts.tolist() == counts


def test_an_unfinished_week_is_shorter_and_flagged():
    data = srgm.read(export(*TRACKERS["Jira"], DAYS[:-1]))
    assert data.lengths.tolist() == pytest.approx([1, 1, 1, 0.4])
    assert any("unfinished" in note for note in data.notes)


def test_an_export_without_creation_dates_says_so():
    with pytest.raises(DataError, match=r"(?i)creat"):
        srgm.read(export("Bug ID,Summary,Changed", "{n},x,{at}"))


def packed(size):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(size))
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        lambda: b"1\n" * (limits.MAX_BYTES // 2 + 1),
        lambda: b"Failures\n" + b"1\n" * (limits.MAX_PERIODS + 1),
        lambda: b"Issue key,Created\n" + b"A-1,2026-01-05\n" * (limits.MAX_ISSUES + 1),
        lambda: packed(limits.MAX_UNPACKED_BYTES + 1),
    ],
    ids=["bytes", "periods", "issues", "unpacked"],
)
def test_beyond_a_limit_it_says_which(content):
    with pytest.raises(DataError, match="limit"):
        srgm.read(content())

import io
import re
from datetime import date, timedelta

import pandas as pd
import pytest
import xlwt

import srgm_core as srgm
from srgm_core import DataError
from srgm_core.reading import AmbiguityError, ReadOptions, interpret

COUNTS = [9, 14, 0, 5, 2]


def read(text, **options):
    return srgm.read(text.encode(), name="data.csv", **options)


def table(header, labels, values=COUNTS, separator=","):
    return "\n".join([header, *(f"{a}{separator}{b}" for a, b in zip(labels, values, strict=True))])


WEEKS = range(1, 6)
DAYS = [date(2026, 2, 9) + timedelta(7 * week) for week in range(5)]
KINDS = {
    "a line of numbers": "9 14 0 5 2",
    "a line with commas": "9, 14, 0, 5, 2",
    "one column": "9\n14\n0\n5\n2",
    "titles and a total": "Projekt X\n\n" + table("KW;Fehler", WEEKS, separator=";") + "\nSumme;30",
    "comments": "# exported today\n" + table("week,bugs", WEEKS) + "\n# end",
    "a row of units": table("T,FC\n-,-", WEEKS),
    "running totals": table("Week,Cumulative failures", WEEKS, [9, 23, 23, 28, 30]),
    "across": "Week,1,2,3,4,5\nFailures,9,14,0,5,2",
    "blocks": "Week\tFaults\tWeek\tFaults\n1\t9\t4\t5\n2\t14\t5\t2\n3\t0\t\t",
    "newest first": table(
        "Week,Defects", [f"2026-W{w:02}" for w in range(12, 7, -1)], COUNTS[::-1]
    ),
    "over the new year": table("Week,Defects", [51, 52, 1, 2, 3]),
    "labels": table("Sprint,Bugs found", [f"Sprint {n}" for n in WEEKS]),
    "dates": table("Week of,Failures", [f"{day:%d/%m/%Y}" for day in DAYS]),
    "dates half converted by Excel": table(
        "Week of,Failures", ["2026-09-02", "16/02/2026", "23/02/2026", "2026-02-03", "2026-09-03"]
    ),
    "month names": table(
        "Mois;Anomalies",
        [f"{m} 2026" for m in ("janv.", "févr.", "mars", "avril", "mai")],
        separator=";",
    ),
    "a missing quiet week": table("Week,Failures", [1, 2, 4, 5], [9, 14, 5, 2]),
    "weeks still to come": table("Week,Failures", range(1, 8), [*COUNTS, "", ""]),
    "other columns": table("Week,Closed,Found,Backlog", WEEKS, [f"3,{n},40" for n in COUNTS]),
    "markdown": "| Week | Bugs |\n|---|---|\n"
    + "".join(f"| {w} | {n} |\n" for w, n in enumerate(COUNTS, 1)),
    "confluence": "||Week||Bugs||\n" + "".join(f"|{w}|{n}|\n" for w, n in enumerate(COUNTS, 1)),
    "SFRAT": "T,FC,CFC\n1,9,9\n2,14,23\n3,0,23\n4,5,28\n5,2,30",
    "pysrat": table('"time","fault"', [1] * 5),
    "pysrat with indicator": table("time,fault,indicator", [1] * 5, [f"{n},0" for n in COUNTS]),
    "CASRE": "Hours\n" + "".join(f"{w}\t{n}\t56.0\t1\n" for w, n in enumerate(COUNTS, 1)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_table(kind):
    assert read(KINDS[kind]).counts.tolist() == COUNTS


@pytest.mark.parametrize(
    "text",
    [
        "FN,IF,FT\n1,3,3\n2,30,33\n3,7,40\n4,60,100",
        "FN,IF,FT\n-,-,-\n1,3,3\n2,30,33\n3,7,40\n4,60,100",
        "Time between failures\n3\n30\n7\n60",
        "Seconds\n1 3 1\n2 30 1\n3 7 1\n4 60 1",
        "time,fault,indicator\n3,0,1\n30,0,1\n7,0,1\n60,0,1",
    ],
)
def test_failure_times_are_never_taken_for_counts(text):
    data = read(text)
    assert (data.counts, data.times.tolist()) == (None, [3, 33, 40, 100])


@pytest.mark.parametrize(
    "text",
    [
        "Failure time\n1,5\n3,25\n7,75\n20,5",
        "Time between failures\n1,5\n1,75\n4,5\n12,75",
    ],
)
def test_one_column_of_times_with_decimal_commas_is_not_split(text):
    assert read(text).times.tolist() == [1.5, 3.25, 7.75, 20.5]


def test_swapped_neighbours_are_sorted_but_a_mistyped_time_is_refused():
    times = list(range(10, 200, 10))
    swapped = [*times[:4], 60, 50, *times[6:]]
    assert read("Failure time\n" + "\n".join(map(str, swapped))).times.tolist() == times
    with pytest.raises(DataError, match="Row 7"):
        read("Failure time\n" + "\n".join(map(str, [*times[:4], 500, *times[5:]])))


def test_effort_coverage_and_severities():
    data = read(
        "Week;Critical;Minor;Test hours;Coverage\n1;1;1.200;7,5;40%\n2;0;3;8,25;55%\n3;2;1;6;60%"
    )
    assert data.counts.tolist() == [1201, 3, 3]
    assert (data.effort.tolist(), data.coverage.tolist()) == ([7.5, 8.25, 6], [0.4, 0.55, 0.6])
    assert data.severities["Critical"].tolist() == [1, 0, 2]


def test_a_release_column_gives_this_release_and_the_previous():
    rows = [
        f"{release},{week},{n + more}"
        for release, more in (("1.9", 1), ("1.10", 0))
        for week, n in enumerate(COUNTS, 1)
    ]
    reading = interpret("\n".join(["Release,Week,Failures", *rows]).encode(), "two.csv")
    assert (reading.data.total, reading.previous.total) == (30, 35)


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xls"])
def test_a_workbook_behind_a_cover_sheet(kind):
    sheets = {
        "About": [["Test report", ""], ["Build", 7]],
        "Counts": [["Week", "Failures"], *zip(WEEKS, COUNTS, strict=True)],
    }
    buffer = io.BytesIO()
    if kind == "xls":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    sheet.write(r, c, cell)
        book.save(buffer)
    else:
        with pd.ExcelWriter(buffer, engine={"xlsx": "openpyxl", "ods": "odf"}[kind]) as book:
            for name, rows in sheets.items():
                pd.DataFrame(rows).to_excel(book, sheet_name=name, header=False, index=False)
    reading = interpret(buffer.getvalue(), f"book.{kind}")
    assert (reading.data.counts.tolist(), reading.used.sheet) == (COUNTS, "Counts")


def test_the_summary_says_what_was_left_out():
    summary = interpret(KINDS["titles and a total"].encode(), "x.csv").summary
    assert summary == "5 weeks, 30 failures, from the column Fehler; the row Summe was left out."


def test_rising_counts_are_asked_about_and_can_be_corrected():
    content = table("Week,Failures", WEEKS, [9, 23, 23, 28, 30]).encode()
    assert [question.option for question in interpret(content, "x").questions] == ["layout"]
    corrected = interpret(content, "x", ReadOptions(layout="cumulative"))
    assert (corrected.data.counts.tolist(), corrected.questions) == (COUNTS, ())


def test_dates_that_fit_both_orders_are_not_guessed():
    text = "Key,Created\nA-1,03/04/2026\nA-2,05/04/2026\nA-3,04/05/2026"
    with pytest.raises(AmbiguityError, match="date_order"):
        read(text)
    assert read(text, date_order="day_first").start_date == date(2026, 3, 30)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("Week,Failures", WEEKS, [9, "1O", 0, 5, 2]), 'Row 3: "1O"'),
        (table("Week,Failures", WEEKS, [9, -4, 0, 5, 2]), 'Row 3: "-4"'),
        (table("Week,Failures", WEEKS, [9, 4.5, 0, 5, 2]), 'Row 3: "4.5"'),
        (table("Week,Failures", ["#REF!", 2, 3, 4, 5]), "Row 2"),
        (table("Week,Failures", [1, 2, 2, 4, 5]), "same period as in row 3"),
        (table("Week,Cumulative failures", WEEKS, [9, 23, 13, 28, 30]), "Row 4"),
        (table("Date,Failures", [*DAYS[:4], "2062-03-09"]), 'Row 6: "2062-03-09"'),
        ("\n".join(["Week ending", *map(str, DAYS)]), "Week ending"),
        ("Week,Failures\n", "no data rows"),
    ],
)
def test_a_refusal_names_the_place_and_the_value(text, message):
    with pytest.raises(DataError, match=re.escape(message)):
        read(text)

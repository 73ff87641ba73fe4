"""Whatever a program writes, with any text in any column, reads back cell for cell."""

import csv
from datetime import date, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

import srgm_core as srgm
from srgm_core.reading import ReadOptions, interpret, looks_shifted
from srgm_core.reading.containers import opening
from tests.core.reading.files import as_csv, as_json, as_workbook

AWKWARD = [
    *',;\t|^"\'\\\n\r #%*{}[]<>=', "\r\n", '""', '\\"', ", ", "{|", "||", "---", "//", "sep=;",
    "Total", "e.g.", "Created", "12", "1,5", "3 4", "2026-03-02", "\x01", "\x1b[0m", "<table>",
]  # fmt: skip
# A NUL and a byte-order mark are dropped on purpose: joined files and UTF-16 leave them behind.
LETTERS = st.characters(codec="utf-8", exclude_characters="\x00\ufeff")
TEXTS = st.lists(st.sampled_from(AWKWARD) | st.text(LETTERS, max_size=4), max_size=6).map("".join)
WEEKLY = [5, 4, 2, 1]
DAYS = [
    date(2026, 3, 2) + timedelta(7 * w + n) for w, size in enumerate(WEEKLY) for n in range(size)
]
SEPARATORS = st.sampled_from(",;\t|")
QUOTING = st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])


@st.composite
def shuffled(draw, columns, *text_headers):
    size = len(next(iter(columns.values())))
    for header in text_headers:
        pool = ["Leaks", *draw(st.lists(TEXTS, min_size=1, max_size=3))]
        columns = columns | {
            header: draw(st.lists(st.sampled_from(pool), min_size=size, max_size=size))
        }
    order = draw(st.permutations(list(columns)))
    return [order, *map(list, zip(*(columns[header] for header in order), strict=True))]


EXPORTS = shuffled(
    {
        "Issue key": [f"K-{n}" for n in range(len(DAYS))],
        "Status": ["Open"] + ["Closed"] * (len(DAYS) - 1),
        "Priority": ["Blocker"] + ["Minor"] * (len(DAYS) - 1),
        "Created": list(map(str, DAYS)),
    },
    "Summary",
    "Description",
)
COUNTS = shuffled({"Week": list("1234"), "Failures": list(map(str, WEEKLY))}, "Comment")


def cells(content):
    (grid,) = opening.open_file(content, ReadOptions()).book.grids.values()
    return [list(row) for row in grid.rows if row]


def assert_every_bug_is_read(content):
    reading = interpret(content, "x")
    bugs = reading.data.bugs
    assert reading.data.counts.tolist() == WEEKLY
    assert [(bugs.keys[i], bugs.severities[i]) for i in bugs.is_open.nonzero()[0]] == [
        ("K-0", "Blocker")
    ]
    assert reading.warnings == ()
    assert not bugs.doubts
    assert not looks_shifted(reading.essentials)


@settings(max_examples=80)
@given(EXPORTS, SEPARATORS, QUOTING)
def test_an_export_as_csv(rows, separator, quoting):
    content = as_csv(rows, delimiter=separator, quoting=quoting)
    assert cells(content) == rows
    assert_every_bug_is_read(content)


@settings(max_examples=80)
@given(COUNTS, SEPARATORS, QUOTING)
def test_counts_as_csv(rows, separator, quoting):
    content = as_csv(rows, delimiter=separator, quoting=quoting)
    assert cells(content) == rows
    assert srgm.read(content).counts.tolist() == WEEKLY


@settings(max_examples=30)
@given(EXPORTS)
def test_an_export_as_json(rows):
    assert cells(as_json(rows)) == rows
    assert_every_bug_is_read(as_json(rows))


@settings(max_examples=30)
@given(COUNTS)
def test_counts_as_json(rows):
    assert srgm.read(as_json(rows)).counts.tolist() == WEEKLY


@settings(max_examples=8)
@given(EXPORTS)
def test_an_export_as_a_workbook(rows):
    content = as_workbook(Bugs=rows)
    assert cells(content) == rows
    assert_every_bug_is_read(content)

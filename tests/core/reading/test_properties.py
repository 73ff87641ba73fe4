import contextlib
import csv
import io
from datetime import date, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

import srgm_core as srgm

HEADERS = [("Week", "Failures"), ("Woche", "Fehler"), ("Semaine", "Défauts"), ("Semana", "Errores")]
LABELS = [
    lambda n, day: n + 1,
    lambda n, day: f"W{n + 1}",
    lambda n, day: day.isoformat(),
    lambda n, day: f"{day:%d.%m.%Y}",
    lambda n, day: f"{day:%b %d, %Y}",
    lambda n, day: f"{day:%G-W%V}",
]
PIECES = [
    *("Week", "Failures", "Created", "Total", "Issue key", "FT", "time", "fault", "Hours"),
    *("Release", "0", "1", "2", "17", "-3", "1,5", "1e400", "", '"', "50%", "Mar", "2026-W53"),
    *("2026-01-05", "9999-12-31", "0001-01-01", "31/02/26"),
]


@settings(max_examples=250)
@given(
    counts=st.lists(st.integers(0, 3000), min_size=3, max_size=30),
    header=st.sampled_from(HEADERS),
    case=st.sampled_from([str, str.upper, str.lower]),
    label=st.sampled_from(LABELS),
    start=st.dates(date(2019, 1, 1), date(2030, 1, 1)),
    separator=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    shape=st.sets(st.sampled_from(["title", "newest first", "across", "total"])),
)
def test_any_dialect_reads_back_the_same(
    counts, header, case, label, start, separator, quoting, newline, encoding, shape
):
    rows = [(label(n, start + timedelta(7 * n)), count) for n, count in enumerate(counts)]
    rows = [tuple(map(case, header)), *(rows[::-1] if "newest first" in shape else rows)]
    rows += [("Total", sum(counts))] * ("total" in shape)
    rows = list(zip(*rows, strict=True)) if "across" in shape else rows
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=newline)
    writer.writerows([["System test"], []] * ("title" in shape) + rows)
    data = srgm.read(text.getvalue().encode(encoding), today=date(2031, 1, 1))
    assert data.counts.tolist() == counts


def is_data_or_refused(content):
    with contextlib.suppress(srgm.DataError):
        assert srgm.read(content).periods >= 1


@settings(max_examples=100)
@given(
    st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", b"[{", b"\xff\xfe"]),
    st.binary(max_size=300),
)
def test_arbitrary_bytes_give_data_or_a_data_error(start, rest):
    is_data_or_refused(start + rest)


@settings(max_examples=600)
@given(
    st.lists(st.lists(st.sampled_from(PIECES), max_size=4), max_size=7), st.sampled_from(",;\t ")
)
def test_arbitrary_tables_give_data_or_a_data_error(rows, separator):
    is_data_or_refused("\n".join(map(separator.join, rows)).encode())

import csv
import io
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import srgm_core as srgm
from srgm_core.reading import ReadOptions
from srgm_core.reading.containers.delimited import splitting

HEADER = ["Issue key", "Summary", "Created", "Description"]
TEXTS = [
    "plain",
    "web; regression; ui; slow",
    "a, b, c, d, e",
    "||Step||Result||\n|Fill|fine|\n|Start|cold|",
    "Steps:\n1. Fill\n2. Start\n\n!shot.png|width=300!",
    "at x\tline 1\nat y\tline 2",
    'a 5" disk',
    "{|\n|-\n| a || b\n|}",
    "C:\\temp\\",
    "1;2;3;4;5;6",
    "",
]


def issues(texts):
    days = (date(2026, 3, 2) + timedelta(n) for n in range(len(texts)))
    rows = enumerate(zip(days, texts, strict=True))
    return [HEADER, *([f"K-{n}", "Cold", str(day), text] for n, (day, text) in rows)]


def written(rows, **dialect):
    buffer = io.StringIO()
    csv.writer(buffer, **dialect).writerows(rows)
    return buffer.getvalue()


def cells(text):
    return [list(row) for row in splitting.split(text, ReadOptions())[0].rows if row]


@settings(max_examples=150)
@given(
    texts=st.lists(st.sampled_from(TEXTS), min_size=1, max_size=3),
    times=st.integers(2, 8),
    separator=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_no_text_in_a_cell_wins_over_the_separator(texts, times, separator, quoting):
    rows = issues(texts * times)
    assert cells(written(rows, delimiter=separator, quoting=quoting)) == rows


@pytest.mark.parametrize(
    "dialect",
    [
        {"doublequote": False, "escapechar": "\\", "quoting": csv.QUOTE_ALL},
        {"quotechar": "'", "quoting": csv.QUOTE_ALL},
    ],
)
def test_other_ways_of_quoting(dialect):
    rows = issues(['say "a, b", twice', "x, y", 'a 5" disk, bent'])
    assert cells(written(rows, **dialect)) == rows


def test_stray_quotes_in_unquoted_text_swallow_no_rows():
    rows = issues(["fine", '"Save fails', "fine", "fine", 'bent by 5"', "fine"])
    assert cells("\n".join(map("\t".join, rows))) == rows


@pytest.mark.parametrize(("inner", "outer"), [(",", ";"), (";", ","), (",", "\t")])
@pytest.mark.parametrize("padding", [0, 3])
def test_a_file_saved_again_in_another_locale(inner, outer, padding):
    rows = issues([f"cold{inner} wet", "plain", f"one{outer}two" * bool(padding), "plain"])
    lines = [line.split(outer) for line in written(rows, delimiter=inner).splitlines()]
    saved = [line + [""] * (padding + 1 - len(line)) for line in lines]
    assert cells(written(saved, delimiter=outer)) == rows


def test_a_quote_that_is_never_closed_is_refused():
    with pytest.raises(srgm.DataError, match="Row 3 opens a quotation mark"):
        srgm.read(b'Week,Failures,Note\n1,9,"a, b"\n2,7,"see\n3,5,\n4,2,')


@pytest.mark.parametrize("every", [1, 3, 20])
def test_a_comma_in_the_first_cell_shifts_no_row(every):
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(["Summary", "Issue key", "Status", "Priority", "Created"])
    for n in range(40):
        title = "Boils dry, then melts" if n % every == 0 else "Leaks"
        state = ["Open", "Blocker"] if n == 0 else ["Closed", "Minor"]
        writer.writerow([title, f"KET-{n}", *state, date(2026, 3, 2) + timedelta(n)])
    data = srgm.read(buffer.getvalue().encode())
    assert data.total == 40
    assert (data.bugs.keys[0], data.bugs.severities[0]) == ("KET-0", "Blocker")
    assert not any("spreadsheet" in note for note in data.notes)

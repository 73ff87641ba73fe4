"""Choosing among sheets and blocks, error cells, and the cells that are kept."""

import io
import json
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
import xlwt

import srgm_core as srgm
from srgm_core.reading import ReadOptions, interpret, limits, sheet_names

COUNTS = [9, 14, 0, 5, 2]
WEEKLY = [["Week", "Failures"], *([week, n] for week, n in enumerate(COUNTS, 1))]
OTHER = [["Week", "Defects"], [1, 3], [2, 1], [3, 2]]
HISTORY = [
    ["Version", "Date", "Description", "Author"],
    *([f"0.{n}", date(2026, 1, 13 + n), "Secret draft", "Somebody"] for n in range(9)),
]
SUMMARY = [["Severity", "Defects"], ["High", 10], ["Medium", 8], ["Low", 12]]
LOG = [
    ["Defect ID", "Summary", "Status", "Created", "Reporter"],
    *(
        [f"D{week}-{n}", "Secret crash", "Open", date(2026, 3, 2) + timedelta(7 * week), "Somebody"]
        for week, count in enumerate(COUNTS)
        for n in range(count)
    ),
]
ANNOTATED = [
    ["Secret project, report by Somebody"],
    [],
    ["Week", "Tester", "Failures", "Hours", "Retests", "Comment"],
    *([w, "Somebody", n, 7.5, 6 - w, f"Secret no. {w}"] for w, n in enumerate(COUNTS, 1)),
    ["Total", "", 30],
    [],
    ["Ask Somebody about the Secret"],
]


def workbook(hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def as_text(rows, separator=";"):
    return "\n".join(separator.join(map(str, row)) for row in rows).encode()


def ods(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return buffer.getvalue()


def ods_row(*cells):
    def cell(value):
        error = 'office:string-value="" calcext:value-type="error"' * str(value).startswith("#")
        inside = f"<text:p>{value}</text:p>"
        return f'<table:table-cell office:value-type="string" {error}>{inside}</table:table-cell>'

    return f"<table:table-row>{''.join(map(cell, cells))}</table:table-row>"


@pytest.mark.parametrize("data", [WEEKLY, LOG], ids=["counts", "log"])
def test_the_sheet_of_failures_outweighs_those_before_it(data):
    reading = interpret(workbook(A=HISTORY, B=SUMMARY, C=data), "x")
    assert (reading.used.sheet, reading.data.counts.tolist()) == ("C", COUNTS)
    assert "sheet" not in [question.option for question in reading.questions]


def test_a_rival_sheet_is_asked_about_only_if_it_tells_another_story():
    assert interpret(workbook(A=WEEKLY, B=LOG), "x").questions == ()
    (question,) = interpret(workbook(A=WEEKLY, B=OTHER), "x").questions
    assert (question.option, question.answers) == ("sheet", (("A", "A"), ("B", "B")))


@pytest.mark.parametrize("data", [WEEKLY, LOG], ids=["counts", "log"])
@pytest.mark.parametrize("first", [HISTORY, SUMMARY], ids=["history", "summary"])
def test_the_block_of_failures_outweighs_the_one_above(first, data):
    assert srgm.read(as_text([*first, [], ["Details"], *data])).counts.tolist() == COUNTS
    assert srgm.read(as_text([*data, [], *first])).counts.tolist() == COUNTS


def test_a_summary_beside_the_table_is_no_part_of_it():
    rows = [
        [*side, "", *row] for side, row in zip([*SUMMARY, *[["", ""]] * 2], WEEKLY, strict=True)
    ]
    assert srgm.read(as_text(rows)).counts.tolist() == COUNTS


def test_a_rival_block_is_asked_about_and_can_be_chosen():
    content = as_text([*WEEKLY, [], *OTHER])
    assert [question.option for question in interpret(content, "x").questions] == ["block"]
    assert srgm.read(content, block="2").counts.tolist() == [3, 1, 2]


def with_error_cell(kind):
    rows = [["Week", "High", "Low"], [1, 4, 2], [2, "#REF!", 1], [3, 1, 1]]
    if kind == "xlsx":
        return workbook(S=rows)
    if kind == "ods":
        return ods("".join(ods_row(*row) for row in rows))
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("S")
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            write = sheet.row(down).set_cell_error if cell == "#REF!" else sheet.row(down).write
            write(across, cell)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xls"])
def test_an_error_cell_is_refused_with_its_place(kind):
    with pytest.raises(srgm.DataError, match='Row 3: "#REF!" under High'):
        srgm.read(with_error_cell(kind))


@pytest.mark.parametrize("formula", ["=2+3", "=Log!B7", "=COUNTIF('Bug log'!$A$2:$B$90,4)"])
@pytest.mark.parametrize("week", [1, 3, 5])
@pytest.mark.parametrize("first_column", [0, 1])
def test_a_formula_without_its_value_is_refused_with_its_place(formula, week, first_column):
    rows = [[w, formula if w == week else n][first_column:] for w, n in WEEKLY]
    with pytest.raises(srgm.DataError, match=f"Row {week + 1}: the formula under Failures"):
        srgm.read(workbook(S=rows))


@pytest.mark.parametrize("label", ["Total", None])
def test_totals_without_their_values_are_not_missed(label):
    rows = [[w, n, n if w == 1 else f"=C{w}+B{w + 1}", f"=B{w + 1}/5"] for w, n in WEEKLY[1:]]
    header, total = ["Week", "Failures", "Cumulative", "Per day"], [label, "=SUM($B$2:$B$6)"]
    content = workbook(S=[header, *rows, total])
    assert srgm.read(content).counts.tolist() == COUNTS


def test_effort_in_cells_formatted_as_times():
    spent = [time(7, 30), timedelta(hours=41, minutes=15), datetime(1900, 1, 1, 6), time(0), 8]
    rows = [[*row, hours] for row, hours in zip(WEEKLY, ["Effort", *spent], strict=True)]
    assert srgm.read(workbook(S=rows)).effort.tolist() == [7.5, 41.25, 30, 0, 8]


def test_a_workbook_that_needs_too_much_memory_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_MEMORY", 100 * 1024**2)
    gap = (
        '<table:table-row table:number-rows-repeated="300000"><table:table-cell/></table:table-row>'
    )
    content = ods(ods_row("Week", "Failures") + ods_row(1, 9) + gap + ods_row(*"x" * 60))
    with pytest.raises(srgm.DataError, match="stray cell far from"):
        srgm.read(content)


@pytest.mark.parametrize(
    "content",
    [
        lambda: b"\n".join([b"1," * 2000] * 20),
        lambda: b"<table><tr>" + b"<td colspan=99>1" * 200,
        lambda: b"[" + b"[1,2,3]," * 4000 + b"[]]",
    ],
    ids=["text", "HTML", "JSON"],
)
def test_too_many_values_are_refused_while_they_are_read(content, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILLED_CELLS", 10_000)
    with pytest.raises(srgm.DataError, match="limit of 10,000 values"):
        srgm.read(content())


def test_a_stray_cell_in_the_last_corner_is_named_as_the_cause():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "Week", "x"
    book.save(buffer)
    with pytest.raises(srgm.DataError, match="stray cell"):
        srgm.read(buffer.getvalue())


def test_a_tall_table_of_counts_is_refused_before_its_periods_are_studied(monkeypatch):
    monkeypatch.setattr(limits, "MAX_COUNT_ROWS", 4)
    with pytest.raises(srgm.DataError, match="limit of 4 rows"):
        srgm.read(as_text(WEEKLY))


def as_html(rows):
    cells = ("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows)
    return f"<p>Secret</p><table>{''.join(cells)}</table>".encode()


CONTAINERS = {
    "text": lambda: as_text(ANNOTATED),
    "across": lambda: as_text(zip(*ANNOTATED[2:8], strict=True)),
    "HTML": lambda: as_html(ANNOTATED),
    "JSON": lambda: json.dumps(
        [dict(zip(ANNOTATED[2], row, strict=True)) for row in ANNOTATED[3:8]]
    ).encode(),
    "workbook": lambda: workbook(["Log"], Log=LOG, Counts=ANNOTATED),
    "sheets": lambda: workbook(History=HISTORY, Counts=ANNOTATED, Log=LOG),
    "blocks": lambda: as_text([*ANNOTATED[:8], [], *LOG]),
}


@pytest.mark.parametrize("container", CONTAINERS)
def test_the_essentials_hold_no_text_or_people_and_can_still_be_corrected(container):
    reading = interpret(CONTAINERS[container](), "x")
    assert reading.data.counts.tolist() == COUNTS
    assert not any(word in reading.essentials for word in (b"Secret", b"Somebody", b"PK"))
    again = interpret(reading.essentials, "x")
    assert (again.data, again.summary) == (reading.data, reading.summary)
    assert srgm.read(reading.essentials, count_columns=["Retests"]).total == 15


def test_another_sheet_can_be_chosen_from_the_essentials_but_no_hidden_one():
    kept = interpret(workbook(["Log"], A=WEEKLY, B=OTHER, Log=LOG), "x").essentials
    assert sheet_names(kept) == ("A", "B")
    assert interpret(kept, "x", ReadOptions(sheet="B")).data.total == 6
    assert b"2026" not in kept


def test_choosing_a_sheet_keeps_the_way_back():
    kept = interpret(workbook(A=WEEKLY, B=OTHER), "x", ReadOptions(sheet="B")).essentials
    assert srgm.read(kept, sheet="A").counts.tolist() == COUNTS

"""A program of its own: a workbook's bytes in, its visible sheets out.

The reader lays out every cell up to the last one and copies each shared text, so a small file can
ask for any amount of memory, and the reader then aborts its process. `workbooks` runs and watches
this one. It imports nothing of the package, which would take a second to load.
"""

import io
import json
import marshal
import posixpath
import re
import sys
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_LONGEST_TEXT = 2_000
_LARGEST_XLS_SEARCH = 500_000
_DAY_ZERO = datetime(1899, 12, 31)
_ERROR = "#VALUE!"
# A leading \b would match the same, but scans a sheet four times slower than a leading letter.
_IS_ERROR = re.compile(rb"t(?<!\wt)=[\"']e[\"']")
_NO_VALUE = re.compile(rb"<f\b[^<>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>")
_Errors = Iterator[tuple[int, int, str]]
_Rows = list[list[Any]]


def sheets(content: bytes, request: dict[str, Any]) -> dict[str, Any]:
    """Each sheet's rows, or its extent alone if it is over the limits."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    every = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [s.name for s in [s for s in every if s.visible == SheetVisibleEnum.Visible] or every]
    wanted = [name for name in names if request["sheet"] in (None, name.casefold())]
    grids: dict[str, Any] = {}
    cells_left, filled = request["cells"], 0
    for name in wanted[: request["sheets"]]:
        sheet = book.get_sheet_by_name(name)
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        if height > request["rows"] or height * width > cells_left:
            grids[name] = (height, width)
            continue
        cells_left -= height * width
        rows = sheet.to_python(skip_empty_area=False)
        del sheet
        filled += sum(len(row) - row.count("") for row in rows)
        if filled > request["filled"]:
            break
        for down, across, text in _errors(content, name, rows, request["unsaved"]):
            if down < request["rows"] and across < width:
                # The reader's sheet ends at the last saved value.
                rows += ([""] * width for _ in range(down + 1 - len(rows)))
                rows[down][across] = text
        grids[name] = [_cells(row) for row in rows]
    return {"names": names, "grids": grids, "filled": filled}


def _cells(row: list[Any]) -> list[str | float]:
    if row.count("") == len(row):
        return []
    return [value if type(value) is float or value == "" else _cell(value) for value in row]


def _cell(value: object) -> str | float:
    if isinstance(value, str):
        # An ods gives a time of 24 hours or more as it is stored.
        if value.startswith("PT") and (
            parts := re.fullmatch(r"PT(\d+)H(\d\d)M(\d\d)[\d.]*S", value)
        ):
            return ":".join(parts.groups())
        return sys.intern(value[:_LONGEST_TEXT])
    if isinstance(value, datetime) and value < datetime(1900, 3, 1):
        value -= _DAY_ZERO  # More than 24 hours, formatted as h:mm.
        return f"{value // timedelta(hours=1)}:{value.seconds // 60 % 60:02}"
    if isinstance(value, date):
        return sys.intern(value.isoformat()[:10])
    if isinstance(value, time):
        seconds = round((datetime.combine(_DAY_ZERO, value) - _DAY_ZERO).total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(value, timedelta):
        return value / timedelta(hours=1)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value)


def _errors(content: bytes, name: str, rows: _Rows, unsaved: str) -> _Errors:
    """Cells such as #REF!, which the reader gives as blanks."""
    if not content.startswith(b"PK"):
        searched = sum(map(len, rows)) <= _LARGEST_XLS_SEARCH and any("" in row for row in rows)
        return _xls_errors(content, name) if searched else iter(())
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "xl/workbook.xml" in archive.namelist():
        return _xlsx_errors(_xlsx_sheet(archive, name), rows, unsaved)
    return _ods_errors(archive, name) if "content.xml" in archive.namelist() else iter(())


def _parsed(xml: bytes) -> Any:
    from defusedxml.ElementTree import fromstring  # Slow to load, and most files never need it.

    return fromstring(xml)


def _attribute(element: Any, name: str, default: str = "") -> str:
    return next((v for k, v in element.items() if k.rpartition("}")[2] == name), default)


def _xlsx_sheet(archive: zipfile.ZipFile, name: str) -> bytes:
    listed = _parsed(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    link = next(_attribute(sheet, "id") for sheet in listed if sheet.get("name") == name)
    links = _parsed(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(own.get("Target") for own in links if own.get("Id") == link)
    path = posixpath.normpath(posixpath.join("/xl", target.replace("\\", "/"))).lower()
    return archive.read(next(own for own in archive.namelist() if path.endswith(own.lower())))


def _column(letters: bytes) -> int:
    return sum((c - 64) * 26**power for power, c in enumerate(letters[::-1])) - 1


def _xlsx_cells(xml: bytes) -> Iterator[tuple[int, int, bytes, int]]:
    """Each cell's row, column and attributes, and where its content starts."""
    down = across = -1
    for tag in re.finditer(rb"<(?:\w+:)?(row|c)\b([^<>]*)>", xml):
        place = re.search(rb"\br=[\"']([A-Z]*)(\d+)", tag[2])
        if tag[1] == b"row":
            down, across = int(place[2]) - 1 if place else down + 1, -1
            continue
        across = _column(place[1]) if place and place[1] else across + 1
        yield down, across, tag[2], tag.end()


def _xlsx_errors(xml: bytes, rows: _Rows, unsaved: str) -> _Errors:
    """Also formulas among numbers that a script saved without their values."""
    if not (_IS_ERROR.search(xml) or _NO_VALUE.search(xml)):
        return
    numeric = {across for row in rows for across, v in enumerate(row) if type(v) in (int, float)}
    for down, across, attributes, start in _xlsx_cells(xml):
        if _IS_ERROR.search(attributes):
            shown = re.search(rb"v>(#[^<]{1,20})<", xml[start : start + 10_000].partition(b"c>")[0])
            yield down, across, shown[1].decode(errors="replace") if shown else _ERROR
        elif across in numeric and (formula := _NO_VALUE.match(xml, start)):
            saved_as_empty_text = re.search(rb"\bt=[\"']str", attributes)
            # A total of its own column adds nothing to the counts.
            if not (saved_as_empty_text or _uses_column(formula[1], across)):
                yield down, across, unsaved


def _uses_column(formula: bytes, across: int) -> bool:
    own_sheet = re.sub(rb"![$:A-Z\d]+", b"", formula.upper())
    return across in map(_column, re.findall(rb"\b([A-Z]{1,3})\$?\d+\b(?!\()", own_sheet))


def _ods_errors(archive: zipfile.ZipFile, name: str) -> _Errors:
    xml = archive.read("content.xml")
    if b'value-type="error"' not in xml:
        return
    tables = _parsed(xml).iterfind(".//{*}spreadsheet/{*}table")
    down = 0
    for row in next(t for t in tables if _attribute(t, "name") == name).iterfind(".//{*}table-row"):
        across, height = 0, int(_attribute(row, "number-rows-repeated", "1"))
        for cell in row:
            width = int(_attribute(cell, "number-columns-repeated", "1"))
            if "error" in (v for k, v in cell.items() if k.endswith("}value-type")):
                shown = "".join(cell.itertext()).strip()[:20] or _ERROR
                yield from (
                    (down + r, across + c, shown) for r in range(height) for c in range(width)
                )
            across += width
        down += height


def _xls_errors(content: bytes, name: str) -> _Errors:
    import xlrd  # As in `_parsed`.

    book = xlrd.open_workbook(
        file_contents=content, on_demand=True, logfile=sys.stderr, ignore_workbook_corruption=True
    )
    sheet = book.sheet_by_name(name)
    for down in range(sheet.nrows):
        for across, kind in enumerate(sheet.row_types(down)):
            if kind == xlrd.XL_CELL_ERROR:
                code = sheet.cell_value(down, across)
                yield down, across, xlrd.error_text_from_code.get(code, _ERROR)


def main() -> None:
    request = json.loads(sys.argv[1])
    sys.stdout.buffer.write(marshal.dumps(sheets(sys.stdin.buffer.read(), request)))


if __name__ == "__main__":
    main()

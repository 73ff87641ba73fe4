"""Workbooks (xlsx, xls, ods) to grids."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Cell, Grid
from srgm_core.validation import DataError

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = (
    "The workbook cannot be opened: it is damaged, protected by a password, or not a workbook. "
    "Save it again as xlsx or CSV, without a password."
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


class Workbook:
    def __init__(self, content: bytes) -> None:
        if content.startswith(_ZIP):
            _check_archive(content)
        with _explained():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        visible = [s for s in sheets if s.visible == SheetVisibleEnum.Visible]
        self.names = tuple(sheet.name for sheet in visible or sheets)

    def grid(self, name: str) -> Grid:
        with _explained():
            sheet = self._book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            limits.check_grid(last_row + 1, last_column + 1)
            rows = sheet.to_python(skip_empty_area=False)
        return Grid([[_cell(value) for value in row] for row in rows], name)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust reader is no Exception.
        raise DataError(_DAMAGED) from error


def _check_archive(content: bytes) -> None:
    """The reader lays out every cell up to the last one, so measure before it does."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size > limits.MAX_UNPACKED_BYTES:
                raise DataError(
                    f"The workbook unpacks to {size / 1024**2:,.0f} MB, over the limit of "
                    f"{limits.MAX_UNPACKED_BYTES // 1024**2} MB. Save the one sheet as CSV."
                )
            for name in archive.namelist():
                if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                    _check_extent(archive.read(name))
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, UnicodeError):
        raise DataError(_DAMAGED) from None


def _check_extent(sheet: bytes) -> None:
    rows, columns = 0, set()
    for cell in re.finditer(rb'c r="([A-Z]{1,3})(\d{1,9})"[^>/]*>', sheet):
        rows = max(rows, int(cell[2]))
        columns.add(cell[1])
    widths = (
        sum((letter - 64) * 26**place for place, letter in enumerate(name[::-1]))
        for name in columns
    )
    limits.check_grid(rows, max(widths, default=0))


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, timedelta):
        return value / timedelta(hours=1)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value)

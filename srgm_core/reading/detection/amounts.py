"""A column's numbers, and which mark in them is the decimal one."""

from collections.abc import Iterable

import numpy as np

from srgm_core.data.arrays import Floats, frozen
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import numbers
from srgm_core.reading.cells.grid import quoted, text
from srgm_core.reading.findings import NOTHING, Findings, asking
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Question
from srgm_core.reading.tables.table import Table


class FractionError(DataError):
    """A count that is not a whole number."""


def read(table: Table, column: int, options: ReadOptions, whole: bool = False) -> Floats:
    """Numbers of zero or more, with nan for a blank and zero for a dash."""
    cells = table.cells(column)
    mark = options.decimal_mark or _decimal_mark(table, column, whole)[0]
    values = np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        if cell == "":
            continue
        value = 0.0 if cell in numbers.DASHES else numbers.parse(cell, mark)
        if value is None and not whole:
            value = numbers.duration(cell)
        if cell == numbers.UNSAVED:
            raise DataError(
                f"{table.place(row)}: the formula under {table.names[column]} was saved without "
                "its value. Open the workbook in Excel or LibreOffice, and save it again."
            )
        if value is None and numbers.is_error(cell):
            raise table.error(row, column, "is not a number but an error. Mend its formula")
        if value is None:
            raise table.error(row, column, "is not a number. Enter a number, or 0 for none")
        if value < 0:
            raise table.error(row, column, "is negative. Enter zero or more")
        if whole and abs(value - round(value)) > 1e-9:
            complaint = "is not a whole number. Enter how many there were"
            raise FractionError(str(table.error(row, column, complaint)))
        values[row] = round(value) if whole else value
    return frozen(values)


def complete(table: Table, column: int, options: ReadOptions, whole: bool = False) -> Floats:
    values = read(table, column, options, whole)
    if len(blank := np.flatnonzero(np.isnan(values))):
        raise DataError(
            f"{table.place(blank[0])} has nothing under {table.names[column]}. "
            "Enter the value, or remove the row."
        )
    return values


def asked_about(
    table: Table, columns: Iterable[int | None], options: ReadOptions, whole: bool = False
) -> Findings:
    """The question about the first of these columns whose decimal mark is a guess."""
    for column in () if options.decimal_mark else (c for c in columns if c is not None):
        mark, proven = _decimal_mark(table, column, whole)
        if not proven and (cell := numbers.first_ambiguous(table.cells(column))):
            marks = mark, "point" if mark == "comma" else "comma"
            return asking(
                Question(
                    f"{quoted(cell)} under {table.names[column]} was read as "
                    f"{numbers.parse(cell, mark):g}. Is that right?",
                    "decimal_mark",
                    tuple((name, f"It is {numbers.parse(cell, name):g}") for name in marks),
                )
            )
    return NOTHING


def _decimal_mark(table: Table, column: int, whole: bool) -> tuple[str, bool]:
    """The mark, and whether the file bears it out."""
    cells = table.cells(column)
    proven, doubtful = numbers.proven_mark(cells), numbers.first_ambiguous(cells)
    if proven or doubtful is None:
        return proven or "point", True
    if whole and not all(text(cell).endswith((".000", ",000")) for cell in cells if cell != ""):
        return "point" if "," in text(doubtful) else "comma", True
    elsewhere = numbers.proven_mark(cell for row in table.rows[:200] for cell in row)
    if elsewhere or (table.separator == "," and "." in text(doubtful)):
        return elsewhere or "point", True
    return "comma" if table.separator == ";" else "point", False

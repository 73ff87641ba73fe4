"""Columns whose numbers name rows, and so must never be added up."""

import re

from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells import numbers, tracker_words
from srgm_core.reading.cells.grid import text
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.tables.table import Table

_SAMPLE = 200
_FEWEST_ROWS = 4
_SMALLEST_SERIAL = 100


def identifies(table: Table, column: int) -> bool:
    """By its header, or by its values: zero-padded, or serial numbers beside descriptions."""
    header = table.headers[column]
    if words.IDENTIFIER.within(header) and not words.COUNT.within(header):
        # "Key defects" and "Count of Issue key" are counts; "Defect key" is not.
        first, *_, last = 2 * fold(header).split()
        if words.IDENTIFIER.within(last) or first == "id":
            return True
    cells = [text(cell) for cell in table.sample(column, _SAMPLE)]
    if len(cells) < _FEWEST_ROWS or len(set(cells)) < len(cells):
        return False
    if not all(re.fullmatch(r"\d{1,18}", cell) for cell in cells):
        return False
    if len(set(map(len, cells))) == 1 and all(cell.startswith("00") for cell in cells):
        return True
    values = sorted(map(int, cells))
    serial = values[0] >= _SMALLEST_SERIAL and values[-1] < 2 * values[0]
    *leading, last = fold(header).split() or [""]
    numbering = words.FAILURE_NUMBER.equal(last) and not words.CUMULATIVE.within(header)
    large = values[0] >= 10 * _SMALLEST_SERIAL or (numbering and not _has_periods(table, column))
    if serial and large and words.ONE_FAILURE.equal(" ".join(leading) if numbering else header):
        return True
    unbroken = values[-1] - values[0] == len(values) - 1
    return (serial or unbroken) and _describes_each_row(table) and not _has_periods(table, column)


def names_key(header: str) -> bool:
    """Also after the tracker's name, as in "GitHub issue number"."""
    parts = fold(header).split()
    before = " ".join(parts[:-2])
    counting = any(kind.within(before) for kind in (words.TOTAL, words.CUMULATIVE))
    counting = counting or words.names_count(before) or words.names_period(before)
    return tracker_words.KEY.equal(header) or (
        not counting and tracker_words.KEY.equal(" ".join(parts[-2:]))
    )


def _describes_each_row(table: Table) -> bool:
    def is_prose(column: int) -> bool:
        cells = [text(cell) for cell in table.sample(column)]
        wordy = [cell for cell in cells if re.search(r"[^\W\d]{3}", cell)]
        return len(wordy) >= 0.8 * min(len(table.rows), 50)

    return any(map(is_prose, range(len(table.headers))))


def _has_periods(table: Table, besides: int) -> bool:
    """A column of weeks or the like, each named once. Dates may as well be those of defects."""
    for column, header in enumerate(table.headers):
        if column != besides and (words.unit_in(header) or words.PERIOD.within(header)):
            cells = table.sample(column)
            lasting = words.unit_in(header) in ("hour", "minute") and numbers.is_number(
                cells[0] if cells else ""
            )
            if cells and not lasting and len(set(cells)) == len(cells):
                return True
    return False

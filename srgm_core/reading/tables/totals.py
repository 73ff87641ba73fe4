"""Rows that sum up the others."""

from srgm_core.reading.cells import count_words, dates
from srgm_core.reading.cells.grid import filled, text
from srgm_core.reading.findings import NOTHING, Findings, left_out
from srgm_core.reading.tables.named_rows import TOTAL
from srgm_core.reading.tables.row_kinds import first_filled, is_value
from srgm_core.reading.tables.table import NoTableError, Table
from srgm_core.reading.wording import counted, some


def without_totals(table: Table) -> tuple[Table, Findings]:
    totals = {}
    for index, row in enumerate(table.rows):
        first = text(row[first_filled(row)])
        if not first.isdecimal() and count_words.names_sum(first) and not _is_remark(table, index):
            totals[index] = first
    if len(totals) == len(table.rows):
        raise NoTableError("There are no data rows, only totals. Give a row for each period.")
    if not totals:
        return table, NOTHING
    noun, names = table.line_noun.lower(), some(list(dict.fromkeys(totals.values())))
    clause = (
        f"the {noun} {names} was left out"
        if len(totals) == 1
        else f"{counted(len(totals), noun)} of totals ({names}) were left out"
    )
    found = left_out("totals", clause) + table.skipping(totals, TOTAL)
    return table.keep(i for i in range(len(table.rows)) if i not in totals), found


def _is_remark(table: Table, index: int) -> bool:
    """A row that starts with "all tests rerun", in a column of such remarks, is no total."""
    row, column = table.rows[index], first_filled(table.rows[index])
    remarks = column == 0 and not any(map(is_value, table.sample(column, 10)))
    dated = any(dates.is_date(cell) for cell in filled(row)[1:])
    wordy = len(text(row[column]).split()) > 1 and index < len(table.rows) - 1
    return remarks and (dated or (wordy and len(filled(row)) == len(filled(table.headers))))

"""Find a table of counts or times in a grid: below titles, down or across, or in blocks."""

import re
from dataclasses import replace
from itertools import pairwise

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import count_words, numbers
from srgm_core.reading.cells.grid import Grid, Row, filled, quoted
from srgm_core.reading.findings import NOTHING, Findings, Skipped, left_out, noted, settled, skipped
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables import direction, headers, named_rows, remarks, totals
from srgm_core.reading.tables.row_kinds import (
    SAMPLE_ROWS,
    Line,
    first_filled,
    has_values,
    is_comment,
    is_divider,
    is_heading,
    is_prose,
    is_value,
    last_filled,
)
from srgm_core.reading.tables.table import NoTableError, Table
from srgm_core.reading.wording import some

_ONLY_A_HEADER = "There are no data rows below the header. Add the failure counts."


def locate(grid: Grid, options: ReadOptions) -> tuple[Table, Findings]:
    limits.check_table(grid.size)
    rows = remarks.made_harmless(grid).rows
    lines = [(number, row) for number, row in enumerate(rows, 1) if filled(row)]
    if len(lines) > limits.MAX_ISSUES + SAMPLE_ROWS:
        limits.check_issues(len(lines))
    # Empty cells cost about a quarter of what filled ones do.
    limits.check_table(len(lines) * max((len(row) for _, row in lines), default=0) // 4)
    if not any(has_values(row) for _, row in lines[:SAMPLE_ROWS]):
        raise NoTableError(_why_no_values(lines))
    found = settled(options, direction="across" if direction.runs_across(lines) else "down")
    if across := found.used("direction") == "across":
        lines = direction.transposed(lines)
    noun = "Column" if across else "Row"
    lines, named = named_rows.apply(lines, options, noun.lower())
    top = options.header_row
    start = sum(number <= top for number, _ in lines) if top else _first_data_row(lines)
    above = [row for _, row in lines[:start]]
    body, around = _body(lines[start:], above[-1] if above else ())
    if not body:
        raise NoTableError(_ONLY_A_HEADER)
    numbered, rows = zip(*body, strict=True)
    used = {column for row in rows for column, cell in enumerate(row) if cell}
    limits.check_table((max(map(last_filled, rows)) + 1) * len(rows), len(used))
    names = headers.names(above[-1:] if top else above, rows, max(map(len, rows)))
    preamble = "\n".join(" ".join(filled(row)) for row in above)
    table = Table(names, rows, numbered, noun, preamble, grid.separator)
    _check_width(table)
    table, summed = _stacked(table), NOTHING
    if options.skip_rows is None:
        table, summed = totals.without_totals(table)
    if above and any(table.headers):
        found += settled(options, header_row=lines[start - 1][0])
    return table, found + named + around + summed


def _why_no_values(lines: list[Line]) -> str:
    remedy = "Give one row for each period, with its number of failures"
    if len(lines) < 2:
        return f"There are no data rows. {remedy}."
    number, row = lines[1]
    rows = f"{'first ' * (len(lines) > SAMPLE_ROWS)}{min(len(lines), SAMPLE_ROWS)} rows"
    whole = (
        " is one cell," if all(len(filled(row)) == 1 for _, row in lines[:SAMPLE_ROWS]) else " has"
    )
    return (
        f"The {rows} have no number or date in a cell of its own: row {number}{whole} "
        f"{quoted(' | '.join(filled(row)))}. {remedy}, or one for each bug, with its creation date."
    )


def _first_data_row(lines: list[Line]) -> int:
    """The start of the first run of rows with values that is no title or setting."""
    rows = [row for _, row in lines[:SAMPLE_ROWS]]
    is_data = [has_values(row) for row in rows]
    for index, (row, below) in enumerate(pairwise(rows)):
        above = filled(rows[index - 1]) if index else []
        in_table = len(above) >= len(filled(row)) and (
            is_data[index - 1] or any(map(count_words.names_count, above))
        )
        if is_heading(row) and is_value(filled(below)[0]) and len(filled(row)) > 1 and not in_table:
            is_data[index] = False
    starts = [i for i, data in enumerate(is_data) if data and not (i and is_data[i - 1])]
    if not starts:
        raise NoTableError(_ONLY_A_HEADER)

    def run(start: int) -> list[Row]:
        ends = (i for i in range(start, len(rows)) if not is_data[i])
        return rows[start : next(ends, len(rows))]

    def headed(start: int) -> bool:
        names = filled(rows[start - 1]) if start else []
        return len(names) > 1 and any(map(count_words.names_count, names))

    longest = max(starts, key=lambda start: len(run(start)))

    def begins(start: int) -> bool:
        """A short run is data under a header, or if it is like the rest. "S9" is a title."""
        numbered = sum(is_value(filled(row)[0]) for row in run(start))
        width = len(filled(rows[start]))
        alike = width >= len(filled(rows[longest])) or (
            width > 1 and any(map(numbers.is_number, rows[start]))
        )
        unheaded = alike and not any(map(headed, starts))
        return numbered >= 3 or (numbered > 0 and (headed(start) or unheaded))

    start = next(filter(begins, starts), longest)
    # A title with a date or a number in it, straight above a table without a header.
    usual = len(filled(run(start)[-1]))
    while usual > 1 and len(run(start)) > 1 and not any(map(numbers.is_number, rows[start])):
        if headed(start):
            break
        start += 1
    return start


def _body(lines: list[Line], header: Row) -> tuple[list[Line], Findings]:
    """Without repeated headers, comments, lines of text, and what stands below the table."""
    single = all(len(filled(row)) == 1 for _, row in lines if has_values(row))
    body: list[Line] = []
    others: list[Skipped] = []
    names, found, noteworthy = filled(header), NOTHING, []
    for position, (number, row) in enumerate(lines):
        cells = filled(row)
        if cells == names:
            continue
        if is_comment(row):
            noteworthy += [str(number)] if any(map(is_value, cells[1:])) else []
            others.append((number, row, "a comment"))
            continue
        after_gap = position > 0 and lines[position - 1][0] < number - 1
        if body and not has_values(row) and not any(map(numbers.is_error, cells)):
            following = lines[position + 1][1] if position + 1 < len(lines) else ()
            above = [own for _, own in body[-2:]]
            divides = after_gap and is_divider(row, header, above, following)
            if after_gap and len(cells) > 1 and not divides:
                clause = f"the text or table from row {number} on was left out"
                found = left_out("below_table", clause)
                others += [(*line, "below the table") for line in lines[position:]]
                break
            own_line = len(cells) == 1 and first_filled(row) <= first_filled(body[0][1])
            footnote = after_gap and position == len(lines) - 1
            if (own_line and (footnote or not single)) or is_prose(cells) or divides:
                noteworthy.append(str(number))
                others.append((number, row, "text"))
                continue
        body.append((number, row))
    if noteworthy:
        said = f"Text between or below the data was skipped (row {some(noteworthy)})."
        found += noted("text_rows", said)
    return body, found + skipped(others)


def _check_width(table: Table) -> None:
    """An unquoted 1,234 in a comma-separated file spills into a column that has no header."""
    if table.separator != "," or not any(table.headers) or table.headers[-1]:
        return
    named = max(i for i, header in enumerate(table.headers) if header) + 1
    pairs = zip(table.texts(named - 1), table.texts(named), strict=True)
    for row, (before, cell) in enumerate(pairs):
        if re.fullmatch(r"\d{3}", cell) and before.isdecimal():
            raise DataError(
                f"{table.place(row)} has more cells than the header: {cell} has no column. "
                "Remove the thousands mark from the number, or give the column a name."
            )


def _stacked(table: Table) -> Table:
    """Blocks side by side, one below the other."""
    names = [name.casefold() for name in table.headers]
    first = next((name for name in names if name), "")
    starts = [i for i, name in enumerate(names) if name == first] if first else []
    if len(starts) < 2 or starts[1] - starts[0] < 2:
        return table
    size = max(i for i in range(starts[0], starts[1]) if names[i]) - starts[0] + 1
    blocks = [slice(start, start + size) for start in starts]
    if any(names[block] != names[blocks[0]] for block in blocks):
        return table
    stacked = replace(
        table,
        headers=table.headers[blocks[0]],
        rows=[row[block] for block in blocks for row in table.rows],
        lines=[*table.lines] * len(blocks),
    )
    return stacked.keep(at for at, row in enumerate(stacked.rows) if filled(row))

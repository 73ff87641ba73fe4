"""Find the table in a grid: below titles, down or across, in one block or several."""

import re
from dataclasses import replace
from itertools import pairwise, takewhile, zip_longest

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import dates, labels, numbers, vocabulary
from srgm_core.reading.cells.grid import Cell, Grid, Row, filled, text
from srgm_core.reading.layouts import headers
from srgm_core.reading.layouts.findings import Findings, counted, some
from srgm_core.reading.layouts.table import Table

_HEAD_ROWS = 200
_Line = tuple[int, Row]


class NoTableError(DataError):
    """A sheet with nothing in it that looks like failure data."""


def locate(grid: Grid, found: Findings) -> Table:
    limits.check_table(grid.size)
    lines = [(number, row) for number, row in enumerate(grid.rows, 1) if filled(row)]
    if len(lines) > limits.MAX_ISSUES + _HEAD_ROWS:
        limits.check_issues(len(lines))
    # Empty cells cost about a quarter of what filled ones do.
    limits.check_table(len(lines) * max((len(row) for _, row in lines), default=0) // 4)
    if not any(has_values(row) for _, row in lines[:_HEAD_ROWS]):
        raise NoTableError(
            "There are no data rows. Give one row for each period, with its number of failures."
        )
    across = found.settle("direction", "across" if _runs_across(lines) else "down") == "across"
    if across:
        lines = _transposed(lines)
    start = _first_data_row(lines)
    above = [row for _, row in lines[:start]]
    body = _body(lines[start:], above[-1] if above else (), found)
    if not body:
        raise NoTableError("There are no data rows below the header. Add the failure counts.")
    width = max(_last_filled(row) for _, row in body) + 1
    limits.check_table(
        width * len(body), len({i for _, row in body for i, c in enumerate(row) if c})
    )
    width = max(len(row) for _, row in body)
    table = Table(
        headers.names(above, [row for _, row in body], width),
        [row for _, row in body],
        [number for number, _ in body],
        "Column" if across else "Row",
        "\n".join(" ".join(filled(row)) for row in above),
        grid.separator,
    )
    _check_width(table)
    return _without_totals(_stacked(table), found)


def speaks_of_failures(table: Table) -> bool:
    """Whether a table is a series of failures, rather than a cover sheet or a summary."""
    named = any(map(headers.names_a_measure, table.headers))
    return named and sum(is_value(filled(row)[0]) for row in table.rows[:9]) > 1


def is_value(cell: Cell) -> bool:
    if isinstance(cell, str) and cell.isdecimal():
        return True
    return cell != "" and (
        numbers.is_number(cell)
        or labels.is_label(cell)
        or numbers.duration(cell) is not None
        or labels.span(cell) is not None
    )


def is_comment(row: Row) -> bool:
    first = filled(row)[0]
    spreadsheet_error = numbers.is_error(first) and (len(filled(row)) > 1 or first[1] != "#")
    return bool(re.match(r"#(?!\d)|//|%|[-=_*]{3}", first)) and not spreadsheet_error


def has_values(row: Row) -> bool:
    cells = filled(row)
    if cells[0].isdecimal():
        return True
    valued = any(map(is_value, cells)) or all(map(numbers.is_error, cells))
    return not is_comment(row) and valued and not _is_prose(cells)


def _is_prose(cells: list[str]) -> bool:
    """A title or a setting, such as "Build: 42", or a sentence that was cut at its spaces."""
    return cells[0].endswith(":") or vocabulary.LEGEND.match(" ".join(cells[:4])) is not None


def _is_heading(row: Row) -> bool:
    """Whether the row starts with the name of a period, such as "Week" before 1, 2, 3."""
    first = filled(row)[0]
    return not is_value(first) and vocabulary.names_period(first)


def _heads_columns(cells: list[str]) -> bool:
    return any(map(vocabulary.names_period, cells[1:])) and any(
        map(vocabulary.names_count, cells[1:])
    )


def _runs_across(lines: list[_Line]) -> bool:
    rows = [filled(row) for _, row in lines[:_HEAD_ROWS] if has_values(row)]
    longest = max(map(len, rows))
    wide = [row for row in rows if len(row) > max(2, longest / 2)]
    if not wide or not any(sum(map(is_value, row)) >= len(row) - 2 > 0 for row in wide):
        return False
    tops = [filled(row) for _, row in takewhile(lambda line: not has_values(line[1]), lines)]
    if tops and len(tops[-1]) == longest > 2 and _heads_columns(tops[-1]):
        return False
    named = [row for row in wide if not is_value(row[0]) and not vocabulary.TOTAL.within(row[0])]
    if len(wide) == 1 and len(rows) <= 3:
        headed = any(len(filled(row)) == longest and not has_values(row) for _, row in lines[:9])
        return not headed and (longest > 3 or len(rows) == 1)
    if len(named) >= len(wide) - 1 and len({row[0] for row in named}) > (len(named) > 1):
        in_order = labels.look_consecutive(wide[0][1:-1] if longest > 4 else wide[0][1:])
        words = any(_is_heading(row) or vocabulary.names_count(row[0]) for row in named)
        below = not is_value(wide[1][0]) if len(wide) > 1 else True
        return below and (words or (in_order and longest > len(wide)))
    return longest > len(wide) and labels.look_consecutive(wide[0]) and len(wide) <= 3


def _transposed(lines: list[_Line]) -> list[_Line]:
    rows = [row for _, row in lines if has_values(row)]
    longest = max(len(filled(row)) for row in rows)
    first = next(i for i, row in enumerate(rows) if len(filled(row)) > longest / 2)
    limits.check_periods(longest - 2)
    columns = enumerate(zip_longest(*rows[first:], fillvalue=""), 1)
    return [(number, column) for number, column in columns if filled(column)]


def _first_data_row(lines: list[_Line]) -> int:
    rows = [row for _, row in lines[:_HEAD_ROWS]]
    is_data = [has_values(row) for row in rows]
    for index, (row, below) in enumerate(pairwise(rows)):
        above = filled(rows[index - 1]) if index else []
        in_table = len(above) >= len(filled(row)) and (
            is_data[index - 1] or any(map(vocabulary.names_count, above))
        )
        if (
            _is_heading(row)
            and is_value(filled(below)[0])
            and len(filled(row)) > 1
            and not in_table
        ):
            is_data[index] = False
    starts = [i for i, data in enumerate(is_data) if data and not (i and is_data[i - 1])]
    if not starts:
        raise NoTableError("There are no data rows below the header. Add the failure counts.")

    def run(start: int) -> list[Row]:
        ends = (i for i in range(start, len(rows)) if not is_data[i])
        return rows[start : next(ends, len(rows))]

    def headed(start: int) -> bool:
        names = filled(rows[start - 1]) if start else []
        return len(names) > 1 and any(map(vocabulary.names_count, names))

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


def _body(lines: list[_Line], header: Row, found: Findings) -> list[_Line]:
    single = all(len(filled(row)) == 1 for _, row in lines if has_values(row))
    body: list[_Line] = []
    names = filled(header)
    skipped = []
    for position, (number, row) in enumerate(lines):
        cells = filled(row)
        if cells == names:
            continue
        if is_comment(row):
            skipped += [str(number)] if any(map(is_value, cells[1:])) else []
            found.skip(number, row, "a comment")
            continue
        after_gap = position > 0 and lines[position - 1][0] < number - 1
        if body and not has_values(row) and not any(map(numbers.is_error, cells)):
            if after_gap and len(cells) > 1:
                found.leave_out(f"the text or table from row {number} on was left out")
                for later, cells_below in lines[position:]:
                    found.skip(later, cells_below, "below the table")
                break
            own_line = len(cells) == 1 and _first_filled(row) <= _first_filled(body[0][1])
            footnote = after_gap and position == len(lines) - 1
            if (own_line and (footnote or not single)) or _is_prose(cells):
                skipped.append(str(number))
                found.skip(number, row, "text")
                continue
        body.append((number, row))
    if skipped:
        found.notes.append(f"Text between or below the data was skipped (row {some(skipped)}).")
    return body


def _first_filled(row: Row) -> int:
    return next(i for i, cell in enumerate(row) if text(cell))


def _last_filled(row: Row) -> int:
    return next(i for i in reversed(range(len(row))) if text(row[i]))


def _check_width(table: Table) -> None:
    """An unquoted 1,234 in a comma-separated file spills into a column that has no header."""
    if table.separator != "," or not any(table.headers) or table.headers[-1]:
        return
    named = max(i for i, header in enumerate(table.headers) if header) + 1
    for row, (before, cell) in enumerate(
        zip(table.texts(named - 1), table.texts(named), strict=True)
    ):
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
    if any(names[start : start + size] != names[starts[0] :][:size] for start in starts):
        return table
    pieces = [
        (line, row[start : start + size])
        for start in starts
        for line, row in zip(table.lines, table.rows, strict=True)
        if filled(row[start : start + size])
    ]
    return replace(
        table,
        headers=table.headers[starts[0] :][:size],
        rows=[row for _, row in pieces],
        lines=[line for line, _ in pieces],
    )


def _is_remark(table: Table, index: int) -> bool:
    """A row that starts with "all tests rerun", in a column of such remarks, is no total."""
    row, column = table.rows[index], _first_filled(table.rows[index])
    if numbers.is_number(row[column]):
        return True
    remarks = column == 0 and not any(map(is_value, table.sample(column, 10)))
    dated = any(dates.is_date(cell) for cell in filled(row)[1:])
    wordy = len(text(row[column]).split()) > 1 and index < len(table.rows) - 1
    return remarks and (dated or (wordy and len(filled(row)) == len(filled(table.headers))))


def _without_totals(table: Table, found: Findings) -> Table:
    totals = {}
    for index, row in enumerate(table.rows):
        first = text(row[_first_filled(row)])
        if first.isdecimal():
            continue
        summing = vocabulary.TOTAL.within(first) or vocabulary.STATISTIC.equal(first)
        if (summing or first in ("Σ", "∑")) and not _is_remark(table, index):
            totals[index] = first
            found.skip(table.lines[index], row, "a total")
    if len(totals) == len(table.rows):
        raise NoTableError("There are no data rows, only totals. Give a row for each period.")
    if totals:
        noun = table.line_noun.lower()
        names = some(list(dict.fromkeys(totals.values())))
        found.leave_out(
            f"the {noun} {names} was left out"
            if len(totals) == 1
            else f"{counted(len(totals), noun)} of totals ({names}) were left out"
        )
    return table.keep(i for i in range(len(table.rows)) if i not in totals)

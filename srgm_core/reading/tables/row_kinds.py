"""What kind of row this is: data, a header, a comment or prose."""

import re
from collections.abc import Sequence

from srgm_core.reading.cells import count_words, dates, labels, numbers
from srgm_core.reading.cells.grid import Cell, Row, filled, text

SAMPLE_ROWS = 200
Line = tuple[int, Row]
"""A row with its number in the file."""


def is_value(cell: Cell) -> bool:
    """A number, a date, a duration, or the name of a period."""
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
    return not is_comment(row) and valued and not is_prose(cells)


def is_prose(cells: list[str]) -> bool:
    """A title or a setting, such as "Build: 42", or a sentence that was cut at its spaces."""
    return cells[0].endswith(":") or count_words.LEGEND.match(" ".join(cells[:4])) is not None


def is_heading(row: Row) -> bool:
    """Whether the row starts with the name of a period, such as "Week" before 1, 2, 3."""
    first = filled(row)[0]
    return not is_value(first) and count_words.names_period(first)


def is_divider(row: Row, header: Row, above: Sequence[Row], below: Row) -> bool:
    """Text such as "Second phase", under which the periods of the rows `above` go on."""
    cells = filled(row)
    heads_a_table = cells[:1] == filled(header)[:1] or any(map(count_words.names_count, cells[1:]))
    if heads_a_table or len(above) < 2 or not filled(below):
        return False
    periods = [filled(each)[0] for each in (*above[-2:], below)]
    if days := dates.parse_or_none(periods):
        first, second, third = (day.toordinal() for day in days)
    elif len(named := list(filter(None, map(labels.numbered, periods)))) == len(periods):
        first, second, third = (name.position for name in named)
    else:
        return False
    return first != second and round((third - second) / (second - first)) == 1


def first_filled(row: Row) -> int:
    return next(i for i, cell in enumerate(row) if text(cell))


def last_filled(row: Row) -> int:
    return next(i for i in reversed(range(len(row))) if text(row[i]))

"""Periods written as ranges of time, such as "40 - 70" hours."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.units import CLOCK_SECONDS
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells import labels, numbers
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table


def holds_ranges(table: Table, column: int) -> bool:
    """By their joining up, or by a unit of time above them."""
    cells = table.sample(column)
    clock = words.names_clock_unit(table.headers[column])
    ranges = sum(labels.span(cell) is not None for cell in cells)
    return labels.are_spans(cells) or (clock and ranges > len(cells) / 2)


def joined(table: Table, options: ReadOptions) -> Table:
    """A column of starts beside one of ends, or one of lengths, as a column of ranges."""
    headers = table.headers
    if options.effort_column or any(map(_is_calendar, headers)) or len(table.rows) < 2:
        return table
    numeric = [column for column in range(len(headers)) if table.is_numeric(column)]
    timing = [c for c in numeric if not words.names_count(headers[c]) and all(table.texts(c))]
    for first, second in pairwise(timing):
        if not (words.STARTING.within(headers[first]) and words.ENDING.within(headers[second])):
            continue
        starts, ends = table.rough(first), table.rough(second)
        if np.all(ends >= starts) and np.mean(np.isin(starts[1:] - ends[:-1], (0, 1))) > 0.5:
            return _with_ranges(table, second, starts, ends, first)
    for column in timing:
        header = headers[column]
        lasting = words.LENGTH.within(header) and not words.EFFORT.within(header)
        if lasting and words.names_clock_unit(header) and all(table.rough(column) > 0):
            ends = np.cumsum(table.rough(column))
            numbering = any(np.all(np.diff(table.rough(c)) == 1) for c in timing if c != column)
            if numbering or len(numeric) == len(headers) == 2:
                return _with_ranges(table, column, np.append(0.0, ends[:-1]), ends, None)
    return table


def _is_calendar(header: str) -> bool:
    return words.DATE.within(header) or words.unit_in(header) not in (None, *CLOCK_SECONDS)


def _with_ranges(
    table: Table, column: int, starts: Floats, ends: Floats, emptied: int | None
) -> Table:
    rows = [list(row) for row in table.rows]
    for row, start, end in zip(rows, starts, ends, strict=True):
        row[column] = f"{start:.12g} - {end:.12g}"
        if emptied is not None:
            row[emptied] = ""
    return replace(table, rows=rows)


def read(table: Table, column: int) -> tuple[float, Floats, str | None]:
    """When the first period starts, when each row's ends, and the unit if the cells name one."""
    spans = []
    for row, cell in enumerate(table.cells(column)):
        span = labels.span(cell)
        if span is None and (single := numbers.parse(cell, "point")) is not None:
            span = single, single, None
        if span is None or span[0] > span[1]:
            raise table.error(row, column, "is not a range like the others. Write it as 40 - 70")
        spans.append(span)
    rows = {span[:2]: row for row, span in enumerate(spans)}
    ordered = sorted(rows)
    steps = [after[0] - before[1] for before, after in pairwise(ordered)]
    # "1-40, 41-70" counts whole hours, and means the same as "0-40, 40-70".
    inclusive = steps.count(1) > steps.count(0)
    for (before, after), step in zip(pairwise(ordered), steps, strict=True):
        if step not in (0, inclusive) or after[1] == before[1]:
            gap = f"does not start where the period before it ends, at {before[1]:g}"
            remedy = "Correct it, or add a row for the time between"
            raise table.error(rows[after], column, f"{gap}. {remedy}")
    start = max(ordered[0][0] - inclusive, 0.0)
    return start, np.array([span[1] for span in spans]), spans[0][2]

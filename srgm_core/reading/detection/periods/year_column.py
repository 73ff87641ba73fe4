"""Weeks, months or quarters whose year stands in a column of its own."""

import re
from dataclasses import replace

import numpy as np

from srgm_core.reading.cells import count_words, labels
from srgm_core.reading.cells.grid import filled_down
from srgm_core.reading.tables.table import Table

_YEAR = re.compile(r"(19|20)\d\d")
_LONGEST_STEP = {"week": 26, "month": 6, "quarter": 2}


def joined(table: Table, column: int, unit: str | None) -> Table:
    """With the year in each period's name, if the two together run through the calendar."""
    if not (years := _years(table, column)):
        return table
    periods = [labels.numbered(cell, unit) for cell in table.cells(column)]
    if not all(each and each.unit == unit and not each.year for each in periods):
        return table
    numbers = [each.number for each in periods if each]
    names = [f"{year} {unit} {number}" for year, number in zip(years, numbers, strict=True)]
    dated = [each for name in names if (each := labels.numbered(name, unit)) and each.year]
    if len(dated) < len(names):
        return table
    # A spreadsheet's YEAR() can put week 1 in the old year, a whole year from its neighbours.
    steps = np.diff(np.unique([each.position for each in dated]))
    if np.any(steps > _LONGEST_STEP[str(unit)]):
        return table
    rows = zip(table.rows, names, strict=True)
    return replace(table, rows=[[*row[:column], name, *row[column + 1 :]] for row, name in rows])


def _years(table: Table, beside: int) -> list[str]:
    """A year that is written once holds for the rows below."""
    for column, header in enumerate(table.headers):
        if column != beside and count_words.unit_in(header) == "year":
            years = filled_down(table.texts(column))
            if all(map(_YEAR.fullmatch, years)):
                return years
    return []

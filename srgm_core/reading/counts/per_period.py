"""A part of a column as one number for each period."""

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.detection.counts.plan import Part, Series


class FallingTotalError(DataError):
    """A running total that goes down."""


def amounts(series: Series, part: Part) -> Floats:
    """What each period added."""
    table, known = series.table, [row for row in part.rows if part.values[row] >= 0]
    added = np.diff(part.values[known], prepend=0.0) if part.running else part.values[known]
    if len(falls := np.flatnonzero(added < 0)):
        before, row = known[falls[0] - 1], known[falls[0]]
        cells = table.cells(part.column)
        raise FallingTotalError(
            f"{table.place(row)}: the running total under {table.names[part.column]} falls from "
            f"{quoted(cells[before])} to {quoted(cells[row])}. Correct one of the two, or read "
            "the column as values per period."
        )
    return np.bincount(series.periods.slots[known], added, len(series.periods.ends)).astype(float)


def levels(series: Series, part: Part) -> Floats:
    """The state at each period's end. One without a row keeps the number before it."""
    rows = list(part.rows)
    latest = np.searchsorted(
        series.periods.slots[rows], np.arange(len(series.periods.ends)), "right"
    )
    return np.append(0.0, np.nan_to_num(part.values[rows]))[latest]

"""Periods written as ranges of time, such as "40 - 70" hours."""

from itertools import pairwise

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.reading.cells import labels
from srgm_core.reading.layouts.table import Table


def read(table: Table, column: int) -> tuple[float, Floats, str | None]:
    """When the first period starts, when each row's ends, and the unit if the cells name one."""
    spans = []
    for row, cell in enumerate(table.cells(column)):
        span = labels.span(cell)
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
            raise table.error(
                rows[after],
                column,
                f"does not start where the period before it ends, at {before[1]:g}. "
                "Correct it, or add a row for the time between",
            )
    start = max(ordered[0][0] - inclusive, 0.0)
    return start, np.array([span[1] for span in spans]), spans[0][2]

"""Which column names the periods."""

import numpy as np

from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells import dates, labels, tracker_words
from srgm_core.reading.cells.grid import text
from srgm_core.reading.detection.count_columns import heads_levels, names_found
from srgm_core.reading.detection.periods import time_ranges
from srgm_core.reading.tables.table import Table

_LONGEST_PERIOD_NAME = 30
_WIDEST_STEP = 100


def likeliest(table: Table, free: list[int]) -> int | None:
    ranks = {column: _rank(table, column, leads=column == free[0]) for column in free}
    return max((column for column in free if ranks[column]), key=ranks.__getitem__, default=None)


def _rank(table: Table, column: int, leads: bool) -> float:
    """Dates rank highest, then ranges, labels, numbered periods, times and plain numbers.

    A column that cannot name periods has 0.
    """
    header, cells = table.headers[column], table.sample(column)
    serial = words.DATE.within(header)
    if sum(dates.is_date(labels.range_end(c), serial) for c in cells) > len(cells) / 2:
        return 6
    if time_ranges.holds_ranges(table, column):
        return 5.5
    if not table.is_numeric(column):
        if sum(map(labels.is_label, cells)) > len(cells) / 2 and not heads_levels(header):
            return 5
        if table.holds_durations(column):
            return 3 if words.names_period(header) and _rises(table.rough(column)) else 0
        short = all(len(text(cell)) <= _LONGEST_PERIOD_NAME for cell in cells)
        naming = leads and short and len(set(cells)) == len(cells) and not _of_issues(header)
        return 3 if words.names_period(header) else int(naming)
    if words.FAILURE.within(header):
        return 0
    values = table.rough(column)
    rising = _share_rising(values)
    ordered = rising > 0.7
    if words.names_clock(header) or words.EFFORT.within(header):
        return 3 if ordered and (not words.EFFORT.within(header) or _rises(values)) else 0
    if words.names_period(header) and not words.LENGTH.within(header):
        scattered = np.ptp(values) > _WIDEST_STEP * len(values) and 0.3 < rising <= 0.7
        return 0 if scattered else 2 if words.unit_in(header) == "year" else 4
    if names_found(header) and not words.FAILURE_NUMBER.equal(header):
        return 0
    return 2 if labels.look_consecutive(cells) or (leads and ordered) else 0


def _of_issues(header: str) -> bool:
    return tracker_words.TITLE.equal(header) or words.IDENTIFIER.within(header)


def _share_rising(values: np.ndarray) -> float:
    return float(np.mean(np.diff(values) > 0)) if len(values) > 1 else 1.0


def _rises(values: np.ndarray) -> bool:
    return len(values) > 3 and bool(np.all(np.diff(values) > 0))

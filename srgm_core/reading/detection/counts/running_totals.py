"""Tell running totals from values per period."""

from collections.abc import Mapping

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.detection.periods.timeline import Timeline
from srgm_core.reading.findings import NOTHING, Findings, guessed, noted, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import some

_LONG, _LONG_FOR_A_CURVE = 10, 5
_FEWEST_RISES = 3
_LAYOUTS = {"counts": "Failures in each period", "cumulative": "Running totals"}
_LARGEST_SLIP = 0.03
"""Of the final total. A count of two is always small enough."""


def long_and_never_falling(values: Floats) -> bool:
    """Ten counts of separate periods hardly ever come in rising order."""
    steps = np.diff(values)
    return len(values) >= _LONG and bool(np.all(steps >= 0) and np.sum(steps > 0) >= _FEWEST_RISES)


def settle(
    table: Table, values: Mapping[int, Floats], periods: Timeline, options: ReadOptions, curve: bool
) -> Findings:
    """Whether the counts are running totals. With `curve`, the rows look like plotted points."""
    headers = [table.headers[column] for column in values]
    if all(map(words.CUMULATIVE.within, headers)):
        return settled(options, layout="cumulative")
    totals = _by_period(np.array(list(values.values())), periods)
    steps = np.diff(totals)
    # A long running total with a typing error in it is asked about too.
    falls = len(totals) // _LONG if np.sum(steps > 0) > len(steps) / 2 else len(steps) // 20
    rising = len(steps) >= 2 and steps.sum() > 0 and np.sum(steps < 0) <= falls
    rising = rising or _levels_off(steps) or _climbs_with_slips(totals)
    says_total = all(map(words.TOTAL.within, headers))
    says_each = not says_total and all(map(words.PER_PERIOD.within, headers))
    long = long_and_never_falling(totals)
    if not rising or (says_each and not long) or _added_up_beside(table, values):
        return settled(options, layout="counts")
    columns = [_by_period(own[np.newaxis], periods) for own in values.values()]
    never = bool(np.all(steps >= 0))
    plotted = curve and len(totals) >= _LONG_FOR_A_CURVE
    running = never and (says_total or ((long or plotted) and not says_each))
    running = running and all(np.all(np.diff(own) >= 0) for own in columns)
    running = running or (_climbs_with_slips(totals) and all(map(_only_slips, columns)))
    meaning = "running totals. Are they?" if running else "typed. Are they running totals?"
    text = f"The counts {'never' if never else 'hardly ever'} fall, and were read as {meaning}"
    return guessed(options, "layout", text, _LAYOUTS, "cumulative" if running else "counts")


def without_slips(
    table: Table, column: int, values: Floats, rows: list[int]
) -> tuple[Floats, Findings]:
    """A running total dips a little when duplicates are taken out. The later figure holds."""
    known = [row for row in rows if values[row] >= 0]
    dips = [known[at + 1] for at in np.flatnonzero(np.diff(values[known]) < 0)]
    if not dips or len(known) < _LONG or not _only_slips(values[known]):
        return values, NOTHING
    mended = values.copy()
    mended[known] = np.minimum.accumulate(values[known][::-1])[::-1]
    places = some([table.place(row).lower() for row in dips])
    said = (
        f"The running total under {table.names[column]} dips a little ({places}). The lower "
        "figure was taken to correct the one before it."
    )
    return mended, noted("total_dips", said)


def _by_period(columns: Floats, periods: Timeline) -> Floats:
    """The sum of the columns in each period that has a value."""
    rows = np.flatnonzero(~np.isnan(columns).all(axis=0))
    slots = periods.places(rows)
    return np.bincount(slots, np.nansum(columns, axis=0)[rows])[np.unique(slots)].astype(float)


def _only_slips(totals: Floats) -> bool:
    lost = np.maximum.accumulate(totals) - totals
    return bool(np.all(lost <= max(2, _LARGEST_SLIP * totals.max(initial=0))))


def _climbs_with_slips(totals: Floats) -> bool:
    """Separate counts that grow so far would scatter by more than a slip."""
    steps = np.diff(totals)
    if len(totals) < _LONG or not 0 < np.sum(steps < 0) <= len(steps) / 4:
        return False
    return bool(
        totals[-1] > 2 * totals[0] and -steps[steps < 0].sum() < steps.sum() / 10
    ) and _only_slips(totals)


def _levels_off(steps: Floats) -> bool:
    """A total from which duplicates were taken out: it climbs, flattens, and dips only a little."""
    early, late = (part.sum() for part in np.array_split(steps, 2))
    dips = -steps[steps < 0].sum()
    return bool(len(steps) + 1 >= _LONG and early > 2 * late >= 0 and dips < steps.sum() / 10)


def _added_up_beside(table: Table, values: Mapping[int, Floats]) -> bool:
    """A column with their running total proves that the counts are none."""
    total = np.cumsum(np.nansum(list(values.values()), axis=0))
    others = (column for column in range(len(table.headers)) if column not in values)
    return any(
        words.names_count(table.headers[column]) or words.CUMULATIVE.within(table.headers[column])
        for column in others
        if table.is_numeric(column) and np.array_equal(table.rough(column), total)
    )

"""Tell running totals from values per period, and turn the one into the other."""

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.layouts.findings import Findings
from srgm_core.reading.layouts.table import Table
from srgm_core.reading.layouts.timeline import Timeline

_LONG = 10
_FEWEST_RISES = 3


def long_and_never_falling(values: Floats) -> bool:
    """Ten counts of separate periods hardly ever come in rising order."""
    steps = np.diff(values)
    return len(values) >= _LONG and bool(np.all(steps >= 0) and np.sum(steps > 0) >= _FEWEST_RISES)


def settle(table: Table, values: dict[int, Floats], periods: Timeline, found: Findings) -> bool:
    """Whether the count columns hold running totals."""
    running = all(words.CUMULATIVE.within(table.headers[column]) for column in values)
    rows = np.flatnonzero(~np.isnan(list(values.values())).all(axis=0))
    slots = periods.slots[rows]
    totals = np.bincount(slots, np.nansum(list(values.values()), axis=0)[rows])[np.unique(slots)]
    steps = np.diff(totals)
    # A long running total with a typing error in it is asked about too.
    falls = len(totals) // _LONG if np.sum(steps > 0) > len(steps) / 2 else len(steps) // 20
    rising = len(steps) >= 2 and steps.sum() > 0 and np.sum(steps < 0) <= falls
    rising = rising or _levels_off(steps)
    says_total = all(words.TOTAL.within(table.headers[column]) for column in values)
    says_each = not says_total and all(words.PER_PERIOD.within(table.headers[c]) for c in values)
    long = long_and_never_falling(totals.astype(float))
    if rising and not running and (long or not says_each) and not _added_up_beside(table, values):
        never = bool(np.all(steps >= 0))
        running = never and (says_total or (long and not says_each))
        running = running and all(_never_falls(own, periods) for own in values.values())
        answers = [("counts", "Failures in each period"), ("cumulative", "Running totals")]
        found.assume(
            "layout",
            f"The counts {'never' if never else 'hardly ever'} fall, and were read as "
            + ("running totals. Are they?" if running else "typed. Are they running totals?"),
            *(answers[::-1] if running else answers),
        )
    return bool(found.settle("layout", "cumulative" if running else "counts") == "cumulative")


def _levels_off(steps: Floats) -> bool:
    """A total from which duplicates were taken out: it climbs, flattens, and dips only a little."""
    early, late = (part.sum() for part in np.array_split(steps, 2))
    dips = -steps[steps < 0].sum()
    return bool(len(steps) + 1 >= _LONG and early > 2 * late >= 0 and dips < steps.sum() / 10)


def _never_falls(values: Floats, periods: Timeline) -> bool:
    known = ~np.isnan(values)
    slots = periods.slots[known]
    return bool(np.all(np.diff(np.bincount(slots, values[known])[np.unique(slots)]) >= 0))


def _added_up_beside(table: Table, values: dict[int, Floats]) -> bool:
    """A column with their running total proves that the counts are none."""
    total = np.cumsum(np.nansum(list(values.values()), axis=0))
    others = (column for column in range(len(table.headers)) if column not in values)
    return any(
        words.names_count(table.headers[column]) or words.CUMULATIVE.within(table.headers[column])
        for column in others
        if table.is_numeric(column) and np.array_equal(table.rough(column), total)
    )


def per_period(
    table: Table, column: int, values: Floats, rows: list[int], periods: Timeline, running: bool
) -> Floats:
    known = [row for row in sorted(rows, key=periods.slots.__getitem__) if values[row] >= 0]
    amounts = np.diff(values[known], prepend=0.0) if running else values[known]
    if len(falls := np.flatnonzero(amounts < 0)):
        before, row = known[falls[0] - 1], known[falls[0]]
        cells = table.cells(column)
        raise DataError(
            f"{table.place(row)}: the running total under {table.names[column]} falls from "
            f"{quoted(cells[before])} to {quoted(cells[row])}. Correct one of the two, or read "
            "the column as values per period."
        )
    return np.bincount(periods.slots[known], amounts, len(periods.ends)).astype(float)


def among(values: dict[int, np.ndarray], headers: tuple[str, ...]) -> set[int]:
    """The columns that only add up another one, or all the severities."""
    parts = list(values.values())
    levels = [own for column, own in values.items() if words.names_level(headers[column])]
    parts += [np.sum(levels, axis=0)] if len(levels) > 1 else []
    sums = [(part, (np.cumsum(part), np.cumsum(part[::-1])[::-1])) for part in parts]

    def adds_up(own: np.ndarray) -> bool:
        known = np.flatnonzero(own > 0)
        unbroken = len(known) > 0 and known[-1] - known[0] == len(known) - 1
        return (unbroken or len(known) > 3) and any(
            abs(total[known[-1]] - own[known[-1]]) < 1e-6
            and np.allclose(total[known], own[known], rtol=0, atol=1e-6)
            and not np.array_equal(part, own)
            for part, totals in sums
            for total in totals
        )

    def may_be(header: str) -> bool:
        """A severity with few failures matches another's sums by chance."""
        summing = words.CUMULATIVE.within(header) or words.TOTAL.within(header)
        return summing or not words.names_level(header)

    return {column for column, own in values.items() if may_be(headers[column]) and adds_up(own)}

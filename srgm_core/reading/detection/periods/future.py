"""Periods that have not passed yet. A template's zeros for them are no quiet testing."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.notes import ALL_IN_FUTURE, UNFINISHED
from srgm_core.reading.cells.dates import share_done, spelled
from srgm_core.reading.detection.periods.timeline import Timeline
from srgm_core.reading.findings import NOTHING, Findings, left_out, noted, settled, warned
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import counted


def passed_rows(
    table: Table, periods: Timeline, counts: Floats, today: date
) -> tuple[list[int], Findings]:
    """The rows of periods that have begun. `counts` has each row's number."""
    rows = list(range(len(table.rows)))
    if not (periods.dates and periods.start_date) or periods.dates[-1] <= today:
        return rows, NOTHING
    if periods.start_date > today:
        said = f"Every period lies after today, {spelled(today)}. Check the dates."
        return rows, warned(ALL_IN_FUTURE, said)
    totals = np.bincount(periods.slots, counts, len(periods.dates))
    # Running totals that a formula carries on add nothing either.
    climbing = np.all(np.diff(totals) >= 0) and totals[-1] > totals[0]
    news = np.diff(totals, prepend=0) if climbing else totals
    current = next(index for index, last in enumerate(periods.dates) if last >= today)
    # A zero for the current period is the template's too, if zeros for later ones follow.
    untouched = 0 < current < len(news) - 1 and not news[current:].any()
    kept = current if untouched else current + 1
    later = [row for row in rows if periods.slots[row] >= kept]
    if not later:
        return rows, NOTHING
    size = counted(len(set(periods.slots[later])), "period")
    found = left_out(
        "future", f"{size} after {spelled(periods.dates[kept - 1])} left out as still to come"
    )
    if news[kept:].any():
        said = f"The table counts failures for days after today, {spelled(today)}. Check its dates."
        found += warned("future_failures", said)
    return sorted(set(rows) - set(later)), found + table.skipping(later, "still to come")


def cut_at(periods: Timeline, options: ReadOptions, today: date) -> tuple[Timeline, Findings]:
    """With a last period that is only as long as the working days that it has had."""
    if not (periods.dates and periods.start_date) or periods.dates[-1] <= today:
        return periods, NOTHING
    first = periods.dates[-2] + timedelta(1) if len(periods.dates) > 1 else periods.start_date
    found = settled(options, weekends="no")
    share = share_done(first, today, periods.dates[-1], options.weekends == "yes")
    if first > today or share >= 1:
        return periods, found
    before = periods.ends[-2] if len(periods.ends) > 1 else 0.0
    end = before + (periods.ends[-1] - before) * share
    cut = replace(
        periods, ends=np.append(periods.ends[:-1], end), dates=(*periods.dates[:-1], today)
    )
    return cut, found + unfinished("period", today)


def unfinished(unit: str, until: date) -> Findings:
    said = f"The last {unit} is unfinished: it counts only up to {spelled(until)}"
    return noted(UNFINISHED, f"{said}, so a low count is not taken for improvement.")

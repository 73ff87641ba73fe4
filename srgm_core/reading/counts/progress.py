"""The tests planned, run and passed by the end of each period, from a table's columns."""

import numpy as np

from srgm_core.data import TestProgress, TestReading
from srgm_core.data.validation import DataError
from srgm_core.reading.detection.counts.plan import Series
from srgm_core.reading.result import AmbiguityError, Question


def by_period(series: Series) -> TestProgress | None:
    if not series.tests:
        return None
    rows, timeline = list(series.tests[0].rows), series.periods
    totals = {
        part.name: part.values[rows] if part.running else np.nancumsum(part.values[rows])
        for part in series.tests
    }
    if "passed" in totals and any(p.name == "failed" and not p.running for p in series.tests):
        # A test that failed in one period may pass in a later one.
        totals["failed"] = np.clip(totals["run"] - totals["passed"], 0, totals["failed"])
    readings = {}
    for at, row in enumerate(rows):
        own = {role: int(values[at]) for role, values in totals.items() if values[at] >= 0}
        slot = timeline.slots[row]
        try:
            readings[slot] = TestReading(
                own.get("planned"),
                own["run"],
                own.get("passed"),
                own.get("failed"),
                own.get("blocked", 0),
                time=float(timeline.origin + timeline.ends[slot]),
                day=timeline.dates[slot] if timeline.dates else None,
            )
        except DataError as error:
            text = (
                f"{series.table.place(row)}: {error} Correct it, and count each test once. "
                "Or leave the test columns out?"
            )
            answers = (((), "Leave them out"),)
            raise AmbiguityError(Question(text, "test_columns", answers)) from None
    return TestProgress(tuple(readings.values()))

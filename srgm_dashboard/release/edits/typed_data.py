"""Failure data as rows to type in, and back."""

import math
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from srgm_core import DataError, FailureData
from srgm_core.data import ALL_SEVERITIES, TestProgress, notes
from srgm_core.data.bugs import NO_SEVERITY
from srgm_core.data.units import MONTHS
from srgm_core.reading import limits
from srgm_core.reading.cells import dates as calendar
from srgm_dashboard.release.edits import typed_backlog
from srgm_dashboard.release.edits.typed_backlog import Kind

PERIOD, FAILURES, EFFORT, COVERAGE, LENGTH = "Period", "Failures", "Effort", "Coverage %", "Length"
TIME = "Time since the start"
BLANK_ROWS = 10


def rows_of(data: FailureData | None, backlog: Kind | None = None) -> pd.DataFrame:
    """The grid to type in. `backlog` says whether it has the open or the closed bugs."""
    bugs = typed_backlog.columns(data, backlog)
    if data is None:
        return pd.DataFrame(np.nan, range(BLANK_ROWS), [FAILURES, *bugs, EFFORT, COVERAGE])
    if data.times is not None:
        return pd.DataFrame({TIME: data.times})
    counts = {column(name): own for name, own in _severities(data).items()}
    columns = {
        **(counts or {FAILURES: data.period_counts}),
        **bugs,
        EFFORT: np.nan if data.effort is None else data.effort,
        **{_activity(name): data.covariates[name] for name in own_activities(data)},
        COVERAGE: np.nan if data.coverage is None else 100 * data.coverage,
    }
    if np.ptp(data.lengths) > 1e-9 and not data.dates:
        columns[LENGTH] = data.lengths
    return pd.DataFrame(columns).astype(float)


def with_edits(rows: pd.DataFrame, edits: Mapping[str, Any]) -> pd.DataFrame:
    """Apply the record of changes that Streamlit's grid keeps."""
    records = rows.to_dict("records")
    for index, changes in edits.get("edited_rows", {}).items():
        records[int(index)].update(changes)
    changed = pd.DataFrame([*records, *edits.get("added_rows", [])], columns=rows.columns)
    return changed.astype({name: float for name in rows.columns if name != PERIOD})


def from_rows(rows: pd.DataFrame, base: FailureData | None) -> FailureData:
    """The data in a grid, with all else from `base`. Blank rows at the end are still to come."""
    if base is not None and base.times is not None:
        times = np.sort(rows[TIME].dropna())
        end = max([base.end, *times[-1:]]) if base.end > max(base.times, default=0) else None
        return with_times(base, times, end)
    names = list(_severities(base)) if base else []
    counts = rows[[column(name) for name in names] or [FAILURES]]
    typed = np.flatnonzero(counts.notna().any(axis=1))
    if not len(typed):
        raise DataError("No count has been typed. Enter the failures of at least one period.")
    size = int(typed[-1]) + 1
    limits.check_periods(size)
    rows, counts = rows[:size], counts[:size]
    effort, coverage = (rows[n] if rows[n].notna().any() else None for n in (EFFORT, COVERAGE))
    data = FailureData.from_counts(
        counts.sum(axis=1, min_count=1),
        effort,
        coverage=None if coverage is None else coverage / 100,
        severities={name: counts[column(name)].fillna(0) for name in names},
        covariates=_activities(base, rows) if base else None,
        **(_calendar(base, rows) if base else {}),
    )
    data = replace(data, open_counts=typed_backlog.open_counts(rows, data, base))
    return data if base is None else _with_reading(data, base)


def is_unfinished(data: FailureData) -> bool:
    """Whether an export stopped in the middle of the last period."""
    return bool(data.dates and data.lengths[-1] < 1 and np.all(data.lengths[:-1] == 1))


def own_activities(data: FailureData) -> list[str]:
    """The kinds of test activity that are typed apart: one may be the effort itself."""
    return [
        name
        for name, amounts in data.covariates.items()
        if data.effort is None or not np.array_equal(amounts, data.effort)
    ]


def typed_severities(data: FailureData) -> list[str]:
    """The severities whose failures must be typed apart, since their open bugs are."""
    return list(_severities(data)) if set(data.open_counts) & set(data.severities) else []


def with_period(
    data: FailureData,
    count: int | Mapping[str, int],
    effort: float | None = None,
    coverage: float | None = None,
    *,
    backlog: Mapping[str, float | None] | None = None,
    kind: Kind = "Open",
    activities: Mapping[str, float | None] | None = None,
) -> FailureData:
    """One period more; or, where the last is unfinished, that one in full.

    `count` is all failures, or those of each severity. `backlog` is the bugs of that `kind`, under
    the names of `data.open_counts`.
    """
    finishing = is_unfinished(data)
    if finishing and data.periods == 1:
        raise DataError("The only period is unfinished. Upload a newer export.")
    found = dict(count) if isinstance(count, Mapping) else _shared_out(data, count, finishing)
    if NO_SEVERITY in found:
        data = with_unset_severity(data)
    new = {
        **{column(name) if name else FAILURES: number for name, number in found.items()},
        **{typed_backlog.column(kind, level): number for level, number in (backlog or {}).items()},
        **{_activity(name): amount for name, amount in (activities or {}).items()},
        EFFORT: effort,
        COVERAGE: coverage,
    }
    rows = with_edits(rows_of(data, kind)[: data.periods - finishing], {"added_rows": [new]})
    return from_rows(rows, _finished(data) if finishing else data)


def with_unset_severity(data: FailureData) -> FailureData:
    """With a column for the failures that are typed without a severity."""
    severities = _severities(data)
    severities.setdefault(NO_SEVERITY, np.zeros(data.periods, dtype=np.int64))
    return replace(data, severities=severities)


def with_failures(data: FailureData, typed: str, end: float | None) -> FailureData:
    """Exact times: more failures, a later end of the test, or both."""
    assert data.times is not None
    times = []
    for word in typed.replace(";", " ").replace(", ", " ").split():
        try:
            times.append(float(word) - data.origin)
        except ValueError:
            raise DataError(f"“{word}” is not a time. Write numbers such as 9100.5.") from None
    if not all(data.end <= time < math.inf for time in times):
        known = np.format_float_positional(data.origin + data.end, 6, trim="-")
        raise DataError(f"The data runs to {known}. Give later times, counted from the start.")
    end = max([data.end, *times]) if end is None else end - data.origin
    return with_times(data, np.append(data.times, sorted(times)), end)


def with_times(base: FailureData, times: ArrayLike, end: float | None) -> FailureData:
    return _with_reading(
        FailureData.from_times(times, end, unit=base.unit, origin=base.origin), base
    )


def with_notes_of(data: FailureData, read: FailureData) -> FailureData:
    """With those notes of the data as it was `read` that still hold after typing."""
    coded = {note.text: note for note in read.coded_notes}
    over = () if is_unfinished(data) else (notes.UNFINISHED,)
    kept = [coded.get(text, text) for text in read.notes]
    return data.with_notes(
        [each for each in kept if isinstance(each, str) or each.code not in over]
    )


def column(severity: str) -> str:
    return f"{FAILURES}: {severity}"


def _activity(name: str) -> str:
    return f"Activity: {name}"


def _activities(base: FailureData, rows: pd.DataFrame) -> dict[str, pd.Series]:
    own = own_activities(base)
    typed = {name: rows[_activity(name) if name in own else EFFORT] for name in base.covariates}
    return {name: amounts for name, amounts in typed.items() if amounts.notna().any()}


def _shared_out(data: FailureData, count: int, finishing: bool) -> dict[str, int]:
    """Failures that the file already has keep their severities. The others have none."""
    known = {name: int(own[-1]) * finishing for name, own in _severities(data).items()}
    so_far = int(data.period_counts[-1]) * finishing
    if count < so_far and (known or data.bugs is not None):
        raise DataError(
            f"The export already has {so_far:,} in that {data.unit}. "
            f"Type the count of the whole {data.unit}, with those."
        )
    if not known:
        return {ALL_SEVERITIES: count}
    if count > so_far:
        known[NO_SEVERITY] = known.get(NO_SEVERITY, 0) + count - so_far
    return known


def _finished(data: FailureData) -> FailureData:
    """With the last period at its full length."""
    assert data.dates is not None
    last = _period_after(data.dates[-2], data.up_to(data.periods - 1))
    return replace(data, ends=np.ceil(data.ends), dates=(*data.dates[:-1], last))


def _with_reading(data: FailureData, base: FailureData) -> FailureData:
    """Keep the single bugs, the test progress, and the notes that still hold."""
    bugs, tests = base.bugs, _pinned_tests(base)
    if bugs is not None and data.dates and data.periods < base.periods:
        bugs = bugs.as_of(data.dates[-1])
    if data.times is None and data.periods < base.periods:
        tests = base.with_tests(tests).up_to(data.periods).tests
    return replace(with_notes_of(data, base), bugs=bugs, tests=tests)


def _pinned_tests(data: FailureData) -> TestProgress | None:
    """Figures with no time speak of the data's end, and must not move on with it."""
    end = data.origin + data.end
    return data.tests and TestProgress(
        tuple(
            replace(each, time=end) if each.time is None and each.day is None else each
            for each in data.tests.readings
        )
    )


def _severities(data: FailureData) -> dict[str, np.ndarray]:
    """Counts by severity that add up to the whole."""
    found = dict(data.severities)
    if found and (rest := data.period_counts - sum(found.values())).any():
        found[NO_SEVERITY] = found.get(NO_SEVERITY, 0) + rest
    return found


def _calendar(base: FailureData, rows: pd.DataFrame) -> dict[str, Any]:
    size = len(rows)
    if is_unfinished(base) and size > base.periods > 1:
        base = base.up_to(base.periods - 1)
    lengths = np.append(base.lengths, [base.period_length] * size)[:size]
    if LENGTH in rows:
        lengths = rows[LENGTH].fillna(base.period_length).to_numpy()
    days = list(base.dates or ())
    while days and len(days) < size:
        days.append(_period_after(days[-1], base))
    return {
        "ends": np.round(np.cumsum(lengths), 9),
        "unit": base.unit,
        "origin": base.origin,
        "start_date": base.start_date,
        "dates": days[:size] or None,
        "effort_unit": base.effort_unit,
    }


def _period_after(day: date, data: FailureData) -> date:
    if data.unit in MONTHS:
        months = round(MONTHS[data.unit] * data.period_length)
        return calendar.month_end(day.year, day.month + months)
    days = np.diff(data.days_at(data.edges)) / data.lengths
    return day + timedelta(max(round(float(np.median(days)) * data.period_length), 1))

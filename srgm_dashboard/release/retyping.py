"""Put the counts that were typed since a file was read on top of another reading of it."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pandas as pd

from srgm_core import DataError, FailureData
from srgm_core.data.bugs import NO_SEVERITY
from srgm_core.reading import Reading
from srgm_dashboard.release import editing, readings
from srgm_dashboard.release.value import Release, Source


def corrected(release: Release, reading: Reading) -> Release:
    """The release under `reading`, with what was typed wherever that still fits."""
    again = release.read_again(reading)
    if (full := _with_typed(release, reading)) is None:
        return again
    moved = release.with_data(full, replace(Source.of(reading), edited=True))
    return replace(moved, previous=again.previous)


def keeps_typed(release: Release, reading: Reading) -> bool:
    """False if `corrected` would lose something that the user typed."""
    typed = release.source is not None and release.source.edited
    return not typed or _with_typed(release, reading) is not None


def _with_typed(release: Release, reading: Reading) -> FailureData | None:
    source, typed, new = release.source, release.full, reading.data
    if not (source and source.edited and (before := readings.of(source))):
        return None
    if (typed.times is None) != (new.times is None):
        return None
    try:
        if new.times is not None:
            return _with_times(before.data, typed, new)
        by_date = before.used.layout == reading.used.layout == "issues"
        return _with_counts(before.data, typed, new, by_date)
    except DataError:
        return None


def _with_times(old: FailureData, typed: FailureData, new: FailureData) -> FailureData | None:
    if old.times is None or typed.times is None or new.times is None:
        return None
    before, after, now = (Counter(each.tolist()) for each in (old.times, typed.times, new.times))
    added, removed = after - before, before - after
    if removed - now or new.end > max(typed.end, old.end):
        return None
    times = sorted((now - removed + added).elements())
    end = typed.end if typed.end != old.end else max([new.end, *times[-1:]])
    return FailureData.from_times(times, end, unit=new.unit, origin=new.origin)


def _with_counts(
    old: FailureData, typed: FailureData, new: FailureData, by_date: bool
) -> FailureData | None:
    after = editing.rows_of(typed)
    before = editing.rows_of(old).reindex(index=after.index, columns=after.columns)
    counts = [name for name in after if name.startswith(editing.FAILURES)]
    if editing.FAILURES in after:
        before[editing.FAILURES] = pd.Series(old.period_counts, dtype=float)
    before.loc[: old.periods - 1, counts] = before[counts][: old.periods].fillna(0)
    changed = after.notna() & ~np.isclose(after, before)
    completed = editing.is_unfinished(old) and typed.end > old.end
    if completed:
        changed.loc[old.periods - 1, counts] = True
    appends_only = not changed[: old.periods].any(axis=None)
    shift = _shift(old, new, by_date, appends_only)
    if shift is None or typed.periods < old.periods:
        return None
    rows = _with_room_for(new, after[counts])
    own = [name for name in rows if name.startswith(editing.FAILURES)]
    for period in np.flatnonzero(changed.any(axis=1)):
        if (row := int(period) + shift) < 0:
            return None
        rows = rows.reindex(range(max(len(rows), row + 1)))
        if changed.loc[period, counts].any():
            rows.loc[row, own] = _spread(after.loc[period, counts], own)
        for name in after.columns[changed.loc[period]].difference(counts):
            rows.loc[row, name] = after.loc[period, name]
    rows[own] = rows[own].fillna(0)
    base = _with_unset_severity(new) if len(own) > len(new.severities) > 0 else new
    if editing.is_unfinished(base) and base.periods > 1 and changed.any(axis=None):
        last = int(np.flatnonzero(changed.any(axis=1))[-1])
        if last + shift == base.periods - 1 and typed.lengths[last] == 1:
            base = replace(base.up_to(base.periods - 1), bugs=base.bugs)
    return editing.from_rows(rows, base)


def _shift(old: FailureData, new: FailureData, by_date: bool, appends_only: bool) -> int | None:
    """By how many periods `old` starts later than `new`; None if their periods do not match."""
    if by_date and old.start_date and new.start_date:
        if old.unit != new.unit:
            return None
        shift = round(new.time_at(old.start_date - timedelta(1)))
        first, second = (old, new) if shift < 0 else (new, old)
        alike = abs(shift) < first.periods and (
            first.between(abs(shift) + 1, first.periods).start_date == second.start_date
        )
        same_length = min(old.periods, new.periods) < 2 or old.unit != "sprint"
        same_length = same_length or old.days_at(1) == new.days_at(1)
        return shift if alike and same_length else None
    return new.periods - old.periods if appends_only or old.periods == new.periods else None


def _with_room_for(new: FailureData, typed: pd.DataFrame) -> pd.DataFrame:
    """The rows of `new`, with a column for typed counts of a severity that it lacks."""
    rows = editing.rows_of(new)
    if new.severities and not set(typed) <= set(rows):
        return editing.rows_of(_with_unset_severity(new))
    return rows


def _with_unset_severity(data: FailureData) -> FailureData:
    none = np.zeros(data.periods, dtype=np.int64)
    return replace(data, severities={NO_SEVERITY: none, **data.severities})


def _spread(typed: pd.Series, columns: list[str]) -> list[float]:
    """The typed counts under `columns`. The rest has no severity there."""
    kept = typed.reindex(columns).fillna(0)
    rest = next((name for name in columns if name.endswith(NO_SEVERITY)), columns[0])
    kept[rest] += typed.sum() - kept.sum()
    return kept.tolist()

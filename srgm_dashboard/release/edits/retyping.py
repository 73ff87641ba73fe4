"""Put the counts that were typed since a file was read on top of another reading of it."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta
from typing import Literal

import numpy as np
import pandas as pd

from srgm_core import DataError, FailureData
from srgm_core.data.bugs import NO_SEVERITY
from srgm_core.reading import Reading
from srgm_dashboard.release.edits import typed_data
from srgm_dashboard.release.value import Release, Source

Loss = Literal["periods", "filter"]
"""Why typed counts cannot be kept: the periods differ, or other bugs are counted."""


def edited(release: Release, full: FailureData) -> Release:
    """The release with data that the user has typed or edited."""
    # Earlier versions saved notes without codes. The file, read again, says which is which.
    uncoded = full.notes and not full.coded_notes
    if uncoded and release.source and (reading := release.source.read()):
        full = typed_data.with_notes_of(full, reading.data)
    return release.edited(full)


def corrected(release: Release, reading: Reading) -> Release:
    """The release under `reading`, with what was typed wherever that still fits."""
    again, full = release.read_again(reading), _with_typed(release, reading)
    if not isinstance(full, FailureData):
        return again
    moved = release.with_data(full, replace(Source.of(reading), edited=True))
    return replace(moved, previous=again.previous)


def loss(release: Release, reading: Reading) -> Loss | None:
    """Why `corrected` would lose something that the user typed, if it would."""
    kept = _with_typed(release, reading)
    return None if isinstance(kept, FailureData) else kept


def _with_typed(release: Release, reading: Reading) -> FailureData | Loss | None:
    """The new reading with what was typed, or why that cannot be; None if nothing was typed."""
    source, own, new = release.source, release.full, reading.data
    if not (source and source.edited):
        return None
    if (before := source.read()) is None or (own.times is None) != (new.times is None):
        return "periods"
    try:
        if new.times is not None:
            return _with_times(before.data, own, new) or "periods"
        if (narrowed := _under_filter(own, before, reading)) is None:
            return "filter"
        by_date = before.used.layout == reading.used.layout == "issues"
        return _with_counts(*narrowed, new, by_date) or "periods"
    except DataError:
        return "periods"


def _under_filter(
    own: FailureData, before: Reading, after: Reading
) -> tuple[FailureData, FailureData] | None:
    """The file's earlier data and the typed data, both cut down to the bugs that `after` counts.

    A typed count knows nothing of components or versions, nor of bugs that a filter had left out,
    and of severities only if it was typed for each. None if that is not enough.
    """
    old = before.data
    if np.array_equal(old.period_counts, own.period_counts) or not _filter_changed(before, after):
        return old, own
    (had, *others), (has, *new_others) = _counted(before), _counted(after)
    if others != new_others or not has < had:
        return None
    unset = own.severities.get(NO_SEVERITY, np.zeros(1)).sum()
    unset += own.total - sum(row.sum() for row in own.severities.values())
    if unset != old.severities.get(NO_SEVERITY, np.zeros(1)).sum():
        return None
    return _of_severities(old, has), _of_severities(own, has)


def _filter_changed(before: Reading, after: Reading) -> bool:
    if before.used.version != after.used.version:
        return True
    if before.used.layout != "issues":
        return bool(before.data.severities) and _counted(before)[0] != _counted(after)[0]
    one, other = before.options, after.options
    chosen = (one.severities, one.components) != (other.severities, other.components)
    return chosen and _counted(before) != _counted(after)


def _counted(reading: Reading) -> tuple[frozenset[str], frozenset[str], str | None]:
    """Its severities, its components and its version. A count table's columns are severities."""
    kept = {each.option: frozenset(each.kept) for each in reading.filters}
    used = reading.used
    levels = kept.get("severities", ()) if used.layout == "issues" else used.count_columns or ()
    names = frozenset(name or NO_SEVERITY for name in levels)
    return names, kept.get("components", frozenset()), used.version


def _of_severities(data: FailureData, names: frozenset[str]) -> FailureData:
    kept = {name: row for name, row in data.severities.items() if name in names}
    counts = sum(kept.values(), np.zeros(data.periods, dtype=np.int64))
    still_open = {name: row for name, row in data.open_counts.items() if name in names}
    return replace(data, counts=counts, severities=kept, open_counts=still_open)


def _with_times(old: FailureData, typed: FailureData, new: FailureData) -> FailureData | None:
    if old.times is None or typed.times is None or new.times is None:
        return None
    before, after, now = (Counter(each.tolist()) for each in (old.times, typed.times, new.times))
    added, removed = after - before, before - after
    if removed - now or new.end > max(typed.end, old.end):
        return None
    times = sorted((now - removed + added).elements())
    end = typed.end if typed.end != old.end else max([new.end, *times[-1:]])
    return typed_data.with_times(new, times, end)


def _with_counts(
    old: FailureData, typed: FailureData, new: FailureData, by_date: bool
) -> FailureData | None:
    after = typed_data.rows_of(typed)
    before = typed_data.rows_of(old).reindex(index=after.index, columns=after.columns)
    counts = [name for name in after if name.startswith(typed_data.FAILURES)]
    if typed_data.FAILURES in after:
        before[typed_data.FAILURES] = pd.Series(old.period_counts, dtype=float)
    before.loc[: old.periods - 1, counts] = before[counts][: old.periods].fillna(0)
    changed = after.notna() & ~np.isclose(after, before)
    completed = typed_data.is_unfinished(old) and typed.end > old.end
    if completed:
        changed.loc[old.periods - 1, counts] = True
    appends_only = not changed[: old.periods].any(axis=None)
    shift = _shift(old, new, by_date, appends_only)
    if shift is None or typed.periods < old.periods:
        return None
    base = new
    if new.severities and not set(counts) <= set(map(typed_data.column, new.severities)):
        base = typed_data.with_unset_severity(new)
    rows = typed_data.rows_of(base)
    own = [name for name in rows if name.startswith(typed_data.FAILURES)]
    for period in np.flatnonzero(changed.any(axis=1)):
        if (row := int(period) + shift) < 0:
            return None
        rows = rows.reindex(range(max(len(rows), row + 1)))
        if changed.loc[period, counts].any():
            rows.loc[row, own] = _spread(after.loc[period, counts], own)
        for name in after.columns[changed.loc[period]].difference(counts):
            rows.loc[row, name] = after.loc[period, name]
    rows[own] = rows[own].fillna(0)
    if typed_data.is_unfinished(base) and base.periods > 1 and changed.any(axis=None):
        last = int(np.flatnonzero(changed.any(axis=1))[-1])
        if last + shift == base.periods - 1 and typed.lengths[last] == 1:
            base = replace(base.up_to(base.periods - 1), bugs=base.bugs, tests=base.tests)
    return typed_data.from_rows(rows, base)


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


def _spread(typed: pd.Series, columns: list[str]) -> list[float]:
    """The typed counts under `columns`. The rest has no severity there."""
    kept = typed.reindex(columns).fillna(0)
    rest = next((name for name in columns if name.endswith(NO_SEVERITY)), columns[0])
    kept[rest] += typed.sum() - kept.sum()
    return kept.tolist()

"""How the periods of two versions of a release's data line up."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from srgm_core import FailureData

# The share of the failures in the shared periods that a correction plausibly moves.
_CORRECTED_AT_MOST = 0.25


class Period(NamedTuple):
    failures: int
    effort: float | None


def only_adds(old: FailureData, new: FailureData) -> bool:
    """Whether `new` is `old` with later periods, or with its unfinished last period filled."""
    if _kind(old) != _kind(new) or is_older(new, old):
        return False
    if old.times is not None and new.times is not None:
        return new.times[new.times <= old.end].tolist() == old.times.tolist()
    before, after = by_start(old, new), by_start(new, old)
    if old.lengths[-1] < old.period_length:
        start, last = before.popitem()
        if start not in after or after[start].failures < last.failures:
            return False
    return list(after.items())[: len(before)] == list(before.items())


def looks_like_another(old: FailureData, new: FailureData) -> bool:
    """Whether `new` is more likely another release's data than a correction of `old`."""
    if old.bugs is not None and new.bugs is not None:
        ours, theirs = (set(bugs.keys) - {""} for bugs in (old.bugs, new.bugs))
        if ours and theirs:
            return 2 * len(ours & theirs) < min(len(ours), len(theirs))
    if old.times is not None and new.times is not None:
        ours_at, theirs_at = set(old.times.tolist()), set(new.times.tolist())
        return 2 * len(ours_at & theirs_at) < min(len(ours_at), len(theirs_at))
    before, after = _comparable(old, new)
    pairs = [(one, other) for one, other in zip(before, after, strict=False) if one or other]
    if not pairs:
        return not before
    agreeing = sum(one == other for one, other in pairs) / len(pairs)
    # Small counts agree by chance, so a file that lacks most periods must agree in all it has.
    if new.dates is None and 2 * len(after) < len(before):
        return agreeing < 1
    distance = sum(abs(one - other) for one, other in pairs) / sum(map(max, pairs))
    return agreeing <= 0.5 and distance > _CORRECTED_AT_MOST


def _comparable(old: FailureData, new: FailureData) -> tuple[list[float], list[float]]:
    """The failures of both in the periods that they share; by position unless both are dated."""
    if not (old.dates and new.dates and old.start_date and new.start_date):
        return old.period_counts.tolist(), new.period_counts.tolist()
    coarse = max(old, new, key=lambda data: float(data.days_at(data.end)) / data.periods)
    first, last = max(old.start_date, new.start_date), min(old.dates[-1], new.dates[-1])
    if last < first:
        return [], []
    days = [first - timedelta(1), *(day for day in coarse.dates or () if first <= day < last), last]
    before, after = (
        np.diff(np.interp([data.time_at(day) for day in days], data.edges, [0, *data.cumulative]))
        for data in (old, new)
    )
    return before.round().tolist(), after.round().tolist()


def by_start(data: FailureData, other: FailureData) -> dict[float, Period]:
    """The periods by their start, which holds as one fills up. It is a day if both have dates."""
    starts = [round(data.origin + float(edge), 6) for edge in data.edges[:-1]]
    if days := first_days(data, other):
        starts = [day.toordinal() for day in days]
    efforts = [None] * data.periods if data.effort is None else data.effort.tolist()
    return dict(zip(starts, map(Period, data.period_counts.tolist(), efforts), strict=True))


def first_days(data: FailureData, other: FailureData) -> list[date]:
    """The first day of each period; none unless both have dates."""
    if not (data.dates and data.start_date and other.dates):
        return []
    return [data.start_date, *(day + timedelta(1) for day in data.dates[:-1])]


def is_older(data: FailureData, other: FailureData) -> bool:
    """An export of a few days before can have the very same counts, and other bugs open."""
    if data.bugs and other.bugs:
        return data.bugs.known_until < other.bugs.known_until
    if data.dates and other.dates:
        return data.dates[-1] < other.dates[-1]
    return data.origin + data.end < other.origin + other.end


def _kind(data: FailureData) -> tuple[str, bool, bool]:
    return data.unit, data.times is None, data.dates is None

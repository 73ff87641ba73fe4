"""How the periods of two versions of a release's data line up."""

from datetime import date, timedelta
from typing import NamedTuple

from srgm_core import FailureData


class Period(NamedTuple):
    failures: int
    effort: float | None


def only_adds(old: FailureData, new: FailureData) -> bool:
    """Whether `new` is `old` with later periods, or with its unfinished last period filled."""
    if _kind(old) != _kind(new):
        return False
    if old.times is not None and new.times is not None:
        return new.end >= old.end and new.times[new.times <= old.end].tolist() == old.times.tolist()
    before, after = by_start(old, new), by_start(new, old)
    if old.lengths[-1] < old.period_length:
        start, last = before.popitem()
        if start not in after or after[start].failures < last.failures:
            return False
    return list(after.items())[: len(before)] == list(before.items())


def by_start(data: FailureData, other: FailureData) -> dict[float, Period]:
    """By their start, which an unfinished period keeps: a day where both have dates."""
    starts = [round(data.origin + float(edge), 6) for edge in data.edges[:-1]]
    if days := first_days(data, other):
        starts = [day.toordinal() for day in days]
    efforts = [None] * data.periods if data.effort is None else data.effort.tolist()
    return dict(zip(starts, map(Period, data.period_counts.tolist(), efforts), strict=True))


def first_days(data: FailureData, other: FailureData) -> list[date]:
    """Of each period; none unless both have dates."""
    if not (data.dates and data.start_date and other.dates):
        return []
    return [data.start_date, *(day + timedelta(1) for day in data.dates[:-1])]


def _kind(data: FailureData) -> tuple[str, bool, bool]:
    return data.unit, data.times is None, data.dates is None

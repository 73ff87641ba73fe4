"""Holidays and marked weeks, and the share of normal testing that each period gets."""

import math
from dataclasses import dataclass
from datetime import MAXYEAR, date
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.units import CLOCK_SECONDS
from srgm_core.data.validation import DataError
from srgm_core.working_calendar import public_holidays

YEAR_END_SHARE = 0.4
YEAR_END_FIRST, YEAR_END_LAST = (12, 23), (1, 2)
YEARS_AHEAD = 10
# Every year has a New Year, so periods of about that length are all alike.
LONGEST_PERIOD_DAYS = 100

Kind = Literal["marked", "year_end", "holiday"]


class Lull(NamedTuple):
    """A stretch that the user marked, on their own time axis: `data.origin` plus the data's."""

    start: float
    end: float
    share: float
    """The share of normal testing that it gets; 0 is idle."""


class Stretch(NamedTuple):
    """A time of less testing, on the data's axis."""

    start: float
    end: float
    share: float
    kind: Kind
    name: str


@dataclass(frozen=True)
class Calendar:
    """When less testing is done.

    Where lulls overlap, the latest mark counts, then the year end, then a holiday.
    """

    year_end: bool = True
    """Whether data with dates has a lull around New Year."""
    country: str | None = None
    """Whose public holidays are kept, as an ISO 3166 code."""
    lulls: tuple[Lull, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "lulls", tuple(Lull(*lull) for lull in self.lulls))
        if self.country is not None:
            public_holidays.check_country(self.country)
        for number, (start, end, share) in enumerate(self.lulls, 1):
            if not (math.isfinite(start) and math.isfinite(end) and start < end):
                raise DataError(
                    f"Slow stretch {number} runs from {start:g} to {end:g}. "
                    "Give an end after its start."
                )
            if not 0 <= share <= 1:
                raise DataError(
                    f"Slow stretch {number} has {share:g} of the normal testing. "
                    "Give a share from 0 to 1."
                )

    def stretches(self, data: FailureData, until: float = math.inf) -> tuple[Stretch, ...]:
        """The times of less testing from 0 to `until`, in order and without overlap."""
        return tuple(
            stretch._replace(end=min(stretch.end, until))
            for stretch in _stretches(self, data.time_axis)
            if stretch.start < until
        )

    def worked(self, data: FailureData, times: ArrayLike) -> Floats:
        """The time of normal testing that has passed by each of `times`, past or future."""
        times = np.asarray(times, float)
        knots, lost = _time_lost(self, data.time_axis)
        return times - np.interp(times, knots, lost) if len(knots) else times

    def shares(self, data: FailureData, edges: ArrayLike | None = None) -> Floats:
        """The share of normal testing between neighbouring times; by default in each period."""
        edges = data.edges if edges is None else np.asarray(edges, float)
        lengths = np.diff(edges)
        worked = np.diff(self.worked(data, edges))
        shares = np.divide(worked, lengths, out=np.ones(len(lengths)), where=lengths > 0)
        return np.clip(shares.round(9), 0, 1)


NO_LULLS = Calendar(year_end=False)


def follows_dates(data: FailureData) -> bool:
    """Whether holidays can show in this data."""
    if data.start_date is None or data.unit in CLOCK_SECONDS:
        return False
    return float(data.days_at(data.end)) / data.periods <= LONGEST_PERIOD_DAYS


@lru_cache(maxsize=256)
def _stretches(calendar: Calendar, data: FailureData) -> tuple[Stretch, ...]:
    layers = _days_off(calendar, data) if follows_dates(data) else []
    for start, end, share in calendar.lulls:
        name = "Slow" if share else "Idle"
        layers.append(Stretch(start - data.origin, end - data.origin, share, "marked", name))
    if not layers:
        return ()
    bounds = np.maximum([layer[:2] for layer in layers], 0).round(9)
    cuts = np.unique(bounds)
    top = np.full(len(cuts), -1)
    for index, (first, last) in enumerate(np.searchsorted(cuts, bounds).tolist()):
        top[first:last] = index
    changes = np.flatnonzero(np.diff(top, prepend=-2)).tolist()
    return tuple(
        layers[top[first]]._replace(start=float(cuts[first]), end=float(cuts[last]))
        for first, last in pairwise(changes)
        if top[first] >= 0 and layers[top[first]].share < 1
    )


@lru_cache(maxsize=256)
def _time_lost(calendar: Calendar, data: FailureData) -> tuple[Floats, Floats]:
    """The start and end of each stretch, and the testing that has been lost by then."""
    stretches = [stretch[:3] for stretch in _stretches(calendar, data)]
    starts, ends, shares = np.array(stretches).reshape(-1, 3).T
    lost = np.cumsum((ends - starts) * (1 - shares))
    return np.column_stack((starts, ends)).ravel(), np.append(0, np.repeat(lost, 2))[:-1]


def _days_off(calendar: Calendar, data: FailureData) -> list[Stretch]:
    """The public holidays and then the year ends, from the data's first year on."""
    assert data.start_date is not None
    assert data.dates is not None
    years = range(data.start_date.year, min(data.dates[-1].year + YEARS_AHEAD, MAXYEAR) + 1)
    spans: list[tuple[date, date, float, Kind, str]] = []
    if calendar.country:
        for year in years:
            for day, name in public_holidays.days_off(calendar.country, year):
                spans.append((day, day, 0.0, "holiday", name))
    if calendar.year_end:
        for year in (year for year in years if year > 1):
            first, last = date(year - 1, *YEAR_END_FIRST), date(year, *YEAR_END_LAST)
            spans.append((first, last, YEAR_END_SHARE, "year_end", "Year end"))
    times = data.times_at([(first.toordinal() - 1, last.toordinal()) for first, last, *_ in spans])
    if data.unit == "day" and data.period_length == 1:
        # Daily rows may skip days off, and a day that has no row takes nothing from the next.
        inside = (times > 0) & (times < data.end)
        times[inside] = data.edges[np.searchsorted(data.edges, times[inside] + 1e-9) - 1]
    return [Stretch(start, end, *span[2:]) for (start, end), span in zip(times, spans, strict=True)]

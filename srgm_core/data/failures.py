"""Failure data: immutable, and validated once when it is built."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.data import validation
from srgm_core.data.arrays import Floats, Ints, frozen
from srgm_core.data.bugs import Bugs
from srgm_core.data.notes import Note
from srgm_core.data.progress import TestProgress, TestReading
from srgm_core.data.units import SECONDS
from srgm_core.data.validation import DataError

REPORTING_PERIODS = 30
ALL_SEVERITIES = ""
# Saved decisions hold fingerprints, so data without these must keep the one that it had.
_OPTIONAL_IN_FINGERPRINT = ("coded_notes", "tests", "shipped_at")


@dataclass(frozen=True, eq=False)
class FailureData:
    """Counts per period, or exact failure times. Build it with `from_counts` or `from_times`.

    Time runs from 0 to `end`, in `unit`s. Exact times have periods too, of a round length:
    they serve charts, ranges and look-backs, while fits use the times themselves.
    """

    ends: Floats
    """The time at which each period ends."""
    counts: Ints | None = None
    times: Floats | None = None
    unit: str = "week"
    origin: float = 0.0
    """The user's time at our time 0: an analysis that starts with week 6 has origin 5."""
    start_date: date | None = None
    """The first day of the first period."""
    dates: tuple[date, ...] | None = None
    """The last day of each period."""
    effort: Floats | None = None
    """Effort spent in each period."""
    effort_unit: str = "effort"
    coverage: Floats | None = None
    """Coverage reached by the end of each period, from 0 to 1."""
    severities: Mapping[str, Ints] = field(default_factory=dict)
    """Counts per period for each severity or fault type."""
    notes: tuple[str, ...] = ()
    """Sentences on what was assumed or left out while reading."""
    bugs: Bugs | None = None
    """Each bug, where an export says which are closed. Those found before time 0 stay in it."""
    open_counts: Mapping[str, Ints] = field(default_factory=dict)
    """Bugs open at the end of each period, by severity or else under `ALL_SEVERITIES`."""
    covariates: Mapping[str, Floats] = field(default_factory=dict)
    """The amount of each kind of test activity in each period, where there are several."""
    coded_notes: tuple[Note, ...] = ()
    """The notes with their codes. `with_notes` sets both kinds."""
    tests: TestProgress | None = None
    """The test plan's progress. Readings from before time 0 stay in it."""
    shipped_at: float | None = None
    """When the release shipped, on the user's own axis: `origin` plus the data's time."""

    @classmethod
    def from_counts(
        cls,
        counts: ArrayLike,
        effort: ArrayLike | None = None,
        *,
        ends: ArrayLike | None = None,
        unit: str = "week",
        origin: float = 0.0,
        start_date: date | None = None,
        dates: Sequence[date] | None = None,
        effort_unit: str = "effort",
        coverage: ArrayLike | None = None,
        severities: Mapping[str, ArrayLike] | None = None,
        notes: Sequence[str | Note] = (),
        bugs: Bugs | None = None,
        open_counts: Mapping[str, ArrayLike] | None = None,
        covariates: Mapping[str, ArrayLike] | None = None,
        coded_notes: Sequence[Note] = (),
        tests: TestProgress | None = None,
        shipped_at: float | None = None,
    ) -> FailureData:
        """Failures in each period. Periods are one `unit` long unless `ends` says otherwise."""
        checked = validation.whole_counts(counts, "count")
        size = len(checked)
        if size == 0:
            raise DataError("There are no periods. Give at least one count.")
        _check_calendar(start_date, dates, size)
        if bugs is not None and dates is None:
            raise DataError("Single bugs need the dates of the periods. Give those too.")
        return cls(
            ends=validation.period_ends(np.arange(1, size + 1) if ends is None else ends, size),
            counts=checked,
            unit=unit,
            origin=float(origin),
            start_date=start_date,
            dates=None if dates is None else tuple(dates),
            effort=None if effort is None else validation.amounts(effort, "effort", size),
            effort_unit=effort_unit,
            coverage=None if coverage is None else validation.coverage_shares(coverage, size),
            severities={
                name: validation.whole_counts(values, f"count of {name}", size)
                for name, values in (severities or {}).items()
            },
            notes=_sentences([*notes, *coded_notes]),
            coded_notes=_coded([*notes, *coded_notes]),
            tests=tests,
            shipped_at=_checked_shipping(shipped_at),
            bugs=bugs,
            open_counts={
                name: validation.whole_counts(values, f"count of open {name or 'bugs'}", size)
                for name, values in (open_counts or {}).items()
            },
            covariates={
                name: validation.amounts(values, name, size)
                for name, values in (covariates or {}).items()
            },
        )

    @classmethod
    def from_times(
        cls,
        times: ArrayLike,
        end: float | None = None,
        *,
        unit: str = "time unit",
        origin: float = 0.0,
        notes: Sequence[str | Note] = (),
        coded_notes: Sequence[Note] = (),
        tests: TestProgress | None = None,
        shipped_at: float | None = None,
    ) -> FailureData:
        """The time of each failure since the start, observed until `end` (or the last failure)."""
        checked = validation.failure_times(times)
        last = float(checked[-1]) if len(checked) else 0.0
        end = last if end is None else float(end)
        if not (math.isfinite(end) and end > 0):
            raise DataError("The test has no length. Give an end of observation above zero.")
        if end < last:
            raise DataError(
                f"Observation ends at {end:g}, before the last failure at {last:g}. "
                "Give a later end."
            )
        return cls(
            ends=_reporting_ends(end),
            times=checked,
            unit=unit,
            origin=float(origin),
            notes=_sentences([*notes, *coded_notes]),
            coded_notes=_coded([*notes, *coded_notes]),
            tests=tests,
            shipped_at=_checked_shipping(shipped_at),
        )

    @property
    def end(self) -> float:
        return float(self.ends[-1])

    @property
    def periods(self) -> int:
        return len(self.ends)

    @property
    def total(self) -> int:
        return int(self.period_counts.sum())

    @cached_property
    def edges(self) -> Floats:
        """Zero, then the end of each period."""
        return frozen(np.concatenate(([0.0], self.ends)))

    @cached_property
    def lengths(self) -> Floats:
        return frozen(np.diff(self.edges))

    @cached_property
    def period_length(self) -> float:
        """The length of a usual period, which is also the length of a future one."""
        return float(np.sort(self.lengths)[self.periods // 2])

    @cached_property
    def period_counts(self) -> Ints:
        """Failures in each period, for counts and for exact times alike."""
        if self.times is None:
            assert self.counts is not None
            return self.counts
        return frozen(np.diff(np.searchsorted(self.times, self.ends, side="right"), prepend=0))

    @cached_property
    def cumulative(self) -> Ints:
        return frozen(np.cumsum(self.period_counts))

    def between(self, first: int, last: int) -> FailureData:
        """Periods `first` to `last`, counted from 1. Time starts again at 0."""
        if not 1 <= first <= last <= self.periods:
            raise DataError(
                f"Periods {first} to {last} are not a range within 1 to {self.periods}."
            )
        if (first, last) == (1, self.periods):
            return self
        kept = slice(first - 1, last)
        start = float(self.edges[first - 1])
        before = int(self.cumulative[first - 2]) if first > 1 else 0
        start_date = self.start_date
        if self.dates is not None and first > 1:
            start_date = self.dates[first - 2] + timedelta(days=1)
        bugs = self.bugs
        if bugs is not None and self.dates is not None and last < self.periods:
            bugs = bugs.as_of(self.dates[last - 1])
        tests = self.tests
        if last < self.periods:
            end = float(self.edges[last])
            known = tuple(reading for time, reading in self.test_readings if time <= end + 1e-9)
            tests = TestProgress(known) if known else None
        return replace(
            self,
            tests=tests,
            ends=frozen(self.ends[kept] - start),
            counts=None if self.counts is None else self.counts[kept],
            times=None
            if self.times is None
            else frozen(self.times[before : self.cumulative[last - 1]] - start),
            origin=self.origin + start,
            start_date=start_date,
            dates=None if self.dates is None else self.dates[kept],
            effort=None if self.effort is None else self.effort[kept],
            coverage=None if self.coverage is None else self.coverage[kept],
            severities={name: counts[kept] for name, counts in self.severities.items()},
            bugs=bugs,
            open_counts={name: counts[kept] for name, counts in self.open_counts.items()},
            covariates={name: amounts[kept] for name, amounts in self.covariates.items()},
        )

    def up_to(self, period: int) -> FailureData:
        """The data as it stood at the end of `period`."""
        return self.between(1, period)

    def waiving(self, keys: Collection[str]) -> FailureData:
        """With these bugs, and no others, counted apart from the open ones."""
        return self if self.bugs is None else replace(self, bugs=self.bugs.waiving(keys))

    def with_notes(self, notes: Sequence[str | Note]) -> FailureData:
        """With these notes and no others."""
        return replace(self, notes=_sentences(notes), coded_notes=_coded(notes))

    def with_tests(self, tests: TestProgress | None) -> FailureData:
        return replace(self, tests=tests)

    def shipped(self, at: float | date | None) -> FailureData:
        """As a release that shipped on a day, or at the end of a period of the user's numbering."""
        time = self.origin + self.time_at(at) if isinstance(at, date) else at
        return replace(self, shipped_at=_checked_shipping(time))

    @cached_property
    def test_readings(self) -> tuple[tuple[float, TestReading], ...]:
        """Each reading with its time on this data's axis, which may lie outside the periods.

        A day cannot be placed on data without dates. There the latest is taken for the end of the
        data, and the others lie as many days before it, or one period for each week.
        """
        if self.tests is None:
            return ()
        last_day = max((each.day for each in self.tests.readings if each.day), default=date.min)
        days = SECONDS.get(self.unit, 0) / SECONDS["day"]
        per_day = 1 / days if days >= 1 else self.period_length / 7

        def time_of(reading: TestReading) -> float:
            if reading.day is not None and self.start_date is not None:
                return self.time_at(reading.day)
            if reading.time is not None:
                return reading.time - self.origin
            return self.end - per_day * (last_day - (reading.day or last_day)).days

        placed = [(time_of(each), each) for each in self.tests.readings]
        return tuple(sorted(placed, key=lambda each: each[0]))

    def checkpoints(self, most: int, first: int = 1) -> list[int]:
        """Up to `most` evenly spaced periods, from `first` to the last."""
        spaced = np.linspace(self.periods, min(first, self.periods), most)
        return np.unique(np.round(spaced).astype(int)).tolist()

    def on_effort_axis(self) -> FailureData:
        """The same counts with effort as time. A period without effort joins the next one."""
        if self.effort is None or not self.effort.any():
            raise DataError("The data has no effort. Add a column with the effort of each period.")
        closing = np.flatnonzero(self.effort > 0)
        closing[-1] = self.periods - 1
        return FailureData.from_counts(
            np.diff(self.cumulative[closing], prepend=0),
            ends=np.cumsum(self.effort)[closing],
            unit=self.effort_unit,
        )

    @cached_property
    def time_axis(self) -> FailureData:
        """The same periods and dates with nothing in them, which is cheap to hash and to keep."""
        empty = frozen(np.zeros(self.periods, dtype=np.int64))
        return FailureData(
            self.ends, empty, None, self.unit, self.origin, self.start_date, self.dates
        )

    def date_at(self, time: float) -> date | None:
        """The day on which `time` falls, also in the future; None for data without dates."""
        if self.start_date is None:
            return None
        days = min(float(self.days_at(time)), (date.max - self.start_date).days)
        return self.start_date + timedelta(days=max(math.ceil(days - 1e-6) - 1, 0))

    def days_at(self, time: ArrayLike) -> Floats:
        """Days passed since `start_date` began."""
        return _extend(np.asarray(time, float), self.edges, self._edge_days)

    def time_at(self, day: date) -> float:
        """The time at the end of `day`."""
        if self.start_date is None:
            raise DataError("The data has no dates. Give a period number in place of a date.")
        return float(self.times_at(day.toordinal()))

    def times_at(self, ordinals: ArrayLike) -> Floats:
        """The times at the end of days that are given as ordinals."""
        assert self.start_date is not None
        days = np.asarray(ordinals, float) - self.start_date.toordinal() + 1
        return _extend(days, self._edge_days, self.edges)

    @cached_property
    def _edge_days(self) -> Floats:
        assert self.start_date is not None
        assert self.dates is not None
        return np.array([0.0, *((day - self.start_date).days + 1 for day in self.dates)])

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal data, in any process."""
        digest = hashlib.sha256()
        for member in fields(self):
            value = getattr(self, member.name)
            if member.name in _OPTIONAL_IN_FINGERPRINT:
                if value == member.default:
                    continue
                value = member.name, value
            elif isinstance(value, Mapping):
                value = [(name, counts.tolist()) for name, counts in value.items()]
            elif isinstance(value, np.ndarray):
                value = value.tolist()
            elif isinstance(value, Bugs):
                value = value.fingerprint
            digest.update(repr(value).encode())
        return digest.hexdigest()

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FailureData) and self.fingerprint == other.fingerprint


def _sentences(notes: Sequence[str | Note]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.text if isinstance(each, Note) else each for each in notes))


def _coded(notes: Sequence[str | Note]) -> tuple[Note, ...]:
    return tuple(dict.fromkeys(each for each in notes if isinstance(each, Note)))


def _checked_shipping(time: float | None) -> float | None:
    if time is not None and not math.isfinite(time):
        raise DataError("The day of shipping is not a time. Give a date or a period number.")
    return None if time is None else float(time)


def _check_calendar(start_date: date | None, dates: Sequence[date] | None, size: int) -> None:
    if start_date is None and dates is None:
        return
    if start_date is None or dates is None or len(dates) != size:
        raise DataError("Give both the first day of the test and the last day of every period.")
    for index, day in enumerate(dates):
        if day < start_date or (index and day <= dates[index - 1]):
            raise DataError(
                f"Period {index + 1} ends on {day}, before it starts. Put the dates in order."
            )


def _reporting_ends(end: float) -> Floats:
    """Cut (0, end] into periods of a round length; a short rest joins the last period."""
    power = 10.0 ** math.floor(math.log10(end / REPORTING_PERIODS))
    length = next(s * power for s in (1, 2, 5, 10) if s * power * REPORTING_PERIODS >= end)
    return frozen(np.append(length * np.arange(1, round(end / length)), end))


def _extend(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """Interpolate, and go on at the average slope outside the known points."""
    inside = np.clip(x, 0.0, known_x[-1])
    return np.interp(inside, known_x, known_y) + (x - inside) * known_y[-1] / known_x[-1]

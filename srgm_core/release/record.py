"""Earlier forecasts of this very data, set against what then happened."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from srgm_core.data import FailureData
from srgm_core.forecasting import Forecast
from srgm_core.forecasting.build import build
from srgm_core.forecasting.history import has_effort
from srgm_core.forecasting.previous import Prior
from srgm_core.release.assessment import NEXT_PERIODS, RANGE_PROBS, Assessment, Range, assess
from srgm_core.release.target import Target
from srgm_core.working_calendar import Calendar

MOST_CHECKS = 26
FIRST_CHECKED_AFTER = 3


@dataclass(frozen=True)
class Check:
    """The forecast made at the end of period `made`, for the total of periods up to `until`."""

    made: int
    until: int
    expected: Range
    actual: int

    @property
    def above(self) -> bool:
        return self.actual > self.expected.high

    @property
    def below(self) -> bool:
        return self.actual < self.expected.low

    @property
    def held(self) -> bool:
        return not (self.above or self.below)


@dataclass(frozen=True)
class TrackRecord:
    """Checks of the latest `MOST_CHECKS` forecasts, oldest first."""

    data: FailureData
    checks: tuple[Check, ...]
    """Of the next period."""
    longer_checks: tuple[Check, ...]
    """Of the next `NEXT_PERIODS` periods, where those have passed. They overlap."""

    @property
    def held(self) -> int:
        return sum(check.held for check in self.checks)

    @property
    def above(self) -> int:
        return sum(check.above for check in self.checks)


class Chances(NamedTuple):
    """The chance of meeting the criteria, as it was and as it is."""

    before: float
    after: float
    time: float | None
    """The planned release on the later data's axis; None where each is of a release that day."""


@dataclass(frozen=True, eq=False)
class Change:
    """The same target judged one period apart."""

    before: Assessment
    after: Assessment
    latest: Check

    @property
    def verdict_changed(self) -> bool:
        """False where the earlier data merely lacks a figure that the later has."""
        comparable = len(self.before.unmatched) <= len(self.after.unmatched)
        return comparable and self.before.outcome != self.after.outcome

    @property
    def chances(self) -> Chances | None:
        """None unless both verdicts have a chance that is fit to quote."""
        before, after = self.before, self.after
        if before.quoted_chance is None or after.quoted_chance is None:
            return None
        return like_with_like(before.chance_now, before.chance_planned, after)


def like_with_like(
    was_now: float | None, was_planned: float | None, after: Assessment
) -> Chances | None:
    """An earlier assessment's two chances, set against the one of today that asks the same.

    That is the chance on the planned day while it lies ahead, and else that of a release today.
    """
    if after.planned is None:
        was, now = was_now, after.chance_now
    else:
        was, now = was_planned, after.chance_planned
    return None if was is None or now is None else Chances(was, now, after.planned)


def change_between(before: Assessment, after: Assessment) -> Change:
    if before.target == after.target:
        target = on_the_same_day(after.target, after.data, before.data)
        if target != before.target:
            before = assess(before.forecast, target, before.trend, sign_offs=before.sign_offs)
    before = before.as_read
    if before.is_green and after.reason in ("open_question", "misread"):
        # What is in doubt about the file was as much in doubt a period ago.
        before = replace(before, reason=after.reason, at_best=after.at_best and before.outcome)
    return Change(before, after, _check(before.forecast, after.data, after.data.periods))


def on_the_same_day(target: Target, data: FailureData, past: FailureData) -> Target:
    """The target for an earlier state of the data, on whose axis a day may lie elsewhere."""
    if target.planned_time is None:
        return target
    day = data.date_at(target.planned_time - data.origin)
    if day is None or day == past.date_at(target.planned_time - past.origin):
        return target
    return replace(target, planned_time=past.origin + past.time_at(day))


def track_record(
    data: FailureData, prior: Prior = None, calendar: Calendar | None = None
) -> TrackRecord:
    """Forecast again from each earlier period, seeing no failure that came after it."""
    checks, longer = [], []
    for made in range(max(FIRST_CHECKED_AFTER, data.periods - MOST_CHECKS), data.periods):
        past = data.up_to(made)
        until = min(made + NEXT_PERIODS, data.periods)
        forecast = _hindcast(past, data, until, prior, calendar)
        checks.append(_check(forecast, data, made + 1))
        if until == made + NEXT_PERIODS:
            longer.append(_check(forecast, data, until))
    return TrackRecord(data, tuple(checks), tuple(longer))


def _hindcast(
    past: FailureData, data: FailureData, until: int, prior: Prior, calendar: Calendar | None
) -> Forecast:
    """The forecast from `past`, at the effort that `data` shows to have been spent."""
    ahead, spent = _periods_ahead(past, data, until), None
    if data.effort is not None and has_effort(past):
        ends = past.end + past.period_length * np.arange(math.ceil(ahead - 1e-9) + 1)
        checked = np.minimum(ends, data.ends[until - 1])
        efforts = np.diff(np.interp(checked, data.edges, np.append(0, np.cumsum(data.effort))))
        spent = efforts * np.diff(ends) / np.diff(checked)
    return build(past, prior, future_effort=spent, calendar=calendar, horizon=ahead)


def _check(forecast: Forecast, data: FailureData, until: int) -> Check:
    past = forecast.data
    expected = forecast.quantiles(_periods_ahead(past, data, until), RANGE_PROBS)
    actual = int(data.cumulative[until - 1]) - past.total
    return Check(past.periods, until, Range(*expected.tolist()), actual)


def _periods_ahead(past: FailureData, data: FailureData, until: int) -> float:
    return (float(data.ends[until - 1]) - past.end) / past.period_length

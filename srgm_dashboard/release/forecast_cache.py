"""The forecast and the verdict of a release. Every cache is bounded and shared by all users."""

from bisect import bisect_left
from dataclasses import replace
from functools import lru_cache

import srgm_core as srgm
from srgm_core import DataError, FailureData, Forecast
from srgm_core import release as decision
from srgm_core.data import ALL_SEVERITIES
from srgm_core.data.units import time_ratio
from srgm_core.forecasting.build import SHORTEST_HORIZON, build
from srgm_core.reading import Reading, ReadOptions, looks_shifted
from srgm_core.release import Assessment, Change, Remedies, Target, TrackRecord, judging
from srgm_core.release.assessment import NEXT_PERIODS
from srgm_core.release.record import on_the_same_day
from srgm_core.trend import Trend
from srgm_core.working_calendar import Calendar
from srgm_dashboard.release import effort_plan
from srgm_dashboard.release.edits import retyping
from srgm_dashboard.release.value import Release

Effort = float | tuple[float | None, ...] | None


def forecast(release: Release, future_effort: float | None = None) -> Forecast:
    """With the release's own effort plan, unless `future_effort` asks about another pace."""
    data = release.data
    effort = _plan(release, data) if future_effort is None else future_effort
    ships_at = _ships_at(release, _target_on(release, data))
    return _forecast(data, priors(release), effort, release.calendar, ships_at)


def trend(release: Release) -> Trend:
    """With the options of the analysis pages. The verdict has its own, which no option changes."""
    return _trend(release.data, release.settings.overdispersion, release.calendar)


def assessment(release: Release) -> Assessment:
    """The final verdict, which every page, report and command renders."""
    return _with_its_file(release) if _needs_its_file(release) else _as_read(release)


def at_a_glance(release: Release) -> Assessment:
    """The same verdict and criteria for less work. Its futures end at the planned day, so it
    cannot say when a target is reached."""
    data = release.data
    if data.tests or _needs_its_file(release):
        return assessment(release)
    target = _target_on(release, data)
    days = [time - data.origin for time in [target.planned_time] if time is not None]
    days += [data.time_at(data.bugs.known_until)] if data.bugs else []
    ahead = (max([data.end, *days]) - data.end) / data.period_length
    if target.ceiling is not None or ahead > SHORTEST_HORIZON / 2:
        return assessment(release)
    futures = build(
        data,
        priors(release),
        future_effort=_plan(release, data),
        calendar=release.calendar,
        ships_at=_ships_at(release, target),
        horizon=max(ahead + 1, NEXT_PERIODS),
    )
    return decision.assess(futures, target, sign_offs=release.sign_offs)


def change(release: Release) -> Change | None:
    """What the latest period changed; None while there is only one."""
    data = release.data
    if data.periods < 2:
        return None
    before = _assessed(release, data.up_to(data.periods - 1))
    return decision.change_between(before, assessment(release))


def track_record(release: Release) -> TrackRecord:
    """About twenty times the work of a forecast, so ask for it last."""
    return _track_record(release.data, priors(release), release.calendar)


def open_track_record(release: Release, name: str = ALL_SEVERITIES) -> TrackRecord | None:
    """The same for the open bugs of a severity, a group or all."""
    return _open_track_records(release.data, priors(release), release.calendar, (name,)).get(name)


def remedies(release: Release) -> Remedies | None:
    return _remedies(assessment(release))


def priors(release: Release) -> tuple[FailureData, ...]:
    """The earlier releases, but for those that ended before a late start."""
    return tuple(each for each in release.priors if not ends_too_soon(each, release))


def ends_too_soon(prior: FailureData, release: Release) -> bool:
    skipped = release.data.origin - release.full.origin
    return skipped >= prior.end * time_ratio(prior.unit, release.full.unit)


def _plan(release: Release, data: FailureData) -> Effort:
    return effort_plan.ahead_of(data, release.effort_plan) or None


def _target_on(release: Release, data: FailureData) -> Target:
    """The planned day was set on all the data, and lies elsewhere on the axis of a part of it."""
    return on_the_same_day(release.target, release.full, data)


def _ships_at(release: Release, target: Target) -> float | None:
    return target.planned_time if release.shipped_at is None else release.shipped_at


def _needs_its_file(release: Release) -> bool:
    """It has open questions, or was saved by a format that kept no doubts."""
    source = release.source
    return source is not None and (bool(source.doubts) or source.read_on is None)


def _as_read(release: Release) -> Assessment:
    return _assessed(release, release.data)


def _assessed(release: Release, data: FailureData) -> Assessment:
    target = _target_on(release, data)
    plan, ships_at = _plan(release, data), _ships_at(release, target)
    futures = _forecast(data, priors(release), plan, release.calendar, ships_at)
    return _assessment(futures, target, sign_offs=release.sign_offs)


@lru_cache(maxsize=32)
def _with_its_file(release: Release) -> Assessment:
    source, stored = release.source, _as_read(release)
    assert source is not None

    def under(options: ReadOptions) -> Assessment:
        if (reading := source.read(options)) is None:
            raise DataError("The file cannot be read with these options.")
        return _as_read(_read_as(release, reading))

    if source.read_on is None and stored.is_green:
        # Earlier formats kept no doubts, so only the saved file can prove such a verdict.
        try:
            afresh = None if looks_shifted(source.content) else under(source.options)
        except DataError:
            afresh = None
        stored = judging.checked_afresh(stored, afresh)
    return judging.questioned(stored, source.read, under)


def _read_as(release: Release, reading: Reading) -> Release:
    """A look back stays on its day."""
    other = retyping.corrected(release, reading)
    if not release.looks_back:
        return other
    last = release.last_period
    if release.full.dates and other.full.dates:
        last = bisect_left(other.full.dates, release.full.dates[last - 1]) + 1
    return replace(other, last=min(last, other.full.periods))


# A forecast takes about 1.5 MB, and an assessment keeps its forecast alive.
@lru_cache(maxsize=32)
def _forecast(
    data: FailureData,
    prior: tuple[FailureData, ...],
    effort: Effort,
    calendar: Calendar,
    ships_at: float | None,
) -> Forecast:
    return srgm.forecast(data, prior, future_effort=effort, calendar=calendar, ships_at=ships_at)


_assessment = lru_cache(maxsize=32)(decision.assess)
_trend = lru_cache(maxsize=128)(srgm.laplace)
_track_record = lru_cache(maxsize=128)(decision.track_record)
_open_track_records = lru_cache(maxsize=64)(decision.open_track_records)
_remedies = lru_cache(maxsize=8)(decision.what_would_it_take)

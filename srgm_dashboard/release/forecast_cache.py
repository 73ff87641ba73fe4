"""The forecast and the verdict of a release. Every cache is bounded and shared by all users."""

from bisect import bisect_left
from dataclasses import replace
from functools import lru_cache

import srgm_core as srgm
from srgm_core import DataError, FailureData, Forecast
from srgm_core import release as decision
from srgm_core.data import ALL_SEVERITIES
from srgm_core.data.notes import DAMAGED, Note
from srgm_core.data.units import time_ratio
from srgm_core.reading import Reading, ReadOptions, looks_shifted
from srgm_core.release import Assessment, Change, Remedies, Target, TrackRecord, judging
from srgm_core.release.assessment import withheld
from srgm_core.release.record import on_the_same_day
from srgm_core.trend import Trend
from srgm_core.working_calendar import Calendar
from srgm_dashboard.release import effort_plan
from srgm_dashboard.release.edits import retyping
from srgm_dashboard.release.value import Release

Effort = float | tuple[float | None, ...] | None
_DAMAGE = Note(DAMAGED, "What is left of this release may be out of date.")


def forecast(release: Release, future_effort: float | None = None) -> Forecast:
    """With the release's own effort plan, unless `future_effort` asks about another pace."""
    return _forecast_from(release, release.data, future_effort)


def trend(release: Release) -> Trend:
    """With the options of the analysis pages. The verdict has its own, which no option changes."""
    return _trend(release.data, release.settings.overdispersion, release.calendar)


def assessment(release: Release) -> Assessment:
    """The final verdict, which every page, report and command renders."""
    source = release.source
    # Only the file settles open questions, and the doubts that earlier formats did not keep.
    needs_file = source is not None and (source.doubts or source.read_on is None)
    found = _with_its_file(release) if needs_file else _as_read(release)
    return withheld(found, [_DAMAGE]) if release.is_damaged else found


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


def _target_on(release: Release, data: FailureData) -> Target:
    """The planned day was set on all the data, and lies elsewhere on the axis of a part of it."""
    return on_the_same_day(release.target, release.full, data)


def _forecast_from(release: Release, data: FailureData, effort: Effort = None) -> Forecast:
    """`data` is the release's own, or an earlier state of it."""
    if effort is None:
        effort = effort_plan.ahead_of(data, release.effort_plan) or None
    planned = _target_on(release, data).planned_time
    ships_at = planned if release.shipped_at is None else release.shipped_at
    return _forecast(data, priors(release), effort, release.calendar, ships_at)


def _as_read(release: Release) -> Assessment:
    return _assessed(release, release.data)


def _assessed(release: Release, data: FailureData) -> Assessment:
    futures, target = _forecast_from(release, data), _target_on(release, data)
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
    """The release with another reading of its file. A look back stays on its day."""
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

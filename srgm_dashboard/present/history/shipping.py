"""Ship a release: freeze that day's verdict and forecast."""

from bisect import bisect_right
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

import numpy as np

from srgm_core import DataError, FailureData
from srgm_core.release.assessment import RANGE_PROBS
from srgm_dashboard.present import formatting
from srgm_dashboard.present.meeting import verdict
from srgm_dashboard.release import Release, decision, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.release.edits import titles
from srgm_dashboard.release.shipped import Expected, Shipped

_PERIODS_KEPT, _DAYS_KEPT = 26, 91


def is_due(release: Release, recorded: Sequence[Decision], today: date) -> bool:
    """After a Go, or once the planned date has passed."""
    if release.shipped or release.looks_back:
        return False
    last = decision.latest(recorded)
    return (last is not None and last.choice == "go") or _passed(release, today) is not None


def likely(release: Release, recorded: Sequence[Decision], today: date) -> date | float:
    """The day to offer; for data without dates, the time on the user's axis."""
    data, last = release.full, decision.latest(recorded)
    passed, go = _passed(release, today), last if last and last.choice == "go" else None
    if data.dates is None:
        return data.origin + data.end if go or passed is None else passed
    planned = None if passed is None else data.date_at(passed - data.origin)
    if go is None:
        return planned or min(today, data.dates[-1])
    decided = go.at.astimezone().date()
    return max(planned or date.min, decided if _is_recent(release, decided) else data.dates[-1])


def when(release: Release, at: date | float) -> str:
    """What follows "Shipped": "on 18 Nov 2026" or "after week 28"."""
    if isinstance(at, date):
        return f"on {at.day} {at:%b %Y}"
    return f"after {release.full.unit} {formatting.number(at, 6)}"


def when_shipped(release: Release) -> str:
    assert release.shipped is not None
    return when(release, release.shipped.day or release.shipped.time or 0)


def shipped(release: Release, at: date | float, today: date) -> Release:
    """`at` is the day; for data without dates, the time on the user's axis."""
    data, mark = release.full, Shipped(at) if isinstance(at, date) else Shipped(time=at)
    if isinstance(at, date) and at > today:
        raise DataError(f"{at.day} {at:%b %Y} is still to come. Give the day on which it shipped.")
    time = mark.time_on(data)
    if time is None:
        raise DataError("That is before the data begins. Give a later time.")
    if time - data.origin < data.ends[min(release.first, data.periods) - 1] - 1e-9:
        return replace(release, last=None, shipped=replace(mark, counted=filters(release)))
    in_hindsight = data.end > time - data.origin + 1e-9
    then = titles.without(replace(release, last=None, shipped=None))
    then = _as_of(then, at, time) if in_hindsight else then
    headline, known = verdict.of(then), then.data
    forecast = forecast_cache.forecast(then).shipping_at(time)
    expected = [
        Expected(
            mark.span(data, time - data.origin + periods * data.period_length),
            *forecast.after_release(periods, RANGE_PROBS).tolist(),
        )
        for periods in range(1, (_DAYS_KEPT if data.unit == "day" else _PERIODS_KEPT) + 1)
    ]
    frozen = replace(
        mark,
        outcome=forecast_cache.assessment(then).outcome,
        label=headline.label,
        sentence=headline.sentence,
        expected=tuple(expected),
        waived=tuple(sorted(known.bugs.waived)) if known.bugs else (),
        in_hindsight=in_hindsight,
        counted=filters(release),
    )
    return replace(release, last=None, shipped=frozen)


def filters(release: Release) -> tuple[str, ...]:
    options = release.source.options.to_json() if release.source else {}
    chosen = [(name, options.get(name)) for name in ("severities", "components")]
    return tuple(f"{name}: {value}" for name, values in chosen for value in sorted(values or ()))


def _passed(release: Release, today: date) -> float | None:
    """The planned time, if it has come."""
    data, time = release.full, release.target.planned_time
    if time is None or time <= data.origin:
        return None
    day = data.date_at(time - data.origin)
    return time if (day <= today if day else time <= data.origin + data.end) else None


def _is_recent(release: Release, day: date) -> bool:
    """Whether the data is from about then, and so not that of an old release gone through again."""
    data = release.full
    return data.time_at(day) - data.end <= 4 * data.period_length


def _known_on(earlier: FailureData, day: date) -> FailureData | None:
    """An earlier release as it stood on `day`; None if it had not shipped by then."""
    if earlier.dates is None or earlier.shipped_at is None:
        return earlier
    periods = bisect_right(earlier.dates, day)
    had_shipped = earlier.shipped_at <= earlier.origin + earlier.time_at(day)
    return earlier.up_to(periods) if periods and had_shipped else None


def _as_of(release: Release, at: date | float, time: float) -> Release:
    """With no data from after shipping. An export is cut on the very day, other data by periods."""
    source, data = release.source, release.full
    if isinstance(at, date):
        known = (
            each._replace(data=own)
            for each in release.predecessors
            if (own := _known_on(each.data, at))
        )
        release = replace(release, predecessors=tuple(known))
    if isinstance(at, date) and data.bugs is not None and source and not source.edited:
        with suppress(DataError):
            if reading := source.read(replace(source.options, tested_until=at, later_bugs="no")):
                return release.read_again(reading)
    return replace(release, last=int(np.searchsorted(data.ends, time - data.origin + 1e-9)))

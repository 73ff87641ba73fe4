"""Earlier forecasts of the open bugs, set against what then happened."""

from collections.abc import Sequence

from srgm_core.backlog import Backlog, Ledger, Scope, ledger_of
from srgm_core.data import ALL_SEVERITIES, FailureData
from srgm_core.forecasting.build import build
from srgm_core.forecasting.previous import Prior
from srgm_core.release.assessment import NEXT_PERIODS
from srgm_core.release.criteria import RANGE_PROBS, Range, periods_to
from srgm_core.release.record import FIRST_CHECKED_AFTER, MOST_CHECKS, Check, TrackRecord
from srgm_core.working_calendar import Calendar


def open_track_records(
    data: FailureData,
    prior: Prior = None,
    calendar: Calendar | None = None,
    names: Sequence[str] = (ALL_SEVERITIES,),
) -> dict[str, TrackRecord]:
    """A record for each severity or group that can be judged. A check's `actual` is open bugs.

    Each forecast sees no bug and no closing that came after it. Closings without dates leave
    nothing to check against.
    """
    ledger = ledger_of(data)
    if ledger is None:
        return {}
    scopes = {name: scope for name in names if not (scope := ledger.scope(name)).problem}
    checks: dict[str, tuple[list[Check], list[Check]]] = {name: ([], []) for name in scopes}
    known = ledger.open_past.shape[1] if scopes else 0
    for made in range(max(FIRST_CHECKED_AFTER, known - MOST_CHECKS), known):
        past, last = data.up_to(made), min(made + NEXT_PERIODS, known)
        horizon = (float(data.ends[last - 1]) - past.end) / past.period_length
        forecast = build(past, prior, calendar=calendar, horizon=horizon)
        assert forecast.backlog is not None
        for name, scope in scopes.items():
            for found, until in zip(checks[name], (made + 1, made + NEXT_PERIODS), strict=True):
                if until <= known:
                    ahead = periods_to(forecast, float(data.ends[until - 1]))
                    found += _check(forecast.backlog, ledger, scope, ahead, until)
    return {name: TrackRecord(data, *map(tuple, both)) for name, both in checks.items()}


def _check(then: Backlog, now: Ledger, scope: Scope, ahead: float, until: int) -> list[Check]:
    """One check; or none, if the severity was unknown then and so could not be forecast."""
    earlier = then.ledger.scope(scope.name)
    if earlier.problem:
        return []
    expected = Range(*then.quantiles(ahead, RANGE_PROBS, earlier).tolist())
    return [Check(then.ledger.data.periods, until, expected, int(now.history(scope)[until - 1]))]

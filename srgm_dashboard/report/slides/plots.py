"""The numbers of the slides' charts, a category for each period."""

import math

import numpy as np

from srgm_core import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.release import Assessment, TrackRecord
from srgm_core.release.assessment import RANGE_PROBS
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.charts import forecast as forecast_charts
from srgm_dashboard.present.charts import marks, theme
from srgm_dashboard.present.meeting import lead_chart
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.release.edits.typed_data import is_unfinished
from srgm_dashboard.report.slides.charts import Plot, Series, Values

MOST_PERIODS = 60


def lead(assessment: Assessment) -> Plot:
    chosen = lead_chart.criterion(assessment)
    if chosen and chosen.kind == "open":
        return open_bugs(assessment, chosen.name)
    if chosen and chosen.kind in rounding.SHARES:
        return tests(assessment)
    return failures(assessment)


def failures(assessment: Assessment) -> Plot:
    data, first = assessment.data, forecast_charts.first_shown(assessment)
    ahead = _ahead(assessment, data.periods - first)
    fan = forecast_charts.rate_fan(assessment, ahead)[:, ::2]
    rate, title = assessment.target.rate, theme.per_period_title(data)
    past = Series("Observed", theme.bar_heights(data)[first:].tolist(), theme.DATA, "bars")
    limit = None if rate is None else ("Target", rate * data.period_length)
    return _with_future(assessment, title, past, fan, limit, "Forecast rate")


def open_bugs(assessment: Assessment, name: str = "") -> Plot:
    data, forecast = assessment.data, assessment.forecast
    assert forecast.backlog is not None
    ledger, first = forecast.backlog.ledger, max(data.periods - MOST_PERIODS, 0)
    history: list[float | None] = [*ledger.history(name).tolist(), *[None] * data.periods]
    history = history[first : data.periods]
    if history[-1] is None and not ledger.outdated:
        history[-1] = ledger.today(name)
    ahead = _ahead(assessment, data.periods - first)
    fan = forecast.backlog.fan(ahead, RANGE_PROBS, name)
    limits = [
        (f"Limit: {each.limit:,.0f}", each.limit)
        for each in assessment.criteria
        if each.kind == "open" and each.name == name
    ]
    past, limit = Series("Open", history, theme.DATA, "bars"), next(iter(limits), None)
    return _with_future(assessment, names.open_title(name), past, fan, limit)


def tests(assessment: Assessment) -> Plot:
    """Tests run, with their fan, under the plan and above those passed."""
    data, futures = assessment.data, assessment.forecast.tests
    assert futures is not None
    places = np.searchsorted(data.ends, [time - 1e-9 for time, _ in data.test_readings])
    by_period = {
        min(int(at), data.periods - 1): each
        for at, (_, each) in zip(places, data.test_readings, strict=True)
    }
    first = max(data.periods - MOST_PERIODS, min(by_period))
    ahead = _ahead(assessment, data.periods - first)

    def history(name: str) -> list[float | None]:
        return [getattr(by_period.get(at), name, None) for at in range(first, data.periods)]

    past, plan = Series("Run", history("run"), theme.DATA, "bars"), futures.latest.planned
    limit = (f"Planned tests: {plan:,}", plan) if plan else None
    plot = _with_future(assessment, "Tests", past, futures.fan("run", ahead, RANGE_PROBS), limit)
    passed = Series("Passed", [*history("passed"), *[None] * len(ahead)], theme.GREEN, "points")
    return plot._replace(series=[*plot.series, passed])


def whole_test(data: FailureData) -> Plot:
    bars = Series("Observed", theme.bar_heights(data).tolist(), theme.DATA, "bars")
    return Plot(theme.per_period_title(data), _labels(data), [bars])


def track_record(record: TrackRecord) -> Plot:
    checks, labels = record.checks, _labels(record.data)
    low, middle, high = np.array([check.expected for check in checks]).T.tolist()
    series = [
        Series("Forecast", middle, theme.BLUE),
        Series("Observed", [check.actual for check in checks], theme.INK, "points"),
    ]
    return Plot("Failures", [labels[check.until - 1] for check in checks], series, (low, high))


def _with_future(
    assessment: Assessment,
    title: str,
    past: Series,
    fan: Floats,
    limit: tuple[str, float] | None,
    name: str = "Forecast",
) -> Plot:
    """`past` ends with the last period, and `fan` has a row for each period after it."""
    data, behind, ahead = assessment.data, len(past.values), len(fan)
    to_come = data.end + np.arange(1, ahead + 1) * data.period_length
    low, middle, high = ([*[None] * behind, *column] for column in fan.T.round(3).tolist())
    series = [
        past._replace(values=[*past.values, *[None] * ahead]),
        Series(name, middle, theme.BLUE),
    ]
    top = max(*(value or 0 for value in past.values), fan[:, 1].max(), 1)
    if limit:
        series.append(Series(limit[0], [limit[1]] * (behind + ahead), theme.GREEN, "dashed"))
        top = max(top, min(limit[1], 3 * top))
    times, heights = np.append(data.ends[-behind:], to_come), [*past.values, *middle[behind:]]
    series += _release_day(assessment, times, heights)
    labels = [*_labels(data)[-behind:], *(_label(data, time) for time in to_come)]
    capped = math.ceil(2 * top) if fan.max() > 2 * top else None
    return Plot(title, labels, series, (low, high), capped)


def _release_day(assessment: Assessment, times: Floats, heights: Values) -> list[Series]:
    """One point, at the nearest of the times; none for a day outside them."""
    data, day = assessment.data, marks.release_day(assessment, times[-1])
    if day is None or not times[0] - data.period_length < day[1] <= times[-1]:
        return []
    name, time = day
    nearest = np.abs(times - time).argmin()
    point = [(height or 0) if at == nearest else None for at, height in enumerate(heights)]
    return [Series(f"{name}: {rounding.when(data, time)}", point, theme.INK, "points")]


def _ahead(assessment: Assessment, behind: int) -> Floats:
    return np.arange(1.0, forecast_charts.periods_ahead(assessment, behind)[-1] + 1)


def _labels(data: FailureData) -> list[str]:
    labels = [_label(data, end) for end in data.ends.tolist()]
    if is_unfinished(data):
        labels[-1] += " (unfinished)"
    return labels


def _label(data: FailureData, time: float) -> str:
    return formatting.sentence(rounding.when(data, time))

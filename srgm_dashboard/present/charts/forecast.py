"""The forecast fan, period by period and in total, and the forecast's track record."""

import math

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.release import Assessment, TrackRecord
from srgm_core.release.outlook import FAN_PROBS
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.charts import marks, theme
from srgm_dashboard.release.edits.typed_data import is_unfinished

MOST_POINTS = 60
FLATTENED = 3
"""Early counts this many times the recent ones would press the future against the axis."""


def per_period(assessment: Assessment, full: FailureData | None = None) -> go.Figure:
    """Failures as bars, then the fan of the rate, which is what a target speaks of.

    In a look back, `full` is all the data, from which what came later is marked on the fan.
    """
    data, target, first = assessment.data, assessment.target, first_shown(assessment)
    chart = theme.over_time(data, theme.per_period_title(data))
    theme.add_counts(chart, data)
    ahead = periods_ahead(assessment, data.periods - first)
    if is_unfinished(data):
        # That period's bar stands where it will end, and must not look like part of the fan.
        ahead[0] = 1 - data.lengths[-1]
    fan = rate_fan(assessment, ahead)
    theme.add_fan(chart, theme.x_ahead(data, ahead), fan, "Forecast rate")
    top = max(float(theme.bar_heights(data)[first:].max()), 1.0)
    # A wide fan may leave the chart at the top, so that it does not flatten the bars.
    top = max(top, fan[0, -1], fan[:, 2].max(), min(fan.max(), 2 * top))
    if full is not None:
        top = max(top, _add_later(chart, data, full, ahead[-1]))
    until = data.end + ahead[-1] * data.period_length
    if target.rate is not None:
        level = target.rate * data.period_length
        theme.add_limit(chart, theme.x(data, [0, until]), level, "Target")
        top = max(top, min(level, 3 * top))
    marks.shade_lulls(chart, data, assessment.forecast.calendar, until)
    marks.add_release_day(chart, assessment, until)
    shown = theme.x(data, [data.ends[first] - data.period_length / 2, until]).tolist()
    chart.update_layout(xaxis_range=shown, yaxis_range=[0, 1.12 * top])
    if first:
        _add_whole_test(chart, data, first)
    return chart


def cumulative(assessment: Assessment, earlier: int = 0) -> go.Figure:
    """`earlier` failures came before a late start."""
    data = assessment.data
    chart = theme.over_time(data, "Failures in total")
    theme.add_cumulative(chart, data, earlier)
    ahead = periods_ahead(assessment, data.periods)
    fan = earlier + assessment.forecast.cumulative_fan(ahead, FAN_PROBS)
    theme.add_fan(chart, theme.x_ahead(data, ahead), fan)
    until = data.end + ahead[-1] * data.period_length
    marks.shade_lulls(chart, data, assessment.forecast.calendar, until)
    marks.add_release_day(chart, assessment, until)
    chart.update_layout(yaxis_rangemode="tozero")
    return chart


def rate_fan(assessment: Assessment, ahead: Floats) -> Floats:
    """Failures a period, a row for each of `ahead`. The edges lose the simulation's own jitter."""
    fan = assessment.forecast.rate_fan(ahead, FAN_PROBS) * assessment.data.period_length
    edges = [0, 1, 3, 4]
    fan[1:-1, edges] = ((fan[:-2] + 2 * fan[1:-1] + fan[2:]) / 4)[:, edges]
    return np.sort(fan, axis=1)


def first_shown(assessment: Assessment) -> int:
    """The periods that are left to a small side chart, so that the future can be seen."""
    data = assessment.data
    first = data.periods - max(8, min(data.periods // 3, 26))
    if first < marks.FEWEST_AHEAD:
        return 0
    heights = theme.bar_heights(data)
    recent = max(heights[first:].max(), assessment.rate_now.high * data.period_length, 1)
    return first if heights[:first].max() > FLATTENED * recent or data.periods > 60 else 0


def periods_ahead(assessment: Assessment, behind: int) -> Floats:
    """From now: half as many as are shown `behind`, or to past the planned release."""
    data, arrival = assessment.data, assessment.arrival
    last = max(marks.FEWEST_AHEAD, math.ceil(behind / 2))
    if arrival and not assessment.caution:
        to_target = (arrival.likely - data.end) / data.period_length
        last = max(last, math.ceil(to_target) + 2) if to_target <= 3 * last else last
    last = max(last, marks.past_the_plan(assessment, behind))
    return np.unique(np.append(np.linspace(0, last, MOST_POINTS).round(), 1))


def track_record(record: TrackRecord, height: int = 340) -> go.Figure:
    """Each period's count against the range forecast for it one period before."""
    data, checks = record.data, record.checks
    chart = theme.over_time(data, "Failures", height)
    places = theme.bars(data, [check.until - 1 for check in checks])
    xs = places["x"]
    low, middle, high = np.array([check.expected for check in checks]).reshape(-1, 3).T
    chart.add_bar(
        **places,
        y=high - low,
        base=low,
        name=theme.escaped(f"90% range, a {formatting.period_noun(data)} ahead"),
        marker_color=theme.tint(theme.BLUE, 0.25),
        customdata=[rounding.count_range(check.expected) for check in checks],
        hovertemplate="%{customdata}",
    )
    dash = {"symbol": "line-ew", "size": 14, "line": {"color": theme.BLUE, "width": 3}}
    chart.add_scatter(x=xs, y=middle, name="Forecast", mode="markers", marker=dash)
    actual = np.array([check.actual for check in checks])
    held = np.array([check.held for check in checks], dtype=bool)
    for name, chosen, marker in (
        ("Observed, in range", held, {"size": 9}),
        ("Observed, outside", ~held, {"color": theme.VERMILION, "size": 13, "symbol": "x"}),
    ):
        theme.add_points(chart, xs[chosen], actual[chosen], name, **marker).cliponaxis = False
    chart.update_layout(yaxis_rangemode="tozero")
    return chart


def _add_whole_test(chart: go.Figure, data: FailureData, first: int) -> None:
    colours = np.where(np.arange(data.periods) < first, theme.DATA, theme.MUTED)
    chart.add_bar(
        **theme.bars(data),
        y=theme.bar_heights(data),
        name="Observed",
        marker={"color": colours.tolist(), "line_width": 0},
        xaxis="x2",
        yaxis="y2",
        showlegend=False,
    )
    title = chart.layout.yaxis.title.text
    chart.update_layout(
        xaxis={"domain": [0.36, 1], "title": {"text": "Close-up"}},
        yaxis={"title": {"text": ""}},
        xaxis2={"domain": [0, 0.3], "anchor": "y2", "nticks": 5, "title": {"text": "Whole test"}},
        yaxis2={"anchor": "x2", "title": {"text": title}},
    )
    if data.start_date and float(data.days_at(data.end)) < 400:
        chart.update_layout(xaxis2_tickformat="%-d %b" if data.unit == "day" else "%b")


def _add_later(chart: go.Figure, data: FailureData, full: FailureData, last: float) -> float:
    """Mark the periods that a look back leaves out, and return the highest of them."""
    times = full.origin + full.ends - data.origin
    ahead = np.round((times - data.end) / data.period_length, 6)
    later = (ahead > 0) & (ahead <= last)
    if not later.any():
        return 0.0
    xs, counts = theme.x(data, times[later]), theme.per_period(full)[later]
    theme.add_points(chart, xs, counts, "What came later", size=7).cliponaxis = False
    return float(counts.max())

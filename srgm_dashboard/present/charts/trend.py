"""The Laplace factor, and the running average."""

import math

import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.trend import Trend
from srgm_dashboard.present.charts import lulls, theme


def laplace(data: FailureData, trend: Trend) -> go.Figure:
    chart = theme.over_time(data, "Laplace factor (lower is better)")
    span, textbook = theme.x(data, data.ends[[0, -1]]), trend.textbook_threshold
    if math.isfinite(bound := trend.threshold):
        theme.add_band(chart, span, [-bound] * 2, [bound] * 2, "Could be chance", theme.MUTED)
    if bound > textbook + 0.01:
        ys = [textbook, textbook, math.nan, -textbook, -textbook]
        theme.add_line(
            chart,
            span[[0, 1, 1, 0, 1]],
            ys,
            "Textbook bound",
            color=theme.MUTED,
            dash="dot",
            width=1.5,
        )
    xs = theme.x(data, data.ends[1:])
    theme.add_line(chart, xs, trend.factors, "Laplace factor", color=theme.BLUE)
    if data.periods < 10:
        chart.update_traces(mode="lines+markers", selector={"name": "Laplace factor"})
    if trend.growing_since is None or trend.falling_since is None:
        _mark_turn(chart, data, trend)
    else:
        since = theme.x(data, data.ends[trend.growing_since - 1])
        theme.add_marker(chart, "x", since, "Growing since")
    lulls.shade(chart, data, trend.calendar)
    return chart


def running_average(data: FailureData, trend: Trend) -> go.Figure:
    chart = theme.over_time(data, theme.per_period_title(data))
    theme.add_counts(chart, data)
    average = trend.running_average * data.period_length
    theme.add_line(
        chart, theme.x(data, data.ends), average, "Average since the start", color=theme.BLUE
    )
    _mark_turn(chart, data, trend)
    lulls.shade(chart, data, trend.calendar)
    return chart


def _mark_turn(chart: go.Figure, data: FailureData, trend: Trend) -> None:
    for period, name, colour in (
        (trend.rising_since, "Rising since", theme.VERMILION),
        (trend.falling_since, "Falling since", theme.INK),
        (trend.level_since, "Level since", theme.INK),
    ):
        if period is not None and period > 1:
            theme.add_marker(chart, "x", theme.x(data, data.ends[period - 1]), name, colour)

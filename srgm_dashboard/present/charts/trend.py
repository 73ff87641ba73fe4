"""The Laplace factor in its three zones, with the counts under it."""

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.trend import Trend
from srgm_dashboard.present.charts import marks, theme

_ZONES = (
    ("Getting better", theme.GREEN, "bottom center"),
    ("Could be chance", theme.DATA, "middle right"),
    ("Getting worse", theme.VERMILION, "top right"),
)


def laplace(data: FailureData, trend: Trend) -> go.Figure:
    chart = theme.over_time(data, "Failures", 430)
    theme.add_counts(chart, data)
    average = trend.running_average * data.period_length
    xs = theme.x(data, data.ends)
    theme.add_line(chart, xs, average, "Average so far", color=theme.INK, width=1.5)
    chart.update_traces(showlegend=False, selector={"name": "Observed"})

    factors = theme.add_line(chart, xs[1:], trend.factors, "Laplace factor", color=theme.BLUE)
    mode = "lines+markers" if data.periods < 10 else "lines"
    factors.update(yaxis="y2", mode=mode, showlegend=False)
    # With too few periods to measure the scatter, any factor could be chance.
    widest = theme.highest(np.abs(trend.factors), 2 * trend.textbook_threshold)
    bound = min(trend.threshold, 1.2 * widest)
    low = min(1.15 * trend.factors.min(initial=0), -bound - widest / 3)
    high = max(1.15 * trend.factors.max(initial=0), bound + widest / 3)
    chart.update_layout(
        yaxis={"domain": [0, 0.27]},
        yaxis2={"domain": [0.33, 1], "range": [low, high], "title": {"text": "Laplace factor"}},
        legend={
            "x": 1,
            "xanchor": "right",
            "y": 0.31,
            "yanchor": "top",
            "bgcolor": "rgba(0,0,0,0)",
        },
        margin_t=10,
    )
    _add_zones(chart, [low, -bound, bound, high])
    _mark_turn(chart, data, trend)
    theme.add_shipping_day(chart, data)
    marks.shade_lulls(chart, data, trend.calendar, data.end)
    return chart


def _add_zones(chart: go.Figure, edges: list[float]) -> None:
    for (name, colour, place), bottom, top in zip(_ZONES, edges, edges[1:], strict=False):
        box = {"xref": "paper", "x0": 0, "x1": 1, "yref": "y2", "y0": bottom, "y1": top}
        label = {"text": name, "textposition": place, "padding": 6}
        chart.add_shape(theme.backdrop(theme.tint(colour, 0.16)) | box, label=label)


def _mark_turn(chart: go.Figure, data: FailureData, trend: Trend) -> None:
    for period, name, colour in (
        (trend.rising_since, "Rising since", theme.VERMILION),
        (trend.falling_since, "Peak", theme.INK),
        (trend.level_since, "Level since", theme.INK),
    ):
        if period is not None and period > 1:
            theme.add_marker(chart, "x", theme.x(data, data.ends[period - 1]), name, colour)

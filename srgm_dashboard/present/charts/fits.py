"""Fitted curves over the data, their residuals, and their errors of prediction."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData, Forecast
from srgm_core.comparison.prediction import RelativeErrors
from srgm_core.data.arrays import Floats
from srgm_core.fitting.fitted import Fitted
from srgm_core.fitting.straight_lines import StraightLine
from srgm_dashboard.present.charts import theme

POINTS = 120
_COLOURS = (*theme.PALETTE[:4], theme.INK)
_ALIKE = dict(zip(theme.PALETTE[4:], (theme.VERMILION, theme.BLUE), strict=False))
"""Orange and sky blue are hard to tell from these in a thin line."""


def ahead(data: FailureData) -> int:
    """How many periods a projection shows."""
    return max(4, math.ceil(data.periods / 3))


def times(data: FailureData) -> Floats:
    return np.linspace(0, data.end + ahead(data) * data.period_length, POINTS)


def period_ends(data: FailureData) -> Floats:
    """Ends of usual periods, past and projected, at which a count can be drawn."""
    return np.linspace(min(data.period_length, data.end), times(data)[-1], POINTS)


def lines(fits: Sequence[Fitted]) -> list[dict[str, Any]]:
    """Each model's own colour and dash, unless a curve before it in this chart has taken that."""
    chosen = [theme.model_line(fit.model.id) for fit in fits]
    for key, options in (("color", _COLOURS), ("dash", theme.DASHES)):
        own = [_ALIKE.get(line[key], line[key]) for line in chosen]
        spare = [option for option in options if option not in own]
        for index, line in enumerate(chosen):
            if own[index] in own[:index] and spare:
                line[key] = spare.pop(0)
    return chosen


def cumulative(
    fits: Sequence[Fitted], forecast: Forecast | None = None, earlier: int = 0
) -> go.Figure:
    """`earlier` failures, from before a late start, count in the total."""
    data = fits[0].data
    chart, span = theme.over_time(data, "Failures in total"), times(data)
    if forecast:
        steps = np.unique(np.linspace(0, ahead(data), 30).round())
        _add_forecast(chart, data, steps, earlier + forecast.cumulative_fan(steps, [0.05, 0.95]))
    theme.add_cumulative(chart, data, earlier)
    curves = [earlier + fit.mean(span) for fit in fits]
    _add_curves(chart, fits, span, curves, earlier + data.total)
    return chart


def per_period(fits: Sequence[Fitted], forecast: Forecast | None = None) -> go.Figure:
    data = fits[0].data
    chart, ends = theme.over_time(data, theme.per_period_title(data)), period_ends(data)
    if forecast:
        steps = np.unique(np.linspace(1, ahead(data), 30).round())
        _add_forecast(chart, data, steps, forecast.period_fan(steps, [0.05, 0.95]))
    theme.add_counts(chart, data)
    curves = [fit.between(np.maximum(ends - data.period_length, 0), ends) for fit in fits]
    _add_curves(chart, fits, ends, curves, theme.per_period(data).max())
    return chart


def residuals(fit: Fitted) -> go.Figure:
    data = fit.data
    chart, xs = theme.over_time(data, "Failures above the curve"), theme.x(data, data.ends)
    own = theme.finite(data.period_counts - fit.expected_counts)
    chart.add_bar(x=xs, y=own, name="In each period", marker_color=theme.DATA)
    running = data.cumulative - fit.mean(data.ends)
    theme.add_line(chart, xs, running, "In total so far", **theme.model_line(fit.model.id))
    return chart


def straight_line(line: StraightLine, x_title: str, y_title: str) -> go.Figure:
    chart, ends = theme.figure(x_title, y_title), np.array([line.x.min(), line.x.max()])
    theme.add_points(chart, line.x, line.y, "Observed")
    theme.add_line(
        chart, ends, line.intercept + line.slope * ends, "Straight line", color=theme.BLUE
    )
    return chart


def relative_errors(
    fits: Sequence[Fitted], errors: Sequence[RelativeErrors], names: Sequence[str] = ()
) -> go.Figure:
    """`names` tell apart several fits of one model."""
    data = fits[0].data
    chart = theme.over_time(data, "Error in today's total, %")
    for index, (fit, own, line) in enumerate(zip(fits, errors, lines(fits), strict=True)):
        name = fit.model.name
        if names:
            name, line = names[index], theme.nth_line(index)
        xs = theme.x(data, data.ends[own.periods - 1])
        theme.add_line(chart, xs, 100 * own.errors, name, **line)
    widest = np.clip(theme.highest(*(100 * np.abs(own.errors) for own in errors)), 5, 100)
    zero = {"zeroline": True, "zerolinecolor": theme.MUTED}
    chart.update_layout(yaxis={"range": [-1.05 * widest, 1.05 * widest], **zero}, showlegend=True)
    return chart


def against_diagonal(fits: Sequence[Fitted], values: Sequence[Floats], title: str) -> go.Figure:
    """A u-plot or a y-plot: the share of each model's values that lie at or under each value."""
    chart = theme.figure(title, "Share of the failures")
    theme.add_line(chart, [0, 1], [0, 1], "A perfect model", color=theme.INK, width=1)
    for fit, own, line in zip(fits, values, lines(fits), strict=True):
        xs, shares = np.append(0, np.sort(own)), np.linspace(0, 1, len(own) + 1)
        theme.add_line(chart, xs, shares, fit.model.name, **line, shape="hv")
    axis = {"range": [0, 1], "tickformat": ".0%", "hoverformat": ".0%"}
    chart.update_layout(xaxis=axis, yaxis=axis)
    return chart


def _add_curves(
    chart: go.Figure, fits: Sequence[Fitted], span: Floats, curves: list[Floats], seen: float
) -> None:
    """`seen` is the highest of the data, by which the axis is cut."""
    data = fits[0].data
    for fit, curve, line in zip(fits, curves, lines(fits), strict=True):
        theme.add_line(chart, theme.x(data, span), curve, fit.model.name, **line)
    theme.add_marker(chart, "x", theme.x(data, data.end), "Now")
    theme.add_shipping_day(chart, data)
    theme.reach_up_to(chart, theme.capped_top(seen, *(trace.y for trace in chart.data)))


def _add_forecast(chart: go.Figure, data: FailureData, steps: Floats, fan: Floats) -> None:
    theme.add_band(chart, theme.x_ahead(data, steps), fan[:, 0], fan[:, 1], "Meeting's 90% range")

"""Charts that need no failure data: shares, defects by phase, and the planned curve."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.studies.planning.density import PhaseFlow
from srgm_core.studies.planning.growth import Exponential
from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts import fits, theme


def bars(names: Sequence[str], values: Sequence[float], title: str) -> go.Figure:
    """Rows go by position, so that two with one name stay apart."""
    chart, rows = theme.figure(title, "", max(220, 90 + 36 * len(names))), list(range(len(names)))
    shown = [formatting.number(value) for value in values]
    chart.add_bar(
        x=values, y=rows, orientation="h", text=shown, marker_color=theme.BLUE, hoverinfo="skip"
    )
    ticks = {"tickvals": rows, "ticktext": [theme.escaped(f"{name[:40]} ") for name in names]}
    chart.update_layout(yaxis={**ticks, "autorange": "reversed", "showgrid": False}, margin_t=25)
    return chart


def flow(phases: Sequence[PhaseFlow]) -> go.Figure:
    chart, names = theme.figure("", "Defects"), [formatting.sentence(each.phase) for each in phases]
    chart.add_bar(
        x=names, y=[p.introduced for p in phases], name="Introduced", marker_color=theme.DATA
    )
    chart.add_bar(x=names, y=[p.found for p in phases], name="Found", marker_color=theme.BLUE)
    theme.add_line(
        chart, names, [p.remaining for p in phases], "Left afterwards", color=theme.VERMILION
    )
    return chart


def planned(plan: Exponential, until: float, unit: str) -> go.Figure:
    chart = theme.figure(theme.testing_title(unit), "Defects found")
    span = np.linspace(0, 1.3 * max(until, 1 / plan.beta1), fits.POINTS)
    theme.add_line(chart, span, plan.mean(span), "Exponential", **theme.nth_line(0))
    theme.add_line(chart, span, plan.logarithmic().mean(span), "Logarithmic", **theme.nth_line(1))
    theme.add_marker(chart, "x", until, "Target")
    return chart


def against_actual(data: FailureData, plans: Sequence[Exponential], pace: float) -> go.Figure:
    """`plans` are the low and the high one; `pace` is their time per unit of the data's."""
    chart, span = theme.over_time(data, "Defects found", 300), fits.times(data)
    low, high = (plan.mean(pace * span) for plan in plans)
    xs = theme.x(data, span)
    theme.add_band(chart, xs, low, high, "Low to high estimate")
    theme.add_line(chart, xs, (low + high) / 2, "Plan", color=theme.BLUE)
    theme.add_cumulative(chart, data, name="Actual")
    return chart

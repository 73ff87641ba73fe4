"""Shade the times of less testing on a chart over time."""

from itertools import pairwise

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.working_calendar import Calendar
from srgm_dashboard.present.charts import theme

COLOUR = "#e69f00"
NAME = "Less testing"
MOST_SHADED = 60


def shade(
    chart: go.Figure, data: FailureData, calendar: Calendar, until: float | None = None
) -> None:
    """Behind the bar of each slow period up to `until` on the data's axis; by default, up to now.

    The chart's x axis takes the values of `theme.x(data, ...)`.
    """
    length = data.period_length
    ahead = 0 if until is None else int((until - data.end) / length + 1e-9)
    edges = np.append(data.edges, data.end + length * np.arange(1, ahead + 1))
    shares = calendar.shares(data, edges)
    # A period's bar is centred on its end.
    sides = np.concatenate(
        ([edges[1] - length / 2], (edges[1:-1] + edges[2:]) / 2, [edges[-1] + length / 2])
    )
    changes = np.flatnonzero(np.diff(shares.round(2), prepend=-1, append=-1))
    runs = [(a, b) for a, b in pairwise(changes) if shares[a] < 0.95]
    shapes: list[dict[str, object]] = []
    for first, after in runs[-MOST_SHADED:]:
        left, right = theme.x(data, sides[[first, after]]).tolist()
        shapes.append(
            {
                "type": "rect",
                "x0": left,
                "x1": right,
                "yref": "paper",
                "y0": 0,
                "y1": 1,
                "layer": "below",
                "line": {"width": 0},
                "fillcolor": theme.tint(COLOUR, round(0.12 + 0.25 * (1 - shares[first]), 2)),
                "name": NAME,
                "showlegend": not shapes,
            }
        )
    if shapes:
        chart.layout.shapes = (*chart.layout.shapes, *shapes)

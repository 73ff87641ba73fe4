"""The data itself: what was read, and several releases side by side."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.data.units import convertible, time_ratio
from srgm_dashboard.present.charts import marks, theme
from srgm_dashboard.release import Release


def as_read(release: Release, height: int = 250) -> go.Figure:
    """The counts as they are, not scaled to the length of their periods."""
    full = release.full
    chart = theme.over_time(full, "Failures", height)
    number = np.arange(1, full.periods + 1)
    analysed = (number >= release.first) & (number <= release.last_period)
    for name, chosen, colour in (
        ("Analysed", analysed, theme.BLUE),
        ("Left out", ~analysed, theme.DATA),
    ):
        counts = full.period_counts[chosen]
        chart.add_bar(**theme.bars(full, chosen), y=counts, name=name, marker_color=colour)
    marks.shade_lulls(chart, full, release.calendar, full.end)
    chart.update_traces(showlegend=not analysed.all())
    chart.update_layout(
        barmode="overlay", showlegend=bool(chart.layout.shapes) or not analysed.all()
    )
    return chart


def overlay(releases: Sequence[tuple[str, FailureData]]) -> go.Figure:
    """Failures in total since each start, for those whose time converts to the first one's."""
    unit = releases[0][1].unit
    chart = theme.figure(theme.testing_title(unit), "Failures in total")
    for index, (name, data) in enumerate(releases):
        if convertible(data.unit, unit):
            xs = data.edges * time_ratio(data.unit, unit)
            theme.add_line(chart, xs, np.append(0, data.cumulative), name, **theme.nth_line(index))
    chart.update_layout(showlegend=True)
    return chart

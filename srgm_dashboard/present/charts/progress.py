"""The S-curve of the test plan: planned, run and passed, with the fans to the planned release."""

import math
from typing import Any, Literal

import numpy as np
import plotly.graph_objects as go

from srgm_core.release import Assessment, Range
from srgm_core.release.criteria import RANGE_PROBS
from srgm_dashboard.present import rounding
from srgm_dashboard.present.charts import marks, theme

_LINES: dict[Literal["planned", "run", "passed"], dict[str, Any]] = {
    "planned": {"color": theme.MUTED, "width": 2},
    "run": {"color": theme.BLUE},
    "passed": {"color": theme.GREEN},
}
_MOST_POINTS = 30


def s_curve(assessment: Assessment) -> go.Figure:
    """For data with test figures."""
    data, futures = assessment.data, assessment.forecast.tests
    assert futures is not None
    chart = theme.over_time(data, "Tests")
    until = marks.until(assessment)
    last = math.ceil((until - data.end) / data.period_length - 1e-9)
    ahead = np.unique(np.linspace(0, last, _MOST_POINTS).round())
    later = theme.x_ahead(data, ahead)
    for name, line in _LINES.items():
        known = [
            (time, count)
            for time, reading in data.test_readings
            if (count := getattr(reading, name)) is not None
        ]
        if not known or getattr(futures.latest, name) is None:
            continue
        times, counts = zip(*known, strict=True)
        title = f"Tests {name}"
        theme.add_line(chart, theme.x(data, times), counts, title, **line).update(
            mode="lines+markers" if len(times) == 1 or name != "planned" else "lines",
            hovertemplate="%{y:,d}",
        )
        fan = futures.fan(name, ahead, RANGE_PROBS)
        low, middle, high = fan.T
        theme.add_line(chart, later, middle, title, **line, dash="dot").update(
            showlegend=False,
            customdata=[rounding.count_range(Range(*row)) for row in fan],
            hovertemplate="%{y:,.0f} (90% range %{customdata})",
        )
        if name != "planned":
            band = theme.add_band(chart, later, low, high, "90% range", line["color"])
            band.update(showlegend=name == "run", legendrank=1001)
    marks.add_release_day(chart, assessment, until)
    chart.update_layout(xaxis={"dtick": None, "tickformat": "%-d %b" if data.start_date else None})
    # Room above the plan keeps the day's label clear of it.
    theme.reach_up_to(chart, 1.15 * theme.highest(*(trace.y for trace in chart.data)))
    return chart

"""Musa's demonstration chart, in the data's own time."""

import numpy as np
import plotly.graph_objects as go

from srgm_core.studies.demonstration import Demonstration
from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts import theme


def regions(test: Demonstration) -> go.Figure:
    stretch, risks = test.stretch, test.risks
    chart = theme.figure(
        f"{formatting.sentence(formatting.plural(stretch.unit))} into the stretch", "Failures"
    )
    to_go = test.more_testing() if test.verdict == "continue" else 0
    right = 1.15 * (stretch.end + min(to_go, stretch.end))
    top = 1.3 * stretch.total + 5
    failures = np.array([0.0, top])
    reject, accept = (line(failures) / test.target for line in (risks.reject_at, risks.accept_at))
    edges = [np.full(2, min(reject[0], 0) - right), reject, accept, np.full(2, accept[1] + right)]
    for index, (name, colour) in enumerate(
        [("Reject", theme.VERMILION), ("Continue", theme.DATA), ("Accept", theme.GREEN)]
    ):
        xs, ys = (
            np.append(edges[index], edges[index + 1][::-1]),
            np.append(failures, failures[::-1]),
        )
        theme.add_area(chart, xs, ys, name, theme.tint(colour, 0.25))
    theme.add_line(chart, *test.path, "The test", color=theme.INK)
    theme.add_points(chart, [stretch.end], [stretch.total], "Its end", size=13)
    for name, x, y, has_room in (
        ("Reject", 0.01, 0.98, reject[1] > right / 8),
        ("Accept", 0.99, 0.02, accept[0] < right * 0.8),
    ):
        if has_room:
            chart.add_annotation(text=name, x=x, y=y, xref="paper", yref="paper", showarrow=False)
    chart.update_layout(xaxis_range=[0, right], yaxis_range=[-0.02 * top, top])
    return chart

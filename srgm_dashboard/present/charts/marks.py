"""What a chart over time marks: the release day and the times of less testing."""

import math
from itertools import pairwise

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.release import Assessment
from srgm_core.working_calendar import Calendar
from srgm_dashboard.present.charts import theme
from srgm_dashboard.present.open_bugs.sentences import planned_ahead

FEWEST_AHEAD = 6
_LULL_COLOUR, _MOST_LULLS = "#e69f00", 60


def until(assessment: Assessment, today: float = 0.0) -> float:
    """A third as far ahead as the test is long, or a little past the planned release."""
    data = assessment.data
    known = max(today - data.end, 0) / data.period_length
    last = math.ceil(known) + max(FEWEST_AHEAD, math.ceil(data.periods / 3))
    return data.end + max(last, past_the_plan(assessment, data.periods)) * data.period_length


def past_the_plan(assessment: Assessment, behind: int) -> int:
    """The periods ahead that show the planned release, beside so many `behind`; 0 for none."""
    if (planned := planned_ahead(assessment)) is None:
        return 0
    to_plan = math.ceil((planned - assessment.data.end) / assessment.data.period_length)
    margin = max(2, (behind + to_plan) // 10)
    return to_plan + margin if to_plan <= assessment.forecast.horizon else 0


def release_day(assessment: Assessment, until: float) -> tuple[str, float] | None:
    """The name and time of the day on which it shipped, or else of a planned one up to `until`."""
    data, planned = assessment.data, planned_ahead(assessment)
    if data.shipped_at is not None:
        return (
            ("Shipped", data.shipped_at - data.origin) if data.shipped_at >= data.origin else None
        )
    return ("Planned", planned) if planned is not None and planned <= until else None


def add_release_day(chart: go.Figure, assessment: Assessment, until: float) -> None:
    if day := release_day(assessment, until):
        name, time = day
        theme.add_marker(chart, "x", theme.x(assessment.data, time), name, theme.INK)


def shade_lulls(chart: go.Figure, data: FailureData, calendar: Calendar, until: float) -> None:
    """Behind the bar of each slow period up to `until` on the data's axis."""
    length = data.period_length
    ahead = int((until - data.end) / length + 1e-9)
    edges = np.append(data.edges, data.end + length * np.arange(1, ahead + 1))
    shares = calendar.shares(data, edges)
    # A period's bar is centred on its end.
    sides = np.concatenate(
        ([edges[1] - length / 2], (edges[1:-1] + edges[2:]) / 2, [edges[-1] + length / 2])
    )
    changes = np.flatnonzero(np.diff(shares.round(2), prepend=-1, append=-1))
    runs = [(a, b) for a, b in pairwise(changes) if shares[a] < 0.95]
    shapes: list[dict[str, object]] = []
    for first, after in runs[-_MOST_LULLS:]:
        left, right = theme.x(data, sides[[first, after]]).tolist()
        fill = theme.tint(_LULL_COLOUR, round(0.12 + 0.25 * (1 - shares[first]), 2))
        box = {"x0": left, "x1": right, "yref": "paper", "y0": 0, "y1": 1}
        shapes.append(
            theme.backdrop(fill) | box | {"name": "Less testing", "showlegend": not shapes}
        )
    # Adding them one by one would check all the earlier ones again each time.
    chart.layout.shapes += tuple(shapes)

"""How far a chart of the forecast reaches, and the release day on it."""

import math

import plotly.graph_objects as go

from srgm_core.release import Assessment
from srgm_dashboard.present.charts import theme
from srgm_dashboard.present.open_bugs.sentences import planned_ahead

FEWEST_AHEAD = 6


def until(assessment: Assessment, today: float = 0.0) -> float:
    """A third as far ahead as the test is long, or a little past the planned release."""
    data, planned = assessment.data, planned_ahead(assessment)
    known = max(today - data.end, 0) / data.period_length
    last = math.ceil(known) + max(FEWEST_AHEAD, math.ceil(data.periods / 3))
    if planned is not None:
        to_plan = math.ceil((planned - data.end) / data.period_length)
        if to_plan <= assessment.forecast.horizon:
            last = max(last, to_plan + max(2, (data.periods + to_plan) // 10))
    return data.end + last * data.period_length


def add_release_day(chart: go.Figure, assessment: Assessment, until: float) -> None:
    """The day on which it shipped, or else the planned one, if the chart reaches to it."""
    data, planned = assessment.data, planned_ahead(assessment)
    if data.shipped_at is not None:
        theme.add_shipping_day(chart, data)
    elif planned is not None and planned <= until:
        theme.add_marker(chart, "x", theme.x(data, planned), "Planned", theme.INK)

"""Waiting or shipping: the cost of each release date, in words and as a chart."""

import numpy as np
import plotly.graph_objects as go

from srgm_core.release import Assessment
from srgm_core.release.costs import CostCurve
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.charts import marks, theme
from srgm_dashboard.present.meeting import after_release

_FEWEST_SHOWN = 12


def sentence(assessment: Assessment, curve: CostCurve) -> str:
    def when(ahead: float) -> str:
        data = assessment.data
        return rounding.when(data, data.end + ahead * data.period_length) if ahead else "now"

    saving = formatting.rough(curve.saving)
    if not curve.cheapest:
        text = "Releasing now is cheapest."
    elif curve.cheapest < curve.ahead[-1]:
        text = f"The cheapest release is {when(curve.cheapest)}. It should save about {saving}."
    else:
        text = (
            f"Waiting keeps paying, and should save about {saving} in all. "
            f"Three quarters of that is saved by {when(curve.saved_by(0.75))}."
        )
    if curve.earliest < curve.latest:
        text += (
            f" The best date could be anywhere from {when(curve.earliest)} to "
            f"{when(curve.latest)} (90% range)."
        )
    if assessment.caution:
        return f"{text} The forecast cannot be relied on yet, and so neither can this."
    return text


def assumption(assessment: Assessment) -> str:
    return f"{after_release.basis(assessment)} Open bugs and criteria play no part here."


def chart(assessment: Assessment, curve: CostCurve) -> go.Figure:
    data = assessment.data
    figure = theme.over_time(data, "Cost from now on")
    shown = curve.ahead <= max(_FEWEST_SHOWN, 1.25 * curve.latest, 2 * curve.cheapest)
    times = data.end + curve.ahead * data.period_length
    xs = theme.x(data, times[shown])
    theme.add_band(figure, xs, curve.low[shown], curve.high[shown], "90% range")
    theme.add_line(figure, xs, curve.expected[shown], "Expected cost", color=theme.BLUE)
    best = [int(curve.expected.argmin())]
    marker = {"color": theme.VERMILION, "size": 14}
    theme.add_points(figure, theme.x(data, times[best]), curve.expected[best], "Cheapest", **marker)
    marks.add_release_day(figure, assessment, times[shown][-1])
    top = 1.05 * min(np.max(curve.high[shown]), 2 * np.max(curve.expected[shown]))
    figure.update_layout(xaxis_dtick=None, yaxis_range=[0, top])
    return figure

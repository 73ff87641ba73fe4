"""Effort over time, the detection rate, and what more effort would find."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData, Fit, Forecast, effort
from srgm_core.fitting.clocks import EffortCurve
from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts import fits, theme


def spent(data: FailureData, curves: Sequence[EffortCurve]) -> go.Figure:
    assert data.effort is not None
    chart = theme.over_time(data, f"{formatting.sentence(formatting.effort_unit(data))} in total")
    span = fits.times(data)
    theme.add_points(chart, theme.x(data, data.ends), np.cumsum(data.effort), "Observed")
    for index, curve in enumerate(curves):
        name, line = formatting.sentence(curve.kind), theme.nth_line(index)
        theme.add_line(chart, theme.x(data, span), curve.cumulative(span), name, **line)
    theme.reach_up_to(chart, 1.6 * float(data.effort.sum()))
    return chart


def detection(fit: Fit) -> dict[str, go.Figure]:
    """By name. Per unit of time there is only the fit's rate, which needs a finite total."""
    data, line = fit.data, theme.model_line(fit.model.id)
    middles = data.ends - data.lengths / 2
    per_effort, per_time = effort.detection_rates(fit, middles)
    first = theme.over_time(data, "r: % per unit of effort")
    theme.add_points(
        first, theme.x(data, data.ends[1:]), 100 * effort.interval_rates(data), "Each period"
    )
    theme.add_line(first, theme.x(data, middles), 100 * per_effort, fit.model.name, **line)
    second = theme.over_time(data, f"d: % per {data.unit}")
    theme.add_line(second, theme.x(data, middles), 100 * per_time, fit.model.name, **line)
    for chart in (first, second):
        chart.update_layout(yaxis_rangemode="tozero", showlegend=True)
    found = {"Detection per unit of effort": first, "Detection per unit of time": second}
    return found if np.isfinite(per_time).any() else dict([*found.items()][:1])


def what_if(fit: Fit, forecast: Forecast, periods: int) -> go.Figure:
    assert forecast.future_effort is not None
    steps = np.unique(np.linspace(0, periods, 30).round())
    more, fan = steps * forecast.future_effort, forecast.cumulative_fan(steps, [0.05, 0.5, 0.95])
    fan = fan - fit.data.total
    chart = theme.figure(f"More {formatting.effort_unit(fit.data)}", "More faults found", 270)
    theme.add_band(chart, more, fan[:, 0], fan[:, 2], "90% range")
    theme.add_line(chart, more, fan[:, 1], "Forecast", color=theme.BLUE)
    own = [float(effort.found_with(amount).estimate(fit)) for amount in more]
    theme.add_line(chart, more, own, fit.model.name, **theme.model_line(fit.model.id))
    return chart

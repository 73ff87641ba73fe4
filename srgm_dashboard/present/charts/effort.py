"""Effort over time, the detection rate, and what more effort would find."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData, Fit, Forecast
from srgm_core.covariates import Selection
from srgm_core.fitting.clocks import EffortCurve
from srgm_core.studies import effort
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
    first = theme.over_time(data, "% found per unit of effort")
    theme.add_points(
        first, theme.x(data, data.ends[1:]), 100 * effort.interval_rates(data), "Each period"
    )
    theme.add_line(first, theme.x(data, middles), 100 * per_effort, fit.model.name, **line)
    second = theme.over_time(data, f"% found per {data.unit}")
    theme.add_line(second, theme.x(data, middles), 100 * per_time, fit.model.name, **line)
    for chart in (first, second):
        chart.update_layout(yaxis_rangemode="tozero", showlegend=True)
    found = {"Detection per unit of effort": first}
    if np.isfinite(per_time).any():
        found["Detection per unit of time"] = second
    return found


def what_if(fit: Fit, forecast: Forecast, periods: int) -> go.Figure:
    assert forecast.future_effort is not None
    steps = np.unique(np.linspace(0, periods, 30).round())
    more = forecast.worked(steps) * forecast.future_effort
    fan = np.array([forecast.quantiles(step, [0.05, 0.5, 0.95]) for step in steps])
    chart = theme.figure(f"More {formatting.effort_unit(fit.data)}", "More failures found", 300)
    theme.add_band(chart, more, fan[:, 0], fan[:, 2], "90% range")
    theme.add_line(chart, more, fan[:, 1], "Forecast", color=theme.BLUE)
    own = [float(effort.found_with(amount).estimate(fit)) for amount in more]
    line = theme.model_line(fit.model.id)
    if line["color"] == theme.BLUE:
        line = {**line, "color": theme.VERMILION}
    theme.add_line(chart, more, own, fit.model.name, **line)
    return chart


def by_activity(chosen: Selection, names: str) -> go.Figure:
    """The best model, which uses the activities `names`, beside the best that uses none."""
    data = chosen.best.data
    chart, xs = theme.over_time(data, theme.per_period_title(data), 270), theme.x(data, data.ends)
    theme.add_counts(chart, data)
    plain = next(fit for fit in chosen.fits if not fit.betas)
    shown = {plain: "Expected from time alone"}
    shown.setdefault(chosen.best, f"Expected from time and {names}")
    for index, (fit, name) in enumerate(reversed(shown.items())):
        counts = fit.expected_counts * data.period_length / data.lengths
        theme.add_line(chart, xs, counts, name, **theme.nth_line(index))
    return chart

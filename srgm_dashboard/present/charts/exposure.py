"""K against time and against fault density, K from a profile, and defects against coverage."""

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.studies.exposure.coverage import CoverageLine
from srgm_core.studies.exposure.profile import Profile
from srgm_core.studies.exposure.ratio import Exposure, logarithmic_rates
from srgm_core.studies.planning.growth import Logarithmic
from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts import theme


def ratio(
    data: FailureData,
    exposure: Exposure,
    scale: tuple[float, str],
    level: float,
    model: Logarithmic | None,
    density: tuple[float, str] | None = None,
) -> go.Figure:
    """Against time; or, given the size to divide by and its title, against the faults left."""
    factor, title = scale
    span = np.linspace(0, data.end, 80)
    left, implied = logarithmic_rates(model, span) if model else (span, span)
    if density:
        chart = theme.figure(density[1], title)
        chart.update_layout(xaxis_autorange="reversed")
        xs, model_xs = exposure.mean_remaining / density[0], left / density[0]
    else:
        chart = theme.over_time(data, title)
        xs, model_xs = theme.x(data, exposure.midpoints), theme.x(data, span)
    low, high = (factor * bound for bound in exposure.bounds(level))
    top = min(theme.highest(high), 2 * factor * float(exposure.rates.max()))
    theme.add_open_band(chart, xs, (low, high), top, f"{formatting.confidence(level)} range")
    rates = theme.add_line(chart, xs, factor * exposure.rates, "K", color=theme.BLUE)
    rates.update(mode="lines+markers", marker_size=9)
    if model:
        line = theme.model_line("musa_okumoto")
        theme.add_line(chart, model_xs, factor * implied, "Implied by Musa-Okumoto", **line)
    lowest = [exposure.lowest]
    mark = {"color": theme.VERMILION, "size": 15, "symbol": "diamond"}
    theme.add_points(chart, xs[lowest], factor * exposure.rates[lowest], "Lowest K", **mark)
    theme.reach_up_to(chart, top)
    return chart


def coverage(line: CoverageLine) -> go.Figure:
    chart = theme.figure("Coverage, %", "Faults found")
    theme.add_points(chart, 100 * line.coverage, line.found, "Observed")
    fitted = np.array([line.knee, line.coverage[-1]])
    theme.add_line(
        chart, 100 * fitted, line.intercept + line.slope * fitted, "Line", color=theme.BLUE
    )
    ahead = [100 * line.coverage[-1], 100], [line.found[-1], line.projected]
    theme.add_line(chart, *ahead, "Projected", color=theme.BLUE, dash="dash")
    theme.add_marker(chart, "x", 100 * line.knee, "Knee")
    return chart


def profile(of: Profile) -> go.Figure:
    chart, times = theme.figure("Inputs tried", "K as a share of its start, %"), of.test_times
    curves = {"From the profile": of.exposure(times), "Approximation": of.approximation(times)}
    for index, (name, ratios) in enumerate(curves.items()):
        theme.add_line(chart, times, 100 * ratios / of.initial, name, **theme.nth_line(index))
    theme.use_log_axis(chart, "x")
    chart.update_layout(xaxis_dtick=1)
    return chart

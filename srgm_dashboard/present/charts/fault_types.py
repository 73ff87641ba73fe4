"""Each type's curve and MTBF, and random paths of the total."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.models.fault_types import TYPES
from srgm_core.studies.fault_types.process import Process, summed_paths
from srgm_core.studies.fault_types.split import Part
from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts import fits, theme

PATHS, PATHS_SHOWN = 2000, 4


def curves(data: FailureData, parts: Sequence[Part]) -> go.Figure:
    chart, span = theme.over_time(data, _found_title(data)), fits.times(data)
    xs, ends = theme.x(data, span), theme.x(data, data.ends)
    total = sum(part.mean(span) for part in parts)
    theme.add_cumulative(chart, data)
    theme.add_line(chart, xs, total, "All types", color=theme.MUTED)
    for part in parts:
        line = theme.nth_line(TYPES.index(part.name))
        theme.add_line(chart, xs, part.mean(span), formatting.sentence(part.name), **line)
        if part.fit:
            seen, name = part.fit.data.cumulative, f"Observed, {part.name}"
            theme.add_points(
                chart, ends, seen, name, color=line["color"], size=5
            ).showlegend = False
    return chart


def mtbf(data: FailureData, parts: Sequence[Part], cumulative: bool) -> go.Figure:
    kind = "Cumulative" if cumulative else "Instantaneous"
    chart = theme.over_time(data, f"{kind} MTBF, {formatting.plural(data.unit)}")
    span = np.linspace(data.end / 20, data.end, fits.POINTS)
    for part in parts:
        values = (part.cumulative_mtbf if cumulative else part.mtbf)(span)
        shown = np.where(values < 100 * data.end, values, np.nan)
        line = theme.nth_line(TYPES.index(part.name))
        theme.add_line(chart, theme.x(data, span), shown, formatting.sentence(part.name), **line)
    theme.use_log_axis(chart)
    chart.update_layout(showlegend=True)
    return chart


def paths(data: FailureData, processes: Sequence[Process], level: float) -> go.Figure:
    chart, span = theme.over_time(data, _found_title(data)), fits.times(data)
    xs, drawn = theme.x(data, span), summed_paths(processes, span, PATHS)
    low, high = np.quantile(drawn, [(1 - level) / 2, (1 + level) / 2], axis=0)
    theme.add_band(chart, xs, low, high, f"{formatting.confidence(level)} of paths")
    for index, path in enumerate(drawn[:PATHS_SHOWN]):
        line = theme.add_line(chart, xs, path, "Simulated paths", color=theme.MUTED, width=1)
        line.update(showlegend=index == 0, hoverinfo="skip")
    theme.add_line(chart, xs, sum(each.mean(span) for each in processes), "Mean", color=theme.BLUE)
    theme.add_cumulative(chart, data)
    theme.reach_up_to(chart, theme.highest(high, data.total))
    return chart


def _found_title(data: FailureData) -> str:
    since = f"since {formatting.period_name(data, 1)}" if data.origin else "in total"
    return f"Faults found {since}"

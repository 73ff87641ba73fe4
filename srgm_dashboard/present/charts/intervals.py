"""Bands around a fitted curve, and estimates period by period."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.intervals import Spread, quantities
from srgm_core.studies.settling import Settling
from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts import fits, theme


def total_band(spread: Spread, earlier: int = 0) -> go.Figure:
    """The range of this release's own running total, from today on."""
    data = spread.fit.data
    span = np.linspace(data.end, fits.times(data)[-1], 15)
    band = earlier + data.total + np.array(spread.counts(quantities.expected(data.end, span)))
    band[1] = np.maximum.accumulate(band[1])
    return _with_band(spread, span, band, "range", earlier)


def curve_band(spread: Spread, earlier: int = 0) -> go.Figure:
    """The range of the curve itself: of the running total of a typical release like this one."""
    span = fits.times(spread.fit.data)[1::2]
    band = earlier + np.array(spread.band(quantities.expected(0.0, span)))
    return _with_band(spread, span, band, "band for the curve", earlier)


def _with_band(spread: Spread, span: Floats, band: Floats, name: str, earlier: int) -> go.Figure:
    fit, data = spread.fit, spread.fit.data
    chart = fits.cumulative([fit], None, earlier)
    top = theme.capped_top(earlier + data.total, band, earlier + fit.mean(span))
    name = f"{formatting.confidence(spread.level)} {name}"
    theme.add_open_band(chart, theme.x(data, span), (band[0], band[1]), top, name)
    theme.reach_up_to(chart, top)
    return chart


def count_band(spread: Spread) -> go.Figure:
    fit, data = spread.fit, spread.fit.data
    chart, ends = fits.per_period([fit]), fits.period_ends(data)[::2]
    band = spread.counts(quantities.expected(np.maximum(ends - data.period_length, 0), ends))
    top = theme.capped_top(float(theme.per_period(data).max()), *band)
    name = f"{formatting.confidence(spread.level)} band for one count"
    theme.add_open_band(chart, theme.x(data, ends), band, top, name)
    theme.reach_up_to(chart, top)
    return chart


def histories(
    data: FailureData, named: Mapping[str, Settling], title: str, earlier: int = 0
) -> go.Figure:
    """Where a band leaves the chart, the data set no bound, or hardly one."""
    chart = theme.over_time(data, title)
    named = {name: own.raised_by(earlier) for name, own in named.items()}
    latest = theme.highest(earlier + data.total, *(own.estimates[-1] for own in named.values()))
    drawn = theme.highest(*(own.highs for own in named.values()))
    top = max(min(drawn, 2.5 * latest), 1.5 * latest)
    for index, (name, own) in enumerate(named.items()):
        xs, line = theme.x(data, data.ends[own.periods - 1]), theme.nth_line(index)
        theme.add_open_band(chart, xs, (own.lows, own.highs), top, "Its range", line["color"])
        theme.add_line(chart, xs, own.estimates, name, **line)
    chart.update_traces(showlegend=False, selector={"name": "Its range"})
    theme.add_cumulative(chart, data, earlier, "Found by then")
    theme.reach_up_to(chart, top)
    return chart

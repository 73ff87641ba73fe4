"""Found against closed, the ages of open bugs, and the time that closing takes."""

import numpy as np
import plotly.graph_objects as go

from srgm_core.backlog import Ledger, breakdown
from srgm_core.data.bugs import Bugs
from srgm_core.release import TrackRecord
from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts import forecast, theme
from srgm_dashboard.present.open_bugs import names, tables

MOST_CURVES = 5
_WORST_FIRST = (theme.INK, theme.VERMILION, "#e69f00", theme.BLUE, "#56b4e9", theme.GREEN)


def found_and_closed(ledger: Ledger, height: int = 340) -> go.Figure:
    data, closed = ledger.data, ledger.closed_past.sum(axis=0)
    chart = theme.over_time(data, f"Bugs per {formatting.period_noun(data)}", height)
    bars = theme.bars(data)
    chart.add_bar(**bars, y=data.period_counts, name="Found", marker_color=theme.DATA)
    if len(closed):
        line = theme.add_line(chart, bars["x"][: len(closed)], closed, "Closed", color=theme.BLUE)
        line.mode = "lines+markers"
    theme.add_shipping_day(chart, data)
    chart.update_layout(yaxis_rangemode="tozero")
    return chart


def ages(ledger: Ledger, bugs: Bugs, height: int = 340) -> go.Figure:
    chart = theme.figure("Weeks open", "Open bugs", height)
    for row, counts in enumerate(breakdown.ages(ledger, bugs)):
        name = theme.escaped(ledger.severities[row])
        chart.add_bar(x=tables.AGES, y=counts, name=name, marker_color=_colour(row))
    chart.update_layout(barmode="stack", xaxis={"type": "category", "tickangle": 0})
    return chart


def time_to_close(ledger: Ledger, bugs: Bugs, height: int = 340) -> go.Figure:
    chart = theme.figure("Days since it was found", "Share closed", height)
    for row, name in enumerate(ledger.severities[:MOST_CURVES]):
        if (curve := breakdown.time_to_close(bugs, name)) is not None:
            days, shares = np.append(0, curve.days), np.append(0, curve.share_closed)
            line = theme.nth_line(row) | {"color": _colour(row), "shape": "hv"}
            theme.add_line(chart, days, shares, name, **line)
    chart.update_layout(yaxis={"range": [0, 1.02], "tickformat": ".0%", "hoverformat": ".0%"})
    return chart


def track_record(record: TrackRecord, name: str = "", height: int = 340) -> go.Figure:
    chart = forecast.track_record(record, height)
    chart.update_layout(yaxis_title_text=theme.escaped(names.open_title(name)))
    return chart


def _colour(row: int) -> str:
    return _WORST_FIRST[row] if row < len(_WORST_FIRST) else theme.DATA

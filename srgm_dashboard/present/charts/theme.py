"""The look that all charts share, and the parts that many of them have."""

from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from srgm_core import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.models import MODELS
from srgm_dashboard.present import formatting
from srgm_dashboard.release.edits.typed_data import is_unfinished

INK, MUTED, GRID, DATA = "#1b2430", "#4a5565", "#e3e8ee", "#9aa7b6"
# Okabe and Ito's colour-blind-safe palette, without its yellow, which is lost on white.
BLUE, VERMILION, GREEN = "#0072b2", "#d55e00", "#009e73"
PALETTE = (BLUE, VERMILION, GREEN, "#cc79a7", "#e69f00", "#56b4e9")
_DAY_IN_MS = 86_400_000
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_AXIS = {"gridcolor": GRID, "zeroline": False, "automargin": True, "exponentformat": "none"}
_LAYOUT = {
    "font": {"family": '"Source Sans", "Segoe UI", Arial, sans-serif', "size": 16, "color": INK},
    "margin": {"l": 10, "r": 15, "t": 35, "b": 10},
    "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
    "xaxis": {**_AXIS, "showgrid": False, "showline": True, "linecolor": DATA, "ticks": "outside"},
    "yaxis": {**_AXIS, "hoverformat": ",.3~r", "title": {"standoff": 8}},
    "colorway": PALETTE,
    "hovermode": "x unified",
    "paper_bgcolor": "white",
    "plot_bgcolor": "white",
}
TEMPLATE = go.layout.Template(layout=_LAYOUT)


def figure(x_title: str, y_title: str, height: int = 340) -> go.Figure:
    return go.Figure(
        layout={
            "template": TEMPLATE,
            "height": height,
            "xaxis": {"title": {"text": escaped(x_title)}},
            "yaxis": {"title": {"text": escaped(y_title)}},
            # Streamlit fills in its own colours where the layout itself names none.
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
        }
    )


def over_time(data: FailureData, y_title: str, height: int = 340) -> go.Figure:
    """A figure whose x axis takes the values of `x(data, ...)`."""
    chart = figure("" if data.start_date else formatting.sentence(data.unit), y_title, height)
    if not data.start_date and data.period_length == 1 and data.periods <= 8:
        chart.update_layout(xaxis_dtick=1)
    if data.start_date and data.unit == "month":
        # A month is drawn at its last day, where Plotly's own tick would name the next one.
        ends = np.arange(1, 2 * data.end + 24, 2 + data.end // 5)
        names = [f"{data.date_at(end - 0.5):%b %Y}" for end in ends]
        chart.update_layout(xaxis={"tickvals": x(data, ends).tolist(), "ticktext": names})
    return chart


def x(data: FailureData, times: ArrayLike) -> np.ndarray:
    """Times as dates where the data has them, else on the user's own numbering."""
    if data.start_date is None:
        return data.origin + np.asarray(times, float)
    seconds = ((data.days_at(times) - 1) * 86_400).astype("timedelta64[s]")
    return np.datetime_as_string(np.datetime64(data.start_date) + seconds)


def x_ahead(data: FailureData, periods: Floats) -> np.ndarray:
    """As `x`, for times that lie so many periods after the data's end."""
    return x(data, data.end + periods * data.period_length)


def config(name: str) -> dict[str, Any]:
    """The chart's toolbar: zoom, and a PNG that fills a slide."""
    image = {"filename": formatting.slug(name), "width": 960, "height": 540, "scale": 2}
    return {
        "displaylogo": False,
        "showSendToCloud": False,
        "modeBarButtons": [["toImage", "zoom2d", "resetScale2d"]],
        "toImageButtonOptions": image,
    }


def escaped(text: str) -> str:
    """For users' text: Plotly reads some HTML, and expands %{...} in hover text."""
    return escape(text, quote=False).replace("%{", "%\u2060{")


def model_line(model_id: str) -> dict[str, Any]:
    """Each model's own colour and dash, the same on every page."""
    dash, colour = divmod(list(MODELS).index(model_id), len(PALETTE))
    return {"color": PALETTE[colour], "dash": DASHES[dash % len(DASHES)], "width": 3}


def nth_line(index: int) -> dict[str, Any]:
    """For curves that are not models: each differs from the last in colour and in dash."""
    return {"color": PALETTE[index % len(PALETTE)], "dash": DASHES[index % len(DASHES)]}


def tint(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def backdrop(fill: str) -> dict[str, Any]:
    """The look of a coloured area behind the data."""
    return {"type": "rect", "layer": "below", "line": {"width": 0}, "fillcolor": fill}


def finite(values: ArrayLike) -> Floats:
    """Leave a gap where there is no number to draw."""
    values = np.asarray(values, float)
    return np.where(np.abs(values) < 1e15, values, np.nan)


def add_line(chart: go.Figure, xs: ArrayLike, ys: ArrayLike, name: str, **line: Any) -> go.Scatter:
    """Returns the trace, for any further settings, as do those for points and areas."""
    chart.add_scatter(
        x=xs, y=finite(ys), name=escaped(name), mode="lines", line={"width": 3, **line}
    )
    return chart.data[-1]


def add_limit(chart: go.Figure, ends: ArrayLike, level: float, name: str) -> None:
    add_line(chart, ends, [level] * 2, name, color=GREEN, dash="dash", width=2).hoverinfo = "skip"


def add_fan(chart: go.Figure, xs: ArrayLike, fan: Floats, name: str = "Forecast") -> None:
    """The columns of `fan` are the quantiles of 5%, 25%, 50%, 75% and 95%."""
    # The fan makes the axis long enough for whole ticks, and a far planned date much longer.
    chart.layout.xaxis.dtick = None
    add_line(chart, xs, fan[:, 2], name, color=BLUE).update(
        customdata=[formatting.between(low, high) for low, *_, high in fan],
        hovertemplate="%{y} (90% range %{customdata})",
        zorder=1,
    )
    add_band(chart, xs, fan[:, 1], fan[:, 3], "50% range", opacity=0.3)
    add_band(chart, xs, fan[:, 0], fan[:, 4], "90% range")


def add_band(
    chart: go.Figure,
    xs: ArrayLike,
    low: ArrayLike,
    high: ArrayLike,
    name: str,
    colour: str = BLUE,
    opacity: float = 0.18,
) -> go.Scatter:
    """Both edges must be finite: cap an unbounded one just above the axis."""
    outline = np.concatenate((xs, np.flip(xs))), np.concatenate((high, np.flip(low)))
    return add_area(chart, *outline, name, tint(colour, opacity))


def add_area(chart: go.Figure, xs: ArrayLike, ys: ArrayLike, name: str, fill: str) -> go.Scatter:
    look = {"mode": "none", "fill": "toself", "fillcolor": fill, "hoverinfo": "skip"}
    chart.add_scatter(x=xs, y=ys, name=escaped(name), **look)
    return chart.data[-1]


def add_open_band(
    chart: go.Figure,
    xs: np.ndarray,
    band: tuple[Floats, Floats],
    top: float,
    name: str,
    colour: str = BLUE,
) -> None:
    """A band that leaves the chart at `top` where it has no bound, and skips what is unknown."""
    known = ~np.isnan(band[0] + band[1])
    low, high = (np.minimum(edge[known], 2 * top) for edge in band)
    add_band(chart, xs[known], low, high, name, colour)


def add_points(
    chart: go.Figure, xs: ArrayLike, ys: ArrayLike, name: str, **marker: Any
) -> go.Scatter:
    size = 7 if np.size(xs) < 80 else 4
    marker = {"color": INK, "size": size, **marker}
    chart.add_scatter(x=xs, y=finite(ys), name=escaped(name), mode="markers", marker=marker)
    return chart.data[-1]


def reach_up_to(chart: go.Figure, top: float) -> None:
    chart.update_layout(yaxis_range=[0, 1.05 * max(top, 1e-9)])


def highest(*values: ArrayLike) -> float:
    return float(np.nanmax(np.concatenate([[0.0], *(finite(each).ravel() for each in values)])))


def capped_top(seen: float, *drawn: ArrayLike) -> float:
    """A curve that runs away may leave the chart, so that it does not flatten the data."""
    return min(highest(seen, *drawn), 3 * max(seen, 1))


def use_log_axis(chart: go.Figure, axis: str = "y") -> None:
    chart.update_layout({f"{axis}axis": {"type": "log", "minorloglabels": "complete"}})


def add_counts(chart: go.Figure, data: FailureData) -> None:
    """Bars of failures per usual period. An unfinished last one is hatched, and not scaled up."""
    whole = data.periods - is_unfinished(data)
    heights = bar_heights(data)
    chart.add_bar(**bars(data, slice(whole)), y=heights[:whole], name="Observed", marker_color=DATA)
    if whole < data.periods:
        chart.add_bar(
            **bars(data, slice(whole, None)),
            y=heights[whole:],
            name=escaped(f"{formatting.sentence(formatting.period_noun(data))} so far"),
            marker={"color": DATA, "pattern": {"shape": "/", "solidity": 0.5}},
        )
        chart.update_layout(barmode="overlay")


def bar_heights(data: FailureData) -> Floats:
    whole = data.periods - is_unfinished(data)
    return np.append(per_period(data)[:whole], data.period_counts[whole:])


def bars(data: FailureData, chosen: Any = slice(None)) -> dict[str, np.ndarray]:
    """Where the periods' bars stand. Left to Plotly, one short period makes them all thin."""
    ends = data.ends.copy()
    if is_unfinished(data):
        ends[-1] = data.edges[-2] + data.period_length
    edges = np.append(0, ends)
    gaps = np.diff(edges if data.start_date is None else data.days_at(edges) * _DAY_IN_MS)
    widths = 0.8 * np.minimum(gaps, np.append(gaps[1:], np.inf))
    return {"x": x(data, ends)[chosen], "width": widths[chosen]}


def per_period(data: FailureData) -> Floats:
    return data.period_counts * data.period_length / data.lengths


def testing_title(unit: str) -> str:
    """Of an axis that counts from the start of a test: "Weeks of testing"."""
    return f"{formatting.sentence(formatting.plural(unit))} of testing"


def per_period_title(data: FailureData) -> str:
    return f"Failures per {data.unit if data.period_length == 1 else formatting.periods(data, 1)}"


def add_cumulative(
    chart: go.Figure, data: FailureData, earlier: int = 0, name: str = "Observed"
) -> None:
    """`earlier` failures, from before a late start, count in the total."""
    add_points(chart, x(data, data.ends), earlier + data.cumulative, name)


def add_marker(chart: go.Figure, axis: str, at: Any, name: str, colour: str = MUTED) -> None:
    """A labelled line across the chart, at a value of the "x" or the "y" axis."""
    across = "y" if axis == "x" else "x"
    at = np.asarray(at).item()
    ends = {f"{axis}0": at, f"{axis}1": at, f"{across}0": 0, f"{across}1": 1}
    label = {
        "text": escaped(name),
        "textposition": "end",
        "textangle": 0,
        "font": {"color": colour},
    }
    label |= {"xanchor": "right", "yanchor": "top" if axis == "x" else "bottom"}
    line = {"color": colour, "width": 1.5, "dash": "dot"}
    chart.add_shape(type="line", line=line, label=label, **ends, **{f"{across}ref": "paper"})


def add_shipping_day(chart: go.Figure, data: FailureData) -> None:
    """On a chart over time. Nothing, unless the release has shipped."""
    if data.shipped_at is not None and data.shipped_at >= data.origin:
        add_marker(chart, "x", x(data, data.shipped_at - data.origin), "Shipped", INK)

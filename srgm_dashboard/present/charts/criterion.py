"""One criterion over time: its history, its fan, its limit and the planned release."""

import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.backlog import ledger_of
from srgm_core.release import Assessment, Criterion, Outlook, open_outlook, outlook_of
from srgm_dashboard.present.charts import marks, theme
from srgm_dashboard.present.open_bugs import names

_GROUP = "and worse"


def ceiling(assessment: Assessment, criterion: Criterion) -> go.Figure:
    data, periods = assessment.data, assessment.target.ceiling_periods
    figure = theme.over_time(data, "Failures from now on")
    outlook = outlook_of(assessment.forecast, criterion, data.end + periods * data.period_length)
    theme.add_fan(figure, theme.x(data, outlook.times), outlook.fan)
    _add_limit(figure, data, outlook, criterion.limit)
    theme.reach_up_to(figure, 1.05 * max(outlook.fan.max(), criterion.limit, 1))
    return figure


def open_bugs(
    assessment: Assessment, name: str = "", height: int = 340, full: FailureData | None = None
) -> go.Figure:
    """The open bugs of a severity, a group or all, with their limit if the target has one.

    In a look back, `full` is all the data, from which what came later is marked.
    """
    data, backlog = assessment.data, assessment.forecast.backlog
    assert backlog is not None
    scope = backlog.ledger.covering(name)
    outlook = open_outlook(backlog, scope, marks.until(assessment, backlog.ledger.time))
    figure = theme.over_time(data, title := names.open_title(scope.name), height)
    if title.endswith(_GROUP):
        # In one line it is longer than the meeting's chart is high.
        figure.layout.yaxis.title.text = f"{theme.escaped(title.removesuffix(_GROUP))}<br>{_GROUP}"
    xs, line = theme.x(data, outlook.past_times), {"color": theme.INK, "width": 2.5}
    theme.add_line(figure, xs, outlook.past, "Open", **line).update(
        mode="lines+markers" if len(outlook.past) < 60 else "lines",
        marker_size=6,
        hovertemplate="%{y:,d}",
        cliponaxis=False,
    )
    theme.add_fan(figure, theme.x(data, outlook.times), outlook.fan)
    top = max(outlook.past.max(), outlook.fan[:, 2].max(), 3)
    # A wide fan may leave the chart at the top, so that it does not flatten the history.
    top = max(top, min(outlook.fan.max(), 2 * top))
    if full is not None:
        top = max(top, _add_later(figure, data, full, scope.severities, outlook))
    for criterion in assessment.criteria:
        if criterion.kind == "open" and not criterion.problem and criterion.name == scope.name:
            _add_limit(figure, data, outlook, criterion.limit)
            top = max(top, min(criterion.limit, 3 * top), criterion.today or 0)
            if (criterion.today or 0) > outlook.past[-1]:
                marker = {"color": theme.VERMILION, "size": 11}
                theme.add_points(figure, xs[-1:], [criterion.today or 0], "With unsure", **marker)
    marks.add_release_day(figure, assessment, float(outlook.times[-1]))
    marks.shade_lulls(figure, data, assessment.forecast.calendar, float(outlook.times[-1]))
    # Room under the axis keeps a limit of 0 in sight.
    figure.update_layout(
        yaxis={"range": [-0.04 * top, 1.12 * top], "dtick": 1 if top < 7 else None}
    )
    return figure


def _add_limit(figure: go.Figure, data: FailureData, outlook: Outlook, limit: float) -> None:
    ends = theme.x(data, [outlook.past_times[0], outlook.times[-1]])
    theme.add_limit(figure, ends, limit, f"Limit: {limit:,.0f}")


def _add_later(
    figure: go.Figure,
    data: FailureData,
    full: FailureData,
    severities: tuple[str, ...],
    outlook: Outlook,
) -> float:
    """Mark the periods that a look back leaves out, and return the highest of them."""
    if full.bugs is not None and data.bugs is not None:
        full = full.waiving(data.bugs.waived)
    ledger = ledger_of(full)
    if ledger is None:
        return 0.0
    history = ledger.history([name for name in severities if name in ledger.severities])
    times = (full.origin + full.ends - data.origin)[: len(history)]
    later = (times > data.end + 1e-9) & (times <= outlook.times[-1] + 1e-9)
    if not later.any():
        return 0.0
    marker = {"symbol": "circle-open", "line_width": 2}
    theme.add_points(
        figure, theme.x(data, times[later]), history[later], "What came later", **marker
    )
    return float(history[later].max())

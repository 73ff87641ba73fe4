"""One HTML file that needs nothing else: its charts bring their own script."""

import pandas as pd
import plotly.graph_objects as go
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.charts import criterion, fits, forecast, progress, theme, trend
from srgm_dashboard.present.explain import compare
from srgm_dashboard.present.history import decisions, since_shipping
from srgm_dashboard.present.meeting import against_previous, lead_chart, sentences
from srgm_dashboard.present.tables import Sheet, Table
from srgm_dashboard.release import fit_cache, forecast_cache
from srgm_dashboard.report import templates
from srgm_dashboard.report.contents import Report
from srgm_dashboard.report.details import Details

# Fits A4 and Letter, so that printing needs no redraw.
WIDTH, HEIGHT = 700, 300


def write(report: Report) -> bytes:
    more, bugs, charts = Details(report.release), report.open_bugs(), _charts(report)
    components = [sheet for sheet in bugs.sheets if sheet.title == "Components"] if bugs else []
    return templates.rendered(
        "report.html",
        report=report,
        details=more,
        bugs=bugs,
        components=[_as_table(sheet) for sheet in components],
        record=sentences.record_detail(forecast_cache.track_record(report.release)),
        charts={name: _embedded(chart, name) if chart else "" for name, chart in charts.items()},
        models=_as_table(more.models, compare.FEW),
        meanings={name: compare.MEANINGS[name] for name in compare.FEW if name in compare.MEANINGS},
        data=_as_table(more.data),
        plotly=Markup(get_plotlyjs()),
    )


def _charts(report: Report) -> dict[str, go.Figure | None]:
    release, assessment = report.release, report.assessment
    data, full, record = release.data, release.full, forecast_cache.track_record(release)
    best = fit_cache.ranking(data, release.settings).distinct[: compare.MOST_CURVES]
    lead, backlog = lead_chart.criterion(assessment), assessment.forecast.backlog
    shows_failures = lead is None or lead.kind == "rate"
    shows_tests = lead is not None and lead.kind in rounding.SHARES
    shows_all_open = backlog and backlog.ledger.levels.has_total and not (lead and not lead.name)
    return {
        "forecast": (release.shipped and since_shipping.chart(release)) or lead_chart.of(release),
        "tests": progress.s_curve(assessment) if data.test_readings and not shows_tests else None,
        "failures": None if shows_failures else forecast.per_period(assessment, full=full),
        "open": criterion.open_bugs(assessment, full=full) if shows_all_open else None,
        "total": forecast.cumulative(assessment, earlier=release.found_before_start),
        "previous": against_previous.chart(release) if against_previous.applies(release) else None,
        "decisions": decisions.chart(report.recorded),
        "record": forecast.track_record(record) if record.checks else None,
        "trend": trend.laplace(data, assessment.trend),
        "models": fits.cumulative([row.fit for row in best], earlier=release.found_before_start)
        if best
        else None,
    }


def _embedded(chart: go.Figure, name: str) -> Markup:
    chart.update_layout(width=WIDTH, height=HEIGHT, font_size=13)
    options = {"full_html": False, "include_plotlyjs": False, "config": theme.config(name)}
    return Markup(chart.to_html(div_id=f"chart-{name}", **options))


def _as_table(sheet: Sheet, columns: tuple[str, ...] | None = None) -> Table:
    def cell(value: object) -> str:
        if pd.isna(value):
            return "–"
        return value if isinstance(value, str) else formatting.number(float(value), 6)  # type: ignore[arg-type]

    frame = sheet.rounded()
    frame = frame[[name for name in columns or frame if name in frame]]
    return Table(list(frame), [list(map(cell, row)) for row in frame.itertuples(index=False)])

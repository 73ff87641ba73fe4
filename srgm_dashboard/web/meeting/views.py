"""What the middle of the meeting's screen can show."""

import streamlit as st

from srgm_core.release import Assessment
from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts import forecast as charts
from srgm_dashboard.present.meeting import sentences, tables
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.web import elements

VIEWS = ("Forecast", "Close-up", "Cumulative", "Table", "What changed", "Track record", "Method")


def show(view: str, release: Release, assessment: Assessment) -> None:
    if view in ("Forecast", "Close-up"):
        figure = charts.per_period(assessment, recent=view == "Close-up", full=release.full)
        elements.chart(figure, "Failures and their forecast", stretch=True)
    elif view == "Cumulative":
        elements.chart(
            charts.cumulative(assessment), "Total failures and their forecast", stretch=True
        )
    elif view == "Table":
        elements.facts(*tables.outlook(assessment))
    elif view == "What changed":
        _changes(release)
    elif view == "Track record":
        _track_record(release)
    else:
        elements.paragraphs(sentences.method(assessment.forecast))


def _changes(release: Release) -> None:
    if change := forecast_cache.change(release):
        elements.facts(*tables.changes(change))
    else:
        elements.plain(
            f"There is no earlier {formatting.period_noun(release.data)} to compare with."
        )


def _track_record(release: Release) -> None:
    with st.spinner("Checking our earlier forecasts"):
        record = forecast_cache.track_record(release)
    if record.checks:
        elements.chart(
            charts.track_record(record), "Earlier forecasts and what happened", stretch=True
        )
    elements.note(sentences.record_detail(record))

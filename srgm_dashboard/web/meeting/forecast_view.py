"""The Forecast view: one chart, one line under it, and a menu of the other charts."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from srgm_dashboard.present.charts import criterion
from srgm_dashboard.present.charts import forecast as charts
from srgm_dashboard.present.charts.progress import s_curve
from srgm_dashboard.present.history import since_shipping
from srgm_dashboard.present.meeting import (
    after_release,
    against_previous,
    lead_chart,
    progress,
    sentences,
    tables,
)
from srgm_dashboard.present.open_bugs import sentences as open_bugs
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import previous_release
from srgm_dashboard.web.meeting import costs

Part = Callable[[Release], str | None]
"""Draws a chart or a table, and returns the line to go under it. None is the usual line."""


def show(release: Release) -> Callable[[], None]:
    """Returns the drawing of the last line, whose track record is the page's slowest part."""
    parts = _parts(release)
    with st.container(horizontal=True, height="stretch", key="meeting_body"):
        body = st.container(height="stretch", gap="xxsmall", key="meeting_chart")
        beside = st.empty()
    with st.container(horizontal=True, vertical_alignment="center", key="meeting_closing"):
        place = st.empty()
        chosen = st.selectbox(
            "Show",
            list(parts),
            index=None,
            placeholder="Other charts",
            label_visibility="collapsed",
            width=215,
            **state.local("meeting_chart_view"),
        )
    with body:
        line = parts.get(chosen or "", _lead)(release)
    if line is None and (ahead := sentences.ahead_lines(release)):
        with beside.container(width=235, gap="xsmall", key="meeting_ahead"):
            elements.paragraphs(ahead)
    with place:
        elements.plain(line or sentences.trend_line(release))

    def finish() -> None:
        with place:
            elements.plain(line or sentences.closing_line(release))

    return finish


def _parts(release: Release) -> dict[str, Part]:
    limits = lead_chart.open_limits(forecast_cache.assessment(release))
    parts: dict[str, Part] = {title: partial(_open_bugs, name) for title, name in limits.items()}
    if forecast_cache.forecast(release).tests:
        parts["Tests"] = _tests
    before_shipping = {"After release": _after_release, "Waiting or shipping": costs.show}
    return parts | {
        "New failures": _per_period,
        "Total so far": _total,
        "Table": _table,
        **({} if release.shipped else before_shipping),
        "Against the last release": _against_previous,
        "Track record": _track_record,
        "Method": _method,
    }


def _lead(release: Release) -> None:
    if not release.shipped:
        elements.chart(lead_chart.of(release), "The forecast", stretch=True)
    elif since := since_shipping.chart(release):
        elements.chart(since, "The forecast", stretch=True)
    else:
        _per_period(release)


def _open_bugs(name: str, release: Release) -> str:
    assessment = forecast_cache.assessment(release)
    figure = criterion.open_bugs(assessment, name, full=release.full)
    elements.chart(figure, "Open bugs and their forecast", stretch=True)
    return open_bugs.outlook_line(assessment, name)


def _tests(release: Release) -> str | None:
    assessment = forecast_cache.assessment(release)
    elements.chart(s_curve(assessment), "Tests planned, run and passed", stretch=True)
    return progress.today_line(assessment)


def _after_release(release: Release) -> str:
    assessment = forecast_cache.assessment(release)
    if not after_release.applies(assessment):
        return "There is too little data yet to say what comes after release."
    elements.plain(after_release.sentence(assessment))
    elements.facts(*after_release.table(assessment))
    return after_release.basis(assessment)


def _per_period(release: Release) -> None:
    figure = charts.per_period(forecast_cache.assessment(release), full=release.full)
    elements.chart(figure, "Failures and their forecast", stretch=True)


def _total(release: Release) -> str:
    assessment = forecast_cache.assessment(release)
    figure = charts.cumulative(assessment, earlier=release.found_before_start)
    elements.chart(figure, "Total failures and their forecast", stretch=True)
    return sentences.total_line(release)


def _table(release: Release) -> str:
    elements.facts(*tables.outlook(forecast_cache.assessment(release)))
    return sentences.RANGE


def _against_previous(release: Release) -> str:
    if against_previous.applies(release):
        elements.chart(against_previous.chart(release), "This release and the last", stretch=True)
        return against_previous.sentence(release)
    if release.previous:
        return "The previous release counts time in another way, so it cannot be compared."
    previous_release.chooser(release)
    return "Give the previous release, and the forecast learns from it too."


def _track_record(release: Release) -> str:
    with st.spinner("Checking our earlier forecasts"):
        record = forecast_cache.track_record(release)
        detail = [sentences.record_detail(record)]
        if forecast_cache.forecast(release).backlog:
            detail.append(open_bugs.record_line(forecast_cache.open_track_record(release)))
    if record.checks:
        figure = charts.track_record(record)
        elements.chart(figure, "Earlier forecasts and what happened", stretch=True)
        elements.note(" ".join(detail))
    return sentences.record_line(record)


def _method(release: Release) -> str:
    assessment = forecast_cache.assessment(release)
    elements.plain(" ".join([*sentences.assumptions(release), *open_bugs.notes(assessment)]))
    elements.paragraphs(sentences.method(assessment.forecast))
    return sentences.RANGE

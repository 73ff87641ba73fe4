"""The views of the Open bugs page. Only the chosen one is worked out."""

from collections.abc import Callable

import streamlit as st

from srgm_core.backlog import Ledger
from srgm_dashboard.present.charts import criterion
from srgm_dashboard.present.charts import open_bugs as charts
from srgm_dashboard.present.open_bugs import sentences, tables
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.open_bugs import blocking_list, open_limits, waivers
from srgm_dashboard.web.saved import queries

View = Callable[[Release, Ledger], None]
HEIGHT = 300


def available(release: Release, ledger: Ledger) -> dict[str, View]:
    bugs, has_history = release.data.bugs, bool(ledger.open_past.size)
    views: list[tuple[str, View, bool]] = [
        ("Blocking bugs", _blocking, bugs is not None and bool(release.target.open_limits)),
        ("Forecast", _forecast, True),
        ("Found and closed", _flow, has_history),
        ("Ages", _ages, bugs is not None),
        ("Components", _components, bugs is not None and any(bugs.components)),
        ("All open, and waivers", waivers.show, bugs is not None),
        ("Track record", _record, has_history),
    ]
    return {name: view for name, view, shown in views if shown}


def _chosen(release: Release, ledger: Ledger) -> str:
    """A severity, a group or all. It starts on the limit that holds the release back."""
    assessment = forecast_cache.assessment(release)
    limited = [each.name for each in assessment.criteria if each.scope]
    options = list(dict.fromkeys([*reversed(tables.listed(ledger)), *limited]))
    options.sort(key=lambda name: (bool(name), max(ledger.rows(name), default=-1)))
    if len(options) == 1:
        return options[0]
    worst = assessment.holding_back
    return st.selectbox(
        "Severity",
        options,
        options.index(worst.name) if worst and worst.scope else 0,
        format_func=lambda name: name or "All severities",
        label_visibility="collapsed",
        width=220,
        **state.local("open_severity_view"),
    )


def _forecast(release: Release, ledger: Ledger) -> None:
    assessment = forecast_cache.assessment(release)
    with st.container(horizontal=True, vertical_alignment="center"):
        name = _chosen(release, ledger)
        elements.plain(sentences.outlook_line(assessment, name))
        if not release.target.open_limits:
            open_limits.usual_button(ledger)
    later = release.full if release.looks_back else None
    elements.chart(criterion.open_bugs(assessment, name, HEIGHT, later), "Open bugs over time")
    elements.facts(*tables.by_severity(assessment))


def _blocking(release: Release, _ledger: Ledger) -> None:
    blocking_list.show(release, queries.recorded())


def _flow(_release: Release, ledger: Ledger) -> None:
    elements.plain(sentences.flow_line(ledger))
    elements.chart(charts.found_and_closed(ledger, HEIGHT), "Bugs found and closed")
    elements.sheet(tables.history(ledger))


def _ages(release: Release, ledger: Ledger) -> None:
    bugs = release.data.bugs
    assert bugs is not None
    elements.plain(sentences.closing_line(bugs))
    columns = st.columns(1 + bugs.has_closing_dates)
    with columns[0]:
        elements.chart(charts.ages(ledger, bugs, HEIGHT), "Ages of the open bugs")
    if bugs.has_closing_dates:
        with columns[1]:
            elements.chart(charts.time_to_close(ledger, bugs, HEIGHT), "Time to close")
        elements.facts(*tables.time_to_close(ledger, bugs))
    elements.facts(*tables.ages(ledger, bugs))


def _components(release: Release, ledger: Ledger) -> None:
    assert release.data.bugs is not None
    elements.plain(sentences.component_line(ledger, release.data.bugs))
    if sheet := tables.components(ledger, release.data.bugs):
        elements.sheet(sheet)


def _record(release: Release, ledger: Ledger) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        name = _chosen(release, ledger)
        with st.spinner("Checking earlier forecasts"):
            record = forecast_cache.open_track_record(release, name)
        elements.plain(sentences.record_line(record, name))
    if record and record.checks:
        elements.chart(charts.track_record(record, name, HEIGHT), "Track record of open bugs")
        elements.note("Each forecast saw only the data before it. A 90% range misses 1 time in 10.")

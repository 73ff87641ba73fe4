"""What the middle of the meeting's screen can show."""

import streamlit as st

from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts import forecast as charts
from srgm_dashboard.present.meeting import (
    against_previous,
    decisions,
    lead_chart,
    sentences,
    tables,
)
from srgm_dashboard.present.open_bugs import remedies
from srgm_dashboard.present.open_bugs import sentences as open_bugs
from srgm_dashboard.release import Release, forecast_cache, open_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import scope
from srgm_dashboard.web.meeting import costs, recording

NEED_ROOM = (
    "What would it take?",
    "What changed",
    "Table",
    "Waiting or shipping",
    "Decisions",
    "Track record",
    "Method",
)
"""Under these, the figures and the closing lines give way."""


def choose(release: Release) -> str:
    assessment = forecast_cache.assessment(release)
    offered = {
        "Forecast": True,
        "New failures": lead_chart.criterion(assessment) is not None,
        "What would it take?": bool(release.target.open_limits),
        "What changed": True,
        "Total so far": True,
        "Table": True,
        "Against the last release": True,
        "Waiting or shipping": True,
        "Decisions": True,
        "Track record": True,
        "Look back": release.full.periods > release.first,
        "Method": True,
    }
    names = [name for name, shown in offered.items() if shown]
    keep = state.local("meeting_view")
    return st.selectbox("View", names, label_visibility="collapsed", width=235, **keep)


def show(view: str, release: Release, recorded: list[Decision]) -> None:
    assessment = forecast_cache.assessment(release)
    if view in ("Forecast", "Look back"):
        if view == "Look back":
            _replay(release)
        elements.chart(lead_chart.of(release), "The forecast", stretch=True)
    elif view == "New failures":
        figure = charts.per_period(assessment, full=release.full)
        elements.chart(figure, "Failures and their forecast", stretch=True)
    elif view == "What would it take?":
        _remedies(release)
    elif view == "What changed":
        _changes(release, recorded)
    elif view == "Total so far":
        figure = charts.cumulative(assessment, earlier=release.found_before_start)
        elements.chart(figure, "Total failures and their forecast", stretch=True)
    elif view == "Table":
        elements.facts(*tables.outlook(assessment))
    elif view == "Against the last release":
        _against_previous(release)
    elif view == "Waiting or shipping":
        costs.show(assessment)
    elif view == "Decisions":
        recording.history(recorded)
    elif view == "Track record":
        _track_record(release)
    else:
        elements.paragraphs(sentences.method(assessment.forecast))


def _remedies(release: Release) -> None:
    assessment = forecast_cache.assessment(release)
    with st.spinner("Trying each change"):
        found = open_cache.remedies(release)
    if found is None:
        elements.plain("First mend the limit that cannot be judged, under Edit criteria.")
        return
    elements.plain(f"{remedies.answer(assessment, found)} {remedies.ASSUMPTION}")
    elements.facts(*remedies.table(assessment, found))


def _changes(release: Release, recorded: list[Decision]) -> None:
    noun = formatting.period_noun(release.data)
    if last := decisions.last_to_compare(release, recorded):
        elements.plain(decisions.news(release, last))
        elements.facts(*decisions.comparison(release, last))
    elif table := tables.changes(release):
        elements.paragraphs(filter(None, [sentences.news(release)]))
        elements.facts(*table)
        elements.note(
            f"The earlier {noun} is worked out again, with today's data and criteria. "
            "Record a decision to compare with what a meeting really saw."
        )
    else:
        elements.plain(f"There is no earlier {noun} to compare with.")


def _against_previous(release: Release) -> None:
    if against_previous.applies(release):
        elements.plain(against_previous.sentence(release))
        elements.chart(against_previous.chart(release), "This release and the last", stretch=True)
    elif release.previous:
        elements.plain("The previous release counts time in another way, so it cannot be compared.")
    else:
        elements.plain("This needs the previous release. The forecast then learns from it too.")
        scope.previous_release(release)


def _track_record(release: Release) -> None:
    with st.spinner("Checking our earlier forecasts"):
        record = forecast_cache.track_record(release)
        detail = [sentences.record_detail(record)]
        if forecast_cache.forecast(release).backlog:
            detail.append(open_bugs.record_line(open_cache.track_record(release)))
    if record.checks:
        elements.plain(sentences.record_line(record))
        figure = charts.track_record(record)
        elements.chart(figure, "Earlier forecasts and what happened", stretch=True)
    elements.note(" ".join(detail))


def _replay(release: Release) -> None:
    full = release.full
    periods = range(min(release.first, release.last_period), full.periods + 1)
    names = formatting.period_names(full)

    def store(period: int) -> None:
        state.update(last=None if period == full.periods else period)

    st.select_slider(
        "Replay as of",
        periods,
        format_func=lambda period: elements.label(names[period - 1]),
        **state.bound("meeting_replay", release.last_period, store),
    )

"""The frame that keeps the meeting on one screen, with its first and last lines."""

from html import escape
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_dashboard.present.meeting import cautions, figures, sentences, verdict
from srgm_dashboard.present.open_bugs import sentences as open_bugs
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.web import elements
from srgm_dashboard.web.meeting import open_limits

_STYLE = Path(__file__).with_name("screen.css")


def one_screen() -> DeltaGenerator:
    """A container as high as the window, in which the chart takes the room that is left."""
    st.html(_STYLE)
    return st.container(key="meeting", gap="xsmall")


def warnings(release: Release) -> None:
    if asked := cautions.question(release):
        elements.notice(f"Confirm on the Data page: {asked}", "warning")
    elements.warnings(cautions.of_the_data(release))


def banner(release: Release, advice: str | None = None) -> None:
    headline = verdict.of(release)
    more = f" <small>{escape(advice)}</small>" if advice else ""
    st.html(
        f'<div class="notice verdict {headline.tone}" role="status">'
        f"<strong>{escape(headline.label)}</strong> "
        f"<span>{escape(headline.sentence)}{more}</span></div>"
    )


def numbers(release: Release) -> None:
    if release.target.open_limits:
        with st.container(key="meeting_criteria"):
            elements.facts(*figures.criteria(release))
        return
    elements.figures(figures.shown(release))
    if backlog := forecast_cache.forecast(release).backlog:
        open_limits.offer(backlog.ledger)


def closing(release: Release, recorded: list[Decision]) -> None:
    """The track record is the slowest part, so everything else is on screen before it starts."""
    assessment = forecast_cache.assessment(release)
    notes = [sentences.news(release, recorded), *sentences.assumptions(release)]
    if release.target.open_limits:
        notes = [figures.in_a_line(release), *notes, *open_bugs.notes(assessment)]
    with st.container(gap=None, key="meeting_closing"):
        line = st.empty()
        with line:
            elements.plain(f"{sentences.trend_line(release)} Checking our earlier forecasts…")
        elements.note(" ".join(filter(None, notes)))
        with line:
            elements.plain(sentences.closing_line(release))

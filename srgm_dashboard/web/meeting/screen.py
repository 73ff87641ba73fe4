"""The frame that keeps the meeting on one screen, with its first and last lines."""

from html import escape
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_core.release import Assessment
from srgm_dashboard.present.meeting import sentences
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.web import elements

_STYLE = Path(__file__).with_name("screen.css")


def one_screen() -> DeltaGenerator:
    """A container as high as the window, in which the chart takes the room that is left."""
    st.html(_STYLE)
    return st.container(key="meeting", gap="xsmall")


def verdict(assessment: Assessment) -> None:
    st.html(
        f'<div class="notice verdict {sentences.tone(assessment)}" role="status">'
        f"<strong>{escape(sentences.verdict_label(assessment))}</strong> "
        f"<span>{escape(sentences.sentence(assessment))}</span></div>"
    )


def closing(release: Release, assessment: Assessment) -> None:
    """The track record is the slowest part, so everything else is on screen before it starts."""
    with st.container(gap=None, key="meeting_closing"):
        line = st.empty()
        with line:
            elements.plain(f"{sentences.trend_line(assessment)} Checking our earlier forecasts…")
        change = forecast_cache.change(release)
        news = [sentences.change_line(change)] if change else []
        elements.note(" ".join([*news, *sentences.assumptions(assessment.forecast)]))
        with line:
            elements.plain(sentences.closing_line(assessment, forecast_cache.track_record(release)))

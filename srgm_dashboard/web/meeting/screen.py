"""The frame that keeps the meeting on one screen, with the verdict and the numbers under it."""

from html import escape
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_dashboard.present.history import since_shipping
from srgm_dashboard.present.meeting import figures, verdict
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements
from srgm_dashboard.web.meeting import criteria_dialog, criteria_inputs, sign_offs
from srgm_dashboard.web.open_bugs import blocking_list

_STYLE = Path(__file__).with_name("screen.css")


def one_screen() -> DeltaGenerator:
    """A container as high as the window, in which the chart takes the room that is left."""
    st.html(_STYLE)
    return st.container(key="meeting", gap="xsmall")


def banner(release: Release, with_advice: bool = False) -> None:
    """The verdict or, for a shipped release, how its forecast has held."""
    if release.shipped:
        headline, since = since_shipping.headline(release), since_shipping.check(release)
        tone = "warning" if since and since.side == "above" else headline.tone
        detail: str | None = since_shipping.detail(release)
    else:
        headline = verdict.of(release)
        tone, detail = headline.tone, verdict.advice(release) if with_advice else None
    words = "".join(
        escape(each) if isinstance(each, str) else blocking_list.key_markup(each)
        for each in headline.words
    )
    small = f" <small>{escape(detail)}</small>" if detail else ""
    st.html(
        f'<div class="notice verdict {tone}" role="status">'
        f"<strong>{escape(headline.label)}</strong> <span>{words}{small}</span></div>"
    )


def numbers(release: Release) -> None:
    """The criteria's table or else the figures, and the way to change the criteria."""
    target, has_table = release.target, figures.has_table(release)
    is_first_step = not has_table and (not target.is_set or target.planned_time is None)
    with st.container(horizontal=True, gap="xsmall", key="meeting_criteria"):
        if has_table:
            elements.facts(*figures.criteria(release))
        else:
            elements.figures(figures.shown(release))
        if has_table and target.planned_time is None and not criteria_dialog.is_open():
            with st.container(width=160):
                criteria_inputs.planned(release)
        if not is_first_step:
            with st.container(gap="xsmall", width="content"):
                criteria_dialog.button()
                sign_offs.button(release)
    if is_first_step:
        _first_step(release)


def _first_step(release: Release) -> None:
    """A target and a date give a verdict, so they need no dialog."""
    with st.container(horizontal=True, vertical_alignment="center", key="meeting_first_step"):
        if not criteria_dialog.is_open():
            criteria_inputs.rate(release)
            criteria_inputs.planned(release)
        criteria_dialog.button()
    if not criteria_dialog.is_open():
        criteria_inputs.show_refusal()

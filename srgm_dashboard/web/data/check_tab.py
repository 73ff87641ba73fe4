"""The Data page's second tab: what became of each row, and the ways to put it right."""

import streamlit as st

from srgm_core.reading import Preview
from srgm_dashboard.present import formatting, preview
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements
from srgm_dashboard.web.data import entry, reading_panel

_LEFT_OUT = "color: #8a3208; background-color: #fbe6e0"


def show(release: Release) -> None:
    reading = reading_panel.reading_of(release)
    if reading and reading.preview:
        _first_rows(reading.preview)
    asked = {question.text for question in reading.questions} if reading else set()
    for note in formatting.further_notes(release):
        if note not in asked:
            elements.note(note)
    if release.source:
        with st.expander("Correct the reading", expanded=reading is None):
            reading_panel.show_corrections(release)
    with st.expander("Edit the counts", expanded=release.source is None):
        entry.grid(release)


def _first_rows(shown: Preview) -> None:
    frame = preview.frame(shown)
    styles = [_LEFT_OUT if row.left_out else "" for row in shown.rows]
    st.dataframe(
        frame.style.apply(lambda _: styles),
        hide_index=True,
        height=min(260, 27 * len(frame) + 85),
        row_height=27,
        alt="The first rows of the file, as read",
    )
    elements.note(preview.caption(shown))

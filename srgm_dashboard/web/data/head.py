"""What the Data page shows above its tabs: what was read, and one thing to attend to."""

import streamlit as st

from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements
from srgm_dashboard.web.data import reading_panel, surprise, waiting
from srgm_dashboard.web.saved import undo


def show(release: Release | None) -> None:
    # One container, so that a notice does not shift the tabs and close what is unfolded in them.
    with st.container(gap="xsmall"):
        if release is None:
            elements.answer("Give the failures of each week, or an export from your bug tracker.")
            waiting.show("new", "update")
            return
        elements.answer(_what_was_read(release))
        if not (waiting.show(*waiting.OF_THIS_RELEASE) or reading_panel.first_doubt(release)):
            surprise.query(release)
        undo.show()


def _what_was_read(release: Release) -> str:
    reading = reading_panel.reading_of(release)
    if reading is None or reading.piles is None:
        return formatting.origin(release)
    typed = ", with what you typed" if release.source and release.source.edited else ""
    return f"{formatting.size(release.full)}{typed}. The export has {reading.piles.summary}."

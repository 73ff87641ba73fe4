"""Ask whether a count that is far from the forecast is right."""

import streamlit as st

from srgm_dashboard.present.meeting import cautions
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements, state

_CONFIRMED = "meeting_confirmed_count"


def query(release: Release) -> bool:
    """A surprising count is in use at once. The query stays until it is confirmed or undone."""
    data = release.full
    count = f"{data.origin + data.end:g}: {data.period_counts[-1]}"
    if state.typed(_CONFIRMED) == count or not (text := cautions.surprise(release)):
        return False
    with st.container(horizontal=True, vertical_alignment="center", key="count_query"):
        elements.notice(text, "warning")
        st.button("It is right", on_click=state.keep, args=[_CONFIRMED, count])
    return True

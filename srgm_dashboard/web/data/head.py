"""What the Data page shows of the open release, above its views."""

import streamlit as st

from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements
from srgm_dashboard.web.data import entry, previous_offer, reading_panel, tracker_refresh
from srgm_dashboard.web.meeting import new_data
from srgm_dashboard.web.saved import undo


def of_counts(release: Release) -> None:
    elements.answer(formatting.origin(release))
    reading_panel.assumptions(release)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container():
            entry.add_period(release)
        previous_offer.offer_previous(release)
        elements.link("meeting", "See the verdict")
    _last_change(release)
    reading_panel.chart_and_rows(release)


def of_issues(release: Release) -> None:
    """The filters take the chart's place, which goes under the views to keep them on screen."""
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        elements.answer(formatting.origin(release))
        tracker_refresh.button(release)
        elements.link("meeting", "See the verdict")
    reading_panel.assumptions(release)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        reading_panel.filters(release)
        previous_offer.offer_previous(release)
    _last_change(release)


def _last_change(release: Release) -> None:
    new_data.query(release)
    undo.show()

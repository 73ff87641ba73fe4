import streamlit as st

from srgm_dashboard.present.meeting import sentences
from srgm_dashboard.release import forecast_cache
from srgm_dashboard.web import elements, state, welcome
from srgm_dashboard.web.meeting import controls, screen, views
from srgm_dashboard.web.meeting import download as report_button

release = state.current()
if release is None:
    welcome.show()
    st.stop()

with screen.one_screen():
    with st.container(horizontal=True, wrap=False, key="meeting_head"):
        with st.container(gap="xxsmall"):
            elements.title("Release meeting", release)
            if release.doubts:
                elements.notice(f"Confirm on the Data page: {release.doubts[0]}", "warning")
        with st.container(width="content"):
            report_button.show(release)

    assessment = forecast_cache.assessment(release)
    screen.verdict(assessment)
    elements.figures(sentences.headline_figures(assessment))

    with elements.toolbar():
        view = elements.views("meeting", views.VIEWS)
        controls.add_period_link(release)

    with st.container(horizontal=True, wrap=False, height="stretch", key="meeting_body"):
        stage = st.container(height="stretch", key="meeting_stage", gap="xxsmall")
        with st.container(width=300, gap="xsmall", key="meeting_controls"):
            controls.target(release)
            controls.replay(release)
        with stage:
            views.show(view, release, assessment)

    screen.closing(release, assessment)

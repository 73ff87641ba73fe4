import streamlit as st

from srgm_dashboard.present.meeting import verdict
from srgm_dashboard.web import elements, state, welcome
from srgm_dashboard.web.data import previous_offer, tracker_refresh, uploads
from srgm_dashboard.web.meeting import (
    criteria_inputs,
    download,
    new_data,
    recording,
    screen,
    views,
)
from srgm_dashboard.web.saved import overview, undo

release = state.current()
if release is None:
    welcome.show()
    st.stop()

recorded, editing = recording.recorded(), criteria_inputs.is_open(release)
with screen.one_screen():
    with st.container(horizontal=True, wrap=False, gap="xsmall", key="meeting_head"):
        with st.container():
            elements.heading("Release meeting", release, new_data.staleness(release))
        with st.container(horizontal=True, wrap=False, gap="xsmall", width="content"):
            recording.button(release)
            reports = download.menu(release, recorded)

    with st.container(gap="xxsmall", key="meeting_notices"):
        elements.look_back(release)
        tracker_refresh.status()
        uploads.show_waiting("new", "update", compact=True)
        screen.warnings(release)
        query = st.container(key="meeting_query")
    banner = st.empty()
    with banner:
        screen.banner(release)
    numbers = st.container(gap="xxsmall", key="meeting_numbers")

    with elements.toolbar("meeting_tools"):
        with st.container(horizontal=True, wrap=False, gap="xsmall", width="content"):
            view = views.choose(release)
            criteria_inputs.button(release, editing)
        with st.container(horizontal=True, wrap=False, width="content", key="meeting_new_data"):
            new_data.inputs(release)
    if view not in views.NEED_ROOM:
        with numbers:
            screen.numbers(release)

    with st.container(horizontal=True, wrap=False, height="stretch", key="meeting_body"):
        stage = st.container(height="stretch", key="meeting_stage", gap="xxsmall")
        if editing:
            with st.container(width=300, gap="xsmall", key="meeting_controls"):
                criteria_inputs.panel(release)
        with stage:
            views.show(view, release, recorded)

    with query, st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        new_data.query(release)
        undo.show(compact=True)
        previous_offer.offer_previous(release)
    with banner:
        screen.banner(release, verdict.advice(release))
    if view not in views.NEED_ROOM:
        screen.closing(release, recorded)
with reports:
    download.lines_to_copy(release, recorded)
overview.remember()

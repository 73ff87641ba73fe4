from datetime import date

import streamlit as st

from srgm_dashboard.present.meeting import cautions
from srgm_dashboard.web import elements, state, welcome
from srgm_dashboard.web.meeting import (
    criteria_dialog,
    new_data,
    notices,
    recording,
    reports,
    screen,
    sign_offs,
    views,
)
from srgm_dashboard.web.saved import overview, queries

release = state.opened()
if release is None:
    welcome.show()
    st.stop()
if not release.has_data:
    elements.title("Release meeting", release)
    elements.answer("This release has no failures yet, so there is nothing to judge.")
    elements.link("data", "Add the first data")
    elements.link("before_testing", "Plan the test")
    st.stop()

recorded, last_changed = queries.recorded(), queries.last_changed(release)
criteria_dialog.show_if_open(release)
sign_offs.show_if_open(release)
with screen.one_screen():
    with st.container(horizontal=True, gap="xsmall", key="meeting_head"):
        with st.container():
            stale = cautions.staleness(release, date.today(), last_changed)
            elements.heading("Release meeting", release, stale)
        with st.container(horizontal=True, gap="xsmall", width="content"):
            recording.button(release)
            menu = reports.menu(release, recorded, last_changed)

    banner = st.empty()
    with banner:
        screen.banner(release)
    with st.container(gap="xxsmall", key="meeting_notices"):
        notices.show(release, recorded)
    numbers = st.container(gap="xxsmall", key="meeting_numbers")

    with elements.toolbar("meeting_tools"):
        view = views.choose(release)
        with st.container(horizontal=True, gap="xsmall", width="content", key="meeting_new_data"):
            new_data.inputs(release)
    if view == views.FORECAST and not release.shipped:
        with numbers:
            screen.numbers(release)

    with st.container(height="stretch", key="meeting_stage", gap="xxsmall"):
        slow_part = views.show(view, release, recorded)
    # What takes a moment comes last, so that the rest of the screen does not wait for it.
    with banner:
        screen.banner(release, with_advice=True)
    if slow_part:
        slow_part()
with menu:
    reports.lines_to_copy(release, recorded, last_changed)
overview.remember()

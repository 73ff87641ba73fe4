import streamlit as st

from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import (
    add_tab,
    check_tab,
    entry,
    manage_tab,
    reading_panel,
    scope_tab,
    tracker_refresh,
    waiting,
)
from srgm_dashboard.web.saved import notices

opened, release = state.opened(), state.current()
elements.title("Data", opened)
# One container, so that a notice does not shift the tabs and close what is unfolded in them.
with st.container(gap="xsmall"):
    if release:
        elements.answer(reading_panel.what_was_read(release))
        if not (waiting.show(*waiting.OF_THIS_RELEASE) or reading_panel.first_doubt(release)):
            entry.ask_if_surprising(release)
        notices.undo()
    else:
        elements.answer("Give the failures of each week, or an export from your bug tracker.")
        waiting.show("new", "update")
fetching = st.container(key="data_fetching")

tab = "Add"
if release:
    with elements.toolbar():
        tab = elements.views("data", ("Add", "Check", "Scope", "Manage"))
        elements.link("meeting", "See the verdict")
elif opened:
    tab = elements.views("data_before_testing", ("Add", "Manage"))

if tab == "Check" and release:
    check_tab.show(release)
elif tab == "Scope" and release:
    scope_tab.show(release)
elif tab == "Manage" and opened:
    manage_tab.show(opened)
else:
    add_tab.show(release)

with fetching:
    tracker_refresh.status(offer_settings=tab != "Add")

import streamlit as st

from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import add_tab, check_tab, head, manage_tab, scope, tracker_refresh

opened, release = state.opened(), state.current()
elements.title("Data", opened)
head.show(release)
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
    scope.show(release)
elif tab == "Manage" and opened:
    manage_tab.show(opened)
else:
    add_tab.show(release)

with fetching:
    tracker_refresh.status(offer_settings=tab != "Add")

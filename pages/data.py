import streamlit as st

from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import add_tab, check_tab, head, scope, tracker_refresh
from srgm_dashboard.web.saved import manage

release = state.current()
elements.title("Data", release)
head.show(release)
fetching = st.container(key="data_fetching")

tab = "Add"
if release and release.has_data:
    with elements.toolbar():
        tab = elements.views("data", ("Add", "Check", "Scope", "Manage"))
        elements.link("meeting", "See the verdict")
elif release:
    tab = elements.views("data_before_testing", ("Add", "Manage"))

if tab == "Add" or release is None:
    add_tab.show(release)
elif tab == "Check":
    check_tab.show(release)
elif tab == "Scope":
    scope.show(release)
else:
    manage.details(release)
    manage.versions(release)

with fetching:
    tracker_refresh.status(offer_settings=tab != "Add")

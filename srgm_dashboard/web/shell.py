"""Runs before every page, whichever URL was opened."""

import streamlit as st

from srgm_dashboard import paths
from srgm_dashboard.store import database
from srgm_dashboard.web import navigation, sign_in, state
from srgm_dashboard.web.saved import autosave

st.set_page_config(
    page_icon=(paths.WEB / "icon.svg").read_text(encoding="utf-8"),
    layout="wide",
    initial_sidebar_state=220,
)
st.html(paths.WEB / "style.css")
page = navigation.chosen_page()
sign_in.require_sign_in()
database.restrict_writing(sign_in.may_edit)
autosave.run()
if state.current() and st.sidebar.button("All releases", width="stretch"):
    state.open_release(None)
    st.switch_page(navigation.script(navigation.LANDING))
page.run()

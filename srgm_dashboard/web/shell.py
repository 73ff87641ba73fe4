"""Runs before every page, whichever URL was opened."""

import streamlit as st

from srgm_dashboard import paths
from srgm_dashboard.web import navigation, sign_in, state
from srgm_dashboard.web.saved import autosave, way_back

st.set_page_config(page_icon=navigation.ICON, layout="wide", initial_sidebar_state=220)
st.html(paths.WEB / "style.css")
page = navigation.chosen_page()
navigation.brand_and_more_pages(page.url_path)
sign_in.require_sign_in()
autosave.run()
navigation.list_open_bugs(state.current(), page.url_path)
way_back.show(page.url_path)
page.run()

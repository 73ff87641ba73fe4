"""Runs before every page, whichever URL was opened."""

import streamlit as st

from srgm_dashboard import paths
from srgm_dashboard.web import navigation, sign_in
from srgm_dashboard.web.saved import autosave, way_back

st.set_page_config(
    page_icon=(paths.WEB / "icon.svg").read_text(encoding="utf-8"),
    layout="wide",
    initial_sidebar_state=220,
)
st.html(paths.WEB / "style.css")
page = navigation.chosen_page()
sign_in.require_sign_in()
autosave.run()
way_back.show(page.url_path)
page.run()

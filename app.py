"""Starts the dashboard. A script beside `pages/` would let a link to a page skip the shell."""

import streamlit as st

from srgm_dashboard import paths
from srgm_dashboard.server import startup
from srgm_dashboard.web import preloading

# `streamlit run` recognises the application by this literal call.
app = st.App(paths.SHELL, middleware=startup.middleware(), lifespan=startup.announce)
preloading.load_for_good()

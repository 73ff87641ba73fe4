"""All releases, and the way from there back to the release that was open."""

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from srgm_dashboard.web import elements, navigation, state

_LEFT_FROM = "left_from"


def show(page: str) -> None:
    tab = state.tab()
    if tab.draft:
        if st.sidebar.button("All releases", width="stretch"):
            state.leave()
            tab.held[_LEFT_FROM] = tab.generation, page
            st.switch_page(navigation.script(navigation.LANDING))
    elif tab.left:
        # Leaving makes two entries in the browser's history: the page without the release, and
        # then the landing page. Back arrives at the first.
        if page and tab.held.get(_LEFT_FROM) == (tab.generation, page) and _by_history():
            state.go_back()
            st.rerun()
        back = elements.label(f"Back to {tab.left.state.release.name}")
        st.sidebar.button(back, on_click=state.go_back, width="stretch")


def _by_history() -> bool:
    return getattr(get_script_run_ctx(), "is_history_navigation", False)

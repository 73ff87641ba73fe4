"""All releases, and the way from there back to the release that was open."""

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from srgm_dashboard.web import elements, navigation, state


def show(page: str) -> None:
    tab = state.tab()
    # Leaving makes two entries in the browser's history, and Back arrives at the first. Streamlit
    # changes the page and the address in either order, so that entry lacks one or the other.
    if tab.draft:
        left, left_page = tab.left_from or (None, "")
        tab.left_from = None
        if left is tab.draft and left_page and not page and _by_history():
            st.switch_page(navigation.script(left_page))
        if st.sidebar.button("All releases", width="stretch"):
            tab.left_from = tab.draft, page
            state.leave()
            st.switch_page(navigation.script(navigation.LANDING))
    elif tab.left:
        if page and tab.left_from == (tab.left, page) and _by_history():
            state.go_back()
            st.rerun()
        back = elements.label(f"Back to {tab.left.state.release.name}")
        st.sidebar.button(back, on_click=state.go_back, width="stretch")


def _by_history() -> bool:
    return getattr(get_script_run_ctx(), "is_history_navigation", False)

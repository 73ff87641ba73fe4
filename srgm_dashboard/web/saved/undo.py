"""The last change of the open release's data, in a line, with Undo beside it."""

import streamlit as st

from srgm_dashboard.present import difference
from srgm_dashboard.store import database
from srgm_dashboard.web import elements, state


def show(compact: bool = False) -> None:
    """Draws nothing unless there is such a change."""
    draft = state.tab().draft
    if draft is None or (change := draft.state.change) is None:
        return
    unsaved = "" if database.may_write() else " Not saved: you can only view."
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="undo"):
        st.button("Undo", on_click=draft.undo)
        elements.note(difference.made(change, brief=compact) + unsaved)

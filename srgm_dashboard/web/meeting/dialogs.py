"""A dialog that stays open while its changes are saved and the page behind it follows."""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from srgm_dashboard.release import Release
from srgm_dashboard.web import state

_OPEN = "meeting_dialog"


def set_open(title: str | None) -> None:
    state.tab().held[_OPEN] = title


def is_open(title: str) -> bool:
    return state.tab().held.get(_OPEN) == title


def show_if_open(
    title: str, release: Release, body: Callable[[Release], None], width: Literal["medium", "large"]
) -> None:
    @st.dialog(title, width=width, on_dismiss=lambda: set_open(None))
    def dialog() -> None:
        # An input in a dialog reruns the dialog alone, but it is the shell that saves.
        if state.current() is not release or not is_open(title):
            st.rerun()
        body(release)
        st.button("Done", on_click=set_open, args=[None], type="primary")

    if is_open(title):
        dialog()

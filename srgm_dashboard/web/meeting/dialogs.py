"""A dialog that stays open while its changes are saved and the page behind it follows."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import streamlit as st

from srgm_dashboard.release import Release
from srgm_dashboard.web import state

_OPEN = "meeting_dialog"


@dataclass(frozen=True)
class Dialog:
    title: str
    width: Literal["medium", "large"] = "medium"

    def open(self) -> None:
        state.tab().held[_OPEN] = self.title, state.generation()

    def close(self) -> None:
        state.tab().held.pop(_OPEN, None)

    @property
    def is_open(self) -> bool:
        return bool(state.tab().held.get(_OPEN) == (self.title, state.generation()))

    def show_if_open(self, release: Release, body: Callable[[Release], None]) -> None:
        @st.dialog(self.title, width=self.width, on_dismiss=self.close)
        def dialog() -> None:
            # An input in a dialog reruns the dialog alone, but it is the shell that saves.
            if state.current() is not release or not self.is_open:
                st.rerun()
            body(release)
            st.button("Done", on_click=self.close, type="primary")

        if self.is_open:
            dialog()

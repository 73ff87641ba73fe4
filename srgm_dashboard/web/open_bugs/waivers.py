"""The form that waives a bug, and the list of waivers."""

import streamlit as st

from srgm_core.backlog import Ledger
from srgm_dashboard.present.open_bugs import tables
from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import waiving
from srgm_dashboard.web import elements, state


def show(release: Release, ledger: Ledger) -> None:
    bugs = release.data.bugs
    assert bugs is not None
    if any(bugs.keys):
        _form()
    else:
        elements.note("To waive a bug, upload an export that has each bug's key.")
    if release.waivers:
        elements.facts(*tables.waivers(bugs, release.waivers))
        keys = [waiver.key for waiver in release.waivers]
        keep = state.bound("unwaive", None, _withdraw)
        st.selectbox("Take a waiver back", keys, None, width=260, **keep)
    elements.sheet(tables.open_list(ledger, bugs))


def _form() -> None:
    key = state.key("waive")

    def waive() -> None:
        bugs, reason = state.peek(f"{key}_bugs"), state.peek(f"{key}_reason")
        state.edit(lambda release: waiving.waived(release, bugs, reason))
        state.renew("waive")

    with st.form("waive", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Keys of bugs that may stay open", key=f"{key}_bugs", width=280)
        st.text_input("Reason", key=f"{key}_reason", max_chars=300)
        st.form_submit_button(
            "Waive", on_click=state.callback(waive, place="waive"), type="primary"
        )
    elements.refusal("waive")


def _withdraw(key: str) -> None:
    state.edit(lambda release: waiving.withdrawn(release, [key]))

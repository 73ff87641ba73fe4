"""The form that waives a bug, and the list of waivers."""

import streamlit as st

from srgm_core import DataError
from srgm_core.backlog import Ledger
from srgm_dashboard.present.open_bugs import tables
from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import waiving
from srgm_dashboard.web import elements, state

_KEYS, _REASON, _WITHDRAWN, _PROBLEM = "waive_keys", "waive_reason", "unwaive", "problem_waive"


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
        st.selectbox(
            "Take a waiver back", keys, None, key=_WITHDRAWN, on_change=_withdraw, width=260
        )
    elements.sheet(tables.open_list(ledger, bugs))


def _form() -> None:
    with st.form("waive", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Keys of bugs that may stay open", key=_KEYS, width=280)
        st.text_input("Reason", key=_REASON, max_chars=300)
        st.form_submit_button("Waive", on_click=_waive, type="primary")
    if problem := st.session_state.pop(_PROBLEM, None):
        elements.notice(problem, "error")


def _waive() -> None:
    try:
        state.edit(lambda release: waiving.waived(release, state.peek(_KEYS), state.peek(_REASON)))
    except DataError as error:
        st.session_state[_PROBLEM] = str(error)
    else:
        st.session_state[_KEYS] = st.session_state[_REASON] = ""


def _withdraw() -> None:
    state.edit(lambda release: waiving.withdrawn(release, [state.peek(_WITHDRAWN)]))
    st.session_state[_WITHDRAWN] = None

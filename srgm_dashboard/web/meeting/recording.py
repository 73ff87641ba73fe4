"""Record decision."""

from dataclasses import replace

import streamlit as st

from srgm_dashboard.present.history import screen
from srgm_dashboard.release import Release, Settings
from srgm_dashboard.release.decision import CHOICES, Decision
from srgm_dashboard.store import ConflictError, Store
from srgm_dashboard.web import elements, sign_in, state
from srgm_dashboard.web.meeting import what_if
from srgm_dashboard.web.saved import autosave

LONGEST_NOTE = 2000
_BOX, _UNRECORDED = "decision", "decision_unrecorded"


def button(release: Release) -> None:
    if not sign_in.may_edit():
        return
    key = state.key(_BOX)
    choice, note = state.tab().held.get(_UNRECORDED, (None, ""))
    with st.popover("Record decision", key=key), st.form(f"{key}_form", border=False):
        st.radio(
            "The meeting decided",
            list(CHOICES),
            index=list(CHOICES).index(choice) if choice else None,
            format_func=CHOICES.__getitem__,
            horizontal=True,
            key=f"{key}_choice",
        )
        st.text_area("Note", note, max_chars=LONGEST_NOTE, key=f"{key}_note", width=380)
        kept = "this look back" if release.looks_back else "what this screen shows"
        elements.note(f"It keeps {kept}, with any What if, and cannot be changed.")
        st.form_submit_button(
            "Record", type="primary", on_click=state.callback(_record, release, key)
        )


def _record(shown: Release, key: str) -> None:
    """`shown` is the release as it was drawn, whatever another tab has done since."""
    held, choice = state.tab().held, state.peek(f"{key}_choice")
    note = (state.peek(f"{key}_note") or "").strip()
    # Renewing the key closes the box, and makes the second click of a double one void.
    if key != state.key(_BOX):
        return
    if choice is None:
        state.say("Nothing is recorded yet. Choose go, no-go or wait.")
        return
    with state.if_store_fails("Nothing is recorded."):
        try:
            stored = autosave.saved_now()
            if _judged(stored.release) != _judged(shown):
                raise ConflictError
            document = Decision.document(choice, note, screen.of(shown, what_if.sketch(shown)))
            Store().add_record(stored.id, document, stored.version, stored.revision)
        except ConflictError:
            held[_UNRECORDED] = choice, note
            state.say("Nothing is recorded: the release changed in another tab. Look again.")
        else:
            held.pop(_UNRECORDED, None)
            state.say(f"Recorded: {CHOICES[choice]}.")
        state.renew(_BOX)


def _judged(release: Release) -> Release:
    """Without what has no bearing on the meeting's screen."""
    return replace(release.as_saved, name="", inputs=(), settings=Settings(), tracker=None)

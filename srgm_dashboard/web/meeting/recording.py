"""Record decision."""

from dataclasses import replace

import streamlit as st

from srgm_dashboard.present.history import screen
from srgm_dashboard.release import Release, Settings
from srgm_dashboard.release.decision import CHOICES, Decision
from srgm_dashboard.store import ConflictError, Store, StoreError
from srgm_dashboard.web import elements, sign_in, state
from srgm_dashboard.web.saved import autosave
from srgm_dashboard.web.what_if import view as what_if

LONGEST_NOTE = 2000
_ROUND, _DRAFT = "decision_round", "decision_draft"


def button(release: Release) -> None:
    if not sign_in.may_edit():
        return
    key = _key()
    of_round, choice, note = state.tab().held.get(_DRAFT) or (None, None, "")
    choice, note = (choice, note) if of_round == key else (None, "")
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
        st.form_submit_button("Record", type="primary", on_click=_record, args=[release, key])


def _record(shown: Release, key: str) -> None:
    """`shown` is the release as it was drawn, whatever another tab has done since."""
    tab, choice = state.tab(), state.peek(f"{key}_choice")
    if choice is None:
        state.say("Nothing is recorded yet. Choose go, no-go or wait.")
        return
    note = (state.peek(f"{key}_note") or "").strip()
    with tab.busy:
        if key != _key():
            return
        try:
            stored = autosave.saved_now()
            if _judged(stored.release) != _judged(shown):
                raise ConflictError
            document = Decision.document(choice, note, screen.of(shown, what_if.sketch(shown)))
            Store().add_record(stored.id, document, stored.version, stored.revision)
        except ConflictError:
            # The second click of a double one would find this tab in step, and record unseen.
            _next_round(tab, draft=(choice, note))
            state.say("Nothing is recorded: the release changed in another tab. Look again.")
        except StoreError as error:
            state.say(f"Nothing is recorded. {error}")
        else:
            _next_round(tab, draft=None)
            state.say(f"Recorded: {CHOICES[choice]}.")


def _judged(release: Release) -> Release:
    """Without what has no bearing on the meeting's screen."""
    return replace(release.as_saved, name="", inputs=(), settings=Settings(), tracker=None)


def _key() -> str:
    """A new key closes the box, and makes every click on the old one void."""
    return f"decision_{state.generation()}_{state.tab().held.get(_ROUND, 0)}"


def _next_round(tab: state.Tab, draft: tuple[str, str] | None) -> None:
    tab.held[_ROUND] = tab.held.get(_ROUND, 0) + 1
    tab.held[_DRAFT] = draft and (_key(), *draft)

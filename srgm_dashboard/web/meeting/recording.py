"""Record decision, and the decisions recorded so far."""

import streamlit as st

from srgm_dashboard.present.meeting import decisions
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import CHOICES, Decision
from srgm_dashboard.store import Store, StoreError
from srgm_dashboard.web import elements, sign_in, state
from srgm_dashboard.web.saved import autosave

LONGEST_NOTE = 2000
_ROUND = "decision_round"


def recorded() -> list[Decision]:
    """Oldest first. Empty where the database cannot be used; the shell says why."""
    stored = autosave.base()
    try:
        records = Store().records(stored.id) if stored else []
    except StoreError:
        return []
    found = (Decision.of(each.document, each.saved_at, each.version) for each in records)
    return [each for each in found if each]


def button(release: Release) -> None:
    if not sign_in.may_edit():
        return
    # New keys close the box and empty it, which happens only once the record is saved.
    key = f"decision_{state.generation()}_{state.tab().held.get(_ROUND, 0)}"
    with st.popover("Record decision", key=key), st.form(f"{key}_form", border=False):
        st.radio(
            "The meeting decided",
            list(CHOICES),
            index=None,
            format_func=CHOICES.__getitem__,
            horizontal=True,
            key=f"{key}_choice",
        )
        st.text_area("Note", max_chars=LONGEST_NOTE, key=f"{key}_note", width=380)
        elements.note("It keeps what this screen shows, and cannot be changed.")
        st.form_submit_button("Record", type="primary", on_click=_record, args=[release, key])


def history(found: list[Decision]) -> None:
    if not found:
        elements.plain("No decision is recorded yet. Record decision keeps what the screen shows.")
        return
    if chart := decisions.chart(found):
        elements.chart(chart, "The chance from meeting to meeting")
    elements.facts(*decisions.table(found))
    shown = st.selectbox(
        "See what a meeting saw",
        range(len(found) - 1, -1, -1),
        index=None,
        format_func=lambda at: f"{decisions.day(found[at])}, {found[at].screen.period}",
        placeholder="Choose a decision",
        width=320,
    )
    if shown is not None:
        _screen(found[shown])


def _screen(decision: Decision) -> None:
    screen = decision.screen
    elements.warnings(screen.warnings)
    elements.plain(f"{screen.label}. {screen.sentence}")
    if screen.criteria_table:
        elements.facts(*Table(screen.criteria_table[0], screen.criteria_table[1:]))
    terms = [(name.capitalize(), text) for name, text in screen.terms.items() if text]
    rows = [*screen.figures.items(), *terms, ("Program version", screen.product_version)]
    elements.facts(["Figure", "As recorded"], rows)


def _record(shown: Release, key: str) -> None:
    """`shown` is the release as it was drawn, whatever another tab has done since."""
    tab, choice = state.tab(), state.peek(f"{key}_choice")
    if choice is None:
        state.say("Nothing is recorded yet. Choose go, no-go or wait.")
        return
    note = (state.peek(f"{key}_note") or "").strip()
    with tab.busy:
        if not key.endswith(f"_{tab.held.get(_ROUND, 0)}"):
            return
        try:
            stored = autosave.saved_now()
            if stored.release.full != shown.full:
                state.say("Nothing is recorded: the data changed in another tab. Look again.")
                return
            document = Decision.document(choice, note, decisions.screen_of(shown))
            Store().add_record(stored.id, document, stored.version)
        except StoreError as error:
            state.say(f"Nothing is recorded. {error}")
            return
        tab.held[_ROUND] = tab.held.get(_ROUND, 0) + 1
    state.say(f"Recorded: {CHOICES[choice]}.")

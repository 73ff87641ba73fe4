"""The form in which a release is tied to a tracker's query."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from srgm_dashboard.release import Release, TrackerQuery
from srgm_dashboard.trackers import TRACKERS, Connection, TrackerError, tokens
from srgm_dashboard.web import elements, sign_in, state
from srgm_dashboard.web.data import tracker_access, tracker_refresh
from srgm_dashboard.web.data.tracker_refresh import Request

_UNTIED = TrackerQuery("", "", "")


def show(release: Release | None) -> None:
    if not sign_in.may_edit():
        elements.plain("A viewer cannot fetch from a tracker. Ask someone who may edit.")
        return
    tie = (release and release.tracker) or _UNTIED
    try:
        connections, tied_to = tracker_access.connections(), tracker_access.configured_for(tie)
    except TrackerError as error:
        elements.notice(str(error), "error")
        return
    choices: dict[str, Connection | str] = {
        f"{name} ({connection.url})": connection for name, connection in connections.items()
    }
    if tracker_access.takes_addresses():
        choices |= {tracker.title: kind for kind, tracker in TRACKERS.items()}
    if not choices:
        elements.plain(
            "This team server has no connection to a tracker. Its administrator can add one "
            "under [trackers] in the settings file."
        )
        return
    _form(release, tie, choices, own=tied_to or tie.kind)


def _form(
    release: Release | None,
    tie: TrackerQuery,
    choices: dict[str, Connection | str],
    own: Connection | str,
) -> None:
    # Keys that change with the release, so that a typed token never meets another's address.
    prefix = state.key(tracker_refresh.FORM)
    first = next((at for at, choice in enumerate(choices.values()) if choice == own), 0)
    has_long_names = any(isinstance(choice, Connection) for choice in choices.values())
    left, right = st.columns([2, 3] if has_long_names else [1, 5])
    name = left.selectbox("Tracker", list(choices), first, key=f"{prefix}_kind")
    choice = choices[name]
    kind = choice if isinstance(choice, str) else choice.kind
    tracker, shown = TRACKERS[kind], tie if kind == tie.kind else _UNTIED

    def key(field: str) -> str:
        return f"{prefix}_{name}_{field}"

    def typed(field: str) -> Any:
        return state.peek(key(field)) or ""

    def entered() -> TrackerQuery:
        url = typed("url") if isinstance(choice, str) else choice.url
        return TrackerQuery(kind, url, typed("query"))

    def submit(as_new: bool) -> None:
        token = typed("token").strip() or None
        if token and (email := typed("email").strip()) and ":" not in token:
            token = f"{email}:{token}"
        tracker_refresh.ask(Request(entered(), as_new, "" if typed("public") else token))

    with right, st.form(key("form"), border=False):
        if isinstance(choice, str):
            _address_and_token(kind, shown.url, key)
        st.text_input(
            "Query",
            shown.query,
            placeholder=tracker.example_query,
            help=elements.label(tracker.query_help),
            key=key("query"),
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            is_own = release is not None and not release.sample
            label = "Fetch for this release" if is_own else "Fetch the issues"
            st.form_submit_button(label, type="primary", on_click=state.callback(submit, False))
            if is_own:
                st.form_submit_button(
                    "Fetch as a new release", on_click=state.callback(submit, True)
                )
            if tie != _UNTIED:
                st.form_submit_button("Untie", on_click=state.updating(tracker=None))
            if isinstance(choice, str):
                st.form_submit_button("Forget the token", on_click=lambda: _forget(entered()))
                st.checkbox("It is public: use no token", key=key("public"))


def _address_and_token(kind: str, url: str, key: Callable[[str], str]) -> None:
    tracker = TRACKERS[kind]
    with st.container(horizontal=True):
        st.text_input("Address", url, placeholder=tracker.example_url, key=key("url"))
        if kind == "jira":
            st.text_input("Email, for Jira Cloud only", key=key("email"))
        st.text_input(
            "Token",
            type="password",
            autocomplete="off",
            placeholder="Needed only once",
            help=elements.label(
                f"Give {tracker.token_help}. It goes to this address alone, and is kept in this "
                "computer's keyring, never with the release."
            ),
            key=key("token"),
        )


def _forget(tie: TrackerQuery) -> None:
    try:
        gone = tokens.forget(tie.kind, tie.url)
    except TrackerError as error:
        state.say(str(error))
        return
    locked = "The keyring did not let the token go. Unlock it, and try again."
    state.say("No token is kept for this address any more." if gone else locked)

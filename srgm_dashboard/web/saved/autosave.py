"""Before every page: open the release that the URL names, save changes, and fetch others'."""

import secrets
from contextlib import suppress

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_dashboard.release import samples
from srgm_dashboard.store import Store, Stored, StoreError, ViewerError, database, opening
from srgm_dashboard.store.draft import Draft
from srgm_dashboard.web import sign_in, state
from srgm_dashboard.web.saved import notices

URL_KEY = "release"
SAMPLE_PREFIX = "sample-"
_NOT_CARRIED_OUT = (
    "The server restarted, or lost this page, while it was open. If you just changed or pressed "
    "something, that was not carried out: please do it again."
)


def saved_now() -> Stored:
    """The open release, once all of it is saved, even an untouched sample. Or a StoreError."""
    draft = state.tab().draft
    if not database.may_write():
        raise ViewerError
    if draft:
        draft.synchronise(Store())
    if draft is None or draft.state.deleted or draft.state.base is None:
        raise StoreError("The release is not saved.")
    return draft.state.base


def run() -> None:
    database.restrict_writing(_may_edit)
    tab = state.tab()
    if not tab.session_mark:
        tab.wanted, tab.session_mark = st.query_params.get(URL_KEY), secrets.token_hex(8)
        with suppress(StoreError):
            Store().deleted()  # Asking removes those whose time is up.
    problem = _catch_up(tab)
    hidden = st.sidebar.container(key="shell_address")
    if _outlived_its_session(tab, hidden):
        tab.warning = _NOT_CARRIED_OUT
        # New keys make every grid and input show what is saved, not what the browser still holds.
        tab.generation += secrets.randbelow(10**9) + 1
    address = tab.wanted or _address(tab.draft)
    if (asked := _through_url(address, hidden)) != address:
        tab.wanted = asked
        problem = _catch_up(tab)
    st.session_state[state.RELEASE] = state.current()
    notices.show(tab, problem)


def _may_edit() -> bool:
    return sign_in.may_edit()


def _outlived_its_session(tab: state.Tab, hidden: DeltaGenerator) -> bool:
    """Whether the browser answers with the mark of an earlier session.

    Streamlit then starts a new one, in which no widget's callback is known yet.
    """
    own = tab.session_mark
    tab.session_mark = hidden.text_input("Mark of the session", own, key="session_mark")
    return tab.session_mark != own


def _through_url(address: str, hidden: DeltaGenerator) -> str:
    """Put `address` in the URL. After Back or Forward, the URL's own comes back in its place.

    Only a widget in the shell keeps a value in the URL from page to page.
    """
    st.session_state[URL_KEY] = address
    return hidden.text_input("Address of the release", key=URL_KEY, bind="query-params")


def _catch_up(tab: state.Tab) -> notices.Problem | None:
    """Nothing in here can stop the run."""
    with tab.busy:
        try:
            if tab.wanted is not None:
                _open(tab, tab.wanted)
            if tab.draft:
                _save(tab.draft)
                tab.draft.look_up(Store())
        except StoreError as error:
            return notices.Problem(error, tab.wanted or "")
        finally:
            _save_closed(tab)
    return notices.Problem(None, tab.wanted) if tab.wanted else None


def _save(draft: Draft) -> None:
    release = draft.state.release.as_saved
    only_tried = release.sample in samples.SAMPLES and release == samples.load(release.sample)
    if draft.state.base or not only_tried:
        draft.synchronise(Store())


def _save_closed(tab: state.Tab) -> None:
    """Quick input can close a release before its last change has been saved."""
    with suppress(StoreError):
        while tab.closed:
            draft = tab.closed[0]
            _save(draft)
            if draft.state.refused and draft is not tab.draft:
                tab.warning = notices.not_saved_on_closing(draft)
            del tab.closed[0]


def _open(tab: state.Tab, address: str) -> None:
    """`tab.wanted` stays where that fails, and with it the URL and the reason."""
    if address == _address(tab.draft):
        tab.wanted = None
    elif address and address == _address(tab.left):
        state.go_back()
    else:
        if tab.draft:
            state.leave()
        tab.wanted = address or None
        if (sample := address.removeprefix(SAMPLE_PREFIX)) in samples.SAMPLES:
            state.open_sample(sample)
        elif address and (stored := opening.load(Store(), address)):
            state.open_release(stored.release, stored)


def _address(draft: Draft | None) -> str:
    if draft is None:
        return ""
    if draft.state.base:
        return draft.id
    return f"{SAMPLE_PREFIX}{draft.state.release.sample}" if draft.state.release.sample else ""

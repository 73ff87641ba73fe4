"""Before every page: open the release that the URL names, save changes, and fetch others'."""

import streamlit as st

from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release, merging, samples
from srgm_dashboard.store import ConflictError, Store, Stored, StoreError
from srgm_dashboard.web import elements, state

URL_KEY = "release"
SAMPLE_PREFIX = "sample-"
_BASE, _ADDRESS, _WANTED = "saved_base", "saved_address", "saved_wanted"


def base() -> Stored | None:
    """The open release as this tab last loaded or saved it."""
    generation, stored = st.session_state.get(_BASE, (None, None))
    return stored if generation == state.generation() else None


def open_saved(release_id: str) -> None:
    """The shell opens it, and explains if it cannot."""
    state.open_release(None)
    st.session_state[_WANTED] = release_id


def run() -> None:
    # One container, so that a notice never shifts the page's own elements and redraws them.
    with st.container(key="shell_notices"):
        wanted = st.session_state.pop(_WANTED, None) or _newly_in_url()
        try:
            if wanted:
                _open(wanted)
            if release := state.current():
                _synchronise(release)
        except StoreError as error:
            if state.current():
                elements.notice(
                    f"Nothing is saved, so a refresh loses your changes. {error}", "warning"
                )
            else:
                elements.notice(f"The release cannot be opened. {error}", "error")
    _write_url()


def _newly_in_url() -> str | None:
    address = st.query_params.get(URL_KEY)
    return None if address == st.session_state.get(_ADDRESS) else address


def _open(address: str) -> None:
    state.open_release(None)
    if (sample := address.removeprefix(SAMPLE_PREFIX)) in samples.SAMPLES:
        state.open_release(samples.load(sample))
    elif stored := Store().load(address):
        state.open_release(stored.release)
        _remember(stored)
    else:
        elements.notice("This link names no saved release. It may have been deleted.", "warning")


def _write_url() -> None:
    """Only a widget in the shell keeps a value in the URL from page to page."""
    stored, release = base(), state.current()
    address = f"{SAMPLE_PREFIX}{release.sample}" if release and release.sample else ""
    st.session_state[_ADDRESS] = st.session_state[URL_KEY] = stored.id if stored else address
    with st.sidebar.container(key="shell_address"):
        st.text_input("Address of the release", key=URL_KEY, bind="query-params")


def _remember(stored: Stored) -> None:
    st.session_state[_BASE] = state.generation(), stored


def _synchronise(mine: Release) -> None:
    store, known = Store(), base()
    if known is None:
        if not (mine.sample in samples.SAMPLES and mine == samples.load(mine.sample)):
            _remember(store.create(mine))
        return
    try:
        if mine != known.release:
            _remember(store.save(known, mine))
        elif store.revision(known.id) != known.revision:
            raise ConflictError
    except ConflictError:
        _reconcile(known, mine, store.load(known.id))


def _reconcile(known: Stored, mine: Release, theirs: Stored | None) -> None:
    if theirs is None:
        elements.notice(
            "This release was deleted in another tab. What you see is not saved.", "warning"
        )
        st.button("Save it again", on_click=state.open_release, args=[mine])
        return
    if clashes := merging.clashes(known.release, mine, theirs.release):
        elements.notice(
            f"Your change is not saved: the {formatting.listed(merging.named(clashes))} changed in "
            f"another tab too. "
            "Choose which to keep. Earlier data stays under Versions.",
            "error",
        )
        with st.container(horizontal=True):
            for text, winner, other in (
                ("Keep the other tab's", theirs.release, mine),
                ("Keep mine", mine, theirs.release),
            ):
                kept = merging.merged(known.release, winner, other)
                st.button(text, on_click=_go_on_from, args=[theirs, kept])
        return
    both = merging.merged(known.release, mine, theirs.release)
    _go_on_from(theirs, both)
    if news := merging.changed(mine, both):
        elements.toast(
            f"The {formatting.listed(news)} changed in another tab, and this one now shows that."
        )
    _synchronise(both)


def _go_on_from(stored: Stored, release: Release) -> None:
    _remember(stored)
    state.revise(release)

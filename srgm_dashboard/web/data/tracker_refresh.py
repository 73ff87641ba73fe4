"""Fetch a release's issues when the user asks, and hand them on as an upload."""

from dataclasses import dataclass, field, replace

import streamlit as st

from srgm_core.reading import ReadOptions
from srgm_dashboard import trackers
from srgm_dashboard.present import spreadsheet
from srgm_dashboard.release import Release, TrackerQuery
from srgm_dashboard.release.edits import updating
from srgm_dashboard.trackers import TRACKERS, Fetched, Progress, TrackerError, handover, tokens
from srgm_dashboard.web import elements, navigation, sign_in, state
from srgm_dashboard.web.data import tracker_access, uploads

FORM = "tracker"
"""The name of the form's key. A fetch that succeeds renews it, which clears the typed token."""
_ASKED, _FAILURE = "tracker_asked", "tracker_failure"
_STOPPED = "The fetch was stopped before its end."


@dataclass(frozen=True)
class Request:
    tie: TrackerQuery
    as_new: bool = False
    typed_token: str | None = field(default=None, repr=False)


def can_refresh(release: Release) -> bool:
    return release.tracker is not None and sign_in.may_edit()


def button(release: Release) -> None:
    """Nothing for a viewer, or for a release that is not tied. `status` does the work."""
    if (tie := release.tracker) and can_refresh(release):
        title = TRACKERS[tie.kind].title if tie.kind in TRACKERS else "the tracker"
        st.button(
            f"Refresh from {title}",
            help=elements.label(tie.query),
            on_click=state.callback(ask, Request(tie)),
            key="tracker_refresh",
        )


def ask(request: Request) -> None:
    state.tab().held[_ASKED] = request


def status(offer_settings: bool = True) -> bool:
    """Run the fetch that was asked for, with its progress. If the last one failed, say why."""
    held = state.tab().held
    if request := held.pop(_ASKED, None):
        # Any click ends this run, and must not leave the user thinking that the data is new.
        held[_FAILURE] = _STOPPED
        try:
            _run(request)
        except TrackerError as error:
            held[_FAILURE] = str(error)
        st.rerun()
    if not (failure := held.get(_FAILURE)):
        return False
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        elements.notice(failure + " Your data is as it was." * bool(state.current()), "error")
        if offer_settings and st.button("Tracker settings"):
            st.session_state[state.key("data_view")] = "Add"
            st.switch_page(navigation.script("data"))
        st.button("Dismiss", on_click=held.pop, args=[_FAILURE, None], key="tracker_dismiss")
    return True


def has_failed() -> bool:
    return _FAILURE in state.tab().held


def _run(request: Request) -> None:
    if not sign_in.may_edit():
        raise TrackerError("A viewer cannot fetch from a tracker. Ask someone who may edit.")
    tab, connection = state.tab(), tracker_access.connection(request.tie, request.typed_token)
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        bar = st.progress(0.0)
        st.button("Stop", key="tracker_stop")

    def report(progress: Progress) -> None:
        bar.progress(progress.share, str(progress))

    release = state.current()
    titles = bool(release and release.source and release.source.options.titles)
    fetched = trackers.fetch(connection, request.tie.query, report, titles=titles)
    with tab.busy:
        tie = TrackerQuery(connection.kind, connection.url, request.tie.query.strip())
        uploads.attempt(_upload(fetched, tie, request.as_new))
        state.renew(FORM)
        tab.held.pop(_FAILURE, None)
        waits = uploads.waiting("new", "update") is not None
        state.say(f"Fetched {fetched}." + " Not in use yet: see the top of the page." * waits)
        if request.typed_token is not None and tracker_access.takes_addresses():
            lasting = tokens.remember(connection)
            if connection.token and not lasting:
                state.say("No keyring is at hand, so the token is kept until srgm stops.")
        if connection.warning:
            state.say(connection.warning)


def _upload(fetched: Fetched, tie: TrackerQuery, as_new: bool) -> uploads.Upload:
    release, content = state.current(), spreadsheet.csv_bytes(fetched.table)
    upload = uploads.Upload(handover.file_name(tie), content, "new", ReadOptions(), tie)
    if release is None or release.sample:
        return upload
    if as_new:
        return replace(upload, product=release.product)
    options = handover.options_for(updating.refresh_options(release), fetched)
    return replace(upload, purpose="update", options=options)

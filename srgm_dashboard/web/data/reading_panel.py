"""How the open release's file was read, and the user's say in it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from srgm_core import DataError
from srgm_core.reading import Reading, ReadOptions, sheet_names
from srgm_dashboard.release import Release, retyping
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import corrections, questions, uploads

_HELD = "correction_held"


def first_doubt(release: Release) -> bool:
    """Show the one thing about the reading that most needs the user, and say if there is one."""
    upload, reading = _reading(release)
    if upload is None or reading is None:
        return False
    if _confirm_loss(release, upload):
        return True
    if reading.questions:
        questions.ask(reading.questions[0], upload.options, partial(_correct, upload))
    elif reading.warnings:
        elements.notice(" ".join(reading.warnings), "warning")
    return bool(reading.questions or reading.warnings)


def reading_of(release: Release) -> Reading | None:
    """None for typed data, and for a saved file that is now refused."""
    return _reading(release)[1]


def is_of_issues(release: Release) -> bool:
    """Whether its data comes from a tracker, by export or by fetch, and not as counts."""
    reading = reading_of(release)
    return release.tracker is not None or bool(reading and reading.used.layout == "issues")


def export_day(release: Release) -> None:
    upload, reading = _reading(release)
    if upload and reading and reading.used.layout == "issues":
        fetched = release.tracker is not None
        corrections.last_day(reading, partial(_correct, upload), "read", fetched)


def filters(release: Release) -> None:
    """Which of an export's bugs count. A count table has none of it."""
    upload, reading = _reading(release)
    if upload and reading and reading.used.layout == "issues":
        # An earlier version saved no bugs, and the pages say that a new upload adds them.
        shown = replace(reading, states=None) if release.full.bugs is None else reading
        with st.container(horizontal=True, vertical_alignment="top", gap="xsmall"):
            corrections.filters(shown, partial(_correct, upload), "read")


def show_corrections(release: Release) -> None:
    upload, reading = _reading(release)
    if upload:
        sheets = sheet_names(upload.content)
        corrections.show(upload.options, reading, sheets, partial(_correct, upload), "read")


def _correct(upload: uploads.Upload, options: ReadOptions) -> None:
    """A correction that the typed counts would not survive waits for the user's word."""
    release = state.current()
    reading = _read(uploads.Upload(upload.name, upload.content, upload.purpose, options))
    if release and reading and not retyping.keeps_typed(release, reading):
        st.session_state[_HELD] = release.full.fingerprint, options
    else:
        _apply(upload, options)


def _apply(upload: uploads.Upload, options: ReadOptions) -> None:
    uploads.correct(upload, options)
    st.session_state.pop(_HELD, None)


def _confirm_loss(release: Release, upload: uploads.Upload) -> bool:
    fingerprint, options = st.session_state.get(_HELD, (None, None))
    if fingerprint != release.full.fingerprint:
        return False
    elements.notice(
        "The counts that you typed do not fit the new periods, so nothing has changed yet. "
        "If you go on, they are kept only as an earlier version, under Manage.",
        "warning",
    )
    with st.container(horizontal=True):
        st.button("Go on without what I typed", on_click=_apply, args=[upload, options])
        st.button("Keep it as it is", on_click=lambda: st.session_state.pop(_HELD, None))
    return True


def _reading(release: Release) -> tuple[uploads.Upload | None, Reading | None]:
    upload = uploads.of_release(release)
    return upload, _read(upload) if upload else None


def _read(upload: uploads.Upload) -> Reading | None:
    try:
        return upload.read()
    except DataError:
        return None

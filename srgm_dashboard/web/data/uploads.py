"""From an upload to a release. A file that needs the user's word waits, and changes nothing."""

from copy import copy
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Literal

import streamlit as st

from srgm_core import DataError
from srgm_core.reading import AmbiguityError, Reading, ReadOptions, interpret, sheet_names
from srgm_dashboard.present import difference, formatting
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Previous, Release, overlap
from srgm_dashboard.store import Store, StoreError, transfer
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import corrections

Purpose = Literal["new", "update", "correct", "previous"]
_WAITING, _ORIGINAL, _ROUND = "upload_waiting", "upload_original", "upload_round"
# Each tab keeps its upload, so that a correction can name any of its columns.
_LARGEST_KEPT = 10_000_000


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes
    purpose: Purpose
    options: ReadOptions = ReadOptions()  # noqa: RUF009 - it is frozen

    def read(self) -> Reading:
        return _interpret(self.content, self.name, self.options)


def uploader(label: str, purpose: Purpose) -> None:
    # A new key empties the box, so that the same file can be dropped on it again.
    key = f"upload_{purpose}_{st.session_state.get(_ROUND, 0)}"

    def take() -> None:
        if file := st.session_state[key]:
            st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
            receive(file.name, file.getvalue(), purpose)

    st.file_uploader(label, key=key, on_change=take)


def receive(name: str, content: bytes, purpose: Purpose) -> None:
    release = state.current()
    if transfer.is_export(content):
        _import(content)
    elif purpose == "update" and release and release.source:
        # Last time's end of testing would cut the new periods off.
        attempt(Upload(name, content, purpose, replace(release.source.options, tested_until=None)))
    else:
        attempt(Upload(name, content, purpose))


def attempt(upload: Upload, confirmed: bool = False) -> None:
    release = state.current()
    try:
        reading = upload.read()
    except DataError as error:
        # Without its traceback, which would keep the whole parsed table alive.
        st.session_state[_WAITING] = state.generation(), upload, copy(error)
        return
    if upload.purpose == "new" or release is None:
        state.open_release(Release.of(reading))
    elif upload.purpose == "previous":
        state.update(previous=Previous(Release.of(reading).name, reading.data))
        elements.toast(
            " ".join([reading.summary, *(question.text for question in reading.questions)])
        )
    elif confirmed or upload.purpose == "correct" or overlap.only_adds(release.full, reading.data):
        state.revise(release.read_again(reading))
    else:
        st.session_state[_WAITING] = state.generation(), upload, reading
        return
    if upload.purpose != "previous" and len(upload.content) <= _LARGEST_KEPT:
        st.session_state[_ORIGINAL] = reading.essentials, upload.content
    _dismiss()


def of_release(release: Release) -> Upload | None:
    """The file behind a release: all of it while this tab has it, else the part that is saved."""
    if (source := release.source) is None:
        return None
    essentials, whole = st.session_state.get(_ORIGINAL, (None, None))
    content = whole if essentials == source.content else source.content
    return Upload(source.name, content, "correct", source.options)


def correct(upload: Upload, options: ReadOptions) -> None:
    attempt(replace(upload, options=options))


def show_waiting(*purposes: Purpose) -> None:
    """Say why the last upload is not in use yet, and offer the ways on."""
    generation, upload, outcome = st.session_state.get(_WAITING, (None, None, None))
    if generation != state.generation() or upload.purpose not in purposes:
        return
    changes = None
    with st.container(border=True):
        if isinstance(outcome, AmbiguityError):
            corrections.ask(outcome.question, upload.options, partial(correct, upload))
        elif isinstance(outcome, DataError):
            _refusal(upload, outcome)
        else:
            changes = _changes(upload, outcome)
        with st.container(horizontal=True):
            if changes:
                st.button("Use this file", type="primary", on_click=attempt, args=[upload, True])
            if upload.purpose == "update":
                fresh = Upload(upload.name, upload.content, "new")
                st.button("Open it as a new release", on_click=attempt, args=[fresh])
            st.button("Cancel", on_click=_dismiss)
        if changes and changes.rows:
            elements.facts(*changes)


def _refusal(upload: Upload, error: DataError) -> None:
    kept = " Your data is as it was." if state.current() else ""
    elements.notice(f"{upload.name or 'The text'} was not read. {error}{kept}", "error")
    with st.expander("Say how to read it"):
        sheets = sheet_names(upload.content)
        corrections.show(upload.options, None, sheets, partial(correct, upload), "waiting")


def _changes(upload: Upload, reading: Reading) -> Table:
    release = state.current()
    assert release is not None
    elements.notice(
        f"{upload.name or 'The text'} does not just add to the data of {release.name}. "
        f"It holds {reading.summary} Nothing is replaced until you say so.",
        "warning",
    )
    return difference.table(release.full, reading.data, "In this file")


def _dismiss() -> None:
    st.session_state.pop(_WAITING, None)


def _import(content: bytes) -> None:
    try:
        result = transfer.import_file(Store(), content)
    except (DataError, StoreError) as error:
        st.toast(elements.label(f"Nothing was imported. {error}"), duration="infinite")
        return
    parts = [f"Imported {formatting.counted(result.added + result.copied, 'release')}."]
    if result.already_here:
        parts.append(f"Already here: {result.already_here}.")
    if result.copied:
        parts.append(f"Added beside a saved one that differs: {result.copied}.")
    elements.toast(" ".join(parts))


_interpret = lru_cache(maxsize=4)(interpret)

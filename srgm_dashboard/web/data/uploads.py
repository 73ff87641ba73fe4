"""From an upload to a release. A file that needs the user's word waits, and changes nothing."""

from copy import copy
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Literal

import streamlit as st

from srgm_core import DataError
from srgm_core.reading import (
    AmbiguityError,
    Reading,
    ReadOptions,
    interpret,
    remembering,
    sheet_names,
)
from srgm_dashboard.present import difference
from srgm_dashboard.release import (
    Previous,
    Release,
    TrackerQuery,
    overlap,
    readings,
    restoring,
    retyping,
    succession,
)
from srgm_dashboard.store import transfer
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import corrections, questions
from srgm_dashboard.web.saved import backup, products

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
    tracker: TrackerQuery | None = None
    """Where it was fetched from. The release keeps that once the data is in use."""
    product: str = ""
    """Of a new release, which takes over from that product's last one."""

    def read(self) -> Reading:
        return _interpret(self.content, self.name, self.options)


def uploader(label: str, purpose: Purpose) -> None:
    # A new key empties the box, so that the same file can be dropped on it again.
    held = state.tab().held
    key = f"upload_{purpose}_{held.get(_ROUND, 0)}"

    def take() -> None:
        if file := state.peek(key):
            held[_ROUND] = held.get(_ROUND, 0) + 1
            receive(file.name, file.getvalue(), purpose)

    st.file_uploader(label, key=key, on_change=take)


def receive(name: str, content: bytes, purpose: Purpose) -> None:
    release, options = state.current(), ReadOptions()
    if transfer.is_export(content):
        with state.tab().busy:
            backup.take(content)
        return
    if purpose == "update" and release and release.sample:
        purpose = "new"
    if purpose == "update" and release and release.source:
        options = remembering.for_newer_file(release.source.options)
    attempt(Upload(name, content, purpose, options))


def attempt(upload: Upload, confirmed: bool = False) -> None:
    tab = state.tab()
    with tab.busy:
        try:
            waiting: Reading | DataError | None = _use(upload, confirmed)
        except DataError as error:
            # Without its traceback, which would keep the whole parsed table alive.
            waiting = copy(error)
        tab.held[_WAITING] = waiting and (tab.generation, upload, waiting)


def of_release(release: Release) -> Upload | None:
    """The file behind a release: all of it while this tab has it, else the part that is saved."""
    if (source := release.source) is None:
        return None
    essentials, whole = state.tab().held.get(_ORIGINAL, (None, None))
    content = whole if essentials == source.content else source.content
    options = source.options
    if release.full.bugs is None and content is source.content and not readings.of(source):
        # Earlier versions saved files without checking their columns of closed and open bugs.
        without = replace(options, closed_columns=(), open_columns=())
        options = without if readings.of(source, without) else options
    return Upload(source.name, content, "correct", options)


def correct(upload: Upload, options: ReadOptions) -> None:
    attempt(replace(upload, options=options))


def show_waiting(*purposes: Purpose, compact: bool = False) -> bool:
    """Say why the last upload is not in use yet, and offer the ways on. False if none waits.

    `compact` folds the details away behind a button.
    """
    generation, upload, outcome = state.tab().held.get(_WAITING) or (None, None, None)
    if upload is None or generation != state.generation() or upload.purpose not in purposes:
        return False
    with st.container(border=not compact, gap="xsmall"):
        if isinstance(outcome, Reading):
            _confirmation(upload, outcome, compact)
            return True
        if isinstance(outcome, AmbiguityError):
            questions.ask(outcome.question, upload.options, partial(correct, upload))
        elif isinstance(outcome, DataError):
            kept = " Your data is as it was." if state.current() else ""
            elements.notice(f"{upload.name or 'The text'} was not read. {outcome}{kept}", "error")
            if not compact:
                with st.expander("Say how to read it"):
                    _corrections(upload)
        with st.container(horizontal=True):
            if compact and not isinstance(outcome, AmbiguityError):
                with st.popover("Say how to read it"):
                    _corrections(upload)
            if upload.purpose == "update":
                _offer_as_new(upload, first=False)
            st.button("Cancel", on_click=_dismiss)
    return True


def _use(upload: Upload, confirmed: bool) -> Reading | None:
    """The reading comes back if it must wait for the user's word."""
    release = state.current()
    if upload.purpose == "new" or release is None:
        reading = _open(upload)
    elif upload.purpose == "previous":
        reading = upload.read()
        state.update(previous=Previous(Release.of(reading).name, reading.data))
        doubts = [question.text for question in reading.questions]
        state.say(" ".join([reading.summary, *reading.warnings, *doubts]))
        return None
    else:
        reading = upload.read()
        if not (confirmed or upload.purpose == "correct" or _harmless(release, reading)):
            return reading
        again = retyping.corrected if upload.purpose == "correct" else Release.read_again
        state.edit(lambda old: replace(again(old, reading), tracker=upload.tracker or old.tracker))
    if len(upload.content) <= _LARGEST_KEPT:
        state.tab().held[_ORIGINAL] = reading.essentials, upload.content
    return None


def _open(upload: Upload) -> Reading:
    last = products.last_release(upload.product)
    answered = last and succession.reading(last, upload.content, upload.name, upload.options)
    reading = answered or upload.read()
    release = replace(Release.of(reading), product=upload.product, tracker=upload.tracker)
    state.open_release(products.following(last, release, bool(answered)) if last else release)
    return reading


def _harmless(release: Release, reading: Reading) -> bool:
    if not overlap.only_adds(release.full, reading.data):
        return False
    return not restoring.cleared(release, release.read_again(reading))


def _confirmation(upload: Upload, reading: Reading, compact: bool) -> None:
    release = state.current()
    assert release is not None
    another = overlap.looks_like_another(release.full, reading.data)
    elements.notice(difference.warning(release, reading, another), "warning")
    changes = difference.table(release.full, reading.data, "In this file")
    with st.container(horizontal=True):
        if another:
            _offer_as_new(upload, first=True)
        st.button(
            "Use this file for this release" if another else "Use this file",
            type="secondary" if another else "primary",
            on_click=attempt,
            args=[upload, True],
        )
        if not another:
            _offer_as_new(upload, first=False)
        st.button("Cancel", on_click=_dismiss)
        if changes.rows and (compact or another):
            with st.popover("What differs"):
                elements.facts(*changes)
    if changes.rows and not (compact or another):
        elements.facts(*changes)


def _offer_as_new(upload: Upload, first: bool) -> None:
    release = state.current()
    fresh = replace(
        upload,
        purpose="new",
        options=ReadOptions(),
        product=release.product if release else "",
    )
    st.button(
        "Open it as a new release",
        type="primary" if first else "secondary",
        on_click=attempt,
        args=[fresh],
    )


def _corrections(upload: Upload) -> None:
    sheets = sheet_names(upload.content)
    corrections.show(upload.options, None, sheets, partial(correct, upload), "waiting")


def _dismiss() -> None:
    state.tab().held.pop(_WAITING, None)


_interpret = lru_cache(maxsize=4)(interpret)

"""Why an upload or a correction is not in use yet, and the ways on."""

from dataclasses import replace
from functools import partial

import streamlit as st

from srgm_core import DataError
from srgm_core.reading import AmbiguityError, HoldsTestsError, Reading, ReadOptions
from srgm_dashboard.present import difference
from srgm_dashboard.present.open_bugs.changes import vanished
from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import overlap, retyping, updating
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import corrections, questions, uploads
from srgm_dashboard.web.data.uploads import Purpose, Upload

OF_THIS_RELEASE: tuple[Purpose, ...] = ("new", "update", "correct", "tests")
_LOSSES: dict[retyping.Loss | None, str] = {
    "periods": "The counts that you typed do not fit the new periods.",
    "filter": "The counts that you typed do not say which of them this filter keeps.",
}


def show(*purposes: Purpose, compact: bool = False) -> bool:
    """False if nothing waits. `compact` folds the details away behind a button."""
    if (found := uploads.waiting(*purposes)) is None:
        return False
    upload, outcome, release = found.upload, found.outcome, state.current()
    with st.container(border=not compact, gap="xsmall"):
        if isinstance(outcome, DataError):
            _not_read(upload, outcome, compact)
        elif upload.purpose == "previous":
            if release and release.previous and release.previous.name == Release.of(outcome).name:
                questions.ask(outcome.questions[0], partial(uploads.correct_waiting, "previous"))
        elif release and upload.purpose == "correct":
            _confirm_loss(release, upload, outcome)
        elif release:
            _confirm_update(release, upload, outcome, compact)
    return True


def _not_read(upload: Upload, error: DataError, compact: bool) -> None:
    name, asks = upload.name or "The text", isinstance(error, AmbiguityError)
    apply, key = partial(uploads.correct_waiting, upload.purpose), f"waiting_{upload.purpose}"
    if isinstance(error, AmbiguityError):
        # Of test results we ask whether they are whole, and yes is not the likely answer.
        questions.ask(error.question, apply, lead=upload.purpose != "tests")
    elif isinstance(error, HoldsTestsError):
        advice = "Give the failures or bugs first, and then this file in the same place."
        elements.notice(f"{name} holds test results. {advice}", "error")
    else:
        kept = " Your data is as it was." if state.current() else ""
        elements.notice(f"{name} was not read. {error}{kept}", "error")
    if not (asks or compact):
        with st.expander("Say how to read it"):
            corrections.show(upload, None, apply, key)
    with st.container(horizontal=True):
        if compact and not asks:
            with st.popover("Say how to read it"):
                corrections.show(upload, None, apply, key)
        if upload.purpose == "update":
            _offer_as_new(upload, first=False)
        _cancel(upload)


def _confirm_loss(release: Release, upload: Upload, reading: Reading) -> None:
    why = _LOSSES.get(retyping.loss(release, reading), "")
    elements.notice(
        f"{why} Nothing has changed yet. If you go on, they are kept only as an earlier version.",
        "warning",
    )
    with st.container(horizontal=True):
        st.button(
            "Go on without what I typed", on_click=state.callback(uploads.attempt, upload, True)
        )
        _cancel(upload, "Keep it as it is")


def _confirm_update(release: Release, upload: Upload, reading: Reading, compact: bool) -> None:
    update = updating.with_reading(release, reading)
    another = update.kind == "another"
    gone = None if another else vanished(replace(update.release, last_export=release.full), ())
    said = [gone, difference.warning(release, reading, another)]
    elements.notice(" ".join(filter(None, said)), "warning")
    changes = difference.table(release.full, reading.data, "In this file")
    likely_a_slip = another or overlap.is_older(reading.data, release.full)
    with st.container(horizontal=True):
        if another:
            _offer_as_new(upload, first=True)
        st.button(
            "Use this file for this release" if another else "Use this file",
            type="secondary" if likely_a_slip else "primary",
            on_click=state.callback(uploads.attempt, upload, True),
        )
        if not another:
            _offer_as_new(upload, first=False)
        _cancel(upload)
        if changes.rows and (compact or another):
            with st.popover("What differs"):
                elements.facts(*changes)
    if changes.rows and not (compact or another):
        elements.facts(*changes)


def _offer_as_new(upload: Upload, first: bool) -> None:
    release = state.current()
    product = release.product if release else ""
    as_new = replace(upload, purpose="new", options=ReadOptions(), product=product)
    st.button(
        "Open it as a new release",
        type="primary" if first else "secondary",
        on_click=state.callback(uploads.attempt, as_new),
    )


def _cancel(upload: Upload, label: str = "Cancel") -> None:
    key = f"cancel_{upload.purpose}"
    st.button(label, key=key, on_click=uploads.dismiss, args=[upload.purpose])

"""How the open release's file was read, and the user's say in it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from srgm_core import DataError
from srgm_core.reading import Preview, Reading, ReadOptions, sheet_names
from srgm_dashboard.present import formatting, preview
from srgm_dashboard.present.charts import data as charts
from srgm_dashboard.release import Release, retyping
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import corrections, questions, uploads

_HELD = "correction_held"
_LEFT_OUT = "color: #8a3208; background-color: #fbe6e0"


def assumptions(release: Release) -> None:
    """Ask about what the reading assumed, and say what else it found."""
    upload, reading = _reading(release)
    said = set(release.doubts)
    if upload and reading:
        for question in reading.questions:
            questions.ask(question, upload.options, partial(_correct, upload))
        elements.warnings(reading.warnings)
        said |= {*reading.warnings, *(question.text for question in reading.questions)}
        _confirm_loss(release, upload)
    if rest := [note for note in formatting.further_notes(release) if note not in said]:
        elements.note(" ".join(rest))


def is_of_issues(release: Release) -> bool:
    """Whether its data comes from a tracker, by export or by fetch, and not as counts."""
    _, reading = _reading(release)
    return release.tracker is not None or bool(reading and reading.used.layout == "issues")


def filters(release: Release) -> None:
    """What an export's user decides every week. A count table has none of it."""
    upload, reading = _reading(release)
    if upload and reading and reading.used.layout == "issues":
        # An earlier version saved no bugs, and the pages say that a new upload adds them.
        shown = replace(reading, states=None) if release.full.bugs is None else reading
        corrections.filters(shown, partial(_correct, upload), "read")


def chart_and_rows(release: Release) -> None:
    _, reading = _reading(release)
    if reading is None or reading.preview is None or preview.is_plain(reading.preview):
        elements.chart(charts.as_read(release), "Failures as read")
        return
    left, right = st.columns([2, 3])
    with left:
        narrow = charts.as_read(release).update_xaxes(nticks=4)
        elements.chart(narrow, "Failures as read")
    with right:
        _rows(reading.preview)


def show_corrections(release: Release) -> None:
    upload, reading = _reading(release)
    if upload is None:
        elements.plain("This data was typed, so there is no reading to correct.")
        return
    sheets = sheet_names(upload.content)
    corrections.show(upload.options, reading, sheets, partial(_correct, upload), "read")
    if reading and reading.preview and preview.is_plain(reading.preview):
        _rows(reading.preview)


def _rows(shown: Preview) -> None:
    frame = preview.frame(shown)
    styles = [_LEFT_OUT if row.left_out else "" for row in shown.rows]
    st.dataframe(
        frame.style.apply(lambda _: styles),
        hide_index=True,
        height=min(230, 27 * len(frame) + 85),
        row_height=27,
        alt="The first rows of the file, as read",
    )
    elements.note(preview.caption(shown))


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


def _confirm_loss(release: Release, upload: uploads.Upload) -> None:
    fingerprint, options = st.session_state.get(_HELD, (None, None))
    if fingerprint != release.full.fingerprint:
        return
    elements.notice(
        "What you typed does not fit the periods of that reading, so nothing has changed yet. "
        "If you go on, the typed counts stay only under Versions.",
        "warning",
    )
    with st.container(horizontal=True):
        st.button("Go on without what I typed", on_click=_apply, args=[upload, options])
        st.button("Keep it as it is", on_click=lambda: st.session_state.pop(_HELD, None))


def _reading(release: Release) -> tuple[uploads.Upload | None, Reading | None]:
    upload = uploads.of_release(release)
    return upload, _read(upload) if upload else None


def _read(upload: uploads.Upload) -> Reading | None:
    try:
        return upload.read()
    except DataError:
        return None

"""The Data page's second tab: what became of each row, and the ways to put it right."""

import pandas as pd
import streamlit as st

from srgm_core.reading import Preview, Reading
from srgm_core.reading.answers import questions_about
from srgm_core.reading.result import Piles
from srgm_dashboard.present import formatting
from srgm_dashboard.present.data import preview
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements
from srgm_dashboard.web.data import (
    corrections,
    entry,
    progress_form,
    questions,
    reading_panel,
    uploads,
)

_LEFT_OUT = "color: #8a3208; background-color: #fbe6e0"


def show(release: Release) -> None:
    reading = reading_panel.reading_of(release)
    notes = formatting.further_notes(release)
    if reading and reading.piles:
        _piles(reading, reading.piles)
        if reading.preview:
            with st.expander("The first rows, and what each column is taken for"):
                _first_rows(reading.preview)
        with st.expander("What was assumed or left out"):
            elements.paragraphs([formatting.origin(release), *notes])
    else:
        if reading and reading.preview:
            _first_rows(reading.preview)
        elements.paragraphs(notes)
    if release.whole.tests:
        with st.expander("Test figures"):
            progress_form.history(release)
    if upload := uploads.of_release(release):
        with st.expander("Correct the reading", expanded=reading is None):
            corrections.show(upload, reading, uploads.correct, "read")
    with st.expander("Edit the counts", expanded=release.source is None):
        entry.grid(release)


def _piles(reading: Reading, piles: Piles) -> None:
    named = {name: rows for name, rows in piles.named.items() if rows}
    chosen = st.pills(
        "Rows",
        list(named),
        default=next(name for name in ("unsure", "not counted", "open", "closed") if name in named),
        format_func=lambda name: f"{len(named[name]):,} {name}",
        required=True,
        label_visibility="collapsed",
        key=f"pile_{'_'.join(named)}",
    )
    rows = named.get(chosen or "", ())
    st.dataframe(
        pd.DataFrame(rows, columns=["Row", "Key", "Why"]),
        hide_index=True,
        height=min(230, 27 * len(rows) + 40),
        row_height=27,
        column_config={"Row": {"width": 70, "alignment": "left"}, "Why": {"width": 640}},
        alt="The rows of the chosen pile, and why each is in it",
    )
    bugs = reading.data.bugs
    if chosen == "unsure" and bugs is not None and (asked := questions_about(bugs)):
        questions.ask(asked[0], uploads.correct)


def _first_rows(shown: Preview) -> None:
    frame = preview.frame(shown)
    styles = [_LEFT_OUT if row.left_out else "" for row in shown.rows]
    st.dataframe(
        frame.style.apply(lambda _: styles),
        hide_index=True,
        height=min(260, 27 * len(frame) + 85),
        row_height=27,
        alt="The first rows of the file, as read",
    )
    elements.note(preview.caption(shown))

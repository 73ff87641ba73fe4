"""The menu of reports."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report.formats import FORMATS, file_name
from srgm_dashboard.web import downloads, elements


def menu(release: Release, recorded: list[Decision]) -> DeltaGenerator:
    popover = st.popover("Download report", key="download_menu")
    with popover, st.container(horizontal=True, gap="xsmall", width=500):
        for kind, form in FORMATS.items():
            content, name = partial(form.write, release, recorded), file_name(release, kind)
            downloads.button(form.label, content, name, form.mime, f"report_{kind}", width=240)
    return popover


def lines_to_copy(release: Release, recorded: list[Decision]) -> None:
    """They need the track record, so the page draws them last."""
    elements.note("Or copy these lines into a mail or a chat:")
    text = FORMATS["text"].write(release, recorded).decode()
    st.code(text, language=None, wrap_lines=True, width=490, height=220)

"""The menu of reports."""

from datetime import date
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report.contents import Report
from srgm_dashboard.report.formats import FORMATS, Format, file_name
from srgm_dashboard.web import elements

_FOR_PEOPLE = [kind for kind in FORMATS if kind != "junit"]


def menu(release: Release, recorded: list[Decision], last_changed: date | None) -> DeltaGenerator:
    popover = st.popover("Download report", key="download_menu")
    with popover, st.container(horizontal=True, gap="xsmall", width=500):
        for kind in _FOR_PEOPLE:
            form, name = FORMATS[kind], file_name(release, kind)
            content = partial(_written, form, release, recorded, last_changed)
            elements.download(form.label, content, name, form.mime, f"report_{kind}", width=240)
    return popover


def lines_to_copy(release: Release, recorded: list[Decision], last_changed: date | None) -> None:
    """They need the track record, so the page draws them last."""
    elements.note("Or copy these lines into a mail or a chat:")
    text = _written(FORMATS["text"], release, recorded, last_changed).decode()
    st.code(text, language=None, wrap_lines=True, width=490, height=220)


def _written(
    form: Format, release: Release, recorded: list[Decision], last_changed: date | None
) -> bytes:
    return form.write(Report(release, recorded, last_changed=last_changed))

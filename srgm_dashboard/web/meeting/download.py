"""The menu of reports."""

from functools import partial

import streamlit as st

from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report.formats import FORMATS, file_name
from srgm_dashboard.web import elements


def show(release: Release, recorded: list[Decision]) -> None:
    menu = st.popover("Download report", key="download_menu", on_change="rerun")
    with menu:
        with st.container(horizontal=True, gap="xsmall", width=500):
            for kind, form in FORMATS.items():
                content, name = partial(form.write, release, recorded), file_name(release, kind)
                st.download_button(
                    form.label, content, name, form.mime, on_click="ignore", width=240
                )
        if menu.open:
            elements.note("Or copy these lines into a mail or a chat:")
            text = FORMATS["text"].write(release, recorded).decode()
            st.code(text, language=None, wrap_lines=True, width=490, height=220)

"""The download button."""

from functools import partial

import streamlit as st

from srgm_dashboard.release import Release
from srgm_dashboard.report.formats import FORMATS, file_name
from srgm_dashboard.web import elements


def show(release: Release) -> None:
    with st.popover("Download report"):
        for extension, form in FORMATS.items():
            name, content = file_name(release, extension), partial(form.write, release)
            st.download_button(
                form.label, content, name, form.mime, on_click="ignore", width="stretch"
            )
        elements.note("For a slide, point at any chart and press its camera.")

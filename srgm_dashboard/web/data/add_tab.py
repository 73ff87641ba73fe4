"""The Data page's first tab: this week's data, given in the way that the release came."""

from typing import Literal

import streamlit as st

from srgm_dashboard.present.charts import data as charts
from srgm_dashboard.release import Release, samples
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import (
    corrections,
    entry,
    progress_form,
    reading_panel,
    tracker,
    tracker_refresh,
    uploads,
)


def show(release: Release | None) -> None:
    is_own = release is not None and not release.sample
    purpose: uploads.Purpose = "update" if is_own else "new"
    if release is None:
        uploads.uploader("Upload a CSV file, a workbook or a tracker export", purpose)
        entry.template()
        with st.expander("Type the counts"):
            entry.grid(None)
    else:
        _this_week(release, purpose)
    with st.expander("Paste"):
        entry.paste(purpose)
    with st.expander("Fetch from a tracker", expanded=tracker_refresh.has_failed()):
        tracker.show(release)
    with st.expander("Samples"):
        _samples()


def _this_week(release: Release, purpose: uploads.Purpose) -> None:
    is_export = reading_panel.is_of_issues(release)
    aligned: Literal["top", "bottom"] = "bottom" if is_export else "top"
    with st.container(horizontal=True, vertical_alignment=aligned, gap="medium"):
        tracker_refresh.button(release)
        if not is_export:
            with st.container(width="content"):
                entry.add_period(release)
        newer = "A newer export" if is_export else "Or a newer file"
        uploads.uploader(newer if purpose == "update" else "Your own file", purpose, "button")
        corrections.last_day(release)
        if progress_form.is_wanted(release):
            uploads.uploader("Test results", "tests", "button")
    elements.chart(charts.as_read(release, 210 if is_export else 250), "Failures as read")
    types_tests, types_counts = progress_form.is_wanted(release), release.tracker is None
    if is_export and (types_tests or types_counts):
        with st.expander("Type the figures instead"):
            if types_counts:
                entry.add_period(release, with_tests=False)
            if types_tests:
                progress_form.for_today(release)


def _samples() -> None:
    for sample_id, sample in samples.SAMPLES.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(sample.title, on_click=state.open_sample, args=[sample_id], width=260)
            elements.note(sample.description)

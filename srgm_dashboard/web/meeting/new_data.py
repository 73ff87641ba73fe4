"""This week's data, given on the meeting page itself."""

import streamlit as st

from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements
from srgm_dashboard.web.data import entry, progress_form, reading_panel, tracker_refresh, uploads


def inputs(release: Release) -> None:
    """A count for those who count, and a place to drop a file for those who have one."""
    is_export = reading_panel.is_of_issues(release)
    if tracker_refresh.can_refresh(release):
        tracker_refresh.button(release)
    else:
        if not is_export:
            _count(release)
        if release.source and not release.sample:
            uploads.uploader("Newer export" if is_export else "Or a file", "update", "inline")
    if is_export and progress_form.is_wanted(release):
        with st.popover("Add test results"):
            uploads.uploader("Test results", "tests", "button")
            progress_form.for_today(release)


def _count(release: Release) -> None:
    full = release.full
    extras = any(each is not None for each in (full.times, full.effort, full.coverage))
    if extras or full.open_counts or full.covariates or progress_form.is_wanted(release):
        noun = "failures" if full.times is not None else f"a {formatting.period_noun(full)}"
        with st.popover(elements.label(f"Add {noun}")):
            entry.add_period(release)
    else:
        with st.container(key="meeting_count", width="content"):
            entry.add_period(release)

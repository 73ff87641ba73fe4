"""This week's data, given on the meeting page itself."""

from datetime import date

import streamlit as st

from srgm_dashboard.present import formatting
from srgm_dashboard.present.meeting import cautions
from srgm_dashboard.release import Release
from srgm_dashboard.store import Store, StoreError
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import entry, reading_panel, tracker_refresh, uploads
from srgm_dashboard.web.saved import autosave

_CONFIRMED = "meeting_confirmed_count"


def inputs(release: Release) -> None:
    """A count for those who count, and a place to drop a file for those who have one."""
    if tracker_refresh.can_refresh(release):
        tracker_refresh.button(release)
        return
    full, is_export = release.full, reading_panel.is_of_issues(release)
    if not is_export:
        extras = (full.times, full.effort, full.coverage)
        if full.open_counts or full.covariates or any(each is not None for each in extras):
            noun = "failures" if full.times is not None else f"a {formatting.period_noun(full)}"
            with st.popover(elements.label(f"Add {noun}")):
                entry.add_period(release)
        else:
            with st.container(key="meeting_count", width="content"):
                entry.add_period(release)
    if release.source and not release.sample:
        with st.container(key="meeting_file", width="content"):
            uploads.uploader("Newer export" if is_export else "Or a file", "update")


def staleness(release: Release) -> str | None:
    changed = None if release.full.dates else _last_changed()
    return cautions.staleness(release, date.today(), changed)


def query(release: Release) -> None:
    """A surprising count is in use at once. The query stays until it is confirmed or undone."""
    data = release.full
    count = f"{data.origin + data.end:g}: {data.period_counts[-1]}"
    if state.typed(_CONFIRMED) == count or not (text := cautions.surprise(release)):
        return
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="count_query"):
        elements.notice(text, "warning")
        st.button("It is right", on_click=state.keep, args=[_CONFIRMED, count])


def _last_changed() -> date | None:
    stored = autosave.base()
    try:
        versions = Store().versions(stored.id) if stored else []
    except StoreError:
        return None
    return versions[0].saved_at.astimezone().date() if versions else None

"""The Data page's third tab: which bugs and periods count, and which release came before."""

import streamlit as st

from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import calendar_view, corrections, previous_release, reading_panel


def show(release: Release) -> None:
    corrections.filters(release)
    _analysed_range(release)
    with st.expander("Previous release", expanded=not reading_panel.is_of_issues(release)):
        if not release.priors:
            previous_release.offer(release)
        previous_release.chooser(release)
        if release.previous:
            previous_release.shipping_day(release.previous)
    with st.expander("Holidays and slow periods"):
        calendar_view.show(release)


def _analysed_range(release: Release) -> None:
    full, names = release.full, formatting.period_names(release.full)
    if full.periods < 2:
        return

    def store(chosen: tuple[int, int]) -> None:
        state.update(first=chosen[0], last=None if chosen[1] == full.periods else chosen[1])

    shown = min(release.first, release.last_period), release.last_period
    st.select_slider(
        "Analyse these periods",
        range(1, full.periods + 1),
        value=(1, full.periods),
        format_func=lambda period: elements.label(names[period - 1]),
        help="Start later if the code changed a lot. End earlier to look back at a past meeting.",
        **state.bound("analysed_range", shown, store),
    )

"""The Data page's third tab: which bugs and periods count, and which release came before."""

import streamlit as st

from srgm_dashboard.present import calendar_words, difference, formatting
from srgm_dashboard.release import Release, samples
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import calendar_view, previous_offer, reading_panel, uploads
from srgm_dashboard.web.saved import autosave, listing


def show(release: Release) -> None:
    reading_panel.filters(release)
    _analysed_range(release)
    with st.expander("Previous release", expanded=not reading_panel.is_of_issues(release)):
        previous_offer.offer_previous(release)
        previous_release(release)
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


def previous_release(release: Release) -> None:
    own = autosave.base()
    choices = {
        entry.id: " / ".join(filter(None, [entry.product, entry.name]))
        + f" ({difference.size(entry.outline)})"
        for entry in listing.entries()
        if not (own and own.id == entry.id)
    }
    choices |= {
        sample_id: f"Sample: {sample.title}"
        for sample_id, sample in samples.SAMPLES.items()
        if sample_id != release.sample and not sample.file
    }
    saved, upload = st.columns(2)
    with saved:
        st.selectbox(
            "A saved release or a sample",
            list(choices),
            index=None,
            format_func=lambda key: choices.get(key, key),
            placeholder="Choose the previous release",
            **state.bound("previous_choice", None, _choose),
        )
        if previous := release.previous:
            used = f"In use: a copy of {previous.name} ({formatting.size(previous.data)})"
            if previous.earlier:
                used += f", and of {formatting.counted(len(previous.earlier), 'release')} before it"
            elements.note(f"{used}. {calendar_words.filter_line(release) or ''}")
            st.button("Use no previous release", on_click=lambda: state.update(previous=None))
    with upload:
        uploads.uploader("Or upload the previous release", "previous")
    uploads.show_waiting("previous")


def _choose(key: str | None) -> None:
    if key in samples.SAMPLES:
        state.update(previous=samples.as_previous(key))
    elif key:
        previous_offer.use_saved(key)

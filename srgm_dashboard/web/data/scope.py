"""The Data page's third tab: which bugs and periods count, and which release came before."""

import math
from datetime import date

import streamlit as st

from srgm_dashboard.present import calendar_words, difference, formatting
from srgm_dashboard.release import Previous, Release, samples
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import calendar_view, previous_offer, reading_panel, uploads, waiting
from srgm_dashboard.web.saved import autosave, listing


def show(release: Release) -> None:
    reading_panel.filters(release)
    _analysed_range(release)
    with st.expander("Previous release", expanded=not reading_panel.is_of_issues(release)):
        previous_offer.offer_previous(release)
        previous_release(release)
        if release.previous:
            _shipping_day(release.previous)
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
    waiting.show("previous")


def _shipping_day(previous: Previous) -> None:
    """With it, the forecast learns how bugs came before and after that release's day."""
    data = previous.data

    def store(at: date | float | None) -> None:
        state.update_part("previous", data=data.shipped(at))

    hint = "Optional. The forecast then learns how bugs came before and after that day."
    at = data.shipped_at
    if data.start_date:
        day = None if at is None else data.date_at(at - data.origin)
        st.date_input(
            "It shipped on",
            value=None,
            min_value=min(data.start_date, day or data.start_date),
            max_value=max(date.today(), data.start_date, day or date.min),
            format="YYYY-MM-DD",
            help=hint,
            width=235,
            **state.bound("previous_shipped_on", day, store),
        )
    else:
        st.number_input(
            elements.label(f"It shipped after {data.unit}"),
            min_value=min(data.origin + float(data.ends[0]), at or math.inf),
            value=None,
            step=1.0,
            format="%g",
            help=hint,
            width=235,
            **state.bound("previous_shipped_at", at, store),
        )


def _choose(key: str | None) -> None:
    if key in samples.SAMPLES:
        state.update(previous=samples.as_previous(key))
    elif key:
        previous_offer.use_saved(key)

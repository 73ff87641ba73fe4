"""Choose the previous release: the product's last, another saved one, a sample or a file."""

import math
from datetime import date

import streamlit as st

from srgm_core.forecasting.previous import MOST_RELEASES
from srgm_dashboard.present import calendar_words, difference, formatting
from srgm_dashboard.release import Previous, Release, samples
from srgm_dashboard.store import Store, earlier
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import uploads, waiting
from srgm_dashboard.web.saved import queries


def offer(release: Release) -> None:
    """One button, or nothing where the product has no earlier release."""
    if release.product and (found := earlier.before(release, queries.others())):
        st.button(
            elements.label(f"Use {found[0].name} as the previous release"),
            help="Its failures improve the forecast, most of all early in testing.",
            key="offer_previous",
            on_click=state.callback(_use_saved, found[0].id),
        )


def chooser(release: Release) -> None:
    choices = {
        entry.id: " / ".join(filter(None, [entry.product, entry.name]))
        + f" ({difference.size(entry.outline)})"
        for entry in queries.others()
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
            st.button("Use no previous release", on_click=state.updating(previous=None))
    with upload:
        uploads.uploader("Or upload the previous release", "previous")
    waiting.show("previous")


def shipping_day(previous: Previous) -> None:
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
        _use_saved(key)


def _use_saved(release_id: str) -> None:
    """A copy of it, and of its product's releases before it."""
    with state.if_store_fails("It was not taken."):
        if not (stored := Store().load(release_id)):
            return
        before = earlier.before(stored.release, queries.others())
        older = [each for each in before if each.id != release_id]
        loaded = [Store().load(each.id) for each in older[: MOST_RELEASES - 1]]
        copies = tuple(earlier.as_prior(each.release) for each in loaded if each)
        data = earlier.as_prior(stored.release)
        state.update(previous=Previous(stored.release.name, data, earlier=copies))

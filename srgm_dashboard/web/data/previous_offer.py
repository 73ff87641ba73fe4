"""Offer the product's last release as the previous one, and take a saved release as that."""

import streamlit as st

from srgm_core.forecasting.previous import MOST_RELEASES
from srgm_dashboard.release import Previous, Release
from srgm_dashboard.store import Entry, Store, earlier
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.saved import autosave, listing


def offer_previous(release: Release) -> None:
    """One button, or nothing where an earlier release is in use or the product has none."""
    if not release.priors and release.product and (found := _before(release)):
        st.button(
            elements.label(f"Use {found[0].name} as the previous release"),
            help="Its failures improve the forecast, most of all early in testing.",
            key="offer_previous",
            on_click=use_saved,
            args=[found[0].id],
        )


def use_saved(release_id: str) -> None:
    """A copy of it, and of its product's releases before it."""
    with state.if_store_fails("It was not taken."):
        if not (stored := Store().load(release_id)):
            return
        older = [each for each in _before(stored.release) if each.id != release_id]
        loaded = [Store().load(each.id) for each in older[: MOST_RELEASES - 1]]
        copies = tuple(earlier.as_prior(each.release) for each in loaded if each)
        data = earlier.as_prior(stored.release)
        state.update(previous=Previous(stored.release.name, data, earlier=copies))


def _before(release: Release) -> list[Entry]:
    own = autosave.base()
    others = [entry for entry in listing.entries() if not (own and own.id == entry.id)]
    return earlier.before(release, others)

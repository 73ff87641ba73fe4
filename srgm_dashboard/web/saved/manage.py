"""The open release's name, export, deletion and earlier versions."""

import streamlit as st

from srgm_dashboard.present import difference, formatting
from srgm_dashboard.release import Release
from srgm_dashboard.store import Store, StoreError
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.saved import autosave, listing

LONGEST_NAME = 120


def details(release: Release) -> None:
    stored, saved = autosave.base(), listing.entries()
    name, product = st.columns(2)
    name.text_input(
        "Name of the release",
        max_chars=max(LONGEST_NAME, len(release.name)),
        **state.bound("release_name", release.name, _rename),
    )
    product.selectbox(
        "Product",
        sorted({release.product, *(entry.product for entry in saved)} - {""}),
        index=None,
        accept_new_options=True,
        placeholder="Type a product, to group its releases",
        **state.bound("release_product", release.product or None, _set_product),
    )
    if release.sample:
        elements.note("A sample stays out of the list of saved releases until you change its data.")
    if stored is None or release.sample:
        return
    with st.container(horizontal=True):
        listing.export_button("Export this release", [stored.id], formatting.slug(release.name))
        with st.popover("Delete this release"):
            elements.plain(f"Delete {release.name} and all its versions? This cannot be undone.")
            st.button("Yes, delete it", type="primary", on_click=_delete, args=[stored.id])
    siblings = [entry for entry in saved if entry.product == release.product]
    if release.product and len(siblings) > 1:
        listing.overlay(siblings)


def versions(release: Release) -> None:
    stored = autosave.base()
    try:
        earlier = Store().versions(stored.id)[1:] if stored else []
        if not (stored and earlier):
            elements.plain("There is no earlier version. One is kept whenever the data changes.")
            return
        chosen = st.selectbox(
            "Earlier version",
            earlier,
            format_func=lambda v: (
                f"{v.number}: {difference.size(v.outline)}; saved {listing.when(v.saved_at)}"
            ),
        )
        data, source = Store().version(stored.id, chosen.number)
    except StoreError as error:
        elements.notice(str(error), "error")
        return
    restored = release.with_data(data, source)
    st.button("Restore this version", on_click=state.revise, args=[restored])
    table = difference.table(release.full, data, f"Version {chosen.number}", with_added=True)
    if table.rows:
        elements.facts(*table)
    else:
        elements.plain("Its counts are the same as today's.")


def _rename(name: str) -> None:
    if name.strip():
        state.update(name=name.strip())


def _set_product(product: str | None) -> None:
    state.update(product=(product or "").strip()[:LONGEST_NAME])


def _delete(release_id: str) -> None:
    try:
        Store().delete(release_id)
    except StoreError as error:
        elements.toast(f"It was not deleted. {error}")
    else:
        state.open_release(None)

"""The open release's name, export, deletion and earlier versions."""

import streamlit as st

from srgm_dashboard.present import difference, formatting
from srgm_dashboard.present.charts import data as charts
from srgm_dashboard.release import NO_DATA, Release
from srgm_dashboard.store import Entry, Store, StoreError, Version, database, history
from srgm_dashboard.store.releases import DAYS_RESTORABLE
from srgm_dashboard.web import elements, shipping, state
from srgm_dashboard.web.data import uploads
from srgm_dashboard.web.saved import backup, notices, products, queries

LONGEST_NAME, MOST_OVERLAID = 120, 6


def show(release: Release) -> None:
    stored, saved = state.stored(), queries.entries()
    _names(release, saved)
    with st.container(horizontal=True, vertical_alignment="center"):
        if release.has_data:
            shipping.control(release, [])
        if stored and any(entry.id == stored.id for entry in saved):
            backup.export_button("Export this release", [stored.id], formatting.slug(release.name))
            _delete(release, stored.id)
        elif release.sample:
            elements.note("A sample is listed once you change its data or record a decision.")
    if release.has_data:
        _versions(release)
    siblings = [
        each for each in saved if each.product == release.product and each.outline != NO_DATA
    ]
    if release.product and len(siblings) > 1:
        _overlay(siblings)


def _names(release: Release, saved: list[Entry]) -> None:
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


def _delete(release: Release, release_id: str) -> None:
    with st.popover("Delete this release", disabled=not database.may_write()):
        elements.plain(
            f"Delete {release.name}, with all its versions and recorded decisions? "
            f"You can restore it under All releases for {DAYS_RESTORABLE} days."
        )
        st.button("Yes, delete it", type="primary", on_click=notices.delete, args=[release_id])


def _versions(release: Release) -> None:
    stored = state.stored()
    try:
        saved = Store().versions(stored.id) if stored else []
        earlier = [version for version in saved if stored and version.number != stored.version]
        if not (stored and earlier):
            elements.plain("There is no earlier version. One is kept whenever the data changes.")
            return
        chosen = st.selectbox("Earlier version", earlier, format_func=_described)
        restored = history.restored(Store(), stored.id, chosen.number, release)
    except StoreError as error:
        elements.notice(str(error), "error")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Restore this version",
            on_click=state.callback(_restore, stored.id, chosen.number),
            disabled=not database.may_write(),
        )
        if effects := difference.besides_data(release, restored):
            elements.plain(effects)
    table = difference.table(release.full, restored.full, f"Version {chosen.number}", True)
    if table.rows:
        elements.facts(*table)
    else:
        elements.plain("Its counts are the same as today's.")


def _overlay(own: list[Entry]) -> None:
    try:
        loaded = [stored for entry in own[:MOST_OVERLAID] if (stored := Store().load(entry.id))]
    except StoreError as error:
        elements.notice(str(error), "error")
        return
    if not loaded:
        return
    chart = charts.overlay([(stored.release.name, stored.release.full) for stored in loaded])
    elements.chart(chart, f"Releases of {own[0].product or 'no product'} overlaid")
    if len(chart.data) < len(own):
        elements.note(
            f"The latest {len(chart.data)} whose units of time can be compared are shown."
        )


def _described(version: Version) -> str:
    origin = (
        f"{version.file or 'pasted'}{', edited' * version.edited}" if version.options else "typed"
    )
    kept = difference.filters(version.options)
    about = "; ".join(filter(None, [origin, kept, difference.size(version.outline)]))
    return f"{version.number}: {about}; saved {formatting.time_of_day(version.saved_at)}"


def _restore(release_id: str, number: int) -> None:
    with state.if_store_fails("It was not restored."):
        state.edit(lambda release: history.restored(Store(), release_id, number, release))


def _rename(name: str) -> None:
    if name.strip():
        state.update(name=name.strip())


def _set_product(product: str | None) -> None:
    release = state.opened()
    upload = release and uploads.of_release(release)
    products.join((product or "").strip()[:LONGEST_NAME], upload.content if upload else b"")

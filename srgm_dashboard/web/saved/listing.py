"""The saved releases, by product."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial

import streamlit as st

from srgm_dashboard.present import difference
from srgm_dashboard.present.charts import data as charts
from srgm_dashboard.store import Entry, Store, StoreError, transfer
from srgm_dashboard.web import elements
from srgm_dashboard.web.saved import autosave

MOST_LISTED, MOST_OVERLAID = 30, 6


def when(moment: datetime) -> str:
    local = moment.astimezone()
    return f"{local.day} {local:%b %Y, %H:%M %Z}"


class _Sized(Entry):
    @property
    def size(self) -> str:
        return difference.size(self.outline)


def entries() -> list[_Sized]:
    """Empty where the database cannot be used; the shell says why."""
    try:
        return [_Sized(**vars(entry)) for entry in Store().entries()]
    except StoreError:
        return []


def show() -> None:
    try:
        saved = Store().entries()
    except StoreError as error:
        elements.notice(f"Nothing is saved, but everything else works. {error}", "warning")
        return
    if not saved:
        return
    st.header("Saved releases", anchor=False)
    found = saved
    if len(saved) > MOST_LISTED:
        search = st.text_input(f"Search all {len(saved)} by name or product").casefold()
        found = [entry for entry in saved if search in f"{entry.product} {entry.name}".casefold()]
    products: dict[str, list[Entry]] = {}
    for entry in found[:MOST_LISTED]:
        products.setdefault(entry.product, []).append(entry)
    for product, own in products.items():
        if product or len(products) > 1:
            st.subheader(elements.label(product or "No product"), anchor=False)
        for entry in own:
            _row(entry)
        if len(own) > 1:
            title = "Overlay these releases"
            if (panel := st.expander(title, key=f"overlay_{own[0].id}", on_change="rerun")).open:
                with panel:
                    overlay(own)
    export_button("Export everything", [entry.id for entry in saved], "releases")
    elements.note("To import an export, upload it above.")


def overlay(own: Sequence[Entry]) -> None:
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


def export_button(text: str, release_ids: list[str], file_name: str) -> None:
    content = partial(transfer.export, Store(), release_ids)
    st.download_button(text, content, f"{file_name}.json", "application/json", on_click="ignore")


def _row(entry: Entry) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            elements.label(entry.name),
            key=f"open_{entry.id}",
            on_click=autosave.open_saved,
            args=[entry.id],
            width=320,
        )
        elements.note(f"{difference.size(entry.outline)}; saved {when(entry.saved_at)}")

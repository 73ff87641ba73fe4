"""Mark a release as shipped, and take that back."""

from datetime import date

import streamlit as st

from srgm_dashboard.present.history import shipping
from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.web import elements, sign_in, state


def offer(release: Release, recorded: list[Decision]) -> bool:
    """One slim row after a Go, or once the planned date has passed. Whether it was drawn."""
    today = date.today()
    if release.sample or not (sign_in.may_edit() and shipping.is_due(release, recorded, today)):
        return False
    at = shipping.likely(release, recorded, today)
    with st.container(horizontal=True, vertical_alignment="center", key="shipping_offer"):
        elements.plain("Has it shipped?")
        label = elements.label(f"Shipped {shipping.when(release, at)}")
        st.button(label, on_click=state.callback(_ship, at))
        _choose("At another time", release, at)
    return True


def control(release: Release, recorded: list[Decision]) -> None:
    """Always at hand, so that an older release can be given its day."""
    if not sign_in.may_edit():
        return
    if release.shipped:
        st.button("Undo shipping", on_click=state.updating(shipped=None))
    else:
        _choose("Mark as shipped", release, shipping.likely(release, recorded, date.today()))


def _choose(label: str, release: Release, likely: date | float) -> None:
    data, key = release.full, state.key(f"shipping_{label}")
    with st.popover(label), st.form(f"{key}_form", border=False):
        if isinstance(likely, date):
            first = min(data.start_date or likely, likely)
            st.date_input("It shipped on", likely, first, max(date.today(), likely), key=key)
        else:
            text = elements.label(f"It shipped at the end of {data.unit}")
            st.number_input(
                text, value=float(likely), step=data.period_length, format="%g", key=key
            )
        elements.note("This freezes that day's verdict and forecast. You can undo it.")
        ship = state.callback(lambda: _ship(state.peek(key)))
        st.form_submit_button("Shipped", type="primary", on_click=ship)


def _ship(at: date | float | None) -> None:
    if at is not None:
        state.edit(lambda old: old if old.shipped else shipping.shipped(old, at, date.today()))

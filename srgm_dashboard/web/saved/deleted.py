"""Deleted releases, each of which can be restored or deleted for good."""

from collections.abc import Callable

import streamlit as st

from srgm_dashboard.present import formatting
from srgm_dashboard.store import Store, StoreError, database
from srgm_dashboard.store.releases import DAYS_RESTORABLE
from srgm_dashboard.web import elements, state


def show() -> None:
    """Nothing where there are none, or the database cannot be used."""
    try:
        found = Store().deleted()
    except StoreError:
        return
    if not (found and database.may_write()):
        return
    with st.expander(f"Recently deleted ({len(found):,})"):
        elements.note(f"Each is kept for {DAYS_RESTORABLE} days, with its versions and decisions.")
        for each in found:
            name = f"{each.product} {each.name}".strip()
            with st.container(horizontal=True, vertical_alignment="center"):
                elements.plain(f"{name}, deleted {formatting.time_of_day(each.deleted_at)}")
                restore = [Store().restore, each.id]
                st.button("Restore", key=f"restore_{each.id}", on_click=_attempt, args=restore)
                with st.popover("Delete for good", key=f"purge_{each.id}"):
                    elements.plain(f"Delete {name} for good? This cannot be undone.")
                    st.button(
                        "Yes, delete it for good",
                        key=f"really_{each.id}",
                        type="primary",
                        on_click=_attempt,
                        args=[Store().delete_for_good, each.id],
                    )


def _attempt(act: Callable[[str], None], release_id: str) -> None:
    with state.if_store_fails("That did not work."):
        act(release_id)

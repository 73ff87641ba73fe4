"""All releases at a glance: by product, those at risk first, and then the deleted ones."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial
from html import escape

import streamlit as st

from srgm_dashboard import paths
from srgm_dashboard.present import formatting
from srgm_dashboard.present.history import standing
from srgm_dashboard.present.history.standing import Standing
from srgm_dashboard.report import status, status_rows
from srgm_dashboard.store import Entry, Store, StoreError, database, opening
from srgm_dashboard.store.releases import DAYS_RESTORABLE
from srgm_dashboard.store.rows import Deleted
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.saved import backup

MOST_LISTED, SEARCH_FROM = 60, 12
_REMEMBERED = "overview_remembered"


def remember() -> None:
    """The meeting has just worked out the verdict, so the overview need not do it again."""
    held, stored, release = state.tab().held, state.stored(), state.current()
    if not (stored and release) or release.looks_back or stored.release != release.as_saved:
        return
    if held.get(_REMEMBERED) is not stored:
        with suppress(StoreError):
            opened = opening.Opened(stored, release, opening.recorded(Store(), stored.id))
            status_rows.remember(Store(), opened)
        held[_REMEMBERED] = stored


def show(saved: list[Entry]) -> None:
    if saved:
        _releases(saved)
    _recently_deleted()


def _releases(saved: list[Entry]) -> None:
    st.html(paths.WEB / "saved" / "overview.css")
    search = ""
    if len(saved) > SEARCH_FROM:
        hint = f"Search all {len(saved)} by name or product"
        search = st.text_input(hint, placeholder=hint, label_visibility="collapsed").casefold()
    bar = st.empty()
    try:
        every = status_rows.standings(
            Store(), date.today(), lambda done: bar.progress(done, "Working out the verdicts")
        )
    except StoreError as error:
        elements.notice(str(error), "error")
        return
    bar.empty()
    found = [each for each in every if search in f"{each.product} {each.name}".casefold()]
    products = standing.by_product(found[:MOST_LISTED])
    # One grid, laid out by the style sheet: a container for each row is slow to draw.
    with st.container(key="overview"):
        head = "".join(f"<div>{text}</div>" for text in standing.HEADINGS[1:])
        st.html(f'<div class="standing head" aria-hidden="true">{head}</div>')
        for product, own in products.items():
            if product or len(products) > 1:
                st.html(f'<h2 class="product">{escape(product or "No product")}</h2>')
            for each in own:
                _row(each)
    if len(found) > MOST_LISTED:
        elements.note(f"Search to see the other {len(found) - MOST_LISTED:,}.")
    with st.container(horizontal=True, vertical_alignment="center"):
        for form in (status.FORMATS["pptx"], status.FORMATS["html"]):
            make, name = partial(form.write, found, date.today()), f"releases.{form.extension}"
            elements.download(form.label, make, name, form.mime, key=name)
        backup.export_button("Export everything", [entry.id for entry in saved], "releases")
        elements.note("To import an export, upload it above.")


def _row(found: Standing) -> None:
    stale = f" <mark>{escape(found.stale)}</mark>" if found.stale else ""
    cells = (
        f'<strong class="{escape(found.tone)}">{escape(found.label)}</strong>',
        f'<span title="{escape(found.scope)}">{escape(found.reason)}{stale}</span>',
        *map(escape, (found.blocking_shown, found.decision, found.date)),
    )
    named = zip(standing.HEADINGS[1:], cells, strict=True)
    row = "".join(f'<div data-name="{name}">{cell}</div>' for name, cell in named)
    st.button(
        elements.label(found.name),
        key=f"open_{found.id}",
        on_click=state.open_saved,
        args=[found.id],
        width="stretch",
    )
    st.html(f'<div class="standing">{row}</div>')


def _recently_deleted() -> None:
    try:
        found = Store().deleted()
    except StoreError:
        return
    if not (found and database.may_write()):
        return
    with st.expander(f"Recently deleted ({len(found):,})"):
        elements.note(f"Each is kept for {DAYS_RESTORABLE} days, with its versions and decisions.")
        for each in found:
            _deleted_row(each)


def _deleted_row(deleted: Deleted) -> None:
    def attempt(act: Callable[[str], None]) -> None:
        with state.if_store_fails("That did not work."):
            act(deleted.id)

    name = f"{deleted.product} {deleted.name}".strip()
    with st.container(horizontal=True, vertical_alignment="center"):
        elements.plain(f"{name}, deleted {formatting.time_of_day(deleted.deleted_at)}")
        st.button("Restore", key=f"restore_{deleted.id}", on_click=attempt, args=[Store().restore])
        with st.popover("Delete for good", key=f"purge_{deleted.id}"):
            elements.plain(f"Delete {name} for good? This cannot be undone.")
            st.button(
                "Yes, delete it for good",
                key=f"really_{deleted.id}",
                type="primary",
                on_click=attempt,
                args=[Store().delete_for_good],
            )

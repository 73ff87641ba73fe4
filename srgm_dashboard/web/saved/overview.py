"""All releases at a glance, those at risk first."""

from contextlib import suppress
from dataclasses import asdict
from datetime import date
from html import escape

import streamlit as st

from srgm_core import DataError
from srgm_dashboard import __version__
from srgm_dashboard.present.meeting import cautions
from srgm_dashboard.present.meeting.overview import Standing, standing
from srgm_dashboard.store import Entry, Store, Stored, StoreError
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.saved import autosave, backup

MOST_LISTED, SEARCH_FROM = 60, 12
_NAME_WIDTH = 230
_HEADINGS = ("Verdict", "Chance", "Planned", "Failures lately", "Data")
_UNREADABLE = Standing("at_risk", "Cannot be read", "error", None, "", "", "Open it to see why", [])
_CHECKING = Standing(None, "Checking…", "info", None, "", "", "", [])
_REMEMBERED, _CHECKED = "overview_remembered", "overview_checked"


def remember() -> None:
    """The meeting has just worked out the verdict, so the overview need not do it again."""
    held, stored = state.tab().held, autosave.base()
    if stored and stored.release == state.current() and held.get(_REMEMBERED) is not stored:
        _work_out(stored)
        held[_REMEMBERED] = stored


def show(saved: list[Entry]) -> None:
    found = saved
    if len(saved) > SEARCH_FROM:
        hint = f"Search all {len(saved)} by name or product"
        search = st.text_input(hint, placeholder=hint, label_visibility="collapsed").casefold()
        found = [entry for entry in saved if search in f"{entry.product} {entry.name}".casefold()]
    standings, progress = _kept(), st.empty()
    found = sorted(found, key=lambda entry: standings.get(entry.id, _CHECKING).urgency)
    with st.container(gap="xxsmall", key="overview"):
        head = "".join(f"<div>{text}</div>" for text in _HEADINGS)
        st.html(f'<div class="standing head" aria-hidden="true">{head}</div>')
        for entry in found[:MOST_LISTED]:
            _row(entry, standings.get(entry.id, _CHECKING))
    if len(found) > MOST_LISTED:
        elements.note(f"Search to see the other {len(found) - MOST_LISTED:,}.")
    backup.export_button("Export everything", [entry.id for entry in saved], "releases")
    elements.note("To bring back exported releases, upload their file above.")
    if missing := [entry for entry in saved if entry.id not in standings]:
        for done, entry in enumerate(missing):
            if done % 5 == 0:
                progress.progress(done / len(missing), "Working out the verdicts")
            _check(entry)
        st.rerun()


def _kept() -> dict[str, Standing]:
    """From the database, and from this tab where the database could not keep them."""
    found = {}
    with suppress(StoreError, TypeError):
        found = {key: Standing(**kept) for key, kept in Store().summaries(__version__).items()}
    return {**state.tab().held.pop(_CHECKED, {}), **found}


def _check(entry: Entry) -> None:
    found = _UNREADABLE
    with suppress(DataError, StoreError):
        if stored := Store().load(entry.id):
            found = _work_out(stored)
    state.tab().held.setdefault(_CHECKED, {})[entry.id] = found


def _work_out(stored: Stored) -> Standing:
    found = standing(stored.release)
    Store().keep_summary(stored, __version__, asdict(found))
    return found


def _row(entry: Entry, found: Standing) -> None:
    tallest = max([*found.trend, 1])
    bars = "".join(f'<i style="height:{100 * n / tallest:.0f}%"></i>' for n in found.trend)
    about = " · ".join(filter(None, [entry.product, found.scope]))
    cells = (
        f'<strong class="{found.tone}">{escape(found.label)}</strong>',
        escape(found.chance_shown),
        escape(found.planned),
        f'<span class="spark" aria-hidden="true">{bars}</span>',
        f'{_age(entry)}<small title="{escape(about)}">{escape(about)}</small>',
    )
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        st.button(
            elements.label(entry.name),
            key=f"open_{entry.id}",
            on_click=autosave.open_saved,
            args=[entry.id],
            width=_NAME_WIDTH,
        )
        st.html(f'<div class="standing">{"".join(f"<div>{cell}</div>" for cell in cells)}</div>')


def _age(entry: Entry) -> str:
    if (data := entry.outline) is None:
        return ""
    days = cautions.days_old(data, date.today(), entry.data_saved_at.astimezone().date()) or 0
    text = f"{cautions.age(days)} old" if days else "From today"
    return f"<mark>{text}</mark>" if cautions.is_stale(data, days) else text

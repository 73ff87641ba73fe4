"""Tick the sign-offs, each with a name, the time and a note."""

from dataclasses import replace
from datetime import UTC, datetime

import streamlit as st

from srgm_core.release.sign_offs import SignOff
from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements, sign_in, state
from srgm_dashboard.web.meeting.dialogs import Dialog

_DIALOG = Dialog("Sign-offs")
_NAMELESS = "sign_off_nameless"
_LONGEST_NAME, _LONGEST_NOTE = 80, 300


def button(release: Release) -> None:
    if release.target.sign_offs:
        st.button("Sign-offs", on_click=_DIALOG.open)


def show_if_open(release: Release) -> None:
    _DIALOG.show_if_open(release, _body)


def _body(release: Release) -> None:
    for item, tick in release.ticks.items():
        if tick:
            _signed(tick)
        elif sign_in.may_edit():
            _form(item)
        else:
            elements.notice(f"{item}: not signed off yet.", "warning")
    if state.tab().held.pop(_NAMELESS, False):
        elements.notice("Give the name of the person who signs off.", "error")


def _signed(tick: SignOff) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        when = formatting.time_of_day(tick.at)
        elements.notice(f"{tick.item}: signed off by {tick.by}, {when}. {tick.note}", "good")
        if sign_in.may_edit():
            st.button("Take back", key=f"unsign_{tick.item}", on_click=_set, args=[tick.item, None])


def _form(item: str) -> None:
    key, person = f"sign_off_{state.generation()}_{item}", sign_in.name()
    with st.form(key):
        elements.answer(item)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if person is None:
                st.text_input("Name", key=f"{key}_by", max_chars=_LONGEST_NAME, width=200)
            st.text_input("Note", key=f"{key}_note", max_chars=_LONGEST_NOTE)
            label = elements.label(f"Sign off as {person}") if person else "Sign off"
            st.form_submit_button(label, on_click=_sign, args=[item, key, person])


def _sign(item: str, key: str, person: str | None) -> None:
    name, note = (" ".join((state.peek(f"{key}_{part}") or "").split()) for part in ("by", "note"))
    if by := person or name:
        _set(item, SignOff(item, by, datetime.now(UTC).replace(microsecond=0), note))
    else:
        state.tab().held[_NAMELESS] = True


def _set(item: str, tick: SignOff | None) -> None:
    def changed(release: Release) -> Release:
        others = [each for each in release.sign_offs if each.item.casefold() != item.casefold()]
        return replace(release, sign_offs=(*others, tick) if tick else tuple(others))

    state.edit(changed)

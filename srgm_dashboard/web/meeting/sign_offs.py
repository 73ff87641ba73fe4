"""Tick the sign-offs, each with a name, the time and a note."""

from dataclasses import replace
from datetime import UTC, datetime

import streamlit as st

from srgm_core import DataError
from srgm_core.release.sign_offs import SignOff
from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements, sign_in, state
from srgm_dashboard.web.meeting import dialogs

_TITLE = "Sign-offs"
_LONGEST_NAME, _LONGEST_NOTE = 80, 300


def button(release: Release) -> None:
    if release.target.sign_offs:
        st.button("Sign-offs", on_click=dialogs.set_open, args=[_TITLE])


def show_if_open(release: Release) -> None:
    dialogs.show_if_open(_TITLE, release, _body, "medium")


def _body(release: Release) -> None:
    for item, tick in release.ticks.items():
        if tick:
            _signed(tick)
        elif sign_in.may_edit():
            _form(item)
        else:
            elements.notice(f"{item}: not signed off yet.", "warning")
    elements.refusal("sign_off")


def _signed(tick: SignOff) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        when = formatting.time_of_day(tick.at)
        elements.notice(f"{tick.item}: signed off by {tick.by}, {when}. {tick.note}", "good")
        if sign_in.may_edit():
            st.button(
                "Take back",
                key=f"unsign_{tick.item}",
                on_click=state.callback(_set, tick.item, None),
            )


def _form(item: str) -> None:
    key, person = state.key(f"sign_off_{item}"), sign_in.name()
    with st.form(key):
        elements.answer(item)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if person is None:
                st.text_input("Name", key=f"{key}_by", max_chars=_LONGEST_NAME, width=200)
            st.text_input("Note", key=f"{key}_note", max_chars=_LONGEST_NOTE)
            label = elements.label(f"Sign off as {person}") if person else "Sign off"
            sign = state.callback(_sign, item, key, person, place="sign_off")
            st.form_submit_button(label, on_click=sign)


def _sign(item: str, key: str, person: str | None) -> None:
    name, note = (" ".join((state.peek(f"{key}_{part}") or "").split()) for part in ("by", "note"))
    if not (by := person or name):
        raise DataError("Give the name of the person who signs off.")
    _set(item, SignOff(item, by, datetime.now(UTC).replace(microsecond=0), note))


def _set(item: str, tick: SignOff | None) -> None:
    def changed(release: Release) -> Release:
        others = [each for each in release.sign_offs if each.item.casefold() != item.casefold()]
        return replace(release, sign_offs=(*others, tick) if tick else tuple(others))

    state.edit(changed)

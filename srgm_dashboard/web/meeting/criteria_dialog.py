"""Edit criteria: those that are set, and a menu that adds the others."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from srgm_core.backlog import ledger_of
from srgm_core.working_calendar import Calendar
from srgm_dashboard.present.calendar_words import LOOK_AHEAD
from srgm_dashboard.present.meeting import verdict
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import calendar_view
from srgm_dashboard.web.meeting import criteria_inputs, dialogs
from srgm_dashboard.web.open_bugs import open_limits

_TITLE = "Exit criteria"
_ADDED = "criteria_added"
_CEILING, _TESTS = "A ceiling on the next failures", "Tests run and passed"
_UNVERIFIED, _SIGN_OFFS = "Fixes not yet verified", "Sign-offs"
_INPUTS = {
    _CEILING: criteria_inputs.ceiling,
    _TESTS: criteria_inputs.tests,
    _UNVERIFIED: criteria_inputs.unverified,
    _SIGN_OFFS: criteria_inputs.sign_offs,
}


def button() -> None:
    st.button("Edit criteria", on_click=_open)


def is_open() -> bool:
    return dialogs.is_open(_TITLE)


def show_if_open(release: Release) -> None:
    dialogs.show_if_open(_TITLE, release, _body, "large")


def _open() -> None:
    state.tab().held[_ADDED] = set()
    dialogs.set_open(_TITLE)


def _body(release: Release) -> None:
    # An input that has been in sight stays, also when it is cleared.
    shown = state.tab().held.setdefault(_ADDED, set())
    shown |= _in_use(release)
    with st.container(horizontal=True, vertical_alignment="bottom", key="criteria_plan"):
        criteria_inputs.planned(release)
        criteria_inputs.confidence(release)
        if _meets_new_year(release):
            calendar_view.year_end_switch(release)
    with st.container(horizontal=True, vertical_alignment="bottom", key="criteria_limits"):
        open_limits.inputs(release)
        criteria_inputs.rate(release)
        criteria_inputs.as_mtbf(release)
        for name, draw in _INPUTS.items():
            if name in shown:
                draw(release)
    if entries := _entries(release, shown):
        st.selectbox(
            "Add a criterion",
            list(entries),
            index=None,
            placeholder="Choose one. To remove one, clear its number.",
            **state.bound("criterion_new", None, lambda name: entries[name]() if name else None),
        )
    with st.container(gap="xsmall"):
        criteria_inputs.show_refusal()
        headline = verdict.of(release)
        elements.notice(f"{headline.label}. {headline.sentence}", headline.tone)


def _in_use(release: Release) -> set[str]:
    target = release.target
    used = {
        _CEILING: target.ceiling is not None,
        _TESTS: target.has_tests,
        _UNVERIFIED: target.max_unverified is not None,
        _SIGN_OFFS: bool(target.sign_offs),
    }
    return {name for name, is_used in used.items() if is_used}


def _entries(release: Release, shown: set[str]) -> dict[str, Callable[[], None]]:
    ledger, bugs = ledger_of(release.data), release.data.bugs
    entries: dict[str, Callable[[], None]] = {
        names.open_title(name): partial(open_limits.set_limit, name, 0)
        for name in (open_limits.choices(ledger) if ledger else ())
        if name not in release.target.open_limits
    }
    others = [name for name in _INPUTS if name not in shown]
    if _UNVERIFIED in others and (bugs is None or bugs.unverified is None):
        others.remove(_UNVERIFIED)
    entries |= {name: partial(shown.add, name) for name in others}
    if release.data.tests is None and {_TESTS, _SIGN_OFFS} <= entries.keys():
        del entries[_TESTS], entries[_SIGN_OFFS]
        entries["Tests or sign-offs"] = partial(shown.update, [_TESTS, _SIGN_OFFS])
    return entries


def _meets_new_year(release: Release) -> bool:
    data, planned = release.data, release.target.planned_time or 0
    until = max(planned - data.origin, data.end + LOOK_AHEAD * data.period_length)
    return bool(Calendar().stretches(data, until))

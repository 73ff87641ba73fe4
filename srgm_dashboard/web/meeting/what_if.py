"""What if: the room tries changes, and sees the chances beside today's."""

from dataclasses import replace
from typing import Any

import streamlit as st

from srgm_core.release import Assessment, Sketch
from srgm_core.release.sketches import UNCHANGED
from srgm_dashboard.present import formatting
from srgm_dashboard.present.what_if import words
from srgm_dashboard.release import Release, forecast_cache, what_if
from srgm_dashboard.web import elements, state

_HELD, _REASON = "what_if", "what_if_reason"
_SLOWER, _FASTER = (0.5, 0.75), (1.25, 1.5, 2.0)
_MORE_CLOSINGS = (1, 2, 3, 5, 10)


def sketch(release: Release) -> list[str]:
    """The sketch in words, for a decision to record. It is empty if there is none."""
    assessment = forecast_cache.assessment(release)
    return [] if words.obstacle(assessment) else words.recorded(assessment, _held(assessment))


# A fragment, so that a change redraws this view and not the whole meeting.
@st.fragment
def show(release: Release) -> None:
    # It is the shell that saves, so a change to the release needs the whole page to run.
    if state.current() is not release:
        st.rerun()
    assessment = forecast_cache.assessment(release)
    if obstacle := words.obstacle(assessment):
        elements.plain(obstacle)
        return
    tried = _held(assessment)
    with st.container(gap="xsmall"):
        _ways(assessment)
        with st.container(horizontal=True, gap="xsmall"):
            _date(assessment, tried)
            _paces(assessment, tried)
        _bugs(assessment, tried)
        with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
            with st.container():
                elements.notice(words.summary(assessment, tried))
            if tried != UNCHANGED:
                _apply_button(tried)
                st.button("Clear", on_click=_hold, args=[UNCHANGED], key="what_if_clear")
        elements.facts(*words.table(assessment, tried))


def _ways(assessment: Assessment) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(width="content"):
            elements.plain(words.opening(assessment))
        for number, way in enumerate(what_if.enough(assessment)):
            label = elements.label(formatting.sentence(words.in_short(assessment, way)))
            st.button(label, on_click=_hold, args=[way], key=f"what_if_way_{number}")


def _date(assessment: Assessment, tried: Sketch) -> None:
    origin, days = assessment.data.origin, what_if.days(assessment)
    usual = assessment.planned or days[0]
    chosen = usual if tried.planned_time is None else tried.planned_time - origin
    names = {words.day(assessment, time): time for time in sorted({*days, chosen})}

    def store(name: str) -> None:
        _change(planned_time=None if names[name] == usual else origin + names[name])

    keep = state.bound("what_if_day", words.day(assessment, chosen), store)
    st.selectbox("Release on", names, width=220, **keep)


def _paces(assessment: Assessment, tried: Sketch) -> None:
    if what_if.has_fixing_pace(assessment):
        _pace_of_fixing(assessment, tried)
    if what_if.has_testing_pace(assessment):
        st.selectbox(
            "Pace of testing",
            (*_SLOWER, 1.0, *_FASTER),
            format_func=lambda factor: formatting.sentence(words.pace(factor)),
            width=200,
            **_bound("testing", float(tried.testing)),
        )


def _pace_of_fixing(assessment: Assessment, tried: Sketch) -> None:
    steady = replace(tried, fixing=1, more_closings=0)
    choices = [replace(steady, fixing=factor) for factor in (*_SLOWER, 1.0)]
    if assessment.target.open_limits:
        amounts = sorted({*_MORE_CLOSINGS, tried.more_closings} - {0})
        choices += [replace(steady, more_closings=more) for more in amounts]
    choices += [replace(steady, fixing=factor) for factor in _FASTER]
    names = {_fixing(assessment, each): each for each in choices}

    def store(name: str) -> None:
        _change(fixing=names[name].fixing, more_closings=names[name].more_closings)

    keep = state.bound("what_if_fixing", _fixing(assessment, tried), store)
    st.selectbox("Pace of fixing", names, width=300, **keep)


def _fixing(assessment: Assessment, tried: Sketch) -> str:
    if tried.more_closings:
        return words.more_closings(assessment, tried)
    return formatting.sentence(words.pace(tried.fixing))


def _bugs(assessment: Assessment, tried: Sketch) -> None:
    labels = {
        bug.key: " · ".join(filter(None, [bug.key, bug.severity, bug.title[:80]]))
        for bug in assessment.blocking
        if bug.key
    }
    components = what_if.components(assessment)
    if not (labels or components):
        return
    lists = [
        ("promised", "Bugs promised by then", [key for key in labels if key not in tried.deferred]),
        ("deferred", "Bugs deferred", [key for key in labels if key not in tried.promised]),
    ] * bool(labels) + [("left_out", "Components left out", components)] * bool(components)
    for column, (name, label, options) in zip(st.columns(3, gap="xsmall"), lists, strict=False):
        column.multiselect(
            label,
            options,
            format_func=str if name == "left_out" else labels.__getitem__,
            placeholder=label,
            label_visibility="collapsed",
            **_bound(name, list(getattr(tried, name))),
        )


def _apply_button(tried: Sketch) -> None:
    kept = ["waives the deferred bugs"] * bool(tried.deferred)
    kept += ["moves the planned date"] * (tried.planned_time is not None)
    if not kept:
        return
    with st.popover("Apply", type="primary"), st.form("what_if_apply", border=False):
        elements.plain(f"This {' and '.join(kept)}.")
        if tried.deferred:
            st.text_input("Reason for the waivers", key=_REASON, max_chars=300)
        apply = state.callback(_apply, tried, place="what_if")
        st.form_submit_button("Apply to the release", type="primary", on_click=apply)
        elements.refusal("what_if")


def _apply(tried: Sketch) -> None:
    state.edit(lambda release: what_if.applied(release, tried, state.peek(_REASON) or ""))
    _change(deferred=(), planned_time=None)


def _bound(field: str, value: Any) -> dict[str, Any]:
    """Widget arguments for one field of the sketch."""
    return state.bound(f"what_if_{field}", value, lambda new: _change(**{field: new}))


def _held(assessment: Assessment) -> Sketch:
    return what_if.still_possible(state.tab().held.get(_HELD, UNCHANGED), assessment)


def _hold(tried: Sketch) -> None:
    state.tab().held[_HELD] = tried


def _change(**changes: Any) -> None:
    """Change the latest sketch, which after quick input is not the one that was drawn."""
    _hold(replace(state.tab().held.get(_HELD, UNCHANGED), **changes))

"""What if: the room tries changes, and sees the chances beside today's."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from srgm_core import DataError
from srgm_core.release import Assessment, Sketch
from srgm_core.release.sketches import UNCHANGED
from srgm_dashboard.present import formatting
from srgm_dashboard.present.what_if import words
from srgm_dashboard.release import Release, forecast_cache, what_if
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.web import elements, state

_HELD, _REASON = "what_if", "what_if_reason"
_SLOWER, _FASTER = (0.5, 0.75), (1.25, 1.5, 2.0)
_MORE_CLOSINGS = (1, 2, 3, 5, 10)


def show(_release: Release, _recorded: Sequence[Decision] = ()) -> None:
    _sketching()


def sketch(release: Release) -> list[str]:
    """The sketch in words, for a decision to record. It is empty if there is none."""
    assessment = forecast_cache.assessment(release)
    return [] if words.obstacle(assessment) else words.recorded(assessment, _held(assessment))


# A fragment, so that a change redraws this view and not the whole meeting.
@st.fragment
def _sketching() -> None:
    if (release := state.current()) is None:
        return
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
                _apply(tried)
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

    def moved(name: str) -> dict[str, Any]:
        return {"planned_time": None if names[name] == usual else origin + names[name]}

    keep = _bound("day", words.day(assessment, chosen), tried, moved)
    st.selectbox("Release on", names, width=220, **keep)


def _paces(assessment: Assessment, tried: Sketch) -> None:
    if what_if.has_fixing_pace(assessment):
        steady = replace(tried, fixing=1, more_closings=0)
        amounts = sorted({*_MORE_CLOSINGS, tried.more_closings} - {0})
        choices = [
            *(replace(steady, fixing=factor) for factor in (*_SLOWER, 1.0)),
            *(
                replace(steady, more_closings=more)
                for more in amounts
                if assessment.target.open_limits
            ),
            *(replace(steady, fixing=factor) for factor in _FASTER),
        ]
        names = {_fixing(assessment, each): each for each in choices}
        keep = _bound("fixing", _fixing(assessment, tried), tried, lambda name: vars(names[name]))
        st.selectbox("Pace of fixing", names, width=300, **keep)
    if what_if.has_testing_pace(assessment):
        st.selectbox(
            "Pace of testing",
            (*_SLOWER, 1.0, *_FASTER),
            format_func=lambda factor: formatting.sentence(words.pace(factor)),
            width=200,
            **_bound("testing", float(tried.testing), tried),
        )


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
            **_bound(name, list(getattr(tried, name)), tried),
        )


def _apply(tried: Sketch) -> None:
    kept = ["waives the deferred bugs"] * bool(tried.deferred)
    kept += ["moves the planned date"] * (tried.planned_time is not None)
    if not kept:
        return
    with st.popover("Apply", type="primary"), st.form("what_if_apply", border=False):
        elements.plain(f"This {' and '.join(kept)}.")
        if tried.deferred:
            st.text_input("Reason for the waivers", key=_REASON, max_chars=300)
        if not st.form_submit_button("Apply to the release", type="primary"):
            return
        try:
            state.edit(lambda release: what_if.applied(release, tried, state.peek(_REASON) or ""))
        except DataError as error:
            elements.notice(str(error), "error")
            return
        _hold(replace(tried, deferred=(), planned_time=None))
        st.rerun()


def _bound(
    name: str, value: Any, tried: Sketch, changes: Callable[[Any], dict[str, Any]] | None = None
) -> dict[str, Any]:
    """Widget arguments for one part of the sketch."""

    def store(new: Any) -> None:
        _hold(replace(tried, **(changes(new) if changes else {name: new})))

    return state.bound(f"what_if_{name}", value, store)


def _held(assessment: Assessment) -> Sketch:
    generation, held = state.tab().held.get(_HELD, (None, None))
    return (
        what_if.still_possible(held, assessment) if generation == state.generation() else UNCHANGED
    )


def _hold(tried: Sketch) -> None:
    state.tab().held[_HELD] = state.generation(), tried

"""The inputs of the release's criteria. They fold away once there is a verdict to look at."""

from datetime import date, timedelta
from typing import Any

import streamlit as st

from srgm_core.backlog import ledger_of
from srgm_core.working_calendar import Calendar
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.calendar_words import LOOK_AHEAD
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import calendar_view
from srgm_dashboard.web.meeting import open_limits

CONFIDENCES = (0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.99)
_PANEL = "criteria_panel"
_FURTHEST_PLAN = timedelta(days=3660)
_SMALLEST, _LARGEST = 1e-9, 1e11


def is_open(release: Release) -> bool:
    """Open until the first criterion has its date, and from Edit criteria until Done."""
    held, target = state.tab().held, release.target
    generation, mode = held.get(_PANEL, (None, None))
    if not target.is_set:
        held[_PANEL] = state.generation(), "first"
        return True
    if generation != state.generation():
        return False
    return mode == "editing" or (mode == "first" and target.planned_time is None)


def button(release: Release, editing: bool) -> None:
    if not editing:
        st.button("Edit criteria", on_click=_keep_panel, args=["editing"])
    elif release.target.is_set:
        st.button("Done", on_click=_keep_panel, args=[None], type="primary")


def panel(release: Release) -> None:
    ledger = ledger_of(release.data)
    _rate(release)
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        (_planned_date if release.full.start_date else _planned_number)(release)
        st.selectbox(
            "Confidence",
            sorted({*CONFIDENCES, release.target.confidence}),
            format_func=formatting.confidence,
            width=105,
            **_field(release, "confidence"),
        )
    if ledger or release.target.open_limits:
        open_limits.popover(release, ledger)
    _more(release)
    if _meets_new_year(release):
        calendar_view.year_end_switch(release)


def _meets_new_year(release: Release) -> bool:
    data, planned = release.data, release.target.planned_time or 0
    until = max(planned - data.origin, data.end + LOOK_AHEAD * data.period_length)
    return bool(Calendar().stretches(data, until))


def _keep_panel(mode: str | None) -> None:
    state.tab().held[_PANEL] = state.generation(), mode


def _set(**changes: Any) -> None:
    state.update_part("target", **changes)


def _field(release: Release, name: str) -> dict[str, Any]:
    value = getattr(release.target, name)
    return state.bound(f"target_{name}", value, lambda new: _set(**{name: new}))


def _rate(release: Release) -> None:
    data, goal = release.data, release.target
    label = f"Target: failures {formatting.each_period(data)}"
    if rounding.in_mtbf(data, goal):
        label = f"Target: MTBF in {formatting.plural(data.unit)}"

    def store(shown: float | None) -> None:
        if shown is None:
            _set(rate=None)
        elif _SMALLEST <= shown <= _LARGEST:
            _set(rate=rounding.rate_from_shown(data, goal, shown))
        elif shown > _LARGEST:
            state.say("That target is too large, so it was not changed.")
        else:
            state.say("Give a target above zero. To allow no failure at all, set a ceiling of 0.")

    shown = goal.rate and float(f"{rounding.shown_rate(data, goal, goal.rate):.6g}")
    st.number_input(
        elements.label(label),
        value=None,
        step=1.0,
        format="%g",
        placeholder="Type one for a verdict",
        **state.bound("target_rate", shown, store),
    )


def _planned_date(release: Release) -> None:
    full, planned = release.full, release.target.planned_time
    day = None if planned is None else full.date_at(planned - full.origin)
    assert full.start_date is not None
    assert full.dates is not None

    def store(new: date | None) -> None:
        _set(planned_time=None if new is None else full.origin + full.time_at(new))

    st.date_input(
        "Planned release",
        value=None,
        min_value=full.start_date,
        max_value=max(
            min(full.dates[-1], date.max - _FURTHEST_PLAN) + _FURTHEST_PLAN, day or date.min
        ),
        format="YYYY-MM-DD",
        **state.bound("target_planned_date", day, store),
    )


def _planned_number(release: Release) -> None:
    data = release.data
    st.number_input(
        elements.label(f"Planned {data.unit}"),
        value=None,
        step=data.period_length,
        format="%g",
        placeholder=f"e.g. {data.origin + data.end + 6 * data.period_length:.0f}",
        **_field(release, "planned_time"),
    )


def _more(release: Release) -> None:
    data, goal = release.data, release.target
    title = "MTBF or a ceiling"
    if goal.ceiling is not None:
        title = f"At most {goal.ceiling:,} in {formatting.periods(data, goal.ceiling_periods)}"
    with st.popover(elements.label(title), width="stretch", key="target_more"):
        st.toggle(
            "Give the target as an MTBF",
            help="The mean time between failures, which is one over the failure rate.",
            **state.bound(
                "target_as_mtbf", rounding.in_mtbf(data, goal), lambda new: _set(as_mtbf=new)
            ),
        )
        st.number_input(
            "Ceiling: the most failures you accept",
            min_value=0,
            max_value=int(_LARGEST),
            value=None,
            placeholder="No ceiling",
            **_field(release, "ceiling"),
        )
        noun = formatting.plural(formatting.period_noun(data))
        length = "" if data.period_length == 1 else f" of {formatting.periods(data, 1)}"
        st.number_input(
            elements.label(f"over the next how many {noun}{length}"),
            min_value=1,
            max_value=max(1000, goal.ceiling_periods),
            **_field(release, "ceiling_periods"),
        )

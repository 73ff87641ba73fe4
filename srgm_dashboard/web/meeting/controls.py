"""The meeting's inputs: the target, and the period as of which the page is shown."""

from datetime import date, timedelta
from typing import Any

import streamlit as st

from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements, state

CONFIDENCES = (0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.99)
_FURTHEST_PLAN = timedelta(days=3660)
_SMALLEST, _LARGEST = 1e-9, 1e11


def target(release: Release) -> None:
    _rate(release)
    plan, confidence = st.columns([8, 5], gap="xsmall", wrap=False)
    with plan:
        (_planned_date if release.full.start_date else _planned_number)(release)
    confidence.selectbox(
        "Confidence",
        sorted({*CONFIDENCES, release.target.confidence}),
        format_func=formatting.confidence,
        **_field(release, "confidence"),
    )
    _more(release)


def replay(release: Release) -> None:
    full = release.full
    periods = range(min(release.first, release.last_period), full.periods + 1)
    if len(periods) < 2:
        return
    names = formatting.period_names(full)

    def store(period: int) -> None:
        state.update(last=None if period == full.periods else period)

    st.select_slider(
        "Replay as of",
        periods,
        format_func=lambda period: elements.label(names[period - 1]),
        **state.bound("meeting_replay", release.last_period, store),
    )


def add_period_link(release: Release) -> None:
    full = release.full
    noun = formatting.period_noun(full)
    elements.link(
        "data",
        elements.label("Add failures" if full.times is not None else f"Add this {noun}'s count"),
    )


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
            st.toast("That target is too large, so it was not changed.")
        else:
            st.toast("Give a target above zero. To allow no failure at all, set a ceiling of 0.")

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

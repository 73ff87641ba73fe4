"""The input of each criterion. A change applies at once, and one that is refused says why."""

from datetime import date, timedelta
from typing import Any

import streamlit as st

from srgm_core import DataError
from srgm_core.release.target import checked_planned_time
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements, state

CONFIDENCES = (0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.99)
_PLACE = "criteria"
_FURTHEST_PLAN = timedelta(days=3660)
_SMALLEST, _LARGEST = 1e-9, 1e11
_LONGEST_NAME = 80


def show_refusal() -> None:
    elements.refusal(_PLACE, "Nothing was changed.")


def rate(release: Release) -> None:
    data, goal = release.data, release.target
    label = f"Target: failures {formatting.each_period(data)}"
    if rounding.in_mtbf(data, goal):
        label = f"Target: MTBF in {formatting.plural(data.unit)}"

    def store(shown: float | None) -> None:
        if shown is not None and shown > _LARGEST:
            raise DataError("That target is too large.")
        if shown is not None and shown < _SMALLEST:
            raise DataError(
                "Give a target above zero. To allow no failure at all, add a ceiling of 0."
            )
        _set(rate=shown and rounding.rate_from_shown(data, goal, shown))

    shown = goal.rate and float(f"{rounding.shown_rate(data, goal, goal.rate):.6g}")
    keep = state.bound("target_rate", shown, store, _PLACE)
    st.number_input(elements.label(label), value=None, step=1.0, format="%g", **keep)


def as_mtbf(release: Release) -> None:
    in_mtbf = rounding.in_mtbf(release.data, release.target)
    st.toggle(
        "As an MTBF",
        help="The mean time between failures, which is one over the failure rate.",
        **state.bound("target_as_mtbf", in_mtbf, lambda new: _set(as_mtbf=new)),
    )


def planned(release: Release) -> None:
    (_planned_date if release.full.start_date else _planned_number)(release)


def confidence(release: Release) -> None:
    st.selectbox(
        "Confidence",
        sorted({*CONFIDENCES, release.target.confidence}),
        format_func=formatting.confidence,
        help="How sure you need to be that the criteria hold.",
        **_field(release, "confidence"),
    )


def ceiling(release: Release) -> None:
    data = release.data
    st.number_input(
        "Ceiling: the most failures", 0, int(_LARGEST), None, **_field(release, "ceiling")
    )
    noun = formatting.plural(formatting.period_noun(data))
    length = "" if data.period_length == 1 else f" of {formatting.periods(data, 1)}"
    st.number_input(
        elements.label(f"In the next how many {noun}{length}"),
        min_value=1,
        max_value=max(1000, release.target.ceiling_periods),
        **_field(release, "ceiling_periods"),
    )


def tests(release: Release) -> None:
    for name, label, meaning in (
        ("min_run", "Tests run, at least %", "Of the tests planned."),
        ("min_passed", "Tests passed, at least %", "Of the tests run."),
    ):
        st.number_input(
            label, value=None, step=1.0, format="%g", help=meaning, **_field(release, name)
        )


def unverified(release: Release) -> None:
    label = "Fixes not yet verified, at most"
    st.number_input(label, 0, int(_LARGEST), None, **_field(release, "max_unverified"))


def sign_offs(release: Release) -> None:
    items = list(release.target.sign_offs)

    def store(given: list[str]) -> None:
        if any(len(item) > _LONGEST_NAME for item in given):
            raise DataError(f"Give a sign-off a name of at most {_LONGEST_NAME} characters.")
        _set(sign_offs=tuple(given))

    st.multiselect(
        "Sign-offs",
        items,
        accept_new_options=True,
        placeholder="Type one, such as Security review, and press Enter",
        **state.bound("target_sign_offs", items, store, _PLACE),
    )


def _planned_date(release: Release) -> None:
    full, time = release.full, release.target.planned_time
    day = None if time is None else full.date_at(time - full.origin)
    assert full.start_date is not None
    assert full.dates is not None

    def store(new: date | None) -> None:
        _set(planned_time=None if new is None else full.origin + full.time_at(new))

    latest = min(full.dates[-1], date.max - _FURTHEST_PLAN) + _FURTHEST_PLAN
    st.date_input(
        "Planned release",
        value=None,
        min_value=min(full.start_date, day or date.max),
        max_value=max(latest, day or date.min),
        format="YYYY-MM-DD",
        **state.bound("target_planned_date", day, store, _PLACE),
    )


def _planned_number(release: Release) -> None:
    data = release.data

    def store(time: float | None) -> None:
        _set(planned_time=None if time is None else checked_planned_time(release.full, time))

    st.number_input(
        elements.label(f"Planned {data.unit}"),
        value=None,
        step=data.period_length,
        format="%g",
        **state.bound("target_planned_time", release.target.planned_time, store, _PLACE),
    )


def _field(release: Release, name: str) -> dict[str, Any]:
    value = getattr(release.target, name)
    return state.bound(f"target_{name}", value, lambda new: _set(**{name: new}), _PLACE)


def _set(**changes: Any) -> None:
    state.update_part("target", **changes)

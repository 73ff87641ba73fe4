"""The inputs of the weekly form: one for each thing that the data already has."""

from typing import Any

import streamlit as st

from srgm_core import DataError, FailureData
from srgm_dashboard.present import formatting
from srgm_dashboard.present.data import typing_labels
from srgm_dashboard.release.edits import typed_backlog, typed_data
from srgm_dashboard.web import elements, state

_WHOLE_ROW = 2000
_KINDS = {"Open": "Open at its end", "Closed": "Closed in it"}


def inputs(data: FailureData) -> None:
    if data.times is None:
        _period(data)
    else:
        _failure_times(data)


def added(data: FailureData) -> FailureData:
    """The data with what was typed, once the form is sent."""
    if data.times is not None:
        return typed_data.with_failures(data, _typed(data, "count"), _typed(data, "more"))
    found = {
        name: typed_count(_key(data, f"found_{name}")) for name in typed_data.typed_severities(data)
    }
    count: int | dict[str, int] | None = typed_count(_key(data, "count"))
    if any(number is not None for number in found.values()):
        count = {name: number or 0 for name, number in found.items()}
    if count is None:
        raise DataError("Type the number of failures first; 0 is a count too.")
    return typed_data.with_period(
        data,
        count,
        _typed(data, "effort"),
        _typed(data, "more"),
        backlog={level: typed_count(_key(data, f"bugs_{level}")) for level in data.open_counts},
        kind=_typed(data, "kind") or "Open",
        activities={
            name: _typed(data, f"activity_{name}") for name in typed_data.own_activities(data)
        },
    )


def count_input(label: str, key: str, width: int = 130, value: int | None = None) -> None:
    """It takes fractions, to be refused: Streamlit's input of whole numbers makes 2 of 2.6."""
    start = None if value is None else float(value)
    shown = elements.label(label)
    st.number_input(shown, 0.0, value=start, step=1.0, format="%g", key=key, width=width)


def typed_count(key: str) -> int | None:
    number = state.peek(key)
    if number is not None and number != int(number):
        raise DataError(f"{number:g} is not a whole number. Nothing was added.")
    return None if number is None else int(number)


def is_blank(data: FailureData) -> bool:
    """Whether the form was sent with no failures in it, not even 0."""
    names = ["count", *(f"found_{name}" for name in typed_data.typed_severities(data))]
    names += ["more"] * (data.times is not None)
    return all(_typed(data, name) in (None, "") for name in names)


def _key(data: FailureData, name: str) -> str:
    return f"add_{name}_{data.fingerprint}"


def _typed(data: FailureData, name: str) -> Any:
    return state.peek(_key(data, name))


def _failure_times(data: FailureData) -> None:
    label = elements.label(f"New failures, in {formatting.plural(data.unit)} from the start")
    st.text_input(label, key=_key(data, "count"))
    st.number_input("Tested until", value=None, format="%g", key=_key(data, "more"), width=160)


def _period(data: FailureData) -> None:
    period = typing_labels.next_period_name(data)
    if severities := typed_data.typed_severities(data):
        # A row of its own, or the found and the open of one severity would look alike.
        with st.container(horizontal=True, width=_WHOLE_ROW):
            for severity in severities:
                _count(data, f"{severity} in {period}", f"found_{severity}", 170)
    else:
        _count(data, f"Failures in {period}", "count", 220)
    if data.open_counts:
        _backlog(data)
    if data.effort is not None:
        _amount(data, "Effort", "effort")
    for name in typed_data.own_activities(data):
        _amount(data, name, f"activity_{name}")
    if data.coverage is not None:
        reached = round(100 * float(data.coverage[-1]), 6)
        st.number_input("Coverage %", 0.0, 100.0, reached, key=_key(data, "more"), width=130)


def _backlog(data: FailureData) -> None:
    kinds = typed_backlog.kinds(data)
    if choice := len(kinds) > 1:
        key = _key(data, "kind")
        st.selectbox("Bugs", kinds, format_func=_KINDS.__getitem__, key=key, width=170)
    for level in data.open_counts:
        label = (level or "How many") if choice else typed_backlog.column("Open", level)
        _count(data, label, f"bugs_{level}")


def _count(data: FailureData, label: str, name: str, width: int = 130) -> None:
    count_input(label, _key(data, name), width)


def _amount(data: FailureData, label: str, name: str) -> None:
    key = _key(data, name)
    st.number_input(elements.label(label), 0.0, value=None, format="%g", key=key, width=130)

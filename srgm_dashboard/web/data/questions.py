"""A question about a file, with the means to answer it."""

from collections.abc import Callable

import streamlit as st

from srgm_core.reading.result import Answer, Question
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data.uploads import Correction

Apply = Callable[[Correction], None]
_MOST_BUTTONS, _MOST_PILLS = 8, 14


def ask(question: Question, apply: Apply, lead: bool = False) -> None:
    """With `lead`, the first answer is the likely one, and stands out as the way on."""
    if question.values:
        _choose_among_values(question, apply)
        return
    elements.notice(question.text, "warning")
    with st.container(horizontal=True, gap="xsmall"):
        if len(question.answers) > _MOST_BUTTONS:
            _choose_one(question, apply)
        else:
            _buttons(question, apply, lead)


def ask_in_one_row(question: Question, apply: Apply) -> None:
    """As `ask`, but in brief and with the buttons beside it, where they fit."""
    if question.values or len(question.answers) >= _MOST_BUTTONS:
        ask(question, apply)
        return
    with elements.warning_row(question.brief or question.text):
        _buttons(question, apply, lead=False)


def _key(question: Question) -> str:
    return f"answer_{question.option}_{question.text}"


def _answer(question: Question, apply: Apply, value: Answer) -> None:
    apply(lambda options: question.answered(options, value))


def _buttons(question: Question, apply: Apply, lead: bool) -> None:
    for number, (value, text) in enumerate(question.answers):
        st.button(
            elements.label(text),
            key=f"{_key(question)}_{value}",
            type="primary" if lead and number == 0 else "secondary",
            on_click=state.callback(_answer, question, apply, value),
        )


def _choose_one(question: Question, apply: Apply) -> None:
    key, labels = _key(question), dict(question.answers)
    st.selectbox(
        "Answer",
        labels,
        format_func=labels.__getitem__,
        key=key,
        label_visibility="collapsed",
        width=320,
    )
    st.button(
        "Use this answer",
        key=f"use_{key}",
        type="primary",
        on_click=state.callback(lambda: _answer(question, apply, state.peek(key))),
    )


def _choose_among_values(question: Question, apply: Apply) -> None:
    key, rows = _key(question), dict(question.values)
    of_states = question.option == "closed_states"

    def confirm() -> None:
        if (chosen := state.peek(key)) or of_states:
            _answer(question, apply, question.choosing(chosen))
        else:
            state.say("Choose at least one.")

    def with_count(name: str) -> str:
        return f"{name or '(blank)'} · {rows[name]:,}"

    elements.notice(question.brief or question.text, "warning")
    with (
        st.form(f"form_{key}", border=False),
        st.container(horizontal=True, vertical_alignment="center"),
    ):
        label = "Closed states" if of_states else "Bugs"
        if len(rows) > _MOST_PILLS:
            st.multiselect(
                label,
                list(rows),
                question.assumed,
                format_func=with_count,
                key=key,
                label_visibility="collapsed",
            )
        else:
            st.pills(
                label,
                list(rows),
                selection_mode="multi",
                default=question.assumed,
                format_func=lambda name: elements.label(with_count(name)),
                key=key,
                label_visibility="collapsed",
            )
        text = "These are closed" if of_states else "These are bugs"
        st.form_submit_button(text, on_click=state.callback(confirm), type="primary")

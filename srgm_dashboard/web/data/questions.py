"""A question about a file, with the means to answer it."""

from collections.abc import Callable

import streamlit as st

from srgm_core.reading import Question, ReadOptions
from srgm_dashboard.web import elements, state

Apply = Callable[[ReadOptions], None]
_MOST_BUTTONS, _MOST_PILLS = 8, 14


def ask(question: Question, options: ReadOptions, apply: Apply, lead: bool = False) -> None:
    """With `lead`, the first answer is the likely one, and stands out as the way on."""
    if question.values:
        _choose_among_values(question, options, apply)
        return
    elements.notice(question.text, "warning")
    key = f"answer_{question.option}_{question.text}"
    with st.container(horizontal=True, gap="xsmall"):
        if len(question.answers) > _MOST_BUTTONS:
            _choose_one(question, options, apply, key)
            return
        for number, (value, text) in enumerate(question.answers):
            st.button(
                elements.label(text),
                key=f"{key}_{value}",
                type="primary" if lead and number == 0 else "secondary",
                on_click=apply,
                args=[question.answered(options, value)],
            )


def _choose_one(question: Question, options: ReadOptions, apply: Apply, key: str) -> None:
    labels = dict(question.answers)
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
        on_click=lambda: apply(question.answered(options, state.peek(key))),
    )


def _choose_among_values(question: Question, options: ReadOptions, apply: Apply) -> None:
    key, rows = f"answer_{question.option}_{question.text}", dict(question.values)

    def confirm() -> None:
        if (chosen := state.peek(key)) or question.option == "closed_states":
            apply(question.answered(options, question.choosing(chosen)))
        else:
            state.say("Choose at least one.")

    def with_count(name: str) -> str:
        return f"{name or '(blank)'} · {rows[name]:,}"

    elements.notice(question.brief or question.text, "warning")
    with (
        st.form(f"form_{key}", border=False),
        st.container(horizontal=True, vertical_alignment="center"),
    ):
        label = "Closed states" if question.option == "closed_states" else "Bugs"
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
        text = "These are closed" if question.option == "closed_states" else "These are bugs"
        st.form_submit_button(text, on_click=confirm, type="primary")

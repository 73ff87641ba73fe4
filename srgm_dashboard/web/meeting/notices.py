"""The one notice under the verdict: whatever most needs the user's eye."""

from functools import partial

import streamlit as st

from srgm_core.reading import Question
from srgm_dashboard.present.meeting import cautions, progress
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import previous_offer, questions
from srgm_dashboard.web.history import shipping
from srgm_dashboard.web.meeting import new_data
from srgm_dashboard.web.open_bugs import open_limits
from srgm_dashboard.web.saved import undo

_ALL_RUN = 100.0


def show(release: Release, recorded: list[Decision]) -> None:
    """Warnings that find no room stay one click away."""
    warnings = cautions.of_the_data(release, recorded)
    with st.container(horizontal=True, gap="xsmall", key="meeting_notice"):
        with st.container(gap="xxsmall"):
            if not _needs_action(release):
                if warnings:
                    elements.notice(warnings.pop(0), "warning")
                elif not (release.shipped or shipping.offer(release, recorded)):
                    _offer(release)
        if warnings:
            with st.popover(cautions.more_warnings(len(warnings)), key="more_warnings"):
                elements.paragraphs(warnings)
    with st.container(horizontal=True, vertical_alignment="center"):
        undo.show(compact=True)
        previous_offer.offer_previous(release)


def _needs_action(release: Release) -> bool:
    if new_data.notice(release) or new_data.query(release):
        return True
    if release.looks_back:
        elements.look_back(release)
        return True
    asked = forecast_cache.assessment(release).questions
    if asked and release.source:
        _ask(release, asked[0])
        return True
    return False


def _ask(release: Release, question: Question) -> None:
    assert release.source is not None
    options = release.source.options
    if question.values:
        questions.ask(question, options, new_data.answer)
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="question"):
        elements.notice(question.brief or question.text, "warning")
        for value, text in question.answers:
            st.button(
                elements.label(text),
                key=f"answer_{question.option}_{value}",
                on_click=new_data.answer,
                args=[question.answered(options, value)],
            )


def _offer(release: Release) -> None:
    """A criterion that the data calls for and the release lacks."""
    assessment = forecast_cache.assessment(release)
    backlog = assessment.forecast.backlog
    if text := progress.not_run_line(assessment):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            elements.notice(text, "warning")
            add = partial(state.update_part, "target", min_run=_ALL_RUN)
            st.button("Require all tests run", on_click=add)
    elif backlog and not release.target.open_limits:
        open_limits.offer(backlog.ledger)

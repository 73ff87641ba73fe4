"""The one notice under the verdict: whatever most needs the user's eye."""

from functools import partial

import streamlit as st

from srgm_dashboard.present.meeting import cautions, progress
from srgm_dashboard.present.open_bugs import sentences
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.web import elements, shipping, state
from srgm_dashboard.web.data import (
    entry,
    previous_release,
    questions,
    reading_panel,
    tracker_refresh,
    uploads,
    waiting,
)
from srgm_dashboard.web.open_bugs import open_limits
from srgm_dashboard.web.saved import notices as saving

_ALL_RUN = 100.0


def show(release: Release, recorded: list[Decision]) -> None:
    """Warnings that find no room stay one click away."""
    with st.container(horizontal=True, gap="xsmall", key="meeting_notice"):
        with st.container(gap="xxsmall"):
            unseen = _most_urgent(release, recorded)
        if unseen:
            with st.popover(cautions.more_warnings(len(unseen)), key="more_warnings"):
                elements.paragraphs(unseen)
    with st.container(horizontal=True, vertical_alignment="center"):
        if not release.looks_back:
            saving.undo(compact=True)
        if not release.priors:
            previous_release.offer(release)


def _most_urgent(release: Release, recorded: list[Decision]) -> list[str]:
    """Draw one notice, and return the warnings that are left."""
    assessment = forecast_cache.assessment(release)
    warnings = cautions.of_the_data(release, recorded)
    backlog = assessment.forecast.backlog
    not_run = None if release.shipped else progress.not_run_line(assessment)
    unlimited = None
    if backlog and not (release.shipped or release.target.open_limits):
        unlimited = sentences.unlimited_line(backlog.ledger)
    if _ask_for_action(release):
        return [*warnings, *filter(None, [not_run, unlimited])]
    if warnings:
        elements.notice(warnings.pop(0), "warning")
    elif not_run:
        require = state.callback(partial(state.update_part, "target", min_run=_ALL_RUN))
        with elements.warning_row(not_run):
            st.button("Require all tests run", on_click=require)
        not_run = None
    elif not shipping.offer(release, recorded) and backlog and unlimited:
        with elements.warning_row(unlimited):
            open_limits.usual_button(backlog.ledger, "usual_limits_offer")
        unlimited = None
    return [*warnings, *filter(None, [not_run, unlimited])]


def _ask_for_action(release: Release) -> bool:
    """Show the one thing that waits for the user, and say whether there is one."""
    if (
        tracker_refresh.status()
        or waiting.show(*waiting.OF_THIS_RELEASE, compact=True)
        or reading_panel.ask_for_file_again(release)
        or entry.ask_if_surprising(release)
    ):
        return True
    if release.looks_back:
        elements.look_back(release)
        return True
    asked = forecast_cache.assessment(release).questions
    if asked and release.source:
        questions.ask_in_one_row(asked[0], uploads.correct)
        return True
    return False

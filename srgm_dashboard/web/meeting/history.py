"""The meeting's History: its decisions, the product's shipped releases, and looking back."""

from contextlib import suppress

import streamlit as st

from srgm_dashboard.present import formatting
from srgm_dashboard.present.history import decisions, since_shipping
from srgm_dashboard.present.meeting import lead_chart
from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.store import Store, StoreError, opening
from srgm_dashboard.web import elements, shipping, state
from srgm_dashboard.web.saved import queries

_DECISIONS, _SHIPPED, _LOOK_BACK = "Decisions", "Shipped releases", "Look back"


def show(release: Release, recorded: list[Decision]) -> None:
    parts = [_DECISIONS, _SHIPPED, *[_LOOK_BACK] * (release.full.periods > release.first)]
    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    ):
        chosen = st.radio(
            "Part of the history",
            parts,
            horizontal=True,
            label_visibility="collapsed",
            **state.local("history_view"),
        )
        shipping.control(release, recorded)
    if chosen == _LOOK_BACK:
        _look_back(release)
    elif chosen == _SHIPPED:
        _shipped(release, recorded)
    else:
        _decisions(recorded)


def _decisions(recorded: list[Decision]) -> None:
    if damaged := queries.damaged_decisions():
        lost = formatting.exactly(damaged, "recorded decision")
        elements.notice(f"{lost} cannot be read. A backup may still be whole.", "warning")
    elif not recorded:
        elements.plain("No decision is recorded yet. Record decision keeps what the screen shows.")
    if not recorded:
        return
    if len(recorded) > 1 and (chart := decisions.chart(recorded, height=220)):
        elements.chart(chart, "The chance from meeting to meeting")
    elements.facts(*decisions.table(recorded))
    shown = st.selectbox(
        "See what a meeting saw",
        range(len(recorded) - 1, -1, -1),
        index=None,
        format_func=lambda at: f"{decisions.day(recorded[at])}, {recorded[at].screen.period}",
        placeholder="Choose a decision",
        width=320,
    )
    if shown is not None:
        _as_recorded(recorded[shown])


def _as_recorded(decision: Decision) -> None:
    screen = decision.screen
    for warning in screen.warnings:
        elements.notice(warning, "warning")
    elements.plain(f"{screen.label}. {screen.sentence}")
    if screen.criteria_table:
        elements.facts(screen.criteria_table[0], screen.criteria_table[1:])
    elements.facts(*decisions.as_recorded(decision))


def _shipped(release: Release, recorded: list[Decision]) -> None:
    stored, found = state.stored(), [(release, recorded)] if release.shipped else []
    with suppress(StoreError):
        found += opening.shipped_releases(Store(), release.product, but=stored.id if stored else "")
    if not found:
        elements.plain(
            "Once a release has shipped, this shows whether our forecast for it was right. "
            "To add an older release, upload it, put it in this product and give it its day."
        )
        return
    found.sort(key=lambda each: str(each[0].shipped and each[0].shipped.day), reverse=True)
    elements.paragraphs(filter(None, [since_shipping.record_line([each for each, _ in found])]))
    elements.facts(*since_shipping.product_table(found), compact=True)


def _look_back(release: Release) -> None:
    full = release.full
    names = formatting.period_names(full)

    def store(period: int) -> None:
        state.update(last=None if period == full.periods else period)

    st.select_slider(
        "Replay as of",
        range(min(release.first, release.last_period), full.periods + 1),
        format_func=lambda period: elements.label(names[period - 1]),
        **state.bound("meeting_replay", release.last_period, store),
    )
    elements.chart(lead_chart.of(release), "The forecast", stretch=True)

"""The inputs of the limits on open bugs."""

from dataclasses import replace
from functools import partial

import streamlit as st

from srgm_core.backlog import Ledger, and_worse
from srgm_core.backlog import severities as order
from srgm_core.data import ALL_SEVERITIES
from srgm_core.release import usual_limits
from srgm_dashboard.present import formatting
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.present.open_bugs import sentences as open_bugs
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements, state

_LARGEST = 1_000_000


def offer(ledger: Ledger) -> None:
    """For data with closings but no limit: today's open bugs, and the usual limits in one click."""
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="open_offer"):
        elements.notice(f"{open_bugs.today_line(ledger)} No criterion limits them.", "warning")
        if limits := usual_limits(ledger):
            st.button(
                "Use the usual limits",
                help=elements.label(names.limits(limits)),
                on_click=partial(state.update_part, "target", max_open=limits),
            )


def popover(release: Release, ledger: Ledger | None) -> None:
    limits = release.target.open_limits
    title = f"{formatting.counted(len(limits), 'limit') if limits else 'Limits'} on open bugs"
    with st.popover(title, width="stretch", key="open_limits"):
        for name, most in limits.items():
            st.number_input(
                elements.label(f"{names.open_title(name)}, at most"),
                0,
                max(_LARGEST, most),
                value=None,
                **state.bound(f"open_limit_{name}", most, partial(_set, name)),
            )
        if limits:
            elements.note("Clear a number to remove its limit.")
        if ledger:
            st.selectbox(
                "Add a limit on",
                [name for name in _choices(ledger) if name not in limits],
                index=None,
                format_func=names.open_title,
                placeholder="Choose a severity",
                **state.bound("open_limit_new", None, _add),
            )


def _choices(ledger: Ledger) -> list[str]:
    levels = order.worst_first([*ledger.severities, *ledger.levels.unused])
    groups = [and_worse(name) for name in levels[1:-1] if order.rank(name) is not None]
    return [name for name in (*levels, *groups, ALL_SEVERITIES) if not ledger.scope(name).problem]


def _add(name: str | None) -> None:
    if name is not None:
        _set(name, 0)


def _set(name: str, most: int | None) -> None:
    def changed(release: Release) -> Release:
        given = {**release.target.open_limits, name: most}
        limits = {each: limit for each, limit in given.items() if limit is not None}
        return replace(release, target=replace(release.target, max_open=limits))

    state.edit(changed)

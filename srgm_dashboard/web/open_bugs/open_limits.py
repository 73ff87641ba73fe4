"""The inputs of the limits on open bugs."""

from dataclasses import replace
from functools import partial

import streamlit as st

from srgm_core.backlog import Ledger, and_worse
from srgm_core.data import ALL_SEVERITIES
from srgm_core.data import severities as order
from srgm_core.release import usual_limits
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements, state

_LARGEST = 1_000_000


def usual_button(ledger: Ledger, key: str = "usual_limits") -> None:
    if limits := usual_limits(ledger):
        st.button(
            "Use the usual limits",
            help=elements.label(names.limits(limits)),
            on_click=state.callback(partial(state.update_part, "target", max_open=limits)),
            key=key,
        )


def inputs(release: Release) -> None:
    for name, most in release.target.open_limits.items():
        st.number_input(
            elements.label(f"{names.open_title(name)}, at most"),
            0,
            max(_LARGEST, most),
            value=None,
            **state.bound(f"open_limit_{name}", most, partial(set_limit, name)),
        )


def choices(ledger: Ledger) -> list[str]:
    """Of the levels that no bug has had, only serious ones: a tracker may lack the others."""
    serious = order.serious([*ledger.severities, *ledger.levels.unused])
    unused = [name for name in ledger.levels.unused if name in serious]
    levels = order.worst_first([*ledger.severities, *unused])
    groups = [and_worse(name) for name in levels[1:-1] if order.rank(name) is not None]
    return [name for name in (*levels, *groups, ALL_SEVERITIES) if not ledger.scope(name).problem]


def set_limit(name: str, most: int | None) -> None:
    def changed(release: Release) -> Release:
        given = {**release.target.open_limits, name: most}
        limits = {each: limit for each, limit in given.items() if limit is not None}
        return replace(release, target=replace(release.target, max_open=limits))

    state.edit(changed)

"""The open release of this browser tab. Every change to it goes through here."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from srgm_dashboard.release import Release

RELEASE = "open_release"
_GENERATION = "release_generation"


def current() -> Release | None:
    return st.session_state.get(RELEASE)


def generation() -> int:
    """How many releases this tab has opened."""
    return st.session_state.get(_GENERATION, 0)


def open_release(release: Release | None) -> None:
    """Start on other data. Inputs that belonged to the old release go back to their defaults."""
    st.session_state[RELEASE] = release
    st.session_state[_GENERATION] = generation() + 1


def revise(release: Release) -> None:
    """Put a later state of the open release in its place."""
    st.session_state[RELEASE] = release


def update(**changes: Any) -> None:
    """Change fields of the open release."""
    revise(replace(st.session_state[RELEASE], **changes))


def update_part(part: str, **changes: Any) -> None:
    """Change fields of the open release's `target`, `settings` or `previous`."""
    update(**{part: replace(getattr(current(), part), **changes)})


def local(name: str) -> dict[str, Any]:
    """Widget arguments for a page's own input: kept across pages, reset by another release."""
    return {"key": f"{name}_{generation()}", "persist_state": "session"}


def bound(name: str, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    """Widget arguments for an input that shows a `value` of the release, and stores changes."""
    st.session_state[name] = value
    return {"key": name, "on_change": lambda: store(st.session_state[name])}


def setting(name: str) -> dict[str, Any]:
    """Widget arguments for one field of the release's settings."""
    value = getattr(st.session_state[RELEASE].settings, name)
    return bound(f"setting_{name}", value, lambda new: update_part("settings", **{name: new}))

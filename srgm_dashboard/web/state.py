"""The open release of this browser tab. Every change to it goes through here.

Streamlit stops a run, callbacks included, wherever it draws or looks up an item of the session,
and does not repeat a callback that it stopped. So changes are made on a plain `Tab`.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from srgm_dashboard.release import NO_DATA, Release, inputs
from srgm_dashboard.store import Stored
from srgm_dashboard.store.draft import Draft

RELEASE = "open_release"
"""The session's item that a tab starts with, if there is one. The shell keeps it up to date."""
_TAB, _VIEW = "tab", "_view"
_MOST_CLOSED = 10
UNNAMED = "New release"


@dataclass
class Tab:
    draft: Draft | None = None
    generation: int = 0
    wanted: str | None = None
    """The address of a release that the shell has yet to open."""
    left: Draft | None = None
    """The release that was open before All releases."""
    closed: list[Draft] = field(default_factory=list)
    """No longer open, and yet to be checked for unsaved changes."""
    loose: inputs.Inputs = ()
    """Inputs typed while no release is open. They go to the next new one."""
    messages: list[str] = field(default_factory=list)
    """For the shell to show, since a callback that draws can be stopped."""
    held: dict[str, Any] = field(default_factory=dict)
    """What else a callback leaves for a page."""
    busy: threading.RLock = field(default_factory=threading.RLock)
    """Held by a slow callback, so that a run which overtakes it waits for its outcome."""

    def switch_to(self, draft: Draft | None) -> None:
        if self.draft:
            self.closed = [*self.closed[-_MOST_CLOSED:], self.draft]
        self.draft, self.generation, self.wanted = draft, self.generation + 1, None


def tab() -> Tab:
    if (found := peek(_TAB)) is None:
        release = peek(RELEASE)
        found = st.session_state[_TAB] = Tab(release and Draft(release))
    return found


def peek(key: str) -> Any:
    """An item of the session, or None, read in the one way that cannot stop the run."""
    return st.session_state.to_dict().get(key)


def current() -> Release | None:
    """The open release, unless it has no failures yet: pages then have nothing to analyse."""
    release = opened()
    return release if release and release.has_data else None


def opened() -> Release | None:
    """The open release, even one with no failures yet."""
    draft = tab().draft
    return draft.state.release if draft else None


def start_release(name: str = UNNAMED) -> None:
    """Begin a release with no failures yet, unless one is open. What was typed goes into it."""
    own = tab()
    if own.draft is None:
        own.draft, own.loose = Draft(Release(name, NO_DATA, inputs=own.loose)), ()
        own.wanted = None


def generation() -> int:
    """How many releases this tab has opened."""
    return tab().generation


def open_release(release: Release | None, saved: Stored | None = None) -> None:
    """Start on other data, with its own inputs. A release with no failures yet takes the data."""
    own, waiting = tab(), opened()
    if release and not (saved or release.sample) and waiting and not waiting.has_data:
        name = release.name if waiting.name == UNNAMED else waiting.name
        product = waiting.product or release.product
        revise(replace(release, name=name, product=product, inputs=waiting.inputs))
        return
    if release and not saved and own.loose:
        release, own.loose = replace(release, inputs=own.loose), ()
    own.switch_to(Draft(release, saved) if release else None)


def leave() -> None:
    own = tab()
    own.left = own.draft or own.left
    own.switch_to(None)


def go_back() -> None:
    own = tab()
    own.switch_to(own.left or own.draft)
    own.left = None


def edit(change: Callable[[Release], Release]) -> None:
    """Put a later state of the open release in its place."""
    if draft := tab().draft:
        draft.edit(change)


def revise(release: Release) -> None:
    edit(lambda _: release)


def update(**changes: Any) -> None:
    """Change fields of the open release."""
    edit(lambda release: replace(release, **changes))


def update_part(part: str, **changes: Any) -> None:
    """Change fields of the open release's `target`, `settings`, `calendar` or `previous`."""
    edit(lambda release: replace(release, **{part: replace(getattr(release, part), **changes)}))


def end_look_back() -> None:
    update(last=None)


def say(text: str) -> None:
    """A toast from a callback."""
    tab().messages.append(text)


def typed(name: str, default: Any = None) -> Any:
    """The saved value of a page's input."""
    release = opened()
    with suppress(KeyError, ValueError):
        return inputs.from_text(dict(release.inputs if release else tab().loose)[name])
    return default


def keep(name: str, value: Any) -> None:
    own = tab()
    if own.draft:
        own.draft.edit(lambda old: replace(old, inputs=inputs.with_value(old.inputs, name, value)))
    else:
        own.loose = inputs.with_value(own.loose, name, value)


def local(name: str, usable: Callable[[Any], bool] = lambda _: True) -> dict[str, Any]:
    """Widget arguments for a page's own input, which is saved with the release.

    A name that ends in "_view" says what to look at, and lasts only as long as the tab.
    """
    drawn_in = generation()
    key = f"{name}_{drawn_in}"
    if name.endswith(_VIEW):
        return {"key": key, "persist_state": "session"}
    absent = object()
    saved = typed(name, absent)
    if saved is not absent and usable(saved) and st.session_state.get(key, absent) != saved:
        st.session_state[key] = saved

    def store() -> None:
        if generation() == drawn_in:
            keep(name, peek(key))

    return {"key": key, "persist_state": "session", "on_change": store}


def bound(name: str, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    """Widget arguments for an input that shows a `value` of the release, and stores changes."""
    st.session_state[name], drawn_in = value, generation()

    def changed() -> None:
        if generation() == drawn_in:
            store(peek(name))

    return {"key": name, "on_change": changed}


def setting(name: str) -> dict[str, Any]:
    """Widget arguments for one field of the release's settings."""
    release = current()
    assert release is not None
    value = getattr(release.settings, name)
    return bound(f"setting_{name}", value, lambda new: update_part("settings", **{name: new}))

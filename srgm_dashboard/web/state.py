"""The open release of this browser tab. Every change to it goes through here.

Streamlit stops a run, callbacks included, wherever it draws or looks up an item of the session,
and does not repeat a callback that it stopped. So changes are made on a plain `Tab`.
"""

import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from srgm_core import DataError
from srgm_dashboard.release import NO_DATA, Release, inputs, samples
from srgm_dashboard.store import Stored, StoreError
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
    """Goes up whenever another release is opened, or none."""
    wanted: str | None = None
    """The address of a release that the shell has yet to open."""
    left: Draft | None = None
    """The release that was open before All releases."""
    left_from: tuple[Draft, str] | None = None
    """The release and the page on which All releases was pressed, until a release is open."""
    closed: list[Draft] = field(default_factory=list)
    """No longer open, and yet to be checked for unsaved changes."""
    loose: inputs.Inputs = ()
    """Inputs typed while no release is open. They go to the next new one."""
    messages: list[str] = field(default_factory=list)
    """Toasts for the shell to show, since a callback that draws can be stopped."""
    warning: str = ""
    """Shown above every page until it is closed."""
    held: dict[str, Any] = field(default_factory=dict)
    """What else a callback leaves for a page. It is dropped when another release is opened."""
    renewals: Counter[str] = field(default_factory=Counter)
    last_upload: tuple[bytes, bytes] | None = None
    """The part of a file that is saved, and all of it, so that a correction can name any column."""
    session_mark: str = ""
    """Set by the first run. A page that outlives its session sends back another."""
    busy: threading.RLock = field(default_factory=threading.RLock)
    """Held by a callback, so that a run which overtakes it waits for its outcome."""

    def switch_to(self, draft: Draft | None) -> None:
        if self.draft:
            self.closed = [*self.closed[-_MOST_CLOSED:], self.draft]
        self.draft, self.generation, self.wanted = draft, self.generation + 1, None
        self.held = {}


# `peek` copies the whole session, which is too slow for the dozens of times that a run asks.
_tabs: WeakKeyDictionary[object, Tab] = WeakKeyDictionary()


def tab() -> Tab:
    run = get_script_run_ctx()
    assert run is not None
    if run.session_state not in _tabs:
        if peek(_TAB) is None:
            release = peek(RELEASE)
            st.session_state[_TAB] = Tab(release and Draft(release))
        _tabs[run.session_state] = peek(_TAB)
    return _tabs[run.session_state]


def peek(name: str) -> Any:
    """An item of the session, or None, read in the one way that cannot stop the run."""
    return st.session_state.to_dict().get(name)


def current() -> Release | None:
    """The open release, unless it has no failures yet: pages then have nothing to analyse."""
    release = opened()
    return release if release and release.has_data else None


def opened() -> Release | None:
    """The open release, even one with no failures yet."""
    draft = tab().draft
    return draft.state.release if draft else None


def stored() -> Stored | None:
    """The open release as this tab last loaded or saved it."""
    draft = tab().draft
    return draft.state.base if draft else None


def start_release() -> None:
    """Begin a release with no failures yet, unless one is open. What was typed goes into it."""
    own = tab()
    if own.draft is None:
        own.draft, own.loose = Draft(Release(UNNAMED, NO_DATA, inputs=own.loose)), ()
        own.wanted = None


def open_release(release: Release | None, saved: Stored | None = None) -> None:
    """Start on other data, with its own inputs. A release with no failures yet takes the data."""
    own, waiting = tab(), opened()
    if release and not (saved or release.sample) and waiting and not waiting.has_data:
        name = release.name if waiting.name == UNNAMED else waiting.name
        product = waiting.product or release.product
        filled = replace(release, name=name, product=product, inputs=waiting.inputs)
        edit(lambda _: filled)
        return
    if release and not saved and own.loose:
        release, own.loose = replace(release, inputs=own.loose), ()
    own.switch_to(Draft(release, saved) if release else None)


def open_sample(sample_id: str) -> None:
    open_release(samples.load(sample_id))


def open_saved(release_id: str) -> None:
    """The shell opens it, and explains if it cannot."""
    tab().wanted = release_id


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


def update(**changes: Any) -> None:
    """Change fields of the open release."""
    edit(lambda release: replace(release, **changes))


def update_part(part: str, **changes: Any) -> None:
    """Change fields of the open release's `target`, `settings`, `calendar` or `previous`."""
    edit(lambda release: replace(release, **{part: replace(getattr(release, part), **changes)}))


def say(text: str) -> None:
    """A toast from a callback."""
    tab().messages.append(text)


@contextmanager
def if_store_fails(consequence: str) -> Iterator[None]:
    """Where the database cannot be used, say the `consequence` and the cause."""
    try:
        yield
    except StoreError as error:
        say(f"{consequence} {error}")


def callback(act: Callable[..., object], *arguments: Any, place: str = "") -> Callable[[], None]:
    """A widget's callback, which does nothing once another release is open.

    The old page takes clicks until the new one is drawn. If `act` raises a DataError,
    `elements.refusal(place)` shows it, or else a toast.
    """
    own = tab()
    drawn_in = own.generation

    def run() -> None:
        with own.busy:
            try:
                if own.generation == drawn_in:
                    act(*arguments)
            except DataError as error:
                if place:
                    own.held[f"refusal_{place}"] = str(error)
                else:
                    say(str(error))

    return run


def updating(**changes: Any) -> Callable[[], None]:
    """The `callback` of a button that changes these fields of the release."""
    return callback(lambda: update(**changes))


def key(name: str) -> str:
    """A widget's key. The widget starts afresh with another release, or after `renew`."""
    own = tab()
    return f"{name}_{own.generation}_{own.renewals[name]}"


def renew(name: str) -> None:
    tab().renewals[name] += 1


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
    own_key = key(name)
    arguments = {"key": own_key, "persist_state": "session"}
    if name.endswith(_VIEW):
        return arguments
    absent = object()
    saved = typed(name, absent)
    if saved is not absent and usable(saved) and st.session_state.get(own_key, absent) != saved:
        st.session_state[own_key] = saved
    return arguments | {"on_change": callback(lambda: keep(name, peek(own_key)))}


def bound(name: str, value: Any, store: Callable[[Any], None], place: str = "") -> dict[str, Any]:
    """Widget arguments for an input that shows a `value` of the release, and stores changes."""
    st.session_state[name] = value
    return {"key": name, "on_change": callback(lambda: store(peek(name)), place=place)}


def setting(name: str) -> dict[str, Any]:
    """Widget arguments for one field of the release's settings."""
    release = current()
    assert release is not None
    value = getattr(release.settings, name)
    return bound(f"setting_{name}", value, lambda new: update_part("settings", **{name: new}))

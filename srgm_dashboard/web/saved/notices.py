"""What the user must know about saving: failures, clashes with another tab, and Undo."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from srgm_dashboard.present import difference, formatting
from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import merging
from srgm_dashboard.store import DamagedError, Store, StoreError, database
from srgm_dashboard.store.draft import Draft
from srgm_dashboard.store.releases import DAYS_RESTORABLE
from srgm_dashboard.web import elements, state

_MOST_NAMED = 5


class Problem(NamedTuple):
    error: StoreError | None
    """None where the address names no release."""
    address: str


def show(tab: state.Tab, problem: Problem | None) -> None:
    # One container, so that a notice never shifts the page's own elements and redraws them.
    with st.container(key="shell_notices"):
        if problem:
            _problem(problem, tab.draft is not None)
        if tab.draft:
            _of_release(tab.draft)
        if tab.warning:
            _with_button(tab.warning, "Close", lambda: setattr(tab, "warning", ""))
        while tab.messages:
            elements.toast(tab.messages[0])
            del tab.messages[:1]


def undo(compact: bool = False) -> None:
    """The last change of data in a line, with Undo beside it, if there is such a change."""
    draft = state.tab().draft
    if draft is None or (change := draft.state.change) is None:
        return
    unsaved = "" if database.may_write() else " Not saved: you can only view."
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="undo"):
        st.button("Undo", on_click=draft.undo)
        elements.note(difference.made(change, brief=compact) + unsaved)


def some(sentences: tuple[str, ...]) -> str:
    more = len(sentences) - _MOST_NAMED
    return " ".join(sentences[:_MOST_NAMED]) + (f" And {more:,} more." if more > 0 else "")


def not_saved_on_closing(draft: Draft) -> str:
    return (
        f"A change of yours to {draft.state.release.name} was not saved: the {_clashes(draft)} "
        "changed in another tab too."
    )


def delete(release_id: str) -> None:
    with state.if_store_fails("It was not deleted."):
        Store().delete(release_id)
        state.open_release(None)
        state.say(f"Deleted. All releases can restore it for {DAYS_RESTORABLE} days.")
        state.tab().left = None


def _problem(problem: Problem, is_open: bool) -> None:
    error = problem.error
    if error is None:
        elements.notice("This link names no saved release. It may have been deleted.", "warning")
    elif is_open:
        _with_button(f"Nothing is saved, so a refresh loses your changes. {error}", "Try again")
    elif not isinstance(error, DamagedError):
        _with_button(f"The release cannot be opened. {error}", "Try again")
    else:
        elements.notice(f"{error} Import it from a backup, or delete it.", "error")
        if database.may_write():
            st.button("Delete the damaged release", on_click=delete, args=[problem.address])


def _of_release(draft: Draft) -> None:
    now, editor = draft.state, database.may_write()
    if now.deleted:
        _deleted(draft, editor)
    elif now.base and now.base.damage:
        text = f"{some(now.base.damage)} The rest is shown, with version {now.base.version}'s data."
        _with_button(text, "Go on with this" if editor else "", lambda: _mend(draft))
    if now.refused:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            elements.notice(
                f"One change of yours is not saved: the {_clashes(draft)} changed in another tab "
                f"too, and that is shown. All else is saved.{_cost(draft)}",
                "error",
            )
            st.button("Keep the other tab's", on_click=draft.settle, args=[False])
            st.button("Keep mine", on_click=draft.settle, args=[True])
    if now.news:
        news = formatting.listed(list(now.news))
        elements.toast(f"The {news} changed in another tab, and this one now shows that.")
        draft.told()


def _clashes(draft: Draft) -> str:
    return formatting.listed(merging.named(part for part, _ in draft.state.refused))


def _cost(draft: Draft) -> str:
    """Of keeping one's own data, where the other tab's is of another file or goes further."""
    mine, theirs = dict(draft.state.refused).get(merging.DATA), draft.state.release
    if mine is None:
        return ""
    files = [each.source and (each.source.name, each.source.content) for each in (mine, theirs)]
    if files[0] == files[1] and mine.full.periods == theirs.full.periods:
        return ""
    return f" Keep mine puts {_data(mine)} in the place of {_data(theirs)}."


def _data(release: Release) -> str:
    name = release.source and release.source.name
    return f"{name or 'the data'} ({formatting.size(release.full)})"


def _deleted(draft: Draft, editor: bool) -> None:
    try:
        restorable = any(each.id == draft.id for each in Store().deleted())
    except StoreError:
        restorable = True
    if restorable:
        text = "This release was deleted in another tab. What you see is not saved."
        _with_button(text, "Restore it" if editor else "", lambda: _restore(draft))
    else:
        text = (
            "This release was deleted for good in another tab. You can save what you see, "
            "but its earlier versions and recorded decisions are gone."
        )
        save = state.callback(state.open_release, draft.state.release)
        _with_button(text, "Save it again" if editor else "", save)


def _restore(draft: Draft) -> None:
    with state.if_store_fails("It was not restored."):
        Store().restore(draft.id)


def _mend(draft: Draft) -> None:
    with state.if_store_fails("It was not saved."):
        draft.synchronise(Store(), even_unchanged=True)


def _with_button(text: str, button: str, act: Callable[[], Any] | None = None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        elements.notice(text, "warning")
        if button:
            st.button(button, on_click=act)

"""Choices that hold for all of a product's releases: the link to the tracker, and titles."""

from collections.abc import Callable
from dataclasses import replace

from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import titles
from srgm_dashboard.store import Store, database, draft, opening
from srgm_dashboard.web import state
from srgm_dashboard.web.data import uploads
from srgm_dashboard.web.saved import autosave


def set_link_pattern(pattern: str) -> None:
    state.update(link_pattern=pattern)
    _for_the_others(lambda other: replace(other, link_pattern=pattern))


def keep_titles(wanted: bool) -> None:
    """Ticked, they come from the file if this tab still has it, or else with the next one."""
    if wanted:
        _read_titles()
        _for_the_others(titles.wanted)
        return
    state.edit(titles.without)
    if (release := state.current()) and database.may_write():
        with state.if_store_fails("Titles and owners are still saved. Tick and untick again."):
            autosave.saved_now()
            if release.product:
                Store().forget_titles(release.product)


def _read_titles() -> None:
    release = state.current()
    upload = release and uploads.of_release(release)
    if release and release.source and upload and upload.content != release.source.content:
        uploads.correct(lambda options: replace(options, titles=True))
    state.edit(titles.wanted)


def _for_the_others(change: Callable[[Release], Release]) -> None:
    own, release = state.tab().draft, state.opened()
    if not (own and release and release.product and database.may_write()):
        return
    with state.if_store_fails("The product's other releases were not all changed."):
        for entry in Store().entries():
            ours = entry.product == release.product and entry.id != own.id
            if ours and (other := opening.by_id(Store(), entry.id)):
                draft.save(Store(), other, change(other.release))

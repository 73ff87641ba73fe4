"""A release joins a product, and takes over from the product's last release."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

from srgm_core import FailureData
from srgm_dashboard.present import formatting
from srgm_dashboard.release import NO_DATA, Release
from srgm_dashboard.release.edits import succession, titles
from srgm_dashboard.store import Store, StoreError
from srgm_dashboard.web import state
from srgm_dashboard.web.saved import queries


def last_release(product: str, but: str = "") -> Release | None:
    """The one whose data ends last, or else was saved last."""
    own = [
        entry
        for entry in queries.entries()
        if product and entry.product == product and entry.id != but and entry.outline != NO_DATA
    ]
    with suppress(StoreError):
        if own and (stored := Store().load(max(own, key=lambda entry: _ends(entry.outline)).id)):
            return stored.release
    return None


def join(product: str, content: bytes) -> None:
    """Put the open release in a product. `content` is the file behind it."""
    draft, release = state.tab().draft, state.opened()
    if draft is None or release is None:
        return
    state.update(product=product)
    last = last_release(product, but=draft.id)
    if last is None or not release.has_data or _ends(last.full) > _ends(release.full) > date.min:
        return
    source, reading = release.source, None
    if source and not source.edited and not release.sample:
        reading = succession.reading(last, content, source.name, source.options)
    # Criteria come last, so that Undo of the new reading leaves them.
    if reading:
        state.edit(lambda old: old.read_again(reading))
    state.edit(lambda old: following(last, old, bool(reading)))


def following(last: Release, release: Release, read_alike: bool) -> Release:
    """With the criteria of `last`. The user is told what was taken over."""
    target = succession.criteria(last, release)
    taken = ["the criteria"] * (target != release.target) + ["how the file is read"] * read_alike
    pattern = release.link_pattern or last.link_pattern
    taken += ["the link to the tracker"] * (pattern != release.link_pattern)
    if last.keeps_titles:
        release = titles.wanted(release)
    if taken:
        state.say(f"Taken over from {last.name}: {formatting.listed(taken)}.")
    return replace(release, target=target, link_pattern=pattern)


def _ends(data: FailureData | None) -> date:
    return data.dates[-1] if data and data.dates else date.min

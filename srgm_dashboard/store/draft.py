"""One tab's copy of a release, and how it keeps in step with the saved one.

A run of the page can be stopped at any line, and its successor starts while it is still running.
So every step here replaces one immutable `State` under a lock, and a save is noted before it is
made: whoever finds the note asks the database whether that save arrived.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import merging
from srgm_dashboard.release.edits.merging import DATA, Part
from srgm_dashboard.release.edits.restoring import Change, restored
from srgm_dashboard.release.value import LOOKED_UP, without_titles
from srgm_dashboard.store import database, opening
from srgm_dashboard.store.database import StoreError
from srgm_dashboard.store.releases import ConflictError, Store, new_id
from srgm_dashboard.store.rows import Stored


@dataclass(frozen=True)
class State:
    release: Release
    base: Stored | None = None
    """As this tab last loaded or saved it."""
    sent: Release | None = None
    """A save that was begun, and may have arrived."""
    refused: tuple[tuple[Part, Release], ...] = ()
    """Parts that another tab changed first, each with the release that this tab wanted."""
    news: tuple[str, ...] = ()
    """What other tabs changed, until the user has been told."""
    change: Change | None = None
    """The last change of data, while it can be undone."""
    deleted: bool = False


class Draft:
    def __init__(self, release: Release, base: Stored | None = None) -> None:
        self.state = State(release, base)
        self.id = base.id if base else new_id()
        self._writer, self._lock = new_id(), threading.RLock()

    def edit(self, change: Callable[[Release], Release], quiet: bool = False) -> None:
        """A `quiet` change offers no Undo, and ends none."""
        with self._lock:
            state, release = self.state, change(self.state.release)
            self.state = replace(state, release=release) if quiet else _edited(state, release)

    def undo(self) -> None:
        with self._lock:
            if change := self.state.change:
                back = restored(self.state.release, [change])
                self.state = replace(_edited(self.state, back), change=None)

    def settle(self, keep_mine: bool) -> None:
        """The user's answer to a clash."""
        with self._lock:
            release = self.state.release
            for part, wanted in self.state.refused if keep_mine else ():
                if part == DATA:
                    release = merging.carried(release, wanted)
                else:
                    release = merging.taking(release, merging.carried(wanted, release), [part])
            self.state = replace(_edited(self.state, release), refused=())

    def told(self) -> None:
        with self._lock:
            self.state = replace(self.state, news=())

    def synchronise(
        self, store: Store, even_unchanged: bool = False, unless_clashing: bool = False
    ) -> None:
        """Save this tab's changes and take in others'. A viewer's changes stay in the tab."""
        with self._lock:
            self._check_last_save(store)
            while not self._try_to_save(store, even_unchanged):
                self._take_in(opening.load(store, self.id))
                if self.state.deleted or (unless_clashing and self.state.refused):
                    return

    def look_up(self, store: Store) -> None:
        self.edit(lambda release: opening.looked_up(store, release, self.id), quiet=True)
        self.edit(lambda release: opening.with_damage(release, self.state.base), quiet=True)

    def _check_last_save(self, store: Store) -> None:
        state = self.state
        if state.sent is None:
            return
        base, revision = state.base, state.base.revision + 1 if state.base else 1
        if store.revision(self.id, self._writer) == revision and (
            saved := opening.load(store, self.id)
        ):
            base = replace(saved, revision=revision, release=state.sent)
        self.state = replace(state, base=base, sent=None)

    def _try_to_save(self, store: Store, even_unchanged: bool) -> bool:
        """Save what is unsaved. False if another tab's changes must be taken in first."""
        state, base = self.state, self.state.base
        release = state.release.as_saved
        unsaved = base is None or even_unchanged or release != base.release
        if state.deleted or not (unsaved and database.may_write()):
            return base is None or (not state.deleted and store.revision(self.id) == base.revision)
        self.state = replace(state, sent=release)
        try:
            if base is None:
                saved = store.create(release, self.id, self._writer)
            else:
                saved = store.save(base, release, self._writer)
        except ConflictError:
            self.state = state
            return False
        self.state = replace(state, base=saved)
        return True

    def _take_in(self, saved: Stored | None) -> None:
        state = self.state
        if saved is None:
            self.state = replace(state, deleted=True)
            return
        base, mine, theirs = (state.base or saved).release, state.release.as_saved, saved.release
        mine, theirs = merging.on_the_newer_file(base, mine, theirs)
        if database.may_write():
            clashes, both = merging.clashes(base, mine, theirs), merging.merged(base, theirs, mine)
        else:
            clashes, both = [], merging.merged(base, mine, theirs)
        differing = merging.differing(state.release.as_saved, both)
        last = None if DATA in differing else state.release.last
        news = merging.named(part for part in differing if part not in clashes)
        self.state = State(
            replace(both, last=last, **{name: getattr(state.release, name) for name in LOOKED_UP}),
            saved,
            refused=tuple((dict(state.refused) | dict.fromkeys(clashes, mine)).items()),
            news=tuple(dict.fromkeys([*state.news, *news])),
            change=None if DATA in differing else state.change,
        )


def save(store: Store, opened: opening.Opened, release: Release) -> opening.Opened:
    """Save a later state of an opened release, together with what tabs have changed meanwhile."""
    draft = Draft(release, opened.stored)
    draft.synchronise(store, unless_clashing=True)
    if draft.state.refused:
        clashes = ", ".join(merging.named(part for part, _ in draft.state.refused))
        raise StoreError(f"Nothing was saved: someone else has just changed the {clashes}.")
    if (saved := opening.by_id(store, draft.id)) is None:
        raise StoreError(f"Nothing was saved: {release.name} has just been deleted.")
    return saved


def _edited(state: State, release: Release) -> State:
    """A newer choice of the user's takes the place of one that was refused."""
    old = state.release
    differing = merging.differing(old, release)
    of_data = DATA in differing or old.tests != release.tests
    of_data |= old.previous is not None and old.prior != release.prior
    change = Change(old, release) if of_data and old.has_data else state.change
    if old.keeps_titles != release.keeps_titles and without_titles(old.full) == without_titles(
        release.full
    ):
        change = None  # Undo would bring back titles that were removed for good, or drop the tick.
    return replace(
        state,
        release=release,
        refused=tuple(each for each in state.refused if each[0] not in differing),
        change=change,
    )

"""What pages ask of the database. Where it cannot be used they get nothing; the shell says why."""

from contextlib import suppress
from datetime import date

from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.store import Entry, Store, StoreError, opening
from srgm_dashboard.web import state


def entries() -> list[Entry]:
    with suppress(StoreError):
        return Store().entries()
    return []


def others() -> list[Entry]:
    """All but the open release."""
    draft = state.tab().draft
    return [entry for entry in entries() if not (draft and draft.id == entry.id)]


def recorded() -> list[Decision]:
    """The open release's decisions, the oldest first."""
    with suppress(StoreError):
        if stored := state.stored():
            return opening.recorded(Store(), stored.id)
    return []


def damaged_decisions() -> int:
    with suppress(StoreError):
        if stored := state.stored():
            return opening.damaged_decisions(Store(), stored.id)
    return 0


def last_changed(release: Release) -> date | None:
    """Only for saved data without dates, which has no other age."""
    with suppress(StoreError):
        if not release.full.dates and (stored := state.stored()):
            return opening.changed_on(Store(), stored.id)
    return None

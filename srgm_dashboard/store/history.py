"""An earlier version of a saved release, ready to take the place of today's."""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import pairwise

from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import restoring, titles
from srgm_dashboard.release.edits.restoring import Change
from srgm_dashboard.store import parts
from srgm_dashboard.store.contents import InDatabase
from srgm_dashboard.store.database import transaction
from srgm_dashboard.store.documents import MALFORMED, Json
from srgm_dashboard.store.parts import Damage
from srgm_dashboard.store.releases import Store


def restored(store: Store, release_id: str, number: int, now: Release) -> Release:
    """Version `number`, with the choices that the changes of data since then moved or cleared."""
    data, source = store.version(release_id, number)
    changes = _changes_since(store, release_id, number, now)
    release = restoring.restored(now, changes) if changes else now
    if (release.full, release.source) != (data, source):
        release = release.with_data(data, source)
    return titles.wanted(release) if now.keeps_titles else release


def _changes_since(store: Store, release_id: str, number: int, now: Release) -> list[Change]:
    """Format 1 kept no choices with a version, so they go back only as far as they are known."""
    changes, first_data = [], None
    with transaction(store.path) as db:
        contents, ignored = InDatabase(db, release_id), Damage()

        @cache
        def choices(digest: str) -> Json:
            return parts.choices(contents.get(digest), contents, ignored, "it")

        query = "SELECT * FROM versions WHERE release_id = ? AND number >= ? ORDER BY number"
        for earlier, row in pairwise(db.execute(query, [release_id, number]).fetchall()):
            with suppress(*MALFORMED):
                before, after = choices(row["choices_before"]), choices(row["choices_after"])
                if first_data := first_data or parts.version(earlier, contents, ignored, "It"):
                    then = replace(now, full=first_data[0], source=first_data[1], sample=None)
                    changes.append(Change(replace(then, **before), replace(then, **after)))
    return changes

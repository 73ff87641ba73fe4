"""An earlier version of a saved release, ready to take the place of today's."""

from dataclasses import replace
from itertools import pairwise

from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import restoring, titles
from srgm_dashboard.store import parts
from srgm_dashboard.store.contents import InDatabase
from srgm_dashboard.store.database import transaction
from srgm_dashboard.store.documents import Json
from srgm_dashboard.store.parts import Damage
from srgm_dashboard.store.releases import Store


def restored(store: Store, release_id: str, number: int, now: Release) -> Release:
    """Format 1 kept no choices with a version, so they go back only as far as they are known."""
    data, source = store.version(release_id, number)
    damage, known = Damage(), list[tuple[Json, Json]]()
    earliest, ticked = None, now.keeps_titles
    with transaction(store.path) as db:
        contents, read = InDatabase(db, release_id), dict[str, Json]()
        query = "SELECT * FROM versions WHERE release_id = ? AND number >= ? ORDER BY number"
        rows = db.execute(query, [release_id, number]).fetchall()
        for earlier, row in pairwise(rows):
            before, after = digests = row["choices_before"], row["choices_after"]
            with damage.noting("A change"):
                for digest in set(digests) - set(read):
                    read[digest] = parts.choices(contents.get(digest), contents, damage, "it")
                earliest = earliest or parts.version(earlier, contents, damage, "A version")
                if earliest:
                    known.append((read[before], read[after]))
    if earliest:
        then = replace(now, full=earliest[0], source=earliest[1], sample=None)
        changes = [restoring.Change(*(replace(then, **side) for side in each)) for each in known]
        now = restoring.restored(now, changes)
    now = now if (now.full, now.source) == (data, source) else now.with_data(data, source)
    return titles.wanted(now) if ticked else now

"""A saved release as the meeting has it, for the dashboard and the command line alike."""

import json
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from srgm_core import FailureData
from srgm_core.data.severities import NO_SEVERITY
from srgm_core.forecasting.previous import MOST_RELEASES
from srgm_dashboard.release import Predecessor, Release, decision
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.release.value import without_titles
from srgm_dashboard.store import decisions, documents, earlier
from srgm_dashboard.store.contents import InDatabase, digest_of
from srgm_dashboard.store.database import StoreError, transaction
from srgm_dashboard.store.documents import MALFORMED
from srgm_dashboard.store.releases import DamagedError, Store
from srgm_dashboard.store.rows import Entry, Stored

_MOST_NAMED, _MOST_TRIED = 10, 4


class Opened(NamedTuple):
    stored: Stored
    release: Release
    """With what is looked up."""
    recorded: list[Decision]


def by_name(store: Store, name: str) -> Opened:
    """`name` is a release's name, its product and name, or its id."""
    saved = store.entries() if store.path.exists() else []
    wanted = name.casefold().split()
    exact = [each for each in saved if name in (each.id, each.name, _full_name(each))]
    found = exact or [
        each
        for each in saved
        if wanted in (each.name.casefold().split(), _full_name(each).casefold().split())
    ]
    if len(found) > 1:
        several = ", ".join(f"{_full_name(each)} (id {each.id})" for each in found[:_MOST_NAMED])
        raise StoreError(f"Several saved releases are called “{name}”: {several}. Give an id.")
    if found and (opened := by_id(store, found[0].id)):
        return opened
    if not saved:
        raise StoreError(f"No release is saved in {store.path}. Check SRGM_DATA_DIR.")
    latest = ", ".join(f"“{_full_name(each)}”" for each in saved[:_MOST_NAMED])
    raise StoreError(f"No saved release is called “{name}”. The latest saved are: {latest}.")


def by_id(store: Store, release_id: str) -> Opened | None:
    if (stored := load(store, release_id)) is None:
        return None
    release = looked_up(store, with_damage(stored.release, stored), release_id)
    return Opened(stored, release, recorded(store, release_id))


def load(store: Store, release_id: str) -> Stored | None:
    """Load a release, and mend format 2: it saved a look back, and waivers with no severity."""
    if (stored := store.load(release_id)) is None:
        return None
    release = stored.release.as_saved
    if release.full.bugs and not all(waiver.severity for waiver in release.waivers):
        release = _with_waived_severities(store, stored.id, release)
    return replace(stored, release=release)


def looked_up(store: Store, release: Release, own_id: str) -> Release:
    """Add its predecessors and its last export. Ask again after giving it a newer file."""
    release = with_predecessors(store, release, own_id)
    export = _last_export(store, release, own_id)
    return release if export is release.last_export else replace(release, last_export=export)


def with_damage(release: Release, stored: Stored | None) -> Release:
    is_damaged = bool(stored and stored.damage)
    return release if is_damaged == release.is_damaged else replace(release, is_damaged=is_damaged)


def with_predecessors(store: Store, release: Release, own_id: str) -> Release:
    """With the releases of its product that shipped before it, as they are saved now."""
    found = []
    if release.product and release.has_data:
        others = [each for each in store.entries(shipped_in=release.product) if each.id != own_id]
        for entry in earlier.before(release, others)[:MOST_RELEASES]:
            with suppress(StoreError):
                found.append(_predecessor(store, entry))
    predecessors = tuple(each for each in found if each)
    same = predecessors == release.predecessors
    return release if same else replace(release, predecessors=predecessors)


def changed_on(store: Store, release_id: str) -> date | None:
    """The day on which its data last changed, which is all that dates undated data."""
    versions = store.versions(release_id)
    return versions[0].saved_at.astimezone().date() if versions else None


def shipped_releases(store: Store, product: str, but: str) -> list[tuple[Release, list[Decision]]]:
    """A product's other shipped releases with their decisions, but for unreadable ones."""
    found = []
    for entry in store.entries(shipped_in=product) if product else ():
        with suppress(DamagedError):
            if entry.id != but and (stored := load(store, entry.id)) and stored.release.shipped:
                found.append((stored.release, _decisions(store, entry.id)))
    return found


def recorded(store: Store, release_id: str) -> list[Decision]:
    """A release's decisions, oldest first. Today's and the one before come with their data."""
    found, today = _decisions(store, release_id), None
    for at, each in reversed(list(enumerate(found))):
        if each.screen.look_back:
            continue
        if (data := _data_of(store, release_id, each.data_version)) is None:
            break
        today = today or data
        if decision.end_of(data) == each.screen.data_end:
            found[at] = replace(each, data=data)
            if each.at.astimezone().date() == date.today() and data == today:
                continue
            break
        # Format 2 did not mark a look back, but its data ends before that of its version.
        found[at] = replace(each, screen=replace(each.screen, look_back=True))
    return found


def damaged_decisions(store: Store, release_id: str) -> int:
    """How many records `recorded` has to leave out."""
    with transaction(store.path) as db:
        query = "SELECT COUNT(*) FROM records WHERE release_id = ?"
        (in_all,) = db.execute(query, [release_id]).fetchone()
    return max(int(in_all) - len(_decisions(store, release_id)), 0)


def _decisions(store: Store, release_id: str) -> list[Decision]:
    records = store.records(release_id)
    read = (decisions.read(each.document, each.saved_at, each.version) for each in records)
    return [each for each in read if each]


def _full_name(entry: Entry) -> str:
    return f"{entry.product} {entry.name}".strip()


@lru_cache(maxsize=64)
def _predecessor(store: Store, entry: Entry) -> Predecessor | None:
    stored = store.load(entry.id)
    if stored is None or stored.release.shipped_at is None:
        return None
    return Predecessor(stored.release.name, earlier.as_prior(stored.release))


def _last_export(store: Store, release: Release, own_id: str) -> FailureData | None:
    """The latest version of another file, unless that is a newer one whose upload was undone."""
    bugs, source = without_titles(release.full).bugs, release.source
    if bugs is None or source is None:
        return None
    own = digest_of(source.content)
    others = [each for each in store.versions(own_id) if each.digest not in ("", own)]
    for version in others[:_MOST_TRIED]:
        data = _data_of(store, own_id, version.number)
        then = data and data.bugs
        if then and then.known_until <= bugs.known_until and then.fingerprint != bugs.fingerprint:
            return data
    return None


def _data_of(store: Store, release_id: str, number: int) -> FailureData | None:
    """A version's data without titles; None where it is gone or damaged."""
    with suppress(StoreError, *MALFORMED):
        with transaction(store.path) as db:
            query = "SELECT data FROM versions WHERE release_id = ? AND number = ?"
            (digest,) = db.execute(query, [release_id, number]).fetchone()
        return _decoded(store, digest)
    return None


@lru_cache(maxsize=16)
def _decoded(store: Store, digest: str) -> FailureData:
    with transaction(store.path) as db:
        return without_titles(documents.decode(FailureData, digest, InDatabase(db, "")))


def _with_waived_severities(store: Store, release_id: str, release: Release) -> Release:
    """Give each waiver the severity that its bug had when the waiver was made."""
    made_in: dict[str, int] = {}
    with transaction(store.path) as db:
        query = "SELECT number, choices_before FROM versions WHERE release_id = ? ORDER BY number"
        rows = db.execute(query, [release_id]).fetchall()
        for earlier_row, row in pairwise(rows):
            held: list[str] = []
            with suppress(*MALFORMED):
                choices = json.loads(InDatabase(db, release_id).get(row["choices_before"]))
                held = [key for key, *_ in choices["waivers"]]
            made_in = {key: made_in.get(key, earlier_row["number"]) for key in held}

    def severity(key: str) -> str:
        then = _data_of(store, release_id, made_in[key]) if key in made_in else None
        for bugs in (then and then.bugs, release.full.bugs):
            if bugs and key in bugs.keys:
                return bugs.severities[bugs.keys.index(key)]
        return NO_SEVERITY

    waivers = (
        each._replace(severity=each.severity or severity(each.key)) for each in release.waivers
    )
    return replace(release, waivers=tuple(waivers))

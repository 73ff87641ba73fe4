"""A deleted release can be restored for 30 days."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from srgm_core import FailureData
from srgm_dashboard.store import ConflictError, StoreError, rows, transfer


@pytest.fixture
def deleted(store, release):
    stored = store.save(store.create(release), release.edited(FailureData.from_counts([1])))
    store.add_record(stored.id, {"note": "kept"})
    store.delete(stored.id)
    return stored


def test_it_is_out_of_sight_until_it_is_restored_whole(store, deleted):
    assert (store.load(deleted.id), store.revision(deleted.id), store.entries()) == (None, None, [])
    assert transfer.exported(store, [deleted.id]).releases == 0
    with pytest.raises(ConflictError):
        store.save(deleted, deleted.release)
    with pytest.raises(StoreError, match="not saved"):
        store.add_record(deleted.id, {})
    store.restore(deleted.id)
    assert (store.load(deleted.id), store.deleted()) == (deleted, [])
    assert (len(store.versions(deleted.id)), len(store.records(deleted.id))) == (2, 1)


def test_deleting_for_good_leaves_nothing_behind(store, deleted):
    store.delete_for_good(deleted.id)
    assert b"Billing" not in store.path.read_bytes()
    with pytest.raises(StoreError, match="for good"):
        store.restore(deleted.id)


def test_deleting_for_good_spares_a_release_that_was_restored_meanwhile(store, deleted):
    store.restore(deleted.id)
    store.delete_for_good(deleted.id)
    assert store.load(deleted.id) == deleted


@pytest.mark.parametrize(("days", "kept"), [(29.9, True), (30.1, False)])
def test_it_goes_after_thirty_days(store, deleted, days, kept):
    with closing(sqlite3.connect(store.path)) as db, db:
        moment = rows.written(datetime.now(UTC) - timedelta(days))
        db.execute("UPDATE releases SET deleted_at = ?", [moment])
    assert len(store.deleted()) == kept
    assert (b"Billing" in store.path.read_bytes()) == kept


def test_importing_its_export_brings_it_back(store, release):
    stored = store.create(release)
    file = transfer.exported(store, [stored.id]).content
    store.delete(stored.id)
    assert transfer.import_file(store, file) == transfer.Imported(added=1)
    assert [entry.id for entry in store.entries()] == [stored.id]


def test_a_sample_is_listed_only_once_it_has_a_decision(store, release):
    stored = store.create(replace(release, sample="telecom"))
    assert store.entries() == []
    store.add_record(stored.id, {})
    assert [entry.id for entry in store.entries()] == [stored.id]

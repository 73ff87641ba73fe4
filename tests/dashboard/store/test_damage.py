"""Damage stays with its row, and the user is told."""

import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from srgm_core import DataError, FailureData
from srgm_dashboard.release import Release
from srgm_dashboard.store import DamagedError, Store, StoreError, database, transfer

FIXTURES = Path(__file__).with_name("fixtures")
SECOND = "(SELECT data FROM versions WHERE number = 2)"
SPOILED_DATA = [
    f"UPDATE contents SET packed = x'00ff' WHERE digest = {SECOND}",
    f"UPDATE contents SET packed = 7 WHERE digest = {SECOND}",
    f"UPDATE contents SET packed = (SELECT min(packed) FROM contents WHERE digest != {SECOND}) "
    f"WHERE digest = {SECOND}",
    f"DELETE FROM contents WHERE digest = {SECOND}",
    "UPDATE versions SET data = CAST(x'ff' AS TEXT) WHERE number = 2",
]


def sql(store, statement):
    with closing(sqlite3.connect(store.path)) as connection, connection:
        assert connection.execute(statement).rowcount


def everything(store):
    return transfer.exported(store, [entry.id for entry in store.entries()])


@pytest.fixture
def stored(store, release):
    store.create(Release("Other", FailureData.from_counts([3])))
    return store.save(store.create(release), release.edited(FailureData.from_counts([1, 2, 8])))


@pytest.fixture
def other(tmp_path):
    return Store(tmp_path / "other.sqlite")


@pytest.mark.parametrize("statement", SPOILED_DATA)
def test_a_damaged_latest_version_leaves_all_else_working(store, stored, other, release, statement):
    sql(store, statement)
    opened = store.load(stored.id)
    assert (opened.release.full, opened.version) == (release.full, 1)
    assert "Version 2 is damaged" in opened.damage[0]
    file = everything(store)
    assert [sentence[:12] for sentence in file.skipped] == ["Version 2 of"]
    result = transfer.import_file(other, file.content)
    assert (result.added, len(result.skipped)) == (2, 1)
    assert other.load(stored.id).release == opened.release
    store.save(opened, opened.release)
    assert store.load(stored.id).damage == ()
    store.delete(stored.id)
    assert [entry.name for entry in store.entries()] == ["Other"]


def test_a_damaged_file_leaves_the_data_and_uploading_it_again_mends_it(store, stored, release):
    sql(
        store,
        "UPDATE contents SET packed = x'00' "
        "WHERE digest IN (SELECT json_extract(source, '$.content') FROM versions)",
    )
    opened = store.load(stored.id)
    assert opened.release == replace(stored.release, source=None)
    assert "The file behind version 2" in opened.damage[0]
    store.create(release)
    assert store.load(stored.id) == stored


def test_one_damaged_choice_leaves_the_others(store, stored):
    sql(store, "UPDATE releases SET choices = json_set(choices, '$.settings.model', 'x')")
    opened = store.load(stored.id)
    assert (opened.release.target, opened.release.settings.model) == (stored.release.target, None)
    assert "settings" in opened.damage[0]
    sql(store, "UPDATE releases SET choices = '{', saved_at = 'never'")
    assert store.load(stored.id).release.full == stored.release.full
    assert everything(store).releases == 2


def test_a_release_with_no_sound_version_is_listed_and_can_be_deleted(store, stored):
    sql(store, f"UPDATE versions SET data = 'x' WHERE release_id = '{stored.id}'")
    assert [entry.outline is None for entry in store.entries()] == [True, False]
    with pytest.raises(DamagedError):
        store.load(stored.id)
    assert everything(store).releases == 1
    store.delete(stored.id)
    assert everything(store).skipped == ()


def test_a_damaged_record_leaves_the_others(store, stored):
    store.add_record(stored.id, {"decision": "go"})
    sql(store, f"INSERT INTO records VALUES ('{stored.id}', 'x', '2099-01-01', 1, '{{')")
    assert [record.document for record in store.records(stored.id)] == [{"decision": "go"}]
    assert len(everything(store).skipped) == 1


@pytest.mark.parametrize(
    ("spoil", "added", "message"),
    [
        (lambda release: release.pop("name"), 1, "no 'name'"),
        (lambda release: release["versions"].clear(), 1, "Release 2"),
        (lambda release: release["versions"][0]["data"].update(times=[-1]), 2, "negative"),
        (lambda release: release["versions"].insert(0, 7), 2, "Version 1"),
        (lambda release: release["versions"][0].update(source={"content": "x"}), 2, "file behind"),
        (lambda release: release["choices"]["settings"].update(model="x"), 2, "settings"),
    ],
)
def test_an_import_skips_only_what_is_damaged(store, spoil, added, message):
    file = json.loads((FIXTURES / "version-1.json").read_bytes())
    file["releases"].sort(key=lambda release: len(release["versions"]))
    spoil(file["releases"][1])
    result = transfer.import_file(store, json.dumps(file).encode())
    assert (result.added, len(store.entries())) == (added, added)
    assert message in " ".join(result.skipped)


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (b'{"format": "srgm-releases", "version": 99}', "newer version"),
        (b'{"format": "srgm-releases", "version": 2, "releases": [{', "not a whole export"),
        (b'{"format": "srgm-releases", "version": 2, "releases": [7]}', "Release 1"),
    ],
)
def test_a_file_with_nothing_sound_is_refused(store, file, message):
    with pytest.raises(DataError, match=message):
        transfer.import_file(store, file)


def test_damage_in_format_1_does_not_stop_the_migration(tmp_path):
    store = Store(Path(shutil.copy(FIXTURES / "version-1.sqlite", tmp_path)))
    sql(store, "UPDATE versions SET data = '{\"cou', source = x'ff' WHERE number = 2")
    loaded = [store.load(entry.id) for entry in store.entries()]
    assert [len(stored.damage) for stored in loaded] == [0, 1]
    assert loaded[1].release.full.counts.tolist() == [2, 0]


def test_a_locked_database_says_so(store, stored, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.01)
    with closing(sqlite3.connect(store.path, isolation_level=None)) as holder:
        holder.execute("BEGIN EXCLUSIVE")
        with pytest.raises(StoreError, match="is locked by another program"):
            store.save(stored, replace(stored.release, name="Later"))
    assert store.save(stored, replace(stored.release, name="Later")).revision == 3

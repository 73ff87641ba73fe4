import multiprocessing
import shutil
import sqlite3
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from types import ModuleType

import pytest

from srgm_core import FailureData
from srgm_dashboard.release import samples
from srgm_dashboard.store import ConflictError, Store, StoreError, database, releases, transfer

FIXTURES = Path(__file__).with_name("fixtures")


def everything(store):
    return transfer.exported(store, sorted(entry.id for entry in store.entries())).content


def sql(store, statement):
    with closing(sqlite3.connect(store.path)) as connection, connection:
        connection.execute(statement)


def test_a_release_comes_back_whole_and_without_people(store, release):
    loaded = store.load(store.create(release).id).release
    assert loaded == release
    assert b"Secret" not in loaded.source.content
    assert b"somebody" not in loaded.source.content


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_a_tried_sample_is_kept_but_not_listed(store, name):
    assert store.load(store.create(samples.load(name)).id).release == samples.load(name)
    assert store.entries() == []


def test_only_other_data_makes_a_version(store, release):
    renamed = store.save(store.create(release), replace(release, name="2.0"))
    store.save(renamed, renamed.release.edited(FailureData.from_counts([1, 2])))
    assert [version.number for version in store.versions(renamed.id)] == [2, 1]
    assert store.version(renamed.id, 1) == (release.full, release.source)


def test_a_stale_save_is_refused(store, release):
    base = store.create(release)
    store.save(base, replace(release, name="first"))
    with pytest.raises(ConflictError):
        store.save(base, replace(release, name="second"))
    assert store.load(base.id).release.name == "first"


def test_an_export_imports_unchanged_and_overwrites_nothing(store, release, tmp_path):
    stored = store.create(release)
    other, first = Store(tmp_path / "other.sqlite"), everything(store)
    assert transfer.import_file(other, first) == transfer.Imported(added=1)
    assert everything(other) == first
    assert transfer.import_file(other, first) == transfer.Imported(already_here=1)
    store.save(stored, replace(release, name="Later"))
    assert transfer.import_file(other, everything(store)) == transfer.Imported(copied=1)
    assert other.load(stored.id).release == release


@pytest.fixture
def version_1(tmp_path):
    return Store(Path(shutil.copy(FIXTURES / "version-1.sqlite", tmp_path)))


def assert_holds_the_fixtures(store, release):
    times, counts = store.entries()
    assert store.load(times.id).release.full.times.tolist() == [3, 33, 40.5]
    loaded = store.load(counts.id).release
    assert replace(loaded, full=release.full, source=release.source) == release
    assert loaded.full.counts.tolist() == [2, 0, 1, 0]
    assert (loaded.full.dates, loaded.source.options) == (
        release.full.dates,
        release.source.options,
    )
    assert loaded.full.severities["Low"].tolist() == [1, 0, 1, 0]
    assert store.version(counts.id, 1)[0].counts.tolist() == [2, 0]


def test_the_first_formats_still_open(store, version_1, release):
    assert_holds_the_fixtures(version_1, release)
    transfer.import_file(store, (FIXTURES / "version-1.json").read_bytes())
    assert_holds_the_fixtures(store, release)


def test_a_migration_is_whole_and_leaves_a_backup(version_1, release, monkeypatch):
    step, original = "ALTER TABLE releases ADD COLUMN later TEXT", version_1.path.read_bytes()
    steps = database.MIGRATIONS
    monkeypatch.setattr(database, "MIGRATIONS", (*steps, (step, "NOT SQL")))
    with pytest.raises(StoreError):
        version_1.entries()
    assert version_1.path.read_bytes() == original
    monkeypatch.setattr(database, "MIGRATIONS", (*steps, (step,)))
    assert_holds_the_fixtures(version_1, release)
    sql(version_1, "SELECT later FROM releases")
    assert_holds_the_fixtures(Store(version_1.path.with_suffix(".version-1.sqlite")), release)


def test_an_older_export_is_upgraded(store, monkeypatch):
    monkeypatch.setattr(
        transfer, "UPGRADES", (*transfer.UPGRADES, lambda old, _: old | {"product": "New"})
    )
    transfer.import_file(store, (FIXTURES / "version-1.json").read_bytes())
    assert {entry.product for entry in store.entries()} == {"New"}


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda store: sql(store, "PRAGMA user_version = 99"), "newer version"),
        (lambda store: sql(store, "PRAGMA application_id = 1"), "not ours"),
        (lambda store: store.path.write_bytes(b"not a database" * 100), "damaged"),
        (
            lambda store: store.path.write_bytes(store.path.read_bytes()[:-4096] + bytes(4096)),
            "damaged",
        ),
    ],
)
def test_a_newer_or_damaged_database_is_left_untouched(version_1, release, spoil, message):
    spoil(version_1)
    before = version_1.path.read_bytes()
    with pytest.raises(StoreError, match=message):
        version_1.create(release)
    assert version_1.path.read_bytes() == before


def save_for_ever(store, release_id, pipe, wait):
    stored, insert = store.load(release_id), releases.insert_version

    def announce(db, *arguments):
        db.execute("PRAGMA cache_size = 1")  # so that a half-done save reaches the file
        number = insert(db, *arguments)
        pipe.send("half done")
        if wait:
            pipe.recv()
        return number

    releases.insert_version = announce
    for number in range(1, 10_000):
        data = FailureData.from_counts([number] * 5000)
        stored = store.save(stored, replace(stored.release, name=str(number), full=data))


@pytest.mark.parametrize("moment", ["wait", "0.003", "0.05"])
def test_a_killed_save_leaves_the_old_or_the_new_version(store, release, moment, monkeypatch):
    # A page test leaves its script as the main module, which the new process would run again.
    monkeypatch.setitem(sys.modules, "__main__", ModuleType("__main__"))
    stored = store.create(replace(release, name="0", full=FailureData.from_counts([0] * 5000)))
    # A fork server imports the program once for all the moments.
    context = multiprocessing.get_context("spawn" if sys.platform == "win32" else "forkserver")
    context.set_forkserver_preload(["pytest", "srgm_dashboard.store"])
    ours, theirs = context.Pipe()
    process = context.Process(
        target=save_for_ever, args=[store, stored.id, theirs, moment == "wait"], daemon=True
    )
    process.start()
    theirs.close()
    assert ours.recv()
    time.sleep(0 if moment == "wait" else float(moment))
    process.kill()
    process.join()
    found = store.load(stored.id).release
    assert found.full.counts.tolist() == [int(found.name)] * 5000
    assert moment != "wait" or found.name == "0"

"""Each content once, records, summaries, and the commands that move releases."""

import random
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from srgm_core import FailureData
from srgm_core.reading import limits
from srgm_dashboard import cli
from srgm_dashboard.store import Store, StoreError, rows, transfer

SIZE = 200_000


@pytest.fixture
def large(release):
    return replace(
        release, source=replace(release.source, content=random.Random(1).randbytes(SIZE))
    )


def test_a_file_is_stored_once_for_all_versions_and_releases(store, large):
    stored, twin = store.create(large), store.create(large)
    for count in range(20):
        stored = store.save(stored, stored.release.edited(FailureData.from_counts([count])))
    assert store.path.stat().st_size < 2 * SIZE
    assert len(transfer.exported(store, [stored.id, twin.id]).content) < 1.5 * SIZE
    store.delete(stored.id)
    store.delete_for_good(stored.id)
    assert store.load(twin.id) == twin
    store.delete(twin.id)
    store.delete_for_good(twin.id)
    with closing(sqlite3.connect(store.path)) as db:
        assert db.execute("SELECT count(*) FROM contents").fetchone() == (0,)


def test_records_name_their_version_never_change_and_are_exported(store, release, tmp_path):
    stored = store.create(release)
    first = store.add_record(stored.id, {"decision": "wait", "note": "Größe"})
    store.save(stored, release.edited(FailureData.from_counts([1])))
    second = store.add_record(stored.id, {"decision": "go"})
    assert (first.version, second.version) == (1, 2)
    with closing(sqlite3.connect(store.path)) as db, pytest.raises(sqlite3.IntegrityError):
        db.execute("UPDATE records SET document = '{}'")
    other = Store(tmp_path / "other.sqlite")
    transfer.import_file(other, transfer.exported(store, [stored.id]).content)
    assert other.records(stored.id) == store.records(stored.id) == [first, second]
    with pytest.raises(StoreError, match="not saved"):
        store.add_record("0" * 16, {})


def test_a_summary_holds_for_one_revision_and_program(store, release):
    stored = store.create(release)
    file = transfer.exported(store, [stored.id]).content
    store.keep_summaries("1.0", [(stored.id, stored.revision, {"chance": 0.7})])
    assert (store.summaries("1.0"), store.summaries("1.1")) == ({stored.id: {"chance": 0.7}}, {})
    assert transfer.exported(store, [stored.id]).content == file
    later = store.save(stored, replace(release, name="Later"))
    store.keep_summaries("1.0", [(stored.id, stored.revision, {"chance": 0.7})])
    assert store.summaries("1.0") == {}
    store.keep_summaries("1.0", [(later.id, later.revision, {})])
    store.add_record(stored.id, {})
    assert store.summaries("1.0") == {}


def test_an_entry_tells_when_its_data_last_changed(store, release, monkeypatch):
    stored = store.create(release)
    monkeypatch.setattr(rows, "now", lambda: "2099-01-01T00:00:00.000+00:00")
    store.save(stored, replace(release, name="Later"))
    (entry,) = store.entries()
    assert entry.data_saved_at == store.versions(stored.id)[0].saved_at < entry.saved_at


def test_a_differing_release_is_copied_only_once(store, release):
    stored = store.create(release)
    file = transfer.exported(store, [stored.id]).content
    store.save(stored, replace(release, name="Later"))
    assert transfer.import_file(store, file) == transfer.Imported(copied=1)
    assert transfer.import_file(store, file) == transfer.Imported(already_here=1)


def test_the_commands_move_more_than_an_upload_may_hold(store, large, tmp_path, monkeypatch):
    stored, file = store.create(large), str(tmp_path / "backup.json")
    store.create(replace(large, product="Other"))
    monkeypatch.setattr(limits, "MAX_BYTES", SIZE // 10)
    assert cli.main(["export", file, "--product", "Billing"]) == 0
    monkeypatch.setenv("SRGM_DATA_DIR", str(tmp_path / "elsewhere"))
    assert cli.main(["import", file]) == 0
    assert [Store().load(entry.id) for entry in Store().entries()] == [stored]


def test_the_commands_say_what_went_wrong(store, release, tmp_path, capsys):
    file = tmp_path / "backup.json"
    file.write_text("yesterday's")

    def run(*words):
        return cli.main([*map(str, words)]), capsys.readouterr().err

    status, said = run("export", file)
    assert (status, "No release is saved" in said, file.read_text()) == (2, True, "yesterday's")
    stored = store.create(release)
    store.save(stored, release.edited(FailureData.from_counts([1])))
    for words, message in [
        (("export", file, "--release", "9.9"), "'9.9'"),
        (("export", "-o", tmp_path / "no" / "file"), "cannot be written"),
        (("export", store.path), "the database itself"),
        (("import", file), "not a whole export"),
        (("import", tmp_path / "absent"), "cannot be read"),
    ]:
        status, said = run(*words)
        assert (status, message in said) == (2, True), said
    with closing(sqlite3.connect(store.path)) as db, db:
        db.execute("UPDATE versions SET data = '' WHERE number = 1")
    for command in ("export", "import"):
        status, said = run(command, file)
        assert (status, "Version 1 of" in said) == (1, True)

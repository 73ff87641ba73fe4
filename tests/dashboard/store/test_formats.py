"""Files of every released format. The fixtures were written by the version that they name."""

import base64
import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from srgm_core.reading import interpret
from srgm_core.release import Target
from srgm_dashboard.store import Store, transfer
from srgm_dashboard.store.contents import unpack
from srgm_dashboard.store.trimming import Trimmer

FIXTURES = Path(__file__).with_name("fixtures")


@pytest.fixture(params=["sqlite", "json"])
def opened(request, store, tmp_path):
    def open_fixture(name):
        path = FIXTURES / f"{name}.{request.param}"
        if request.param == "sqlite":
            return Store(Path(shutil.copy(path, tmp_path)))
        assert transfer.import_file(store, path.read_bytes()).skipped == ()
        return store

    return open_fixture


def test_a_workbook_of_format_1_keeps_its_counts_and_loses_its_hidden_sheet(opened):
    store = opened("version-1-workbook")
    stored = store.load(store.entries()[0].id)
    release, source = stored.release, stored.release.source
    assert (release.full.counts.tolist(), stored.version) == ([9, 14, 5, 3, 2, 1], 3)
    assert (release.product, release.target) == ("Billing", Target(2.0, planned_time=9.0))
    for correction, counts in [
        ({"count_columns": ("Found", "Reopened")}, [10, 14, 7, 3]),
        ({"sheet": "Mobile"}, [4, 6, 2]),
    ]:
        reading = interpret(source.content, "", replace(source.options, **correction))
        assert reading.data.counts.tolist() == counts
    with closing(sqlite3.connect(store.path)) as db:
        contents = [unpack(packed) for (packed,) in db.execute("SELECT packed FROM contents")]
    assert len(contents) == 4
    assert not any(content.startswith(b"PK") or b"Secret" in content for content in contents)


def test_a_workbook_stays_whole_where_its_cells_would_read_otherwise():
    file = json.loads((FIXTURES / "version-1-workbook.json").read_bytes())
    version = file["releases"][0]["versions"][0]
    book = unpack(base64.b64decode(version["source"]["content"]))
    assert Trimmer().kept(book, version["source"], version["data"]) != book
    assert Trimmer().kept(book, version["source"], {"counts": [1, 2]}) == book

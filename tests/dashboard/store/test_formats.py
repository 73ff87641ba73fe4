"""Files of every released format. The fixtures were written by the program of their day."""

import base64
import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path

import pytest

from srgm_core import FailureData
from srgm_core.data import TestProgress, TestReading
from srgm_core.data.bugs import STILL_OPEN, Bugs, Doubt
from srgm_core.data.notes import note
from srgm_core.reading import ReadOptions, interpret
from srgm_core.release import Target
from srgm_core.release.sign_offs import SignOff
from srgm_core.working_calendar import Calendar, Lull
from srgm_dashboard.release import Previous, Release, Settings, Source, TrackerQuery, Waiver
from srgm_dashboard.release.shipped import Expected, Shipped
from srgm_dashboard.store import Store, history, opening, transfer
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


def second_format():
    """What the fixtures of format 2 hold: a release before and after a change of its data."""
    day = date(2026, 3, 2).toordinal()
    bugs = Bugs.of([day, day + 8], [day + 1, STILL_OPEN], date(2026, 3, 20), ["Major", "Minor"])
    data = FailureData.from_counts(
        [1, 1],
        [1.5, 2],
        start_date=date(2026, 3, 2),
        dates=[date(2026, 3, 8), date(2026, 3, 15)],
        coverage=[0.1, 0.2],
        severities={"Minor": [0, 1], "Major": [1, 0]},
        bugs=replace(bugs, keys=("A-1", "A-2"), components=("Größe", "")),
        open_counts={"": [0, 1]},
        covariates={"reviews": [0.5, 1]},
    )
    before = Release(
        "4.2",
        data,
        Source("a.csv", b"1,1", ReadOptions(types=("Bug",)), "Read.", ("Sure?",), True),
        first=2,
        last=2,
        target=Target(0.5, 3, 6, 12.0, 0.8, True, max_open={"Major": 0, "": 5}),
        previous=Previous("4.1", FailureData.from_times([3, 33, 40.5], 50), 1.5),
        settings=Settings("weibull", "lse", "logistic", False, 0.9),
        product="Billing",
        calendar=Calendar(False, "DE", (Lull(3.0, 4.0, 0.5),)),
        effort_plan=((3.0, 40.0),),
        waivers=(Waiver("A-2", "Cosmetic"),),
        tracker=TrackerQuery("jira", "https://tracker.example", "project = A"),
        inputs=(("plan_Thousands of source lines", "55.0"),),
    )
    undated = FailureData.from_counts([4, 4], unit="day")
    return before, replace(before, full=undated, source=None, target=Target(), last=None)


def test_format_2_opens_whole(opened):
    store, (before, after) = opened("version-2"), second_format()
    stored = store.load(store.entries()[0].id)
    assert (stored.release, stored.version, stored.damage) == (after, 2, ())
    assert history.restored(store, stored.id, 1, after) == before
    (record,) = store.records(stored.id)
    assert (record.version, record.document) == (1, {"decision": "wait"})


def third_format():
    """What the fixtures of format 3 hold, besides a decision and a release with no data yet."""
    release, _ = second_format()
    bugs = replace(
        release.full.bugs,
        states=("Fixed", "Rework"),
        links=("", "https://tracker.example/A-2"),
        titles=("", "It crashes"),
        owners=("", "The payments team"),
        all_components=(("Größe", "Search"), ()),
        unverified=(0,),
        doubts=(Doubt(1, "state", "Rework", "state_as"),),
        carried=(1,),
    )
    tests = TestProgress((TestReading(100, 40, 30, 8, 1, 2, 2.0, date(2026, 3, 15)),))
    data = replace(release.full, bugs=bugs, tests=tests)
    options = ReadOptions(titles=True, state_as=("Done=closed",), severity_as=("=Minor",))
    frozen = Shipped(date(2026, 3, 18), None, "met", "Target met", "It holds.", waived=("A-2",))
    return replace(
        release,
        full=data.with_notes([note("export_cap", "It may be cut.", rows=1000)]),
        source=replace(release.source, options=options, read_on=date(2026, 3, 21)),
        last=None,
        target=Target(min_run=100, min_passed=95, max_unverified=2, sign_offs=("Legal",)),
        previous=Previous("4.1", FailureData.from_counts([5, 2]).shipped(1)),
        waivers=(Waiver("A-2", "Cosmetic", "Minor"),),
        link_pattern="https://tracker.example/{key}",
        shipped=replace(frozen, expected=(Expected(7, 0, 2, 5),), counted=("severities: Major",)),
        sign_offs=(SignOff("Legal", "The lawyer", datetime(2026, 3, 17, tzinfo=UTC), "Fine"),),
        tests=tests,
    )


def test_format_3_opens_whole(opened):
    store = opened("version-3")
    full, waiting = (opening.by_name(store, name) for name in ("4.2", "5.0"))
    assert (full.stored.release, full.stored.damage) == (third_format(), ())
    assert not waiting.release.has_data
    (decision,) = full.recorded
    assert (decision.choice, decision.screen.sketch) == ("go", ["Wait a week"])
    assert decision.screen.sign_offs["Legal"].startswith("The lawyer")

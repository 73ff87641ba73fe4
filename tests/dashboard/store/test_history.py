"""Restoring a version, and Undo."""

import shutil
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import pytest

from srgm_core import FailureData
from srgm_core.release import Target
from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import restoring
from srgm_dashboard.store import Store, history, transfer
from srgm_dashboard.store.draft import Draft

UNDATED = FailureData.from_counts([4, 4], unit="period")


def dated(counts, first=date(2026, 3, 2)):
    days = [first + timedelta(7 * number + 6) for number in range(len(counts))]
    return FailureData.from_counts(counts, start_date=first, dates=days)


START = Release("4.2", dated([9, 7, 5, 3]), first=3, target=Target(2, 5, planned_time=9.0))


def after(store, *steps, start=START):
    """Each step is new data, or changes to the target."""
    stored = store.create(start)
    for step in steps:
        old = stored.release
        if isinstance(step, dict):
            stored = store.save(stored, replace(old, target=replace(old.target, **step)))
        else:
            stored = store.save(stored, old.edited(step))
    return stored


@pytest.mark.parametrize(
    ("steps", "target"),
    [
        ([UNDATED], START.target),
        ([UNDATED, dated([1, 2, 3])], START.target),
        ([dated([9, 7, 5, 3, 1]), {"rate": 1}], replace(START.target, rate=1)),
        ([dated([9, 7, 5, 3, 1]), {"ceiling": None}], replace(START.target, ceiling=None)),
        ([UNDATED, {"rate": 7}], START.target),
        ([UNDATED, {"confidence": 0.8}], replace(START.target, confidence=0.8)),
        (
            [dated([1, 9, 7, 5, 3], date(2026, 2, 23)), {"planned_time": 12.0}],
            replace(START.target, planned_time=11.0),
        ),
    ],
)
def test_a_restore_brings_back_what_was_cleared_and_keeps_later_choices(store, steps, target):
    stored = after(store, *steps)
    assert history.restored(store, stored.id, 1, stored.release) == replace(START, target=target)


def test_an_imported_release_restores_as_well(store, tmp_path):
    stored, other = after(store, UNDATED), Store(tmp_path / "other.sqlite")
    transfer.import_file(other, transfer.exported(store, [stored.id]).content)
    assert history.restored(other, stored.id, 1, other.load(stored.id).release) == START


def test_a_version_of_format_1_gets_back_what_a_later_change_cleared(tmp_path):
    fixture = Path(__file__).with_name("fixtures") / "version-1-workbook.sqlite"
    store = Store(Path(shutil.copy(fixture, tmp_path)))
    stored = store.load(store.entries()[0].id)
    later = store.save(stored, stored.release.edited(UNDATED))
    back = history.restored(store, stored.id, 1, later.release)
    assert (back.full.counts.tolist(), back.target) == ([9, 14, 5, 3], stored.release.target)


def test_undo_takes_back_the_data_and_not_what_came_after():
    draft = Draft(replace(START, last=3))
    draft.edit(lambda old: old.edited(UNDATED))
    draft.edit(lambda old: replace(old, name="5.0"))
    draft.undo()
    assert draft.state.release == replace(START, last=3, name="5.0")
    assert draft.state.change is None


def test_what_is_cleared_has_its_name():
    assert restoring.cleared(START, START.edited(UNDATED)) == [
        "start of the range",
        "target rate",
        "ceiling on failures",
        "planned date",
        "dates of the periods",
    ]
    assert restoring.cleared(replace(START, last=3), START.edited(dated([9, 7, 5, 3, 1]))) == []

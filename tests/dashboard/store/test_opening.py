"""A saved release as the meeting has it, and saving to it beside open tabs."""

from dataclasses import replace
from datetime import date

import pytest

from srgm_core import FailureData
from srgm_core.data import TestProgress, TestReading
from srgm_core.reading import ReadOptions, interpret
from srgm_core.release import Target
from srgm_core.working_calendar import Calendar, Lull
from srgm_dashboard.present import difference
from srgm_dashboard.release import Previous, Release, Waiver
from srgm_dashboard.release.shipped import Shipped
from srgm_dashboard.store import StoreError, draft, opening, transfer
from srgm_dashboard.store.draft import Draft

COUNTS = [22, 25, 19, 21, 16, 14, 15, 11, 9, 10, 7, 6]
EXPORT = b"""Issue key,Issue Type,Priority,Status,Created,Resolved
A-1,Bug,Major,Open,2026-03-02,
A-2,Bug,Minor,Closed,2026-03-04,2026-03-05
A-3,Bug,Minor,Open,2026-03-17,
"""
NEWER = EXPORT + b"A-4,Bug,Major,Open,2026-03-25,\nA-5,Bug,Minor,Open,2026-03-26,\n"


def counted(name, counts=COUNTS, **fields):
    return Release(name, FailureData.from_counts(counts), **{"product": "Billing", **fields})


def tabs(store, release):
    stored = store.create(release)
    return Draft(release, stored), Draft(release, stored)


def filtered(*severities):
    return lambda old: old.read_again(old.source.read(ReadOptions(severities=severities)))


def test_a_release_is_found_by_its_name_its_product_or_its_id(store):
    own, other = store.create(counted("4.2")), store.create(counted("4.2", product="Search"))
    for name in ("Billing 4.2", " billing  4.2", own.id):
        assert opening.by_name(store, name).stored == own
    with pytest.raises(StoreError, match=f"Several.*Search 4.2 \\(id {other.id}"):
        opening.by_name(store, "4.2")
    with pytest.raises(StoreError, match=r"No saved release is called “4\.3”.*“Billing 4\.2”"):
        opening.by_name(store, "4.3")


def test_newer_data_is_saved_beside_a_tabs_change_but_never_over_it(store):
    stored = store.create(counted("4.2"))
    opened = opening.by_id(store, stored.id)
    store.save(stored, replace(stored.release, target=Target(2)))
    saved = draft.save(store, opened, opened.release.edited(FailureData.from_counts([*COUNTS, 5])))
    assert (saved.release.full.periods, saved.release.target) == (13, Target(2))
    late = replace(opened.release.edited(FailureData.from_counts([*COUNTS, 9])), name="Other")
    with pytest.raises(StoreError, match=r"Nothing was saved.*the data"):
        draft.save(store, opened, late)
    assert opening.by_id(store, stored.id) == saved


def test_a_look_back_stays_in_its_tab(store):
    one, other = tabs(store, counted("4.2"))
    one.edit(lambda old: replace(old, last=8, target=Target(2)))
    one.synchronise(store)
    other.edit(lambda old: replace(old, name="4.3"))
    other.synchronise(store)
    one.synchronise(store)
    assert (one.state.release.last, one.state.release.name) == (8, "4.3")
    assert other.state.release == store.load(one.id).release == counted("4.3", target=Target(2))
    saved_in_format_2 = store.create(counted("4.1", last=8))
    assert not opening.by_id(store, saved_in_format_2.id).release.looks_back


def test_two_tabs_mark_different_weeks(store):
    marks = Lull(2, 3, 0.0), Lull(6, 7, 0.5)
    both = tabs(store, counted("4.2"))
    for tab, mark in zip(both, marks, strict=True):
        tab.edit(lambda old, mark=mark: replace(old, calendar=Calendar(lulls=(mark,))))
        tab.synchronise(store)
    assert not both[1].state.refused
    assert set(store.load(both[0].id).release.calendar.lulls) == set(marks)


@pytest.mark.parametrize("filter_first", [True, False])
def test_a_filter_and_a_newer_export_go_together(store, filter_first):
    chooser, uploader = tabs(store, Release.of(interpret(EXPORT, "a.csv")))
    chooser.edit(filtered("Major"))
    uploader.edit(lambda old: old.read_again(interpret(NEWER, "b.csv")))
    for tab in (chooser, uploader) if filter_first else (uploader, chooser):
        tab.synchronise(store)
        assert not tab.state.refused
    saved = store.load(chooser.id).release
    assert (saved.source.name, saved.full.total) == ("b.csv", 2)


def test_keeping_my_filter_does_not_go_back_to_the_older_export(store):
    mine, theirs = tabs(store, Release.of(interpret(EXPORT, "a.csv")))
    mine.edit(filtered("Minor"))
    newer = interpret(NEWER, "b.csv", ReadOptions(severities=("Major",)))
    theirs.edit(lambda old: old.read_again(newer))
    theirs.synchronise(store)
    mine.synchronise(store)
    assert mine.state.refused
    mine.settle(keep_mine=True)
    mine.synchronise(store)
    saved = store.load(mine.id).release
    assert (saved.source.name, saved.full.total) == ("b.csv", 3)


def test_shipped_releases_inform_the_next_with_their_day_and_latest_data(store):
    old = store.create(counted("4.1", COUNTS[:10], shipped=Shipped(time=9)))
    store.create(counted("4.0", [9] * 12))
    store.create(counted("5.0", [8] * 12, shipped=Shipped(time=9)))
    store.create(counted("4.1", [7] * 12, shipped=Shipped(time=9), product="Search"))
    copy = Previous("4.1", old.release.full)
    own = [store.create(counted("4.2", [5] * 7, previous=each)) for each in (None, copy)]
    store.save(old, old.release.edited(FailureData.from_counts(COUNTS)))
    for stored in own:
        (prior,) = opening.by_id(store, stored.id).release.priors
        assert (prior.counts.tolist(), prior.shipped_at) == (COUNTS, 9)


def test_a_release_that_is_put_back_from_a_backup_leaves_nothing_cached(store):
    def put_back(stored, backup):
        store.delete(stored.id)
        store.delete_for_good(stored.id)
        transfer.import_file(store, backup)
        return store.load(stored.id)

    old = store.create(counted("4.1", COUNTS[:10], shipped=Shipped(time=9)))
    own = store.create(counted("4.2", [5] * 7))
    assert opening.by_id(store, own.id).release.priors[0].periods == 10
    store.save(old, old.release.edited(FailureData.from_counts(COUNTS)))
    put_back(old, transfer.exported(store, [old.id]).content)
    assert opening.by_id(store, own.id).release.priors[0].periods == 12

    stored = store.create(Release.of(interpret(EXPORT, "a.csv")))
    backup = transfer.exported(store, [stored.id]).content
    for key in (b"A-4", b"A-9"):
        stored, last = put_back(stored, backup), NEWER.replace(b"A-4", key)
        for content in (last, last + b"A-6,Bug,Minor,Open,2026-03-27,\n"):
            stored = store.save(stored, stored.release.read_again(interpret(content, "b.csv")))
        assert key.decode() in opening.by_id(store, stored.id).release.last_export.bugs.keys


def test_a_waiver_of_format_2_gets_the_severity_that_its_bug_then_had(store):
    release = Release.of(interpret(EXPORT, "a.csv"))
    stored = store.create(replace(release, waivers=(Waiver("A-1", "Cosmetic"),)))
    raised = interpret(NEWER.replace(b"A-1,Bug,Major", b"A-1,Bug,Blocker"), "b.csv")
    store.save(stored, stored.release.read_again(raised))
    now = opening.by_id(store, stored.id).release
    assert now.lapsed_waivers == (Waiver("A-1", "Cosmetic", "Major"),)
    assert not now.data.bugs.waived


@pytest.mark.parametrize(
    ("severity", "covered"),
    [("MAJOR", True), ("Minor", True), ("Critical", False), ("Not set", False), ("P4", False)],
)
def test_a_waiver_covers_only_what_is_known_to_be_no_worse(severity, covered):
    assert Waiver("A-1", "Cosmetic", "Major").covers(severity) == covered


def test_a_saved_file_is_read_again_on_the_day_of_its_first_reading():
    template = b"Week ending,Found\n2026-03-08,9\n2026-03-15,8\n2026-03-22,0\n2026-03-29,0\n"
    source = Release.of(interpret(template, "a.csv", today=date(2026, 3, 16))).source
    assert source.read(source.options).data.counts.tolist() == [9, 8]


def test_typed_test_figures_can_be_undone():
    tab, typed = Draft(counted("4.2")), TestProgress((TestReading(100, 60, 58),))
    tab.edit(lambda old: replace(old, tests=typed))
    assert difference.made(tab.state.change) == "Tests: 60 of 100 run, 58 passed."
    tab.undo()
    assert tab.state.release == counted("4.2")

"""Titles and owners are kept only while they are wanted."""

import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from srgm_core.reading import ReadOptions, interpret
from srgm_dashboard.release import Previous, Release
from srgm_dashboard.release.edits import titles
from srgm_dashboard.store import history, transfer
from srgm_dashboard.store.contents import unpack
from srgm_dashboard.store.draft import Draft

EXPORT = b"""Issue key,Summary,Assignee,Issue Type,Priority,Status,Created,Resolved
A-1,Secret crash,Secret owner,Bug,Blocker,Open,2026-03-02,
A-2,Closed long ago,Nobody,Bug,Major,Closed,2026-03-04,2026-03-05
A-3,Secret leak,Secret owner,Bug,Major,Open,2026-03-17,
"""
NEWER = EXPORT + b"A-4,Secret hang,Secret owner,Bug,Major,Open,2026-03-25,\n"


def read(content):
    return interpret(content, "a.csv", ReadOptions(titles=True))


def packed_secrets(store):
    with closing(sqlite3.connect(store.path)) as db:
        every = [packed for (packed,) in db.execute("SELECT packed FROM contents")]
    return [packed for packed in every if b"Secret" in unpack(packed)]


@pytest.fixture
def titled(store):
    first = store.create(replace(Release.of(read(EXPORT)), product="Billing"))
    return store.save(first, first.release.read_again(read(NEWER)))


def test_unticking_removes_them_from_every_version_and_from_the_file(store, titled):
    secrets, tab, other = packed_secrets(store), *(Draft(titled.release, titled) for _ in "12")
    assert len(secrets) == 4
    tab.edit(titles.without)
    tab.synchronise(store)
    other.synchronise(store)
    assert packed_secrets(store) == []
    assert not any(packed in store.path.read_bytes() for packed in secrets)
    assert (tab.state.change, other.state.release.full.bugs.titles) == (None, ())
    assert len(store.versions(titled.id)) == 2
    assert store.version(titled.id, 1)[0].bugs.keys == ("A-1", "A-2", "A-3")
    assert transfer.exported(store, [titled.id]).skipped == ()


def test_a_products_other_releases_lose_them_too_even_deleted_ones(store, titled):
    elsewhere = store.create(replace(titled.release, product="Search"))
    store.delete(titled.id)
    store.forget_titles("Billing")
    store.restore(titled.id)
    assert not store.load(titled.id).release.keeps_titles
    assert store.load(elsewhere.id) == elsewhere
    store.forget_titles("Search")
    assert packed_secrets(store) == []


def test_a_previous_release_never_holds_them():
    data = read(EXPORT).data
    previous = Previous("1.0", data, earlier=(data,))
    assert data.bugs.titles
    assert previous.data.bugs.titles == previous.earlier[0].bugs.owners == ()


def test_restoring_a_version_from_before_the_tick_keeps_the_tick(store):
    first = store.create(Release.of(interpret(EXPORT, "a.csv")))
    now = store.save(first, first.release.read_again(read(NEWER))).release
    assert history.restored(store, first.id, 1, now).keeps_titles

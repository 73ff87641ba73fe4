"""Links, titles and owners, and fixes that await their check."""

from datetime import date

import pytest


def with_people(exports):
    return [
        *exports.sound(Assignee="Ann Example"),
        exports.bug(900, Assignee="Bob Example", Summary="Lid\nmelts"),
    ]


def test_titles_and_owners_are_kept_only_when_asked_for(exports):
    reading = exports.read(with_people(exports))
    assert (reading.data.bugs.titles, reading.data.bugs.owners) == ((), ())
    assert not any(word in reading.essentials for word in (b"Secret", b"Lid", b"Example"))


def test_they_are_kept_for_open_bugs_only_and_can_be_removed(exports):
    reading = exports.read(with_people(exports), titles=True)
    for each in (reading, exports.read(reading.essentials, titles=True)):
        bugs = each.data.bugs
        assert (bugs.bug(30).title, bugs.bug(30).owner) == ("Lid melts", "Bob Example")
        assert list(map(bool, bugs.titles)) == list(map(bool, bugs.owners)) == bugs.is_open.tolist()
    assert reading.essentials.count(b"Secret") == reading.essentials.count(b"Ann") == 3
    plain = exports.read(with_people(exports))
    assert exports.read(reading.essentials).essentials == plain.essentials
    assert reading.data.bugs.without_titles().fingerprint == plain.data.bugs.fingerprint


@pytest.mark.parametrize(
    ("address", "kept"),
    [
        ("https://bugs.example.org/browse/K-900", True),
        ("http://bugs.example.org/show?id=K-900", True),
        ("javascript:alert(1)//K-900", False),
        ('https://example.org/"><b>/K-900', False),
        ("https://shop.example.org/basket", False),
        ("https://bugs.example.org/browse/K-9001", False),
        ("https://api.example.org/issues/K-900", False),
    ],
)
def test_a_link_is_the_bugs_own_web_page(exports, address, kept):
    reading = exports.read([*exports.sound(), exports.bug(900, URL=address)])
    assert reading.data.bugs.bug(30).link == address * kept
    assert (b"K-900" in reading.essentials.partition(b"K-900")[2]) == kept


@pytest.mark.parametrize(
    ("usual", "cells", "expected"),
    [
        ("Closed", {"Status": "Resolved", "Resolution": "Fixed"}, (30,)),
        ("Closed", {"Status": "Ready for QA"}, (30,)),
        ("Closed", {"Status": "Coded", "Status_Category": "Resolved"}, (30,)),
        ("Closed", {"Status": "Resolved", "Resolution": "Won't Fix"}, ()),
        ("Closed", {}, ()),
        ("Resolved", {}, None),
        ("Done", {}, None),
    ],
)
def test_fixed_but_not_verified_where_the_states_tell(exports, usual, cells, expected):
    rows = [row | {"Status": usual} if row["Resolved"] else row for row in exports.sound()]
    assert exports.read([*rows, exports.bug(900, **cells)]).data.bugs.unverified == expected


def test_a_look_back_keeps_each_doubt_with_its_bug(exports):
    rows = [exports.bug(800, 1), exports.bug(900, 40, Priority=""), *exports.sound()]
    bugs = exports.read(rows).data.bugs.as_of(date(2026, 5, 20))
    assert [bugs.keys[doubt.bug] for doubt in bugs.doubts] == ["K-900"]
    assert (len(bugs.states), bugs.unverified) == (len(bugs), None)

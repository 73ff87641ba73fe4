from datetime import date, timedelta

import pytest

import srgm_core as srgm

START, ENDED, FETCHED = date(2026, 3, 2), date(2026, 5, 6), date(2026, 6, 10)


def fetch(*late):
    days = [START + timedelta(n) for n in range(0, 66, 2)]
    rows = [f"A-{n},Closed,Major,{day},{day}" for n, day in enumerate(days)]
    lines = [f"{row},{FETCHED}" for row in (*rows, *late)]
    content = "\n".join(["Key,Status,Priority,Created,Resolved,Fetched at", *lines]).encode()
    return srgm.read(content, tested_until=ENDED, today=FETCHED)


@pytest.mark.parametrize(
    ("late", "outcome"),
    [
        ("A-90,Open,Blocker,2026-06-01,", "not_met"),
        ("A-90,Closed,Blocker,2026-06-01,2026-06-02", "met"),
    ],
)
def test_a_bug_filed_after_testing_is_no_failure_but_counts_while_it_is_open(late, outcome):
    data = fetch(late)
    assert (data.total, data.dates[-1], data.bugs.known_until) == (33, ENDED, FETCHED)
    assert srgm.judge(data, srgm.Target(max_open={"Blocker": 0})).outcome == outcome


def test_a_bug_closed_after_testing_is_closed():
    data = fetch("A-90,Closed,Blocker,2026-05-01,2026-06-02")
    assert srgm.judge(data, srgm.Target(max_open={"Blocker": 0})).outcome == "met"


@pytest.mark.parametrize(
    ("cells", "answer", "outcome"),
    [
        ({}, None, "confirm_first"),
        ({"Issue_Type": "Incident"}, None, "confirm_first"),
        ({}, "yes", "not_met"),
        ({}, "no", "met"),
        ({"Priority": "Minor"}, None, "met"),
        ({"Status": "Closed"}, None, "met"),
    ],
    ids=str,
)
def test_a_day_typed_for_the_export_hides_no_later_open_bug(exports, cells, answer, outcome):
    rows = [*exports.sound(), exports.bug(900, 1, **cells)]
    reading = exports.read(rows, tested_until=exports.ago(2), later_bugs=answer)
    verdict = srgm.judge(reading, srgm.Target(max_open={"Blocker": 0}))
    assert (verdict.outcome, reading.data.total) == (outcome, 30)
    assert exports.against(reading) == ({"K-900"} if answer == "yes" else set())
    assert any("K-900" in each.text for each in verdict.questions) == (outcome == "confirm_first")

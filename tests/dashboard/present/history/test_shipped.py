"""Shipping freezes the day, and later data is held against it."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest

from srgm_core import DataError, FailureData
from srgm_core.reading import ReadOptions, interpret
from srgm_core.release import Target
from srgm_dashboard.present.history import screen, shipping, since_shipping, standing
from srgm_dashboard.present.meeting import verdict
from srgm_dashboard.release import Predecessor, Release, forecast_cache, samples
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.release.shipped import Expected, Shipped
from srgm_dashboard.report import status_rows
from srgm_dashboard.store import Store, opening

COUNTS = [22, 25, 19, 21, 16, 14, 15, 11, 9, 10, 7, 6]
TODAY, MONDAY = date(2026, 12, 1), date(2026, 3, 2)


def counted(*more, name="4.2", **fields):
    data = FailureData.from_counts([*COUNTS, *more])
    return Release(name, data, **{"target": Target(4, planned_time=14), **fields})


def daily_bugs(days, *more, **options):
    """A Minor a day, each closed at once, and a Blocker that is closed on day 57, a Tuesday."""
    dates = [MONDAY + timedelta(day) for day in range(days)]
    rows = [f"A-{number},Bug,Minor,{day},{day}" for number, day in enumerate(dates)]
    rows.append(f"B-1,Bug,Blocker,{MONDAY},{MONDAY + timedelta(57)}")
    text = "\n".join(["Issue key,Issue Type,Priority,Created,Resolved", *rows, *more])
    reading = interpret(text.encode(), "a.csv", ReadOptions(**options))
    return replace(Release.of(reading), target=Target(max_open={"Blocker": 0}))


def decided(choice, release):
    return [Decision(choice, "", screen.of(release), datetime(2026, 7, 1, tzinfo=UTC), 1)]


def test_it_is_offered_after_a_go_or_once_the_planned_time_has_come():
    early, due = counted(5), counted(5, 4)
    assert not shipping.is_due(early, decided("wait", early), TODAY)
    assert shipping.is_due(early, decided("go", early), TODAY)
    assert shipping.is_due(due, [], TODAY)
    assert not shipping.is_due(shipping.shipped(due, 14.0, TODAY), [], TODAY)
    dated = replace(daily_bugs(70), target=Target(4, planned_time=12))
    assert not shipping.is_due(dated, [], MONDAY + timedelta(82))
    assert shipping.is_due(dated, [], MONDAY + timedelta(83))
    assert shipping.likely(dated, [], TODAY) == MONDAY + timedelta(83)


def test_a_day_given_later_freezes_what_would_have_been_said_then():
    on_the_day = shipping.shipped(counted(), 12.0, TODAY).shipped
    later = shipping.shipped(counted(90, 90), 12.0, TODAY).shipped
    assert on_the_day.sentence == verdict.of(counted()).sentence
    assert later == replace(on_the_day, in_hindsight=True)


def test_an_export_is_cut_on_the_very_day():
    release = daily_bugs(84)
    monday, wednesday = (shipping.shipped(release, MONDAY + timedelta(n), TODAY) for n in (56, 58))
    assert (monday.shipped.outcome, wednesday.shipped.outcome) == ("not_met", "met")
    since = since_shipping.check(wednesday)
    assert (since.found, since.expected.after) == (25, 25)
    assert since_shipping.found_before(wednesday) == "70% (60 of 85)"
    filtered = replace(daily_bugs(84, severities=("Minor",)), shipped=wednesday.shipped)
    assert since_shipping.answer(filtered).startswith("The filter has changed")


def test_a_fetch_is_cut_on_the_day_of_shipping_too():
    header, *rows = daily_bugs(84).source.content.decode("utf-8-sig").splitlines()
    lines = [f"{header},Fetched at", *(f"{row},{MONDAY + timedelta(84)}" for row in rows)]
    reading = interpret("\n".join(lines).encode(), "a.csv")
    release = replace(Release.of(reading), target=Target(max_open={"Blocker": 0}))
    assert shipping.shipped(release, MONDAY + timedelta(56), TODAY).shipped.outcome == "not_met"


def test_a_blocker_from_after_shipping_casts_no_doubt_on_that_day():
    release = daily_bugs(84, f"B-2,Bug,Blocker,{MONDAY + timedelta(70)},")
    assert shipping.shipped(release, MONDAY + timedelta(58), TODAY).shipped.outcome == "met"


@pytest.mark.parametrize("at", [TODAY + timedelta(1), MONDAY - timedelta(1)])
def test_an_impossible_day_is_refused(at):
    with pytest.raises(DataError, match="Give"):
        shipping.shipped(daily_bugs(70), at, TODAY)


def test_a_day_in_the_first_period_is_kept_without_a_forecast():
    release = shipping.shipped(daily_bugs(70), MONDAY + timedelta(2), TODAY)
    assert "too little data" in since_shipping.answer(release)
    assert since_shipping.found_before(release) == "5% (4 of 71)"


def test_a_day_given_later_knows_of_earlier_releases_only_what_was_known_then():
    day, older = MONDAY + timedelta(69), daily_bugs(140).full
    frozen = [
        shipping.shipped(replace(daily_bugs(84), predecessors=known), day, TODAY).shipped
        for known in (
            (Predecessor("1", older.shipped(6)),),
            (Predecessor("1", older.up_to(10).shipped(6)),),
            (Predecessor("1", older.shipped(12)),),
            (),
        )
    ]
    assert frozen[0] == frozen[1] != frozen[2] == frozen[3]


def test_what_came_is_held_against_the_range_for_that_time():
    frozen = Shipped(time=12, expected=(Expected(1, 2, 5, 9), Expected(2, 4, 10, 16)))
    weeks = [(1,), (2,), (9,), (10,), (9, 7), (9, 7, 500)]
    releases = [counted(*more, shipped=frozen) for more in weeks]
    sides = [since_shipping.check(each).side for each in releases]
    assert sides == ["below", "within", "within", "above", "within", "within"]
    assert "16 bugs" in since_shipping.answer(releases[-1])
    assert since_shipping.check(counted(shipped=frozen)) is None
    assert since_shipping.record_line(releases).endswith(
        "held for 4 of 6 releases; 1 came in above it and 1 came in below it."
    )


def test_the_change_of_the_blocking_count_is_the_meetings():
    sample = samples.load(samples.WITH_BUGS)
    changes = set()
    for last in range(18, 23):
        release = replace(sample, last=last)
        found, change = standing.of("", release, []), forecast_cache.change(release)
        assert found.blocking_change == len(change.after.blocking) - len(change.before.blocking)
        changes.add(found.blocking_change)
    assert len(changes) > 1


def test_all_releases_gives_the_meetings_verdict_and_puts_shipped_ones_last():
    store = Store()
    old = store.create(counted(3, 1, name="4.1", product="Billing"))
    new = store.create(counted(product="Billing"))
    store.create(daily_bugs(84))

    def listed():
        return {each.name: each for each in status_rows.standings(store, TODAY)}

    before = listed()
    assert (before["a"].label, before["a"].blocking) == ("Target met", 0)
    assert before["a"].stale.endswith("months old.")
    store.save(old, shipping.shipped(old.release, 12.0, TODAY))
    after, meeting = listed(), verdict.of(opening.by_id(store, new.id).release)
    assert list(after) == ["4.2", "a", "4.1"]
    assert after["4.2"].chance != before["4.2"].chance
    assert (after["4.2"].label, after["4.2"].reason) == (meeting.label, meeting.sentence)
    assert after == listed()

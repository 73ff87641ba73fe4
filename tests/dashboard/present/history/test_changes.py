"""What changed: like with like, by bug, and from decisions of every format."""

import json
from dataclasses import asdict, replace
from datetime import UTC, datetime
from pathlib import Path

import pytest

from srgm_core import FailureData
from srgm_core.data import TestProgress, TestReading
from srgm_core.reading import ReadOptions, interpret
from srgm_core.release import Target
from srgm_core.release.sign_offs import SignOff
from srgm_dashboard.present.history import changes, decisions, screen
from srgm_dashboard.present.open_bugs import changes as bugs
from srgm_dashboard.release import Release, Waiver, forecast_cache, samples
from srgm_dashboard.release.decision import PLANNED, TODAY, Decision
from srgm_dashboard.release.shipped import Shipped
from srgm_dashboard.store import Store, opening
from srgm_dashboard.store.decisions import read as read_decision

COUNTS = [22, 25, 19, 21, 16, 14, 15, 11, 9, 10, 7, 6, 6, 3, 2, 1]
TARGET = Target(4, planned_time=29)
AT = datetime(2026, 7, 1, 12, tzinfo=UTC)
HEADER = "Issue key,Summary,Issue Type,Priority,Status,Resolution,Created,Resolved\n"
BEFORE = """A-1,Secret,Bug,Blocker,Open,,2026-03-02,
A-2,Secret,Bug,Major,Open,,2026-03-03,
A-3,Secret,Bug,Major,Closed,Fixed,2026-03-04,2026-03-05
A-4,Secret,Bug,Minor,Open,,2026-03-09,
A-5,Secret,Bug,Critical,Open,,2026-03-10,
A-6,Secret,Bug,Major,Open,,2026-03-11,
A-7,Secret,Bug,Blocker,Open,,2026-03-12,
"""
AFTER = """A-2,Secret,Bug,Major,Closed,Fixed,2026-03-03,2026-03-17
A-3,Secret,Bug,Major,Reopened,,2026-03-04,
A-4,Secret,Bug,Critical,Open,,2026-03-09,
A-5,Secret,Bug,Minor,Open,,2026-03-10,
A-6,Secret,Bug,Major,Open,,2026-03-11,
A-7,Secret,Bug,Blocker,Closed,Duplicate,2026-03-12,2026-03-17
A-8,Secret,Bug,Major,Open,,2026-03-18,
"""


def counted(*more, target=TARGET, **fields):
    return Release("4.2", FailureData.from_counts([*COUNTS, *more]), target=target, **fields)


def export(rows, **options):
    reading = interpret((HEADER + rows).encode(), "a.csv", ReadOptions(**options))
    return replace(Release.of(reading), target=Target(max_open={"Major and worse": 1}))


def recorded(release):
    return [Decision("wait", "", screen.of(release), AT, 1, release.full)]


def planned_chance(release):
    return decisions.percent(screen.of(release), PLANNED)


def test_a_chance_is_compared_with_the_chance_for_the_same_time():
    weeks = [counted(), counted(2), counted(2, 6)]
    assert [forecast_cache.assessment(each).outcome for each in weeks] == [
        "on_track",
        "met",
        "on_track",
    ]
    for then, now in (weeks[:2], weeks[1:]):
        old, new = planned_chance(then), planned_chance(now)
        moved = f"stayed {new}" if old == new else f"went from {old} to {new}"
        verdicts = f"verdict went from “{screen.of(then).label}” to “{screen.of(now).label}”"
        said = f"{verdicts}, and the chance on the planned date {moved}"
        assert changes.news(now, recorded(then)).endswith(f"(wait), the {said}, with new data.")
        assert changes.news(now).startswith(f"The {said}.")
        assert ["Chance on the planned date", old, new] in changes.table(now, recorded(then)).rows
    (line,) = decisions.chart([recorded(each)[0] for each in weeks]).data
    assert line.y == tuple(100 * forecast_cache.assessment(each).chance_planned for each in weeks)


def test_the_cause_is_named_truthfully():
    last, eased = recorded(counted(2)), Target(5, planned_time=31)
    assert changes.news(counted(2), last).endswith("(wait), nothing has changed.")
    assert changes.news(counted(), last).endswith("with the data taken back to week 16.")
    assert changes.news(counted(3), last).endswith("with corrected data.")
    cause = "a change of criteria and planned date."
    assert changes.news(counted(2, target=eased), last).endswith(f"with {cause}")
    both, alone = counted(2, 6, target=eased), planned_chance(counted(2, 6))
    assert changes.news(both, last).endswith(
        f"with new data and {cause} The data alone would have made it {alone}."
    )
    assert ["Planned date", "week 29", "week 31"] in changes.table(both, last).rows


def test_recording_a_decision_does_not_wipe_the_weeks_news():
    store = Store()
    stored = store.create(export(BEFORE))
    store.add_record(stored.id, Decision.document("wait", "", screen.of(stored.release)))
    now = store.save(stored, export(AFTER)).release
    news = changes.news(now, opening.recorded(store, stored.id))
    store.add_record(stored.id, Decision.document("go", "", screen.of(now)))
    both = opening.recorded(store, stored.id)
    assert changes.news(now, both) == f"{news} Since today's decision (go), nothing has changed."
    assert bugs.new_keys(now, both) == {"A-3", "A-8"}
    eased = replace(now, target=Target(max_open={"Major and worse": 9}))
    assert "(go), the verdict went from" in changes.news(eased, both)


def test_a_shipped_release_has_no_later_verdict_to_compare():
    later, last = counted(90, shipped=Shipped(time=16)), recorded(counted())
    assert changes.news(later, last).endswith("(wait), there is new data.")
    assert "verdict" not in changes.news(later)
    assert changes.table(later, last).rows[0][0] == "Found so far"


def test_a_filter_is_not_taken_for_new_data():
    filtered = export(BEFORE, severities=("Blocker", "Critical", "Major"))
    assert changes.news(filtered, recorded(export(BEFORE))).endswith("with a change of filter.")
    assert bugs.table(filtered, recorded(export(BEFORE))).rows[0][0].startswith("No longer counted")


def test_tests_and_sign_offs_are_recorded_and_compared():
    target = replace(TARGET, min_run=100, sign_offs=("Security review", "Legal"))
    then, now = (
        counted(target=target, tests=TestProgress((TestReading(1000, run, 400, time=16),)))
        for run in (420, 600)
    )
    now = replace(now, sign_offs=(SignOff("Security review", "The auditor", AT),))
    news, table = changes.news(now, recorded(then)), changes.table(now, recorded(then))
    assert news.endswith("with new test results. Signed off: Security review.")
    assert ["Tests run", "42% (at least 100%)", "60% (at least 100%)"] in table.rows
    assert ["Sign-off: Legal", "missing", "missing"] in table.rows


def test_each_bug_that_moved_is_named():
    last, now = recorded(export(BEFORE)), export(AFTER)
    now = replace(now, waivers=(Waiver("A-6", "Cosmetic", "Major"),))
    assert {kind: which for kind, _, which in bugs.table(now, last).rows} == {
        "Gone from the export": "A-1 (Blocker)",
        "New": "A-8 (Major)",
        "Reopened": "A-3 (Major)",
        "Raised": "A-4 (Minor to Critical)",
        "Lowered": "A-5 (Critical to Minor)",
        "Waived": "A-6 (Major)",
        "Closed": "A-2 (Major)",
        "No longer counted: Duplicate": "A-7 (Blocker)",
    }
    assert bugs.vanished(now, last).startswith("A-1 (Blocker) was open. Now it is missing")
    assert (bugs.new_keys(now, last), bugs.new_keys(now, [])) == ({"A-3", "A-8"}, set())


def test_a_vanished_blocker_is_named_without_any_decision_until_the_upload_is_undone():
    store, before = Store(), export(BEFORE)
    stored = store.save(store.create(before), export(AFTER))
    now = opening.by_id(store, stored.id).release
    assert bugs.vanished(now, []).startswith("A-1 (Blocker) was open.")
    assert ["Raised", "1", "A-4 (Minor to Critical)"] in bugs.table(now, []).rows
    store.save(stored, before)
    assert bugs.vanished(opening.by_id(store, stored.id).release, []) is None


def test_a_decision_keeps_keys_and_no_titles():
    titled = export(BEFORE, titles=True)
    kept = screen.of(titled)
    assert "Secret" in titled.data.bugs.titles
    assert "A-1" in kept.blocking
    assert "Secret" not in json.dumps(asdict(kept))


@pytest.mark.parametrize("marked", [True, False], ids=["format 3", "format 2"])
def test_a_decision_in_a_look_back_is_marked_and_not_compared_with(marked):
    store, release = Store(), counted(2)
    stored = store.create(release)
    for shown in (release, replace(release, last=10)):
        kept = replace(screen.of(shown), look_back=marked and shown.looks_back)
        store.add_record(stored.id, Decision.document("go", "", kept))
    found = opening.recorded(store, stored.id)
    assert [row[1] for row in decisions.table(found).rows] == ["Go (in a look back)", "Go"]
    assert changes.news(release, found).endswith("nothing has changed.")


@pytest.mark.parametrize(
    "damage", [{"screen": {}}, {"choice": "maybe"}, {"note": 5}, {"screen": None}]
)
def test_a_record_that_is_not_ours_is_passed_over(damage):
    last = replace(recorded(counted())[0], data=None)
    document = json.loads(json.dumps(Decision.document(last.choice, last.note, last.screen)))
    assert read_decision(document, AT, 1).screen.chances == last.screen.chances
    assert read_decision(document | damage, AT, 1) is None


@pytest.mark.parametrize(
    ("verdict", "planned", "time"),
    [
        ("met", 29, TODAY),
        ("on_track", 29, PLANNED),
        ("at_risk", 29, PLANNED),
        ("at_risk", 9, TODAY),
    ],
)
def test_the_one_chance_of_format_2_is_given_its_time(verdict, planned, time):
    document = Decision.document("go", "", screen.of(counted()))
    del document["screen"]["chances"]
    document["screen"] |= {"verdict": verdict, "chance": 0.6}
    document["screen"]["target"]["planned_time"] = planned
    assert read_decision(document, AT, 1).screen.chances == {time: 0.6}


def test_a_record_of_version_0_2_still_opens_and_compares():
    file = Path(__file__).parents[1] / "fixtures" / "decision-0.2.0.json"
    release, store = samples.load(samples.WITH_BUGS), Store()
    stored = store.create(release)
    store.add_record(stored.id, json.loads(file.read_text("utf-8")))
    last = replace(opening.recorded(store, stored.id)[0], at=AT)
    assert (last.choice, last.screen.label, last.screen.period) == ("wait", "At risk", "week 22")
    assert ["Open Majors", *["21 (limit 18)"] * 2] in changes.table(release, [last]).rows
    news = changes.news(release, [last])
    assert "data" not in news
    assert "a change of" not in news


def test_a_decision_says_which_chance_it_lists_where_the_banner_gave_another():
    rows = decisions.table(recorded(counted()) + recorded(counted(2))).rows
    assert [row[2] for row in rows] == [
        "Target met, over 99% on the planned date",
        "On track, over 99%",
    ]

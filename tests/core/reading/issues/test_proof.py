"""A bug leaves the open ones only where a stated rule or the user's choice says so."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from srgm_core import DataError
from srgm_core.reading import ReadOptions
from srgm_core.reading.answers import questions_about

OLD = "2026-06-10"
DONE = {"Status": "Closed", "Resolution": "Fixed", "Resolved": OLD}


@pytest.mark.parametrize(
    ("cells", "pile"),
    [
        ({}, "open"),
        ({"Priority": " BLOCKER "}, "open"),
        ({"Priority": "Minor, Blocker"}, "open"),
        ({"Status": "Reopened", "Resolution": "Duplicate", "Resolved": OLD}, "open"),
        ({"Status": "In Review", "Resolution": "Fixed", "Resolved": OLD}, "open"),
        ({"Status": "Parked"}, "open"),
        ({"Labels": "invalid"}, "open"),
        ({"Labels": "pull-request"}, "open"),
        ({"Status": "Done", "Status_Category": "In Progress"}, "open"),
        ({"Status": "Rejected", "Status_Category": "To Do"}, "open"),
        ({"Created": "2027-06-10"}, "open"),
        ({"URL": "https://example.org/a/b/pull/7"}, "open"),
        ({"Priority": ""}, "unsure"),
        ({"Priority": "Needs Triage"}, "unsure"),
        ({"Priority": "Highest"}, "unsure"),
        ({"Priority": "P1"}, "unsure"),
        ({"Priority": "Minor (was Blocker)"}, "unsure"),
        ({"Status": "Being Fixed"}, "unsure"),
        ({"Status": "Fixed?"}, "unsure"),
        (DONE | {"Status": "Closed - Deferred"}, "unsure"),
        ({"Status": "Incomplete"}, "unsure"),
        ({"Status": "Moved to another project", "Resolved": OLD}, "unsure"),
        ({"Status": "Rework", "Resolved": OLD, "Resolution": "Fixed"}, "unsure"),
        ({"Status": "Rework", "Resolution": "Duplicate"}, "unsure"),
        ({"Status": "Rework (duplicate)"}, "unsure"),
        ({"Status": "", "Resolved": OLD}, "unsure"),
        ({"Status": "Closed", "Resolution": "Unresolved"}, "unsure"),
        (DONE | {"Resolution": "Moved"}, "unsure"),
        (DONE | {"Resolved": "2026-08-01"}, "unsure"),
        (DONE | {"State": "Active"}, "unsure"),
        (DONE | {"Reopened_on": "2026-06-12"}, "unsure"),
        ({"Status": "Reopened", "Status_Category": "Done"}, "unsure"),
        ({"Issue_Type": ""}, "unsure"),
        ({"Issue_Type": "Incident"}, "unsure"),
        ({"Issue_Type": "Support escalation"}, "unsure"),
        (DONE, "closed"),
        (DONE | {"Status": "CLOSED - Won't fix", "Priority": ""}, "closed"),
        ({"Status": "Done"}, "closed"),
        ({"Status": "Live", "Status_Category": "Done"}, "closed"),
        ({"Issue_Type": "New Feature"}, "not counted"),
        (DONE | {"Resolution": "Duplicate"}, "not counted"),
        (DONE | {"Issue_Type": "Incident"}, "not counted"),
        ({"Status": "Duplicate of K-2"}, "not counted"),
    ],
    ids=str,
)
def test_each_row_has_its_pile_and_keeps_it_when_saved(exports, cells, pile):
    reading = exports.read([*exports.sound(), exports.bug(900, **cells)])
    assert (exports.pile(reading), reading.piles.size) == (pile, 31)
    assert exports.against(reading) == ({"K-900"} if pile in ("open", "unsure") else set())
    assert exports.read(reading.essentials).data.bugs.fingerprint == reading.data.bugs.fingerprint


@settings(max_examples=120, derandomize=True, deadline=None)
@given(
    st.sampled_from(
        [
            "Summary",
            "Issue key",
            "Issue Type",
            "Status",
            "Priority",
            "Resolution",
            "Created",
            "Updated",
            "Resolved",
            "Labels",
            "Component",
            "Affects Version",
            "Status Category",
        ]
    ),
    st.one_of(
        st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=12),
        st.dates().map(str),
        st.sampled_from(["not ", "un", "almost ", "? "]).flatmap(
            lambda start: st.sampled_from([start + end for end in ("closed", "minor", "duplicate")])
        ),
    ),
)
def test_no_text_in_one_cell_hides_an_open_blocker(exports, column, text):
    rows = exports.sound(Affects_Version="2.0")
    planted = exports.bug(900, Affects_Version="2.0") | {column: text}
    try:
        reading = exports.read([*rows[:15], planted, *rows[15:]], version="2.0")
    except DataError:
        assert column == "Created"
        return
    another_version = column == "Affects Version" and text.strip().replace(".", "").isdecimal()
    assert len(exports.against(reading)) == 1 or another_version


@pytest.mark.parametrize(
    "scale",
    [
        ("Blocker", "High", "Medium", "Low", "High"),
        ("Blocker", "Highest", "High", "Medium", "High"),
        ("P0", "P1", "P2", "P3", "P1"),
        ("1 - Critical", "2 - High", "2-high", "3 - Medium", "High"),
        ("Gold", "Silver", "Bronze", "Tin", "Silver"),
    ],
)
def test_a_teams_own_scale_needs_no_question(exports, scale):
    reading = exports.read(exports.sound(scale))
    assert (len(reading.piles.open), reading.piles.unsure) == (3, ())


def test_a_doubt_that_cannot_reach_the_limit_does_not_count(exports):
    rework = exports.bug(900, Status="Rework", Resolved=OLD, Priority="Minor")
    reading = exports.read([*exports.sound(), rework, exports.bug(901, Priority="Low")])
    assert (exports.against(reading), exports.against(reading, "Trivial")) == (set(), {"K-901"})


@pytest.mark.parametrize(
    ("cells", "piles"),
    [
        ({"Status": "Rework", "Resolved": OLD}, ["open", "closed"]),
        ({"Status": "", "Resolved": OLD}, ["open", "closed"]),
        ({"Status": "Done", "Resolution": "Unresolved"}, ["open", "closed"]),
        (DONE | {"Resolved": "2026-08-01"}, ["open", "closed"]),
        ({"Issue_Type": "Incident"}, ["open", "not counted"]),
        ({"Issue_Type": ""}, ["open", "not counted"]),
        ({"Priority": ""}, ["open"] * 5),
        ({"Priority": "Highest"}, ["open"] * 5),
    ],
    ids=str,
)
def test_one_answer_settles_a_value(exports, cells, piles):
    reading = exports.read([*exports.sound(), exports.bug(900, **cells)])
    [question] = questions_about(reading.data.bugs)
    earlier = ReadOptions(state_as=("Live=closed",), counted=("type:Spike=no",))
    answered = [question.answered(earlier, value) for value, _ in question.answers]
    after = [exports.read(reading.essentials, options) for options in answered]
    assert [exports.pile(each) for each in after] == piles
    assert [bool(exports.against(each)) for each in after] == [True] + [False] * (len(piles) - 1)
    assert all("Live=closed" in each.state_as for each in answered)


@pytest.mark.parametrize(
    ("updates", "pile"),
    [
        (("2026-06-11", "2026-06-12"), "open"),
        (("2026-06-12 15:00", "2026-06-12 09:00"), "closed"),
        (("2026-06-12", "2026-06-12"), "unsure"),
        (("2026-06-12", ""), "unsure"),
        (("2027-06-12", "2026-06-12"), "unsure"),
    ],
)
def test_a_bug_that_stands_twice(exports, updates, pile):
    twice = exports.bug(900, Updated=updates[0], **DONE), exports.bug(900, Updated=updates[1])
    rows = [*exports.sound(), *twice]
    reading = exports.read(rows)
    assert (exports.pile(reading), reading.data.total, reading.piles.size) == (pile, 31, 32)
    if pile == "unsure":
        assert exports.pile(exports.read(rows, bug_as=("K-900=closed",))) == "closed"
        assert exports.pile(exports.read(rows, bug_as=("K-900=open",))) == "open"


def test_a_moved_issue_is_one_bug_under_its_new_key(exports):
    rows = [row | {"Issue id": str(n)} for n, row in enumerate(exports.sound(), 7000)]
    moved = exports.bug(77, Issue_id="9", Updated="2026-06-15", **DONE)
    reading = exports.read([*rows, exports.bug(900, Issue_id="9"), moved])
    for each in (reading, exports.read(reading.essentials)):
        assert (each.data.total, exports.against(each)) == (31, set())


def test_a_row_with_a_cell_too_many_may_be_anything(exports):
    content = b"Key,Created,Title,Status,Priority\n" + b"".join(
        b"K-%d,2026-06-0%d,x,Closed,%s\n" % (n, n, [b"Blocker", b"Minor"][n % 2])
        for n in range(1, 6)
    )
    reading = exports.read(content + b"K-900,2026-06-08,Not,Done,Minor,Open,Blocker\n")
    assert (
        exports.against(reading) == exports.against(exports.read(reading.essentials)) == {"K-900"}
    )


@pytest.mark.parametrize(
    ("closing", "pile"),
    [("1970-01-01", "open"), ("9999-12-31", "open"), ("2026-01-01", "unsure"), (OLD, "closed")],
)
def test_with_no_state_the_closing_date_must_be_a_real_one(exports, closing, pile):
    rows = [*exports.sound(Status=None, Resolution=None), exports.bug(900, Resolved=closing)]
    assert exports.pile(exports.read(rows)) == pile


def test_priority_stands_in_for_a_severity_that_is_mostly_blank(exports):
    rare = exports.bug(901, Priority="Minor", Severity="Blocker")
    reading = exports.read([*exports.sound(), exports.bug(900), rare])
    assert (exports.against(reading), reading.piles.unsure) == ({"K-900", "K-901"}, ())
    rated = exports.read([*exports.sound(Severity="Minor"), exports.bug(900, Severity="Minor")])
    assert set(rated.data.bugs.severities) == {"Minor"}


@pytest.mark.parametrize("labels", ["bug,P2,P0", "bug,P2,blocker", "P0", "P0,crash", "bug"])
def test_labels_hide_no_bug(exports, labels):
    rows = exports.sound(Priority=None, Issue_Type=None, Labels="bug,P2")
    reading = exports.read([*rows, exports.bug(900, Labels=labels)])
    assert exports.against(reading, "P0") == {"K-900"}


@pytest.mark.parametrize(
    ("found_in", "due_in", "pile"),
    [
        ("1.9", "2.0", "open"),
        ("", "", "unsure"),
        ("v2.0", "", "unsure"),
        ("TBD", "2.1", "unsure"),
        ("1.9", "2.0 RC1", "unsure"),
        ("1.9", "", "not counted"),
        ("2.0.1", "2.1", "not counted"),
    ],
)
def test_under_a_version_filter(exports, found_in, due_in, pile):
    planted = exports.bug(900, Affects_Version=found_in, Fix_Version=due_in)
    reading = exports.read([*exports.sound(Affects_Version="2.0"), planted], version="2.0")
    assert (exports.pile(reading), reading.data.total) == (pile, 30)
    assert reading.data.bugs.carried == (() if pile == "not counted" else (30,))
    for question in questions_about(reading.data.bugs):
        options = (question.answered(reading.options, value) for value, _ in question.answers)
        after = [exports.pile(exports.read(reading.essentials, each)) for each in options]
        assert after == ["open", "not counted"]

"""A choice covers the values that the user saw."""

from dataclasses import replace

import pytest

from srgm_core import DataError
from srgm_core.reading import ReadOptions, remembering

NO_BLOCKER_YET = ("Critical", "Major", "Minor")


def chosen(exports, rows, **choice):
    return exports.read(rows).choosing(ReadOptions(**choice))


@pytest.mark.parametrize("ticked", [NO_BLOCKER_YET[:2], NO_BLOCKER_YET])
def test_a_new_severity_inside_the_choice_is_counted(exports, ticked):
    rows = exports.sound(NO_BLOCKER_YET)
    options = chosen(exports, rows, severities=ticked)
    before, after = (exports.read(each, options) for each in (rows, [*rows, exports.bug(900)]))
    assert (exports.pile(after), after.data.total) == ("open", before.data.total + 1)
    assert not before.piles.unsure


@pytest.mark.parametrize(
    ("ticked", "new"),
    [(("Critical", "Major"), "Trivial"), (("Major",), "Blocker"), (("Major",), "")],
)
def test_any_other_new_severity_is_unsure(exports, ticked, new):
    rows = exports.sound(NO_BLOCKER_YET)
    options = chosen(exports, rows, severities=ticked)
    assert exports.pile(exports.read([*rows, exports.bug(900, Priority=new)], options)) == "unsure"


def test_a_severity_that_was_seen_and_left_out_stays_out(exports):
    rows = [*exports.sound(), exports.bug(900)]
    reading = exports.read(rows, chosen(exports, rows, severities=("Major",)))
    assert exports.pile(reading) == "not counted"


@pytest.mark.parametrize(
    ("choice", "cells"),
    [
        ({"severities": ("Critical", "Major")}, {}),
        ({"types": ("Bug",)}, {"Issue_Type": "Defect"}),
        ({"components": ("UI",)}, {"Component": ""}),
    ],
)
def test_a_choice_saved_with_no_record_swallows_nothing(exports, choice, cells):
    rows = [*exports.sound(NO_BLOCKER_YET, Component="UI"), exports.bug(900, **cells)]
    assert exports.against(exports.read(rows, **choice)) == {"K-900"}


def test_an_old_choice_gets_its_record_from_the_file_that_it_was_made_on(exports):
    rows = [
        *exports.sound(NO_BLOCKER_YET, Component="UI"),
        exports.bug(800, Component="DB", Priority="Major"),
    ]
    old = ReadOptions(severities=("Critical", "Major"), components=("UI",))
    options = remembering.for_newer_file(old, exports.read(rows, old))
    newer = [*rows, exports.bug(900, Component="UI"), exports.bug(901, Component="Pay")]
    reading = exports.read(newer, options)
    piles = [exports.pile(reading, key) for key in ("K-800", "K-900", "K-901")]
    assert piles == ["not counted", "open", "unsure"]
    # Had the Blocker already slipped by, a record would hide it for good.
    slipped = remembering.for_newer_file(old, exports.read(newer, old))
    assert "K-900" in exports.against(exports.read(newer, slipped))


def test_these_are_bugs_does_not_rule_out_a_type_of_next_week(exports):
    rows = [*exports.sound(), exports.bug(800, Issue_Type="Incident")]
    [question] = exports.read(rows).questions
    options = question.answered(ReadOptions(), question.choosing(["Bug"]))
    reading = exports.read([*rows, exports.bug(900, Issue_Type="Defect")], options)
    assert exports.against(reading) == {"K-900"}


def test_saved_lists_keep_a_reopened_bug_and_leave_out_a_resolved_duplicate(exports):
    rows = [
        *exports.sound(),
        exports.bug(900, Status="Reopened", Resolution="Duplicate"),
        exports.bug(901, Status="Resolved", Resolution="Duplicate"),
        exports.bug(902, Status="Deferred"),
    ]
    options = ReadOptions(closed_states=("Closed",), excluded_resolutions=("Duplicate", "Deferred"))
    assert exports.against(exports.read(rows, options)) == {"K-900"}


def test_a_filter_takes_a_bug_by_any_of_its_components(exports):
    rows = [*exports.sound(Component="DB"), exports.bug(900, Component="DB, UI")]
    assert exports.read(rows, components=("ui",)).data.total == 1
    assert exports.read(rows).data.bugs.in_components(["ui"]).sum() == 1


def test_answers_about_values_pass_on_and_those_about_one_file_do_not():
    lasting = ReadOptions(state_as=("Live=closed",), severity_as=("=Minor",), titles=True)
    options = replace(lasting, bug_as=("K-1=closed",), complete="yes", testing_went_on="yes")
    assert options.for_newer_file() == options.for_other_release() == lasting


@pytest.mark.parametrize(
    "option", [{"state_as": "Rework"}, {"state_as": "Rework=shut"}, {"counted": "Bug=yes"}]
)
def test_a_misspelt_answer_says_how_to_write_it(option):
    with pytest.raises(DataError, match="Write it as"):
        ReadOptions.from_json(option)

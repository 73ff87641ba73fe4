from dataclasses import replace
from datetime import date

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import srgm_core as srgm
from srgm_core import DataError, FailureData, Target
from srgm_core.data import notes, severities
from srgm_core.data.bugs import STILL_OPEN, Bugs
from srgm_core.release import Sketch, what_if
from tests.core.release.exports import ago, reading, row

NO_BLOCKER = Target(max_open={"Blocker": 0})
REWORK = {"Status": "Rework", "Resolved": ago(1)}


def judged(*rows, target=NO_BLOCKER, **how):
    return srgm.judge(reading(*rows, **how), target)


def test_a_sound_export_is_met_without_a_question():
    result = judged()
    assert (result.outcome, result.questions, result.blocking) == ("met", (), ())


@pytest.mark.parametrize("severity", ["", "Highest"])
def test_a_look_back_doubts_a_bug_that_was_still_open_then(severity):
    closed_since = row(age=30, Priority=severity, Status="Closed", Resolved=ago(1))
    read = reading(closed_since)
    assert srgm.judge(read.data, NO_BLOCKER).outcome == "met"
    then = srgm.judge(read.data.up_to(9), NO_BLOCKER)
    assert (then.outcome, [bug.key for bug in then.to_confirm]) == ("confirm_first", ["APP-900"])
    [question] = then.questions
    settled = reading(closed_since, options=question.answered(read.options, f"{severity}=Minor"))
    assert srgm.judge(settled.data.up_to(9), NO_BLOCKER).outcome == "met"


def test_not_met_names_its_bug():
    result = judged(row())
    [bug] = result.blocking
    assert (result.outcome, result.quoted_chance, result.questions) == ("not_met", None, ())
    assert (bug.key, bug.age_days, bug.state, bug.unsure) == ("APP-900", 3, "Open", None)
    assert bug.over_limit


@pytest.mark.parametrize("cells", [REWORK, {"Priority": ""}, {"Priority": "Highest"}])
@pytest.mark.parametrize("limit", ["Blocker", "Blocker + Major"])
def test_an_unsure_bug_withholds_green_until_one_answer_settles_it(cells, limit):
    target = Target(max_open={limit: 0})
    result = judged(row(**cells), target=target)
    assert (result.outcome, result.verdict, result.at_best) == ("confirm_first", "too_early", "met")
    assert (result.criteria[0].today, result.criteria[0].unsure) == (1, 1)
    assert [bug.key for bug in result.to_confirm] == ["APP-900"]
    assert result.quoted_chance is None
    [question] = result.questions
    options = (question.answered(reading().options, value) for value, _ in question.answers)
    outcomes = {judged(row(**cells), target=target, options=each).outcome for each in options}
    assert outcomes == {"met", "not_met"}


@pytest.mark.parametrize(("most", "outcome"), [(1, "confirm_first"), (2, "met")])
def test_unsure_bugs_count_together_and_nobody_is_asked_if_the_limit_holds(most, outcome):
    rows = row(**REWORK), row("APP-901", Priority="")
    result = judged(*rows, target=Target(max_open={"Blocker": most}))
    assert (result.outcome, len(result.questions)) == (outcome, 0 if outcome == "met" else 2)


def test_a_sure_bug_over_the_limit_needs_no_question():
    result = judged(row(), row("APP-901", **REWORK))
    assert (result.outcome, result.questions, len(result.blocking)) == ("not_met", (), 2)


def test_a_doubt_counts_only_against_limits_that_it_could_break():
    assert judged(row(Priority="Minor", **REWORK)).outcome == "met"
    everything = judged(row(Priority=""), target=Target(max_open=4))
    assert (everything.outcome, everything.criteria[0].unsure) == ("not_met", 0)


def test_a_stray_severity_does_not_hide_the_scale():
    scale, target = ("Major", "Minor"), Target(max_open={"Critical and worse": 0})
    assert judged(target=target, scale=scale).outcome == "met"
    assert judged(row(Priority="Triage"), target=target, scale=scale).outcome == "confirm_first"


def test_a_waiver_or_a_promise_covers_an_unsure_bug():
    unsure = reading(row(Priority=""))
    assert srgm.judge(unsure, NO_BLOCKER, waived=["APP-900"]).outcome == "met"
    result = srgm.judge(unsure, NO_BLOCKER)
    assert (what_if(result).chance, what_if(result, Sketch(promised="APP-900")).chance) == (0, 1)


def test_an_unsure_bug_stops_on_track_too():
    target = Target(max_open={"Blocker": 1}, planned_time=14)
    rows = [row(f"APP-90{n}", Priority="") for n in range(2)]
    assert judged(target=target).is_green
    assert judged(*rows, target=target).outcome == "confirm_first"


def test_bugs_built_by_a_program_are_doubted_too():
    day = date(2026, 3, 8)
    found = [day.toordinal()] * 3
    bugs = Bugs.of(found, [*found[:2], STILL_OPEN], day, ["Blocker", "Major", ""])
    data = FailureData.from_counts([3], start_date=date(2026, 3, 2), dates=[day], bugs=bugs)
    assert srgm.assess(srgm.forecast(data), NO_BLOCKER).outcome == "confirm_first"


@pytest.mark.parametrize("code", sorted(notes.WITHHOLDING))
def test_a_file_that_may_not_be_whole_is_never_green_but_may_be_red(code):
    def with_note(*rows):
        data = reading(*rows).data.with_notes([notes.Note(code, "Cut short.")])
        return srgm.assess(srgm.forecast(data), NO_BLOCKER)

    result = with_note()
    assert (result.outcome, result.withheld_by) == ("confirm_first", ("Cut short.",))
    asked = [] if code in (notes.SHIFTED_ROWS, notes.ALL_IN_FUTURE, notes.DAMAGED) else ["complete"]
    assert [question.option for question in result.questions] == asked
    assert (with_note(row()).outcome, with_note(row()).questions) == ("not_met", ())


def test_fixes_to_verify_are_a_limit_where_the_states_tell():
    fixed = row(Priority="Minor", Status="Resolved", Resolution="Fixed", Resolved=ago(1))
    outcomes = [judged(fixed, target=Target(max_unverified=most)).outcome for most in (0, 1)]
    assert outcomes == ["not_met", "met"]
    data = reading().data
    untold = replace(data, bugs=replace(data.bugs, unverified=None))
    assert srgm.judge(untold, Target(max_unverified=5)).outcome == "cannot_tell"


# What a stated rule accounts for: the cell says that the bug is closed, lesser, or no bug.
ACCOUNTED_FOR = {
    "Status": ["Closed", "Done", "Resolved"],
    "Priority": ["Minor", "Major", "Critical", "Low", "Trivial"],
    "Type": ["Story", "Task", "Epic"],
}
AWKWARD = [
    *("", " ", "-", "?", "0", "1", "n/a", "None", "null", "TRUE", "1970-01-01", "2099-01-01"),
    *("Not Closed", "Being Fixed", "Fixed?", "Unresolved", "Duplicate?", "Needs Triage", "P0"),
    *("Incident", "APP-1", "Total", "#", '"', 'a "b", c', "x\ny", "a;b\tc", "=1+1", ago(1)),
]
# st.text would also draw words from the source, such as "wontfix", which rules account for.
ANY_TEXT = st.lists(st.characters(codec="utf-8"), max_size=12).map("".join)


@settings(max_examples=60)
@given(st.sampled_from(list(row())), st.sampled_from(AWKWARD) | ANY_TEXT)
@example("Priority", "0LOW")
@example("Priority", "P0 low")
@example("Priority", "1 - Minor")
def test_a_planted_blocker_is_never_green_whatever_one_cell_says(column, text):
    known = map(severities.spelling, ACCOUNTED_FOR.get(column, ()))
    try:
        result = judged(row(**{column: text}))
    except DataError:
        return
    assert not result.is_green or severities.spelling(text) in known

from dataclasses import replace
from datetime import timedelta

import pytest

import srgm_core as srgm
from srgm_core import FailureData, Target
from srgm_core.reading import Question, Reading, interpret
from srgm_core.release import judging
from tests.core.release.exports import TODAY, ago, reading, row

DATA = FailureData.from_counts([30, 22, 15, 9, 6, 3, 2, 1])
YES_OR_NO = (("no", "No"), ("yes", "Yes"))
QUESTIONS = (
    Question("Is it whole?", "complete", YES_OR_NO),
    Question("Did testing go on?", "testing_went_on", YES_OR_NO),
)


@pytest.fixture(scope="module")
def met():
    return srgm.judge(DATA, Target(rate=50))


def questioned(assessment, is_red, questions=QUESTIONS):
    red = replace(assessment, reason="short_now")
    reading = Reading(DATA, "", questions=questions)
    return judging.questioned(
        assessment, lambda: reading, lambda options: red if is_red(options) else assessment
    )


def test_answers_that_change_the_verdict_only_together_are_both_asked(met):
    result = questioned(met, lambda options: options.complete and options.testing_went_on)
    assert (result.outcome, result.questions) == ("confirm_first", QUESTIONS)
    assert [(doubt.answer, doubt.outcome) for doubt in result.doubts] == [("Yes", "at_risk")] * 2


def test_only_the_question_that_matters_is_a_doubt(met):
    [doubt] = questioned(met, lambda options: options.complete).doubts
    assert doubt.question == QUESTIONS[0]


def test_whether_testing_went_on_is_asked_without_withholding_green(met):
    result = questioned(met, lambda _: False)
    assert (result.outcome, result.questions) == ("met", QUESTIONS[1:])


@pytest.mark.parametrize(("count", "outcome"), [(5, "met"), (6, "confirm_first")])
def test_too_many_combinations_prove_nothing(met, count, outcome):
    assert questioned(met, lambda _: False, QUESTIONS[:1] * count).outcome == outcome


def test_judge_tries_the_other_reading_of_a_file():
    totals = [9, 17, 23, 27, 29, 30, 30, 31, 31]
    table = "Week,Failures\n" + "".join(f"{w},{n}\n" for w, n in enumerate(totals, 1))
    result = srgm.judge(interpret(table.encode(), "weeks.csv"), Target(rate=3))
    assert not result.is_green
    assert [question.option for question in result.questions] == ["layout"]


def test_a_quiet_end_withholds_green_only_where_the_verdict_rests_on_it():
    late = row(Priority="Minor", Status="Closed", Resolution="Fixed", Resolved=ago(-21))
    quiet = reading(late, today=TODAY + timedelta(21))
    forecast = srgm.forecast(quiet.data)
    assert srgm.assess(forecast, Target(max_open={"Blocker": 0})).outcome == "met"
    assert srgm.assess(forecast, Target(rate=50)).outcome == "confirm_first"
    assert srgm.judge(quiet, Target(rate=50)).outcome == "met"
    close = srgm.judge(quiet, Target(rate=2))
    assert (close.outcome, close.at_best) == ("confirm_first", "met")
    assert [question.option for question in close.questions] == ["testing_went_on"]

"""The final verdict on a file: the assessment, tried under every answer to its open questions."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import product

from srgm_core.data import FailureData
from srgm_core.data.notes import SHIFTED_ROWS, Note
from srgm_core.data.validation import DataError
from srgm_core.forecasting import forecast
from srgm_core.forecasting.previous import Prior
from srgm_core.reading import Question, Reading, ReadOptions, interpret
from srgm_core.release.assessment import Assessment, OtherAnswer, assess, withheld
from srgm_core.release.rules import Outcome
from srgm_core.release.sign_offs import SignOff
from srgm_core.release.target import Target
from srgm_core.working_calendar import Calendar

MOST_COMBINATIONS = 32
"""With more ways to answer than this, they are not all tried, and so nothing is proved."""
_MISREAD = "An earlier version of srgm may have misread this release's file. Upload the file again."


def judge(
    source: Reading | FailureData,
    target: Target,
    prior: Prior = None,
    *,
    sign_offs: Iterable[SignOff] = (),
    waived: Iterable[str] = (),
    calendar: Calendar | None = None,
) -> Assessment:
    """The verdict as the meeting gives it: forecast, assess, and try the reading's open questions.

    `source` is what `reading.interpret` returns, or bare data, which has no questions.
    The `prior` of a reading is by default the previous release in its file. `waived` are the keys
    of bugs that may stay open.
    """
    ticks, keys = tuple(sign_offs), tuple(waived)

    def assessed(data: FailureData, within: FailureData | None = None) -> Assessment:
        data = data.waiving(keys) if keys else data
        earlier = within if prior is None else prior
        futures = forecast(data, earlier, calendar=calendar, ships_at=target.planned_time)
        return assess(futures, target, sign_offs=ticks)

    if isinstance(source, FailureData):
        return assessed(source)

    def under(options: ReadOptions) -> Assessment:
        other = interpret(source.essentials, source.name, options, source.today)
        return assessed(other.data, other.previous)

    return questioned(assessed(source.data, source.previous), lambda: source, under)


def questioned(
    assessment: Assessment,
    reading: Callable[[], Reading | None],
    under: Callable[[ReadOptions], Assessment],
) -> Assessment:
    """Not green, if other answers to the `reading`'s questions lead to another verdict.

    `under` assesses the same file with other options. Reading it again is slow, so for a verdict
    that is not green anyway, that waits until somebody asks for its doubts.
    """

    def questions() -> tuple[Question, ...]:
        return found.questions if (found := reading()) else ()

    if assessment.as_read is not assessment and questions():
        assessment = assessment.as_read
    find = cache(partial(_doubts, assessment, reading, under))
    asked = replace(assessment, _find_doubts=find, _open_questions=questions)
    if assessment.is_green and find():
        return replace(asked, reason="open_question", at_best=assessment.outcome)
    return asked


def checked_afresh(stored: Assessment, afresh: Assessment | None) -> Assessment:
    """For data that an earlier version read: green only if its file, read today, says the same.

    `afresh` is None where what was kept of the file is damaged or refused.
    """
    afresh = afresh and afresh.as_read
    if afresh and afresh.outcome == "confirm_first":
        return afresh
    if afresh and afresh.outcome == stored.outcome:
        return stored
    return withheld(stored, [Note(SHIFTED_ROWS, _MISREAD)])


def _doubts(
    assessment: Assessment,
    read: Callable[[], Reading | None],
    under: Callable[[ReadOptions], Assessment],
) -> tuple[OtherAnswer, ...]:
    if not assessment.target.is_set or (reading := read()) is None:
        return ()
    questions = [each for each in reading.questions if len(each.answers) > 1]

    @cache
    def outcome(choices: tuple[int, ...]) -> Outcome | None:
        options = reading.options
        try:
            for question, choice in zip(questions, choices, strict=True):
                if choice:
                    options = question.answered(options, question.answers[choice][0])
            return under(options).as_read.outcome
        except DataError:
            # A file that an answer shows to be faulty does not bear out a verdict either.
            return None

    def differs(choices: tuple[int, ...]) -> bool:
        return outcome(choices) != assessment.outcome

    doubts: list[OtherAnswer] = []
    for at, question in enumerate(questions):
        alone = [_only(at, choice, len(questions)) for choice in range(1, len(question.answers))]
        if telling := sorted(filter(differs, alone), key=lambda each: outcome(each) is None):
            doubts += _of(questions, telling[0], outcome(telling[0]))
    if doubts or not assessment.is_green:
        return tuple(doubts)
    sizes = [len(question.answers) for question in questions]
    if math.prod(sizes) > MOST_COMBINATIONS:
        return _of(questions, (1,) * len(questions), None)
    together = sorted(filter(any, product(*map(range, sizes))), key=lambda each: -each.count(0))
    found = next(filter(differs, together), None)
    return _of(questions, found, outcome(found)) if found else ()


def _only(at: int, choice: int, size: int) -> tuple[int, ...]:
    return tuple(choice if other == at else 0 for other in range(size))


def _of(
    questions: Sequence[Question], choices: Sequence[int], outcome: Outcome | None
) -> tuple[OtherAnswer, ...]:
    """A choice is the place of an answer. The first, 0, is the one that the reading assumed."""
    chosen = zip(questions, choices, strict=True)
    return tuple(
        OtherAnswer(each, *each.answers[choice], outcome) for each, choice in chosen if choice
    )

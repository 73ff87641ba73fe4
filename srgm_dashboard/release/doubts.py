"""Whether a question about the file that is still open could change a release's verdict."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import lru_cache

from srgm_core import DataError
from srgm_core.reading import Question, Reading
from srgm_core.reading.result import Answer
from srgm_core.release.assessment import Verdict
from srgm_dashboard.release import forecast_cache, readings, retyping
from srgm_dashboard.release.value import Release


@dataclass(frozen=True)
class Doubt:
    """An open question, and an answer to it that gives another verdict."""

    question: Question
    value: Answer
    answer: str
    """The label of that answer, such as "All of them"."""
    verdict: Verdict | None
    """None if, under that answer, the file is refused or the target does not apply."""


def questions(release: Release) -> tuple[Question, ...]:
    """All that are open, whether or not they matter. Typing counts closes none."""
    reading = readings.of(release.source) if release.source and _may_ask(release) else None
    return reading.questions if reading else ()


def decisive(release: Release) -> tuple[Doubt, ...]:
    """The open questions on which the verdict hangs. With any, the verdict is not green."""
    return _decisive(release) if _may_ask(release) and release.target.is_set else ()


def _may_ask(release: Release) -> bool:
    """An export that was saved without its single bugs may predate today's questions."""
    source = release.source
    from_export = source is not None and "by their date under" in source.summary
    return bool(release.doubts) or (from_export and release.full.bugs is None)


@lru_cache(maxsize=32)
def _decisive(release: Release) -> tuple[Doubt, ...]:
    verdict = forecast_cache.assessment(release).verdict
    doubts = (_doubt(release, question, verdict) for question in questions(release))
    return tuple(filter(None, doubts))


def _doubt(release: Release, question: Question, verdict: Verdict | None) -> Doubt | None:
    assert release.source is not None
    unread = None
    for value, label in question.answers[1:]:
        options = question.answered(release.source.options, value)
        if (reading := readings.of(release.source, options)) is None:
            # A file that this answer shows to be faulty does not bear out a verdict either.
            unread = unread or Doubt(question, value, label, None)
            continue
        try:
            other = forecast_cache.assessment(_under(release, reading)).verdict
        except DataError:
            other = None
        if other != verdict:
            return Doubt(question, value, label, other)
    return unread


def _under(release: Release, reading: Reading) -> Release:
    """A look back stays on its day."""
    other = retyping.corrected(release, reading)
    if not release.looks_back:
        return other
    last = release.last_period
    if release.full.dates and other.full.dates:
        last = bisect_left(other.full.dates, release.full.dates[last - 1]) + 1
    return replace(other, last=min(last, other.full.periods))

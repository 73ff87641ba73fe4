"""What a step of the reading guessed, asked and left out. Steps return these, and add them up."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from srgm_core.data.notes import Note, note
from srgm_core.reading.cells.grid import Row
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Question

Skipped = tuple[int, Row, str]
"""A line of the file that does not count: its number, its cells and the reason."""


@dataclass(frozen=True)
class Findings:
    detected: tuple[tuple[str, Any], ...] = ()
    """Options with the values in use. Of two for one option, the later holds."""
    notes: tuple[Note, ...] = ()
    questions: tuple[Question, ...] = ()
    clauses: tuple[str, ...] = ()
    """For the summary, such as "the row Summe was left out"."""
    warnings: tuple[str, ...] = ()
    roles: tuple[tuple[int, str], ...] = ()
    """For the preview: the roles of columns that no option names."""
    skipped: tuple[Skipped, ...] = ()
    """For the preview. Of two reasons for one line, the first holds."""

    def __add__(self, later: Findings) -> Findings:
        return Findings(*(getattr(self, f.name) + getattr(later, f.name) for f in fields(self)))

    def used(self, option: str) -> Any:
        return dict(self.detected).get(option)


NOTHING = Findings()


def chosen(options: ReadOptions, option: str, detected: Any) -> Any:
    """The user's value for `option`, or else the detected one."""
    given = getattr(options, option)
    return detected if given is None else given


def settled(options: ReadOptions, **detected: Any) -> Findings:
    """Record each option's value: the user's, or else the detected one."""
    return Findings(tuple((name, chosen(options, name, own)) for name, own in detected.items()))


def in_use(**values: Any) -> Findings:
    """Record options' values, whatever the user gave."""
    return Findings(tuple(values.items()))


def noted(code: str, text: str, **facts: object) -> Findings:
    return Findings(notes=(note(code, text, **facts),))


def warned(code: str, text: str, **facts: object) -> Findings:
    """A sign that the file is incomplete."""
    return Findings(notes=(note(code, text, **facts),), warnings=(text,))


def left_out(code: str, clause: str, **facts: object) -> Findings:
    """A clause of the summary, which is a note too."""
    sentence = f"{clause[0].upper()}{clause[1:]}."
    return Findings(notes=(note(code, sentence, in_summary="yes", **facts),), clauses=(clause,))


def asking(question: Question) -> Findings:
    """The reading goes on with the first answer."""
    said = note("question", question.text, option=question.option)
    return Findings(notes=(said,), questions=(question,))


def asked(options: ReadOptions, question: Question) -> Findings:
    """Ask, unless the user has already chosen."""
    return asking(question) if getattr(options, question.option) is None else NOTHING


def guessed(
    options: ReadOptions, option: str, text: str, labels: Mapping[str, str], guess: str
) -> Findings:
    """Go on with `guess`, and ask about it. `labels` has the label of each value of the option."""
    answers = tuple(sorted(labels.items(), key=lambda answer: answer[0] != guess))
    return asked(options, Question(text, option, answers)) + settled(options, **{option: guess})


def skipped(lines: Iterable[Skipped]) -> Findings:
    return Findings(skipped=tuple(lines))


def given_roles(roles: Mapping[int, str]) -> Findings:
    return Findings(roles=tuple(roles.items()))

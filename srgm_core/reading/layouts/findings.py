"""What one reading has been told, and what it assumes on the way."""

from dataclasses import dataclass, field, replace
from typing import Any

from srgm_core.data import FailureData
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Question, Reading


@dataclass
class Findings:
    options: ReadOptions
    detected: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """Clauses for the summary, such as "the row Summe was left out"."""

    def settle(self, option: str, detected: Any) -> Any:
        """The user's value for `option`, or else the detected one."""
        given = getattr(self.options, option)
        self.detected[option] = detected if given is None else given
        return self.detected[option]

    def assume(self, option: str, text: str, *answers: tuple[str, str]) -> None:
        """Go on with the first answer, and ask about it unless the user has already chosen."""
        if getattr(self.options, option) is None:
            self.questions.append(Question(text, option, answers))
            self.notes.append(text)

    def leave_out(self, clause: str) -> None:
        self.left_out.append(clause)
        self.notes.append(f"{clause[0].upper()}{clause[1:]}.")

    def reading(self, data: FailureData, source: str, **more: Any) -> Reading:
        """`source` continues the summary: "from the column Fehler"."""
        noun = data.unit if data.period_length == 1 and data.unit != "time unit" else "period"
        size = counted(data.total, "failure")
        if data.times is None:
            size = f"{counted(data.periods, noun)}, {size}"
        return Reading(
            replace(data, notes=tuple(dict.fromkeys(self.notes))),
            "; ".join([f"{size}, {source}", *self.left_out]) + ".",
            self.options,
            replace(self.options, **self.detected),
            questions=tuple(self.questions),
            **more,
        )


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some(names: list[str], most: int = 4) -> str:
    """The first few names, and how many more there are."""
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest

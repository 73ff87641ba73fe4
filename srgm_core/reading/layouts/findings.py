"""What one reading has been told, and what it assumes on the way."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from srgm_core.data import FailureData
from srgm_core.reading.cells.grid import Row
from srgm_core.reading.layouts import preview
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Answer, Question, Reading

if TYPE_CHECKING:
    from srgm_core.reading.layouts.table import Table


@dataclass
class Findings:
    options: ReadOptions
    detected: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """Clauses for the summary, such as "the row Summe was left out"."""
    warnings: list[str] = field(default_factory=list)
    table: Table | None = None
    """The table that is read, for the preview."""
    roles: dict[int, str] = field(default_factory=dict)
    """For the preview: the roles of columns that no option names."""
    skipped: dict[int, tuple[Row, str]] = field(default_factory=dict)
    """For the preview: the cells of each line that is left out, and the reason."""

    def settle(self, option: str, detected: Any) -> Any:
        """The user's value for `option`, or else the detected one."""
        given = getattr(self.options, option)
        self.detected[option] = detected if given is None else given
        return self.detected[option]

    def assume(
        self,
        option: str,
        text: str,
        *answers: tuple[Answer, str],
        values: tuple[tuple[str, int], ...] = (),
        brief: str = "",
    ) -> None:
        """Go on with the first answer, and ask about it unless the user has already chosen."""
        if getattr(self.options, option) is None:
            self.questions.append(Question(text, option, answers, values, brief))
            self.notes.append(text)

    def warn(self, text: str) -> None:
        self.warnings.append(text)
        self.notes.append(text)

    def skip(self, line: int, cells: Row, why: str) -> None:
        self.skipped.setdefault(line, (cells, why))

    def leave_out(self, clause: str) -> None:
        self.left_out.append(clause)
        self.notes.append(f"{clause[0].upper()}{clause[1:]}.")

    def reading(self, data: FailureData, source: str, **more: Any) -> Reading:
        """`source` continues the summary: "from the column Fehler"."""
        whole = data.period_length == 1 or self.detected.get("layout") == "issues"
        noun = data.unit if whole and data.unit != "time unit" else "period"
        size = counted(data.total, "failure")
        if data.times is None:
            size = f"{counted(data.periods, noun)}, {size}"
        used = replace(self.options, **self.detected)
        return Reading(
            replace(data, notes=tuple(dict.fromkeys(self.notes))),
            "; ".join([f"{size}, {source}", *self.left_out]) + ".",
            self.options,
            used,
            questions=tuple(self.questions),
            preview=preview.of(self.table, used, self.roles, self.skipped) if self.table else None,
            warnings=tuple(self.warnings),
            **more,
        )


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some(names: list[str], most: int = 4) -> str:
    """The first few names, and how many more there are."""
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest

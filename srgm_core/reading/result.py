"""What a reading gives: the data, how it was read, and what the user may correct."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from srgm_core.data import FailureData
from srgm_core.data.validation import DataError
from srgm_core.reading.options import ANSWERS, ReadOptions

Answer = str | tuple[str, ...]
"""The value of an option: a text, or the names in a list."""
_MOST_NAMES = 6
FILTER_FIELDS = {"types": "type", "severities": "severity", "components": "component"}
"""The filters that name what counts, and the field of each in `ReadOptions.counted`."""


@dataclass(frozen=True)
class Question:
    """Something that the file leaves open, and the option that settles it."""

    text: str
    option: str
    answers: tuple[tuple[Answer, str], ...]
    """Pairs of the option's value and its label. Where one was assumed, it comes first."""
    values: tuple[tuple[str, int], ...] = ()
    """Where any choice of values is an answer: each of them, with its number of rows."""
    brief: str = ""
    """The text without the list of values."""

    @classmethod
    def among(cls, text: str, option: str, names: Sequence[str]) -> Question:
        """A choice of the first few of some sheets or columns."""
        return cls(text, option, tuple((name, name) for name in names[:_MOST_NAMES]))

    @property
    def assumed(self) -> list[str]:
        """The `values` that were taken for bugs, or for closed states."""
        named, names = self.answers[0][0], [name for name, _ in self.values]
        if self.option == "excluded_resolutions":
            return [name for name in names if name not in named]
        return [name for name in names if name in named or (self.option == "types" and not named)]

    def choosing(self, chosen: Collection[str]) -> tuple[str, ...]:
        """The answer that takes just these `values` for bugs, or for closed states."""
        names = [name for name, _ in self.values]
        unseen = [name for name in self.answers[0][0] if name not in names]
        if self.option == "excluded_resolutions":
            return (*unseen, *(name for name in names if name not in chosen))
        if self.option == "types" and set(names) <= set(chosen):
            return ()
        return (*unseen, *(name for name in names if name in chosen))

    def answered(self, options: ReadOptions, value: Answer) -> ReadOptions:
        """The options with this answer. Earlier answers about other values stay."""
        if self.option in ANSWERS:
            return options.adding(self.option, [value] if isinstance(value, str) else value)
        answered = ReadOptions.from_json(options.to_json() | {self.option: value})
        return with_values_seen(answered, self.option, self.values)


class AmbiguityError(DataError):
    """A file that cannot be read until the user answers `question`."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.question = question

    def __str__(self) -> str:
        values = " or ".join(_as_typed(value) for value, _ in self.question.answers)
        return f"{self.question.text} Set the option {self.question.option} to {values}."


def _as_typed(answer: Answer) -> str:
    if isinstance(answer, str):
        return answer or '""'
    return ", ".join(answer) or "an empty list"


@dataclass(frozen=True)
class Filter:
    """One field of an issue export, by which rows can be left out."""

    option: str
    column: str
    values: tuple[tuple[str, int], ...]
    """Each value with its number of rows, the most frequent first; "" stands for blank."""
    kept: tuple[str, ...]
    left_out: int


class PileRow(NamedTuple):
    line: int
    """Its number in the file."""
    key: str
    reason: str
    """Why it is in this pile, such as "Duplicate" or "it has no severity"."""


@dataclass(frozen=True)
class Piles:
    """Each issue of an export is in exactly one."""

    closed: tuple[PileRow, ...]
    open: tuple[PileRow, ...]
    not_counted: tuple[PileRow, ...]
    unsure: tuple[PileRow, ...]

    @property
    def named(self) -> dict[str, tuple[PileRow, ...]]:
        return {
            "closed": self.closed,
            "open": self.open,
            "not counted": self.not_counted,
            "unsure": self.unsure,
        }

    @property
    def size(self) -> int:
        return sum(map(len, self.named.values()))

    @property
    def summary(self) -> str:
        """Such as "412 rows: 371 closed, 22 open, 17 not counted, 2 unsure"."""
        parts = ", ".join(f"{len(rows):,} {name}" for name, rows in self.named.items() if rows)
        return f"{self.size:,} {'row' if self.size == 1 else 'rows'}: {parts}"


@dataclass(frozen=True)
class PreviewRow:
    line: int
    """Its number in the file."""
    cells: tuple[str, ...]
    left_out: str = ""
    """Why it does not count; blank if it does."""


@dataclass(frozen=True)
class Preview:
    """The first rows of the table that was read, and the first of those left out."""

    columns: tuple[str, ...]
    roles: tuple[str, ...]
    """What each column was read as; blank if it is not used."""
    rows: tuple[PreviewRow, ...]
    size: int
    """The number of rows in all."""
    left_out: int
    line_noun: str = "Row"


@dataclass(frozen=True)
class Reading:
    data: FailureData
    summary: str
    """One sentence on how the file was read."""
    options: ReadOptions = field(default_factory=ReadOptions)
    """The options as given. Store these for the next export."""
    used: ReadOptions = field(default_factory=ReadOptions)
    """The options as given or detected."""
    previous: FailureData | None = None
    """The previous release, where the file holds several."""
    questions: tuple[Question, ...] = ()
    """Assumptions that the user should confirm. Each is in `data.notes` too."""
    sheets: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    versions: tuple[str, ...] = ()
    filters: tuple[Filter, ...] = ()
    name: str = ""
    essentials: bytes = field(default=b"", repr=False)
    """The file without titles, descriptions or people. It reads to the same results."""
    preview: Preview | None = field(default=None, repr=False)
    warnings: tuple[str, ...] = ()
    """Signs that the file is incomplete. Each is in `data.notes` too."""
    states: Filter | None = None
    """The states of an export's bugs, of which the closed ones are `kept`."""
    piles: Piles | None = field(default=None, repr=False)
    """For an export that says which bugs are closed."""
    today: date | None = None
    """The day that was taken for today."""

    def choosing(self, options: ReadOptions) -> ReadOptions:
        """`options`, with a record of the values in sight for each filter that they change.

        A value that first appears in a later file is then known to be new.
        """
        for own in self.filters:
            if getattr(options, own.option) != getattr(self.options, own.option):
                options = with_values_seen(options, own.option, own.values)
        return options


def with_values_seen(
    options: ReadOptions, option: str, values: tuple[tuple[str, int], ...]
) -> ReadOptions:
    """With a record that the filter `option` was set with these values in sight."""
    if option not in FILTER_FIELDS:
        return options
    prefix, chosen = f"{FILTER_FIELDS[option]}:", getattr(options, option) or ()
    others = [entry for entry in options.counted or () if not entry.startswith(prefix)]
    refused = [f"{prefix}{name}=no" for name, _ in values if chosen]
    taken = [f"{prefix}{name}=yes" for name in chosen]
    return options.without("counted").adding("counted", [*others, *refused, *taken])

"""What a meeting saw and decided. Its document is a stored format: add fields, and keep these."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from datetime import date, datetime
from typing import Any

from srgm_core import FailureData
from srgm_dashboard.release.value import without_titles

CHOICES = {"go": "Go", "no_go": "No-go", "wait": "Wait"}
TODAY, PLANNED = "today", "planned"


@dataclass(frozen=True)
class Screen:
    """The meeting's screen, in the words that it had. It names bugs by their keys only."""

    product_version: str
    period: str
    scope: str
    verdict: str | None
    label: str
    sentence: str
    chance: float | None
    chance_shown: str
    figures: dict[str, str]
    criteria_table: list[list[str]]
    """Its headings, then its rows."""
    warnings: list[str]
    terms: dict[str, str]
    """The criteria, dates and filters, by name."""
    target: dict[str, Any]
    data: str
    """A fingerprint of the data, by the recipe of its day."""
    data_start: str
    data_end: str
    reading: dict[str, Any] = field(default_factory=dict)
    """The options by which the file was read."""
    chances: dict[str, float] = field(default_factory=dict)
    """That the criteria hold `TODAY`, and on the `PLANNED` date. Empty where none is quoted."""
    look_back: bool = False
    blocking: list[str] | None = None
    waived: list[str] | None = None
    tests: str = ""
    sign_offs: dict[str, str] = field(default_factory=dict)
    """For each item, who signed it and when. Blank is missing."""
    sketch: list[str] = field(default_factory=list)
    """What the room had set under What if."""


@dataclass(frozen=True)
class Decision:
    choice: str
    note: str
    screen: Screen
    at: datetime
    data_version: int
    data: FailureData | None = field(default=None, repr=False)
    """That version's data. It is loaded only for decisions that today may be compared with."""

    @staticmethod
    def document(choice: str, note: str, screen: Screen) -> dict[str, Any]:
        return {"choice": choice, "note": note, "screen": asdict(screen)}


def latest(recorded: Sequence[Decision]) -> Decision | None:
    """The last decision on the release as it then stood. One made in a look back is not that."""
    return next((each for each in reversed(recorded) if not each.screen.look_back), None)


def is_todays(decision: Decision, data: FailureData) -> bool:
    """Whether it was recorded today, on this very data."""
    return decision.at.astimezone().date() == date.today() and decision.data == without_titles(data)


def end_of(data: FailureData) -> str:
    """The end of the data, as `Screen.data_end` holds it."""
    return str(data.dates[-1] if data.dates else data.origin + data.end)

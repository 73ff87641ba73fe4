"""What a meeting saw and decided. Its document is a stored format: add fields, and keep these."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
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

    @classmethod
    def of(cls, document: Mapping[str, Any], at: datetime, version: int) -> Decision | None:
        """None for a document that is not one of ours: an import can hold anything."""
        try:
            given = document["screen"]
            screen = Screen(**(given if "chances" in given else given | _of_format_2(given)))
            texts = [
                *(document["note"], CHOICES[document["choice"]], screen.product_version),
                *(screen.period, screen.scope, screen.label, screen.sentence, screen.chance_shown),
                *(screen.data_end, screen.tests),
                *screen.figures.values(),
                *screen.terms.values(),
                *screen.sign_offs.values(),
                *screen.warnings,
                *screen.sketch,
                *(screen.blocking or ()),
                *(screen.waived or ()),
                *(cell for row in screen.criteria_table for cell in row),
            ]
            sound = all(isinstance(text, str) for text in texts)
            sound &= all(0 <= each <= 1 for each in [screen.chance or 0, *screen.chances.values()])
            sound &= isinstance(screen.reading, dict) and isinstance(screen.target, dict)
        except (AttributeError, KeyError, TypeError, ValueError):
            return None
        return cls(document["choice"], document["note"], screen, at, version) if sound else None


def latest(recorded: Sequence[Decision]) -> Decision | None:
    """The last decision on the release as it then stood. One made in a look back is not that."""
    return next((each for each in reversed(recorded) if not each.screen.look_back), None)


def is_todays(decision: Decision, data: FailureData) -> bool:
    """Whether it was recorded today, on this very data."""
    return decision.at.astimezone().date() == date.today() and decision.data == without_titles(data)


def end_of(data: FailureData) -> str:
    """As `Screen.data_end` holds it."""
    return str(data.dates[-1] if data.dates else data.origin + data.end)


def _of_format_2(screen: Mapping[str, Any]) -> dict[str, Any]:
    """It kept one chance. The rules of its day say which time that spoke of."""
    target, waived = screen["target"], screen["terms"].get("waivers", "")
    found: dict[str, Any] = {"waived": waived.split(", ") if waived else []}
    if screen["chance"] is None or screen["verdict"] == "too_early":
        return found
    planned, forecast = target.get("planned_time"), (target.get("rate"), target.get("ceiling"))
    if planned is None or not (target.get("rate") or target.get("max_open")):
        ahead = False
    elif screen["verdict"] == "met":
        ahead = forecast == (None, None)
    elif "-" in screen["data_end"][1:]:
        day = datetime.strptime(screen["terms"]["planned date"], "%d %b %Y")
        ahead = day > datetime.fromisoformat(screen["data_end"])
    else:
        ahead = planned > float(screen["data_end"])
    return found | {"chances": {PLANNED if ahead else TODAY: screen["chance"]}}

"""What a meeting saw and decided. Its document is a stored format: add fields, and keep these."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

CHOICES = {"go": "Go", "no_go": "No-go", "wait": "Wait"}


@dataclass(frozen=True)
class Screen:
    """The meeting's screen, in the words that it had."""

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
    """A fingerprint of the data."""
    data_start: str
    data_end: str
    reading: dict[str, Any] = field(default_factory=dict)
    """The options by which the file was read."""


@dataclass(frozen=True)
class Decision:
    choice: str
    note: str
    screen: Screen
    at: datetime
    data_version: int

    @staticmethod
    def document(choice: str, note: str, screen: Screen) -> dict[str, Any]:
        return {"choice": choice, "note": note, "screen": asdict(screen)}

    @classmethod
    def of(cls, document: Mapping[str, Any], at: datetime, version: int) -> Decision | None:
        """None for a document that is not one of ours: an import can hold anything."""
        try:
            screen = Screen(**document["screen"])
            texts = [
                *(document["note"], CHOICES[document["choice"]], screen.product_version),
                *(screen.period, screen.scope, screen.label, screen.sentence, screen.chance_shown),
                *screen.figures.values(),
                *screen.terms.values(),
                *screen.warnings,
                *(cell for row in screen.criteria_table for cell in row),
            ]
            sound = all(isinstance(text, str) for text in texts) and 0 <= (screen.chance or 0) <= 1
            sound &= isinstance(screen.reading, dict) and isinstance(screen.target, dict)
        except (AttributeError, KeyError, TypeError):
            return None
        return cls(document["choice"], document["note"], screen, at, version) if sound else None

"""Put data and findings together as a Reading."""

from dataclasses import replace
from typing import Any

from srgm_core.data import FailureData
from srgm_core.reading.findings import Findings, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.reading.tables import named_rows, preview
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import counted


def preceded(later: Reading, found: Findings) -> Reading:
    """With what was found on the way to its table: in the file, its sheets and their blocks."""
    data = later.data
    return replace(
        later,
        data=data.with_notes([*found.notes, *data.coded_notes]),
        used=replace(later.used, **dict(found.detected)),
        questions=(*found.questions, *later.questions),
        warnings=(*found.warnings, *later.warnings),
    )


def reading(
    data: FailureData, source: str, table: Table, options: ReadOptions, found: Findings, **more: Any
) -> Reading:
    """`source` continues the summary: "from the column Fehler"."""
    found += settled(options, skip_rows=named_rows.guessed(found) or None)
    used = replace(options, **dict(found.detected))
    whole = data.period_length == 1 or used.layout == "issues"
    noun = data.unit if whole and data.unit != "time unit" else "period"
    size = counted(data.total, "failure")
    if data.times is None:
        size = f"{counted(data.periods, noun)}, {size}"
    skipped = {line: (cells, why) for line, cells, why in reversed(found.skipped)}
    return Reading(
        data.with_notes(list(dict.fromkeys(found.notes))),
        "; ".join([f"{size}, {source}", *found.clauses]) + ".",
        options,
        used,
        questions=found.questions,
        preview=preview.of(table, used, dict(found.roles), skipped),
        warnings=found.warnings,
        **more,
    )

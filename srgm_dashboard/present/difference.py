"""What other data would change about the periods already known."""

from srgm_core import FailureData
from srgm_core.reading.cells.dates import spelled
from srgm_dashboard.present import formatting
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import overlap

MOST_ROWS = 15


def size(outline: FailureData | None) -> str:
    """Of saved data, which may be damaged."""
    return "damaged" if outline is None else formatting.size(outline)


def table(old: FailureData, new: FailureData, heading: str, with_added: bool = False) -> Table:
    """The periods that differ. Those that only follow `old` are left out unless asked for."""
    before, after = overlap.by_start(old, new), overlap.by_start(new, old)
    both, latest = _names(new, old) | _names(old, new), max(before)
    rows = [
        [both[start], _cell(before.get(start)), _cell(after.get(start))]
        for start in sorted(both)
        if (with_added or start <= latest) and _cell(before.get(start)) != _cell(after.get(start))
    ]
    if len(rows) > MOST_ROWS:
        rows[MOST_ROWS:] = [[f"and {len(rows) - MOST_ROWS:,} more", "", ""]]
    return Table(["Period", "Now", heading], rows)


def _names(data: FailureData, other: FailureData) -> dict[float, str]:
    names = [f"From {spelled(day)}" for day in overlap.first_days(data, other)]
    names = names or [formatting.sentence(name) for name in formatting.period_names(data)]
    return dict(zip(overlap.by_start(data, other), names, strict=True))


def _cell(period: overlap.Period | None) -> str:
    if period is None:
        return "not there"
    effort = "" if period.effort is None else f" (effort {formatting.number(period.effort, 6)})"
    return f"{period.failures:,}{effort}"

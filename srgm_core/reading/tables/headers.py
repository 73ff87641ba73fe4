"""A table's column names, from the rows above its data: one row, two, or a legend."""

import re
from collections.abc import Sequence

from srgm_core.reading.cells import count_words
from srgm_core.reading.cells.grid import Row, filled, text
from srgm_core.reading.tables.row_kinds import SAMPLE_ROWS


def names(above: list[Row], body: Sequence[Row], width: int) -> tuple[str, ...]:
    preamble = "\n".join(" ".join(filled(row)) for row in above)
    listed = dict(re.findall(count_words.LEGEND.pattern + "(.+)$", preamble))
    if listed:
        return tuple(listed.get(str(position + 1), "") for position in range(width))
    used = {i for row in body[:SAMPLE_ROWS] for i, cell in enumerate(row) if text(cell)}
    above = [row for row in above if not re.fullmatch(r"[-=_* ]{3,}", " ".join(filled(row)))]
    fitting = [row for row in above[-2:] if len(filled(row)) >= min(2, len(used))]
    if above and len(used) == 2 and not fitting and not text(above[-1][0]):
        fitting = [above[-1]]
    if not fitting:
        return ("",) * width
    lower = [" ".join(text(cell).lstrip("#/ ").split()) or text(cell) for cell in fitting[-1]]
    if len(fitting) == 2:
        lower = _joined([text(cell) for cell in fitting[0]], lower, used)
    if len(lower) > width and len(used) == width and not any(map(count_words.names_count, lower)):
        return ("",) * width
    if len(lower) > width and all(" " not in name for name in lower) and "" not in lower:
        # More names than columns: a header cut at its spaces, or last columns that stay empty.
        cut = count_words.names_period(lower[0]) and not count_words.names_count(lower[1])
        return (lower[0], " ".join(lower[1:])) if cut and width == 2 else tuple(lower)
    return tuple(lower + [""] * (width - len(lower)))


def names_a_measure(header: str) -> bool:
    return (
        count_words.names_count(header)
        or count_words.names_level(header)
        or count_words.FAILURE_TIME.within(header)
    )


def _joined(upper: list[str], lower: list[str], used: set[int]) -> list[str]:
    """Units below the names, names that span both rows, or groups above their members."""
    if len(lower) < len(used) == len(upper):
        # Aligned text loses the lower row's blanks: a unit goes to the times, else to the rest.
        note = lower[0] if len(set(lower)) == 1 else ""
        timed = bool(count_words.unit_in(note))
        return [f"{top} {note * (count_words.names_period(top) == timed)}".strip() for top in upper]
    size = max(len(upper), len(lower))
    padded = len(upper) != len(lower)
    upper, lower = (row + [""] * (size - len(row)) for row in (upper, lower))
    if any(count_words.OPEN.within(top) or count_words.CLOSED.within(top) for top in upper) and (
        sum(map(count_words.names_level, lower)) > 1
    ):
        return _grouped(upper, lower)
    if padded:
        return lower[: max(i for i, name in enumerate(lower) if name) + 1]
    units = not any(map(names_a_measure, lower)) and (
        all(not name or name[0] in "([" for name in lower)
        or (all(upper[i] for i in used if i < size) and any(map(names_a_measure, upper)))
    )
    return [
        _with_unit(top, name) if units or not name else name
        for top, name in zip(upper, lower, strict=True)
    ]


def _grouped(upper: list[str], lower: list[str]) -> list[str]:
    """A merged cell such as "Closed" holds for each severity below it."""
    joined, group = [], ""
    for top, name in zip(upper, lower, strict=True):
        group = top or group
        joined.append(f"{group} {name}".strip() if name else top)
    return joined


def _with_unit(name: str, unit: str) -> str:
    """Other tools' short names, such as FT or E, are known only as they stand."""
    return name if 0 < len(name) <= 3 else f"{name} {unit}".strip()

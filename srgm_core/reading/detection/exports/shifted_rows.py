"""Rows of an export whose cells stand under the wrong headers.

A title whose comma was taken for a separator pushes the rest of its row to the right. Its second
half then stands in the next column, and the values after that belong to columns further left.
"""

import re
from collections import Counter

from srgm_core.data.notes import SHIFTED_ROWS
from srgm_core.reading.cells import dates
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.grid import WIDEST
from srgm_core.reading.detection.exports.columns.fields import names_tracked_day
from srgm_core.reading.findings import NOTHING, Findings, warned
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import some

_KEY = re.compile(r"[A-Za-z]\w*-\d+|#?\d+")
_KINDS = {
    "type": (words.TYPE,),
    "state": (words.STATUS, words.STATUS_CATEGORY, words.RESOLUTION),
    "level": (words.SEVERITY, words.PRIORITY),
    "key": (words.KEY,),
}
_RARE = 0.1
_MOST_SUSPECTS = 2_000


def remark(table: Table) -> Findings:
    if not (lines := [str(table.lines[row]) for row in rows(table)]):
        return NOTHING
    said = (
        f"Some cells stand under the wrong headers (row {some(lines)}), as when a title with a "
        "comma is split in two. Upload the export again, as the tracker wrote it."
    )
    return warned(SHIFTED_ROWS, said, rows=len(lines))


def rows(table: Table) -> list[int]:
    kinds = {c: kind for c, header in enumerate(table.headers[:WIDEST]) if (kind := _kind(header))}
    first = min(kinds, default=None)
    if first is None or kinds[first] == "date":
        return []
    if not (suspects := _odd_rows(table, first, kinds[first])):
        return []
    cells = {column: table.texts(column) for column in kinds}
    tallies = {column: Counter(own) for column, own in cells.items()}
    # "Created by" holds no dates.
    dated = [c for c in kinds if kinds[c] == "date" and any(map(dates.is_date, table.sample(c, 9)))]
    keyed = kinds[first] == "key"

    def is_misplaced(row: int, column: int) -> bool:
        value = cells[column][row]
        if not value or tallies[column][value] > max(1, _RARE * len(table.rows)):
            return False
        if kinds[column] == "date":
            return column in dated and not dates.is_date(value, serial=True)
        if _KEY.fullmatch(value) or dates.is_date(value):
            usual = next(own for own, _ in tallies[column].most_common(2) if own)
            return len(value) > 2 and _shape(value) != _shape(usual)
        return any(
            tallies[other][value] > tallies[column][value]
            for other in kinds
            if other < column and kinds[other] != kinds[column]
        )

    return [
        row
        for row in suspects[:_MOST_SUSPECTS]
        if any(dates.is_date(cells[column][row], serial=True) for column in dated)
        and sum(is_misplaced(row, column) for column in kinds if column != first) > (not keyed)
    ]


def _shape(value: str) -> str:
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "0", value))


def _kind(header: str) -> str | None:
    named = (kind for kind, lists in _KINDS.items() if any(own.equal(header) for own in lists))
    return next(named, "date" if names_tracked_day(header) else None)


def _odd_rows(table: Table, column: int, kind: str) -> list[int]:
    """Those with a piece of text where the others have their key, or one of a few values."""
    cells = table.texts(column)
    if kind == "key":
        odd = [row for row, cell in enumerate(cells) if cell and not _KEY.fullmatch(cell)]
        return odd if len(odd) < len(cells) / 2 else []
    tally, rare = Counter(cells), max(1, _RARE * len(cells))
    return [row for row, cell in enumerate(cells) if cell and tally[cell] <= rare]

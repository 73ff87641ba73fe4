"""Cells of an export that hold a field in another form: a dumped object, a flag, or prose."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.grid import text
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table

_Rewrite = Callable[[str], str]
_MOST_STATES, _FEW_VALUES, _SENTENCE_WORDS = 200, 12, 5
_DUMPED = re.compile(r"\[?\{u?['\"]")
_NAME = re.compile(r"""['"](?:name|title)['"]: ?u?(?:'([^']*)'|"([^"]*)")""")
_BETWEEN_LABELS = re.compile(r"(?<=\S)\|(?=\S)|\n")
# A sentence proves nothing, so these are not the plain words that would close a bug.
_SOUNDS_CLOSED, _SOUNDS_OPEN = "Resolved, in other words", "Open, in other words"
_YES, _NO = frozenset({"yes", "y", "true", "1", "x"}), frozenset({"no", "n", "false", "0"})


def rewritten(table: Table, options: ReadOptions) -> Table:
    """Values that the user's filters name stay as they are."""
    stated = any(map(words.STATUS.equal, table.headers))
    rewrites = {
        column: cache(rewrite)
        for column in range(len(table.headers))
        if (rewrite := _rewrite(table, column, stated))
    }
    if not rewrites:
        return table
    filters = options.types, options.excluded_resolutions, options.closed_states
    named = {name for names in filters for name in names or ()}
    rows = [list(row) for row in table.rows]
    for column, rewrite in rewrites.items():
        for row in rows:
            if column < len(row) and (cell := text(row[column])) and cell not in named:
                row[column] = rewrite(cell)
    return replace(table, rows=rows)


def _rewrite(table: Table, column: int, stated: bool) -> _Rewrite | None:
    header = table.headers[column]
    if words.LABELS.equal(header):
        cells = [cell for cell in set(table.texts(column)) if cell]
        if any(map(_DUMPED.match, cells)):
            return _names
        if any(map(_BETWEEN_LABELS.search, cells)):
            return lambda cell: _BETWEEN_LABELS.sub(", ", cell)
    if words.TYPE.equal(header) or words.PLANNED_VERSION.equal(header):
        return _names if any(_DUMPED.match(text(c)) for c in table.sample(column, 1)) else None
    if any(kind.equal(header) for kind in (words.RESOLUTION, words.REASON, words.STATUS)):
        otherwise = _SOUNDS_CLOSED if words.RESOLUTION.equal(header) else "Other text"
        return partial(_gist, otherwise=otherwise) if _is_prose(table.texts(column)) else None
    closes = words.CLOSED.equal(fold(header).removeprefix("is ")) or fold(header) == "done"
    if not stated and (closes or fold(header).removeprefix("is ") == "open"):
        flags = {cell.lower() for cell in table.texts(column) if cell}
        if flags & _YES and (closes or flags & _NO) and flags <= _YES | _NO:
            return lambda cell: "Closed" if (cell.lower() in _YES) == closes else "Open"
    return None


def _names(cell: str) -> str:
    """A script that saves an API's answer as CSV leaves its objects as [{'name': 'bug'}]."""
    if not _DUMPED.match(cell):
        return "" if cell == "[]" else cell
    names = ["".join(quoted) for quoted in _NAME.findall(cell)]
    return ", ".join(names if cell.startswith("[") else names[:1])


def _is_prose(cells: list[str]) -> bool:
    written = [cell for cell in cells if cell]
    distinct = set(written)
    if len(distinct) > _MOST_STATES:
        return True
    sentences = sum(len(cell.split()) >= _SENTENCE_WORDS for cell in distinct)
    return sentences > min(_FEW_VALUES, max(2, len(written) / 2))


def _gist(cell: str, otherwise: str) -> str:
    """What was done about a bug is a description, and is not saved. What it amounts to is."""
    if words.is_usual_open_state(cell) or words.proves_closed(cell, as_resolution=True):
        return cell
    if words.is_no_bug_outcome(cell):
        said = words.NOT_A_BUG.pattern.search(fold(cell))
        return said[0].capitalize() if said else "Not a bug"
    closed = words.means_closed(cell)
    return otherwise if closed is None else _SOUNDS_CLOSED if closed else _SOUNDS_OPEN
